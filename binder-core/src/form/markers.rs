//! Hidden inputs that say what was on the page, for what a browser sends nothing for.

use super::snapshot::Fidelity;
use super::{FormField, Page, names};
use crate::model::{Kind, Layout, ScalarKind, Tagging};
use crate::path::{Cursor, Step};
use crate::plan::{Access, SubtreeCache};

impl FormField {
    /// The name of a hidden input to draw beside a field that a browser may send nothing for: a
    /// checkbox, a list or map, or an optional enum. It makes that silence mean "empty".
    ///
    /// In a row that has only disabled and file inputs, those have the row's marker, which says that
    /// the row is still there.
    ///
    /// A map at the top takes any name as a key, so there a checkbox or a multiple select has its own
    /// name as its marker.
    pub fn marker(&self) -> Option<String> {
        let page = &*self.form.page;
        let path = self.resolved.with_cursor(|at| match self.is_key() || self.is_unnameable {
            true => None,
            false if page.has_marker(at) && !self.is_read_only() && !self.is_any_text() => {
                Some(self.path.clone())
            }
            false => page.silent_row(at).filter(|_| self.fields().is_empty()).map(|row| row + "."),
        })?;
        // The binder reads a name as a field or as a map's key before it reads it as a marker.
        let (settings, prefix) = (&page.settings, &page.settings.marker_prefix);
        let is_understood = !path.is_empty()
            && !prefix.is_empty()
            && !settings.starts_at_field(&[prefix, path.as_str()].concat())
            && (settings.starts_at_field(&path) || !settings.root.takes_any_name());
        match is_understood {
            true => Some(format!(
                "{prefix}{}",
                names::name(&self.form.prefix, &settings.input_name(&path))
            )),
            false if prefix.is_empty() || path.is_empty() || path != self.path => None,
            false => self.blank_means_none_chosen().then(|| self.name()),
        }
    }

    /// Whether it is a checkbox or a multiple select to which a blank value adds nothing.
    fn blank_means_none_chosen(&self) -> bool {
        let shape = self.innermost();
        match shape.element().filter(|_| matches!(shape.kind(), Kind::List | Kind::Set)) {
            Some(element) => self.enumeration().is_some() && !element.is_optional(),
            None => self.is_bool() && !self.resolved.shape().is_optional() && !self.is_flag(),
        }
    }

    /// Whether its path starts with a key such as `_title`, beside a field `title`.
    pub(super) fn starts_like_a_marker(&self) -> bool {
        let settings = &self.form.page.settings;
        let prefixes = [&settings.marker_prefix, &settings.default_prefix];
        let mut rests = prefixes.into_iter().filter_map(|it| self.path.strip_prefix(it.as_str()));
        rests.any(|rest| settings.starts_at_field(rest)) && !settings.starts_at_field(&self.path)
    }
}

impl Page {
    fn has_marker(&self, at: &Cursor<'_>) -> bool {
        let shape = at.shape.innermost();
        match shape.kind() {
            _ if at.is_json() => false,
            Kind::List | Kind::Set | Kind::Map => !self.conversion().is_file_input(at),
            _ if shape.is_enumerated() => at.shape.is_optional(),
            Kind::TaggedEnum if shape.tagging() == Some(Tagging::External) => {
                at.shape.is_optional() && !at.has_bare_keys()
            }
            _ => self.conversion().input_kind(at) == Some(ScalarKind::Bool),
        }
    }

    /// The path of the row that `at` is in, if it exists in a collection that input may change and
    /// none of its inputs is sure to be sent.
    fn silent_row(&self, at: &Cursor<'_>) -> Option<String> {
        let is_in_collection = |row: &&Cursor<'_>| {
            matches!(row.step, Step::Index(_) | Step::Key(_))
                && row.parent.is_some_and(|list| self.has_marker(list) && self.takes_input(list))
        };
        let row = at.upwards().find(is_in_collection).filter(|row| !self.is_always_sent(row, 0))?;
        self.value.get(self.value.paths.find(row)?).map(|_| row.path())
    }

    fn takes_input(&self, at: &Cursor<'_>) -> bool {
        at.upwards().all(|above| !matches!(above.step, Step::Field(field) if !field.is_writable()))
            && Access::at(&self.settings.policy, at).permits_part(at, &mut SubtreeCache::default())
    }

    /// Whether a browser sends something for this or a part of it. In doubt, it does not.
    fn is_always_sent(&self, at: &Cursor<'_>, depth: usize) -> bool {
        /// A struct may contain itself.
        const MAX_DEPTH: usize = 3;
        if matches!(at.step, Step::Field(field) if field.is_key()) {
            return true;
        }
        let stored = || self.value.get(self.value.paths.find(at)?);
        let is_disabled = || {
            at.shape.is_json_value()
                && stored().is_some_and(|it| it.fidelity == Fidelity::Uneditable)
        };
        if self.conversion().is_file_input(at) || !self.takes_input(at) || is_disabled() {
            return false;
        }
        let opened = at.opened();
        match &at.shape.innermost().layout {
            // A flattened map has no marker of its own.
            Layout::Map(_) => !at.has_bare_keys(),
            _ if self.has_marker(at) || self.conversion().is_one_text(at) => true,
            Layout::Tagged(_, Tagging::External) => !at.has_bare_keys(),
            Layout::Tagged(record, Tagging::Untagged) if depth < MAX_DEPTH => {
                let variant = stored().and_then(|it| it.variant(at.shape.innermost()));
                let content = variant.and_then(|variant| record.fields(variant).first());
                content.is_some_and(|it| self.is_always_sent(&opened.field(it), depth + 1))
            }
            Layout::Tagged(_, tagging) => {
                tagging.tag().is_some_and(|tag| self.takes_input(&opened.tag(tag)))
            }
            Layout::Struct(record) | Layout::Tuple(record) if depth < MAX_DEPTH => record
                .all_fields()
                .any(|field| self.is_always_sent(&opened.field(field), depth + 1)),
            _ => false,
        }
    }
}
