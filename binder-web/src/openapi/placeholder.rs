//! The way from a placeholder in a document back to its extractor.
//!
//! A document holds only text, and a type that is not set up has no binder to be found by. So each
//! extractor that leaves a placeholder is entered in a table, under the placeholder's name.

use std::any::{TypeId, type_name};
use std::sync::{Mutex, PoisonError};

use binder_schema::openapi::Components;

use super::extractors::{Describe, InputsResult};
use super::problems::Refusal;
use super::route::Route;

/// The extension that marks a parameter or a response as a placeholder.
pub(super) const MARK: &str = "x-binder-placeholder";

/// The description of a placeholder.
pub(super) const UNFINISHED: &str = "This is a placeholder: the document is not finished. Pass it \
    to `binder_web::openapi::finish`, and serve the result.";

static EXTRACTORS: Mutex<Vec<Extractor>> = Mutex::new(Vec::new());

#[derive(Clone)]
pub(super) struct Extractor {
    type_id: TypeId,
    name: String,
    pub(super) inputs: fn(&Route<'_>, bool, &mut Components) -> InputsResult,
    pub(super) refusals: fn(&Route<'_>) -> Vec<Refusal>,
    pub(super) leaves_refusals: bool,
}

/// The name of the parameter that stands for `E`. It is required, unless the handler takes an
/// `Option<E>`.
pub(super) fn name_for<E: Describe>() -> String {
    let mut known = EXTRACTORS.lock().unwrap_or_else(PoisonError::into_inner);
    let type_id = TypeId::of::<E>();
    if let Some(extractor) = known.iter().find(|it| it.type_id == type_id) {
        return extractor.name.clone();
    }
    // Two types may have one name, as in two versions of a crate.
    let mut name = type_name::<E>().to_owned();
    while known.iter().any(|it| it.name == name) {
        name.push('\'');
    }
    known.push(Extractor {
        type_id,
        name: name.clone(),
        inputs: E::inputs,
        refusals: E::refusals,
        leaves_refusals: E::LEAVES_REFUSALS,
    });
    name
}

pub(super) fn find(name: &str) -> Option<Extractor> {
    let known = EXTRACTORS.lock().unwrap_or_else(PoisonError::into_inner);
    known.iter().find(|it| it.name == name).cloned()
}
