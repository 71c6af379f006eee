//! The extractor for APIs.

use std::ops::{Deref, DerefMut};

/// Extracts a `T` that has no errors, or else answers with a [`Problem`](crate::Problem).
///
/// ```
/// use binder_core::Bindable;
/// use binder_web::Valid;
///
/// #[derive(Bindable)]
/// struct Search {
///     words: String,
///     #[bind(default = 1)]
///     page: u32,
/// }
///
/// async fn search(Valid(search): Valid<Search>) -> String {
///     format!("page {} for {}", search.page, search.words)
/// }
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Valid<T>(pub T);

impl<T> Deref for Valid<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for Valid<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}
