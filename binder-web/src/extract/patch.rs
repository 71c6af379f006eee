//! The extractor for updates in a JSON API.

use std::fmt;

use binder_core::{Bindable, Binder, BindingResult, Hints, Values};

use crate::problem::Problem;
use crate::setup::Binders;

/// Extracts a JSON merge patch (RFC 7396) for a stored `T`. It binds
/// [strictly](Values::into_strict), with the binder that [`Json`](super::Json) would use.
///
/// The content type is `application/merge-patch+json`, or any other that `Json` takes but for
/// another kind of patch. Errors in fields depend on what is stored, so they come from
/// [`apply`](Self::apply).
///
/// ```
/// use binder_core::Bindable;
/// use binder_web::Problem;
/// use binder_web::extract::Patch;
///
/// #[derive(Bindable, Clone)]
/// struct Profile {
///     name: String,
///     city: Option<String>,
/// }
/// # fn load() -> Profile { Profile { name: "Ada".into(), city: None } }
/// # fn save(_: &Profile) {}
///
/// /// `{"city": null}` removes the city, and leaves the name.
/// async fn update(patch: Patch<Profile>) -> Result<(), Problem> {
///     let mut profile = load();
///     patch.apply(&mut profile)?;
///     save(&profile);
///     Ok(())
/// }
/// ```
#[must_use]
pub struct Patch<T> {
    pub(super) binder: Binder<T>,
    pub(super) values: Values,
    pub(super) hints: Hints,
    pub(super) binders: Binders,
}

impl<T: Bindable + Clone> Patch<T> {
    /// Merges the patch into `target` only if there is no error at all, as [`Binder::apply`] does.
    /// The result says what changed.
    pub fn apply(&self, target: &mut T) -> Result<BindingResult, Problem> {
        let outcome = self.binder.apply_with(target, self.values.clone(), &self.hints);
        outcome.map_err(|error| self.binders.reject(error))
    }

    /// As [`apply`](Self::apply), and awaits the `custom_async` rules.
    pub async fn apply_async(&self, target: &mut T) -> Result<BindingResult, Problem> {
        match self.binder.apply_async(target, self.values.clone(), &self.hints).await {
            Ok(outcome) => outcome.map_err(|error| self.binders.reject(error)),
            Err(failure) => Err(self.binders.refuse(failure.into(), &self.hints)),
        }
    }
}

/// Leaves out the values, which may be secret.
impl<T> fmt::Debug for Patch<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Patch").finish_non_exhaustive()
    }
}
