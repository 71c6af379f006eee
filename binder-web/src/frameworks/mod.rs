//! One file a framework. Each hands over a request's parts and converts a response.

#[cfg(feature = "actix")]
mod actix;
#[cfg(feature = "axum")]
mod axum;

/// A route's variables. Of two with one name the inner wins, as in `/users/{id}/posts/{id}`.
#[cfg(any(feature = "actix", feature = "axum"))]
fn path_values(variables: &[(&str, impl AsRef<str>)]) -> binder_core::Values {
    let innermost = variables.iter().enumerate().filter(|(position, (name, _))| {
        variables[position + 1..].iter().all(|(later, _)| later != name)
    });
    innermost.map(|(_, (name, text))| (name, text.as_ref())).collect()
}
