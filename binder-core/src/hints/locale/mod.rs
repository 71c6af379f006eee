//! Locales: their tags, choosing among them, and how each writes and counts numbers.

mod cldr;
mod negotiation;
mod plural;
mod separators;
mod tag;

pub(crate) use negotiation::{AcceptLanguage, Offer};
pub(crate) use plural::Category;
pub(crate) use separators::Separators;
pub(crate) use tag::{Subtags, canonical, fallbacks, language};
