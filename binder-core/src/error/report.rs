//! What the stages of one call have found so far.

use super::{FieldError, GlobalError};
use crate::lookup::Renumbering;

#[derive(Clone, Debug, Default)]
pub(crate) struct Report {
    pub(crate) field_errors: Vec<FieldError>,
    pub(crate) global_errors: Vec<GlobalError>,
    pub(crate) suppressed: Vec<String>,
    pub(crate) changed: Vec<String>,
    pub(crate) renumbering: Renumbering,
}
