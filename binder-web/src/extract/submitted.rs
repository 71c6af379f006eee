//! The extractor for pages.

use std::fmt;
use std::ops::{Deref, DerefMut};

use binder_core::Bound;
use http::StatusCode;

use crate::problem::{Origin, Problem, is_server_fault, status_of};
use crate::read::Fault;

/// Extracts a form whatever its faults, so that a page can be drawn again with its errors.
///
/// It dereferences to a [`Bound<T>`], which has the value, the errors and the form view. A body
/// that cannot be read, such as one that is too large, gives no value and one global error. Only a
/// fault of the server, such as a missing set-up, keeps the request from the handler.
///
/// ```
/// use binder_core::Bindable;
/// use binder_web::Submitted;
///
/// #[derive(Bindable)]
/// struct Signup {
///     age: u8,
/// }
///
/// async fn sign_up(signup: Submitted<Signup>) -> String {
///     match signup.valid() {
///         Some(signup) => format!("Welcome at {}", signup.age),
///         None => format!("{} things to correct", signup.result().error_count()),
///     }
/// }
/// ```
pub struct Submitted<T> {
    bound: Bound<T>,
    fault: Option<Fault>,
    origin: Origin,
}

impl<T> Submitted<T> {
    pub(super) fn new(bound: Bound<T>, fault: Option<Fault>, origin: Origin) -> Self {
        Self { bound, fault, origin }
    }

    /// A page must not show the program's mistake as the user's.
    pub(super) fn unless_server_fault(self) -> Result<Self, Problem> {
        match is_server_fault(self.bound.result()) {
            true => Err(Problem::new(self.bound.into_parts().1, self.fault, self.origin)),
            false => Ok(self),
        }
    }

    /// The value, if there is no error at all.
    pub fn valid(&self) -> Option<&T> {
        self.bound.value().filter(|_| !self.bound.result().has_errors())
    }

    /// The HTTP status for the page: 200 with no errors or after a row button was pressed, and
    /// otherwise that of the [`Problem`].
    pub fn status(&self) -> StatusCode {
        let result = self.bound.result();
        match result.has_errors() && !result.is_row_press() {
            true => status_of(result, self.fault.as_ref()),
            false => StatusCode::OK,
        }
    }

    /// The value, or the rejection that [`Valid`](crate::Valid) would give, with any errors that
    /// the handler has added.
    pub fn into_result(self) -> Result<T, Problem> {
        self.bound
            .into_result()
            .map_err(|error| Problem::new(error.into(), self.fault, self.origin))
    }
}

impl<T> Deref for Submitted<T> {
    type Target = Bound<T>;

    fn deref(&self) -> &Bound<T> {
        &self.bound
    }
}

impl<T> DerefMut for Submitted<T> {
    fn deref_mut(&mut self) -> &mut Bound<T> {
        &mut self.bound
    }
}

impl<T> fmt::Debug for Submitted<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Submitted").field(&self.bound).finish()
    }
}
