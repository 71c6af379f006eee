//! What the stages of one call have found so far.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use super::{FieldError, GlobalError};
use crate::path::Renumbering;

#[derive(Clone, Debug, Default)]
pub(crate) struct Report {
    /// Once the report is in a result, change these only through its methods.
    pub(crate) field_errors: Vec<FieldError>,
    pub(crate) global_errors: Vec<GlobalError>,
    pub(crate) suppressed: Vec<String>,
    pub(crate) changed: Vec<String>,
    pub(crate) renumbering: Renumbering,
    /// Set once an error has been left out, because there were too many.
    pub(crate) is_truncated: bool,
    /// Positions in `field_errors`, so that looking up every field is not quadratic.
    by_path: OnceLock<BTreeMap<String, Vec<usize>>>,
}

impl Report {
    pub(crate) fn add(&mut self, error: FieldError) {
        if let Some(by_path) = self.by_path.get_mut() {
            by_path.entry(error.field().to_owned()).or_default().push(self.field_errors.len());
        }
        self.field_errors.push(error);
    }

    /// Whether another error may be added. If not, it counts as left out.
    pub(crate) fn has_room(&mut self, most: usize) -> bool {
        self.is_truncated |= self.field_errors.len() >= most;
        !self.is_truncated
    }

    /// Takes out the field errors from `start` on.
    pub(crate) fn take_since(&mut self, start: usize) -> Vec<FieldError> {
        let taken = self.field_errors.split_off(start);
        if let Some(by_path) = self.by_path.get_mut() {
            for error in &taken {
                by_path.get_mut(error.field()).and_then(Vec::pop);
            }
        }
        taken
    }

    /// The errors at a canonical path.
    pub(crate) fn errors_at(&self, path: &str) -> impl Iterator<Item = &FieldError> + use<'_> {
        let by_path = self.by_path.get_or_init(|| {
            let mut by_path = BTreeMap::<_, Vec<_>>::new();
            for (position, error) in self.field_errors.iter().enumerate() {
                by_path.entry(error.field().to_owned()).or_default().push(position);
            }
            by_path
        });
        by_path.get(path).into_iter().flatten().map(|&position| &self.field_errors[position])
    }
}
