//! What fields and choices are called.

use super::Localizer;
use super::localizer::{CatalogueKey, Template};
use super::source::CatalogueDialect;
use crate::error::{CodeResolver, DefaultCodeResolver, ErrorKind, FieldError, Location, last_name};
use crate::model::{Shape, Variant};
use crate::path::Component;

/// Starts every label's code. Without it, a field named `email` would meet the rule `email`.
const LABEL: &str = "label";

impl Localizer<'_> {
    pub(super) fn error_label(&self, error: &FieldError) -> String {
        match error.kind() {
            ErrorKind::UnknownField { .. } if !error.field().is_empty() => error.field().to_owned(),
            _ => self.label(error.object_name(), &error.location),
        }
    }

    /// The label of the field that a rule compared this one with.
    pub(super) fn sibling_label(&self, error: &FieldError) -> Option<String> {
        let (field, path) = (error.rejection.sibling?, error.field());
        let parent = &path[..path.len() - last_name(path).unwrap_or(path).len()];
        let mut path = parent.strip_suffix('.').unwrap_or(parent).to_owned();
        Component::declared(field.name()).write(&mut path);
        let location = Location { field: Some(field), ..Location::unresolved(path) };
        Some(self.label(error.object_name(), &location))
    }

    pub(crate) fn label(&self, object: &str, location: &Location) -> String {
        if location.path.is_empty() {
            return self.input_label();
        }
        match (self.first_of(|| self.label_keys(object, &location.path)), location.field) {
            (Some(found), _) => found.plain(),
            (None, Some(field)) => field.label().map_or_else(|| humanize(field.name()), Into::into),
            // An enum's tag has a name, though it is no field.
            (None, None) if location.type_name.is_some() && !location.path.ends_with(']') => {
                humanize(last_name(&location.path).unwrap_or(&location.path))
            }
            (None, None) => location.path.to_string(),
        }
    }

    /// The catalogues' entry for a field under `kind`, from `help.owner.firstName` down to
    /// `help.firstName`.
    pub(crate) fn caption(&self, kind: &str, object: &str, path: &str) -> Option<String> {
        let keys = || field_keys(CatalogueDialect::Binder, kind, object, path).collect();
        self.first_of(keys).map(Template::plain)
    }

    pub(crate) fn choice_label(&self, shape: &Shape, variant: &Variant) -> String {
        let code = || [LABEL, shape.name(), variant.name()].join(".");
        (self
            .first_of(|| CatalogueKey::ranked(CatalogueDialect::Binder, vec![code()]).collect())
            .map(Template::plain))
        .or_else(|| variant.label().map(str::to_owned))
        .unwrap_or_else(|| humanize(variant.name()))
    }

    /// "Yes" or "No", unless a catalogue has `label.bool.true` or `label.bool.false`.
    pub(crate) fn bool_label(&self, value: bool) -> String {
        let own = || {
            CatalogueKey::ranked(CatalogueDialect::Binder, vec![format!("{LABEL}.bool.{value}")])
                .collect()
        };
        let template = self.first_of(own).or_else(|| self.built_in(&format!("bool.{value}")));
        template.map(Template::plain).unwrap_or_default()
    }

    pub(super) fn input_label(&self) -> String {
        self.built_in("input").map(Template::plain).unwrap_or_default()
    }

    /// `label.owner.firstName` down to `label.firstName`, and for Spring the same with no `label.`.
    fn label_keys(&self, object: &str, path: &str) -> Vec<CatalogueKey> {
        let spring =
            self.messages.has_spring_catalogues().then_some((CatalogueDialect::Spring, ""));
        let starts = [(CatalogueDialect::Binder, LABEL)].into_iter().chain(spring);
        starts.flat_map(|(dialect, start)| field_keys(dialect, start, object, path)).collect()
    }
}

fn field_keys(
    dialect: CatalogueDialect,
    start: &str,
    object: &str,
    path: &str,
) -> impl Iterator<Item = CatalogueKey> {
    let mut codes = DefaultCodeResolver::new().field_codes(start, object, path, None);
    codes.retain(|code| code != start);
    CatalogueKey::ranked(dialect, codes)
}

/// `contactEmail`, `contact_email` and `CONTACT-EMAIL` all become `Contact email`.
fn humanize(name: &str) -> String {
    let chars: Vec<char> = name.chars().collect();
    let mut spaced = String::new();
    for (index, &c) in chars.iter().enumerate() {
        let previous = index.checked_sub(1).map(|index| chars[index]);
        // The `S` of `HTTPServer` starts a word as well.
        let starts_word = c.is_uppercase()
            && (previous.is_some_and(|previous| !previous.is_uppercase())
                || chars.get(index + 1).is_some_and(|next| next.is_lowercase()));
        if starts_word {
            spaced.push(' ');
        }
        spaced.push(if matches!(c, '_' | '-') { ' ' } else { c });
    }
    let words = spaced.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase();
    let mut letters = words.chars();
    letters
        .next()
        .map_or_else(|| name.to_owned(), |first| first.to_uppercase().chain(letters).collect())
}
