//! The fields of enums with data, where several variants may have inputs under one name.
//!
//! The data of an untagged enum's variants all has the enum's path, and that of an adjacently tagged
//! one's has the content's. Such a path is one field, with the input and the parts of them all.

use std::collections::HashSet;
use std::sync::Arc;

use super::FormField;
use super::input_type::InputType;
use crate::convert::Claim;
use crate::model::{Field, Kind, Layout, Record, Shape, Tagging, Variant};
use crate::path::{OwnedStep, Segment};

/// What the variants of an enum have at one path.
#[derive(Default)]
pub(super) struct SharedPath {
    /// The data of each variant, as a field of its own. The chosen one is first.
    contents: Vec<FormField>,
    is_chosen: bool,
    /// Whether several variants read the one input, so that it must take any text.
    pub(super) is_any_text: bool,
    pub(super) is_required: bool,
    /// The untagged enum, if it is one.
    pub(super) untagged: Option<&'static Shape>,
    /// Where the path has rows, and so is a group, the input that other variants have there.
    input: Option<FormField>,
}

impl SharedPath {
    /// Whether this is only the `input` of another.
    pub(super) fn is_input_of_group(&self) -> bool {
        self.contents.is_empty()
    }

    pub(super) fn fields(&self) -> Vec<FormField> {
        let is_array = |it: &&FormField| matches!(it.innermost().kind(), Kind::Array(_));
        let arrays = self.contents.iter().filter(is_array).flat_map(FormField::rows);
        let keys =
            self.contents.iter().flat_map(FormField::fields).chain(arrays).map(|it| it.key());
        // Sent back, these would be rows of the chosen variant.
        let chosen = self.contents.first().filter(|_| self.is_chosen);
        let is_row = |key: &str| chosen.is_some_and(|it| it.claim(key) == Claim::Row);
        let mut seen = HashSet::new();
        let keys = keys.filter(|key| !is_row(key) && seen.insert(key.clone()));
        let parts = keys.filter_map(|key| self.step(Segment::literal(&key)));
        self.input.iter().cloned().chain(parts).collect()
    }

    pub(super) fn has_secret(&self) -> bool {
        self.contents.iter().any(FormField::is_secret)
    }

    /// The variant whose rows are drawn.
    pub(super) fn collection(&self) -> Option<&FormField> {
        self.contents.iter().find(|it| it.claim("0") == Claim::Row)
    }

    /// The same, unless a new row would have the name of a part of another variant's tuple or array.
    pub(super) fn editable_collection(&self) -> Option<&FormField> {
        let is_chosen = self.is_chosen && self.contents.first()?.claim("0") == Claim::Row;
        let has_rival = self.contents.iter().any(|it| it.claim("0") == Claim::Input);
        self.collection().filter(|_| is_chosen || !has_rival)
    }

    pub(super) fn list(&self) -> Option<&FormField> {
        self.contents.iter().find(|it| matches!(it.innermost().kind(), Kind::List | Kind::Set))
    }

    /// The chosen variant's part, or else a field rather than a row.
    pub(super) fn step(&self, segment: Segment<'_>) -> Option<FormField> {
        let claims = self.contents.iter().map(|it| (it, it.claim(segment.text)));
        let chosen = claims.clone().next().filter(|it| self.is_chosen && it.1 != Claim::None);
        let claim = chosen.map(|it| it.1).or(claims.clone().map(|it| it.1).max())?;
        let mut parts = claims.filter(|it| it.1 == claim).filter_map(|it| it.0.step(segment));
        let mut part = parts.next()?;
        part.variants.extend(parts.flat_map(|it| it.variants));
        Some(part)
    }
}

impl FormField {
    /// Whether it is an externally tagged enum with a name, under which input chooses a variant.
    pub(super) fn is_variant_select(&self) -> bool {
        self.innermost().tagging() == Some(Tagging::External)
            && !self.is_one_text()
            && !self.resolved.with_cursor(|at| at.has_bare_keys())
    }

    /// The name of the variant that is chosen, or else what was sent in place of one.
    pub(super) fn variant_text(&self) -> String {
        let typed = self.submitted().and_then(|it| it.typed());
        match (self.sent_variant(), typed) {
            (None, Some(typed)) => typed.to_owned(),
            _ => self.chosen_variant().map(Variant::name).unwrap_or_default().to_owned(),
        }
    }

    pub(super) fn sent_variant(&self) -> Option<usize> {
        self.submitted()?.variant(self.innermost())
    }

    fn stored_variant(&self) -> Option<usize> {
        self.printed()?.variant(self.innermost())
    }

    fn chosen_variant(&self) -> Option<&'static Variant> {
        let shape = self.innermost();
        if let Some(tag) = shape.tag() {
            let name = self.child(tag)?.text();
            return shape.variants().iter().find(|variant| variant.name() == name);
        }
        let stored = || self.stored_variant().filter(|_| !self.is_cleared_enum());
        shape.variants().get(self.sent_variant().or_else(stored)?)
    }

    /// Whether filled inputs have chosen a new variant, so that the stored one's must stay blank.
    pub(super) fn has_left_stored_variant(&self) -> bool {
        self.sent_variant().is_some_and(|sent| self.stored_variant().is_some_and(|it| it != sent))
            && !self.is_variant_select()
    }

    /// The data of a variant that is tagged externally or adjacently.
    pub(super) fn step_to_content(&self, record: &Record, segment: Segment<'_>) -> Option<Self> {
        let ignore_case = self.form.page.settings.ignore_case;
        let has = |ignore_case| {
            move |variant: &&Variant| variant.find_declared(segment.text, ignore_case).is_some()
        };
        let is_exact = record.variants.iter().any(|variant| has(false)(&variant));
        let owners = record.variants.iter().filter(has(ignore_case && !is_exact));
        let (contents, is_chosen) = self.contents(owners.clone());
        let variants = owners.map(Variant::name).collect();
        match (self.innermost().tagging()?, &contents[..]) {
            (Tagging::External, [_, ..]) | (_, [_]) => {
                let content = contents.into_iter().next()?;
                Some(Self { variants, ..content.with_shared_path() })
            }
            _ => Some(Self { variants, ..Self::sharing(contents, is_chosen, None)? }),
        }
    }

    /// An untagged enum as the field that its variants share. Any other field stays as it is.
    pub(super) fn with_shared_path(self) -> Self {
        let Some(record) = self.as_untagged() else { return self };
        let (contents, is_chosen) = self.contents(record.variants.iter());
        let variants = self.variants.clone();
        Self::sharing(contents, is_chosen, Some(&self)).map_or(self, |it| Self { variants, ..it })
    }

    fn as_untagged(&self) -> Option<&'static Record> {
        match &self.innermost().layout {
            Layout::Tagged(record, Tagging::Untagged) if !self.is_one_text() => Some(record),
            _ => None,
        }
    }

    /// The data of these variants, and whether the first is the chosen one's.
    fn contents(&self, variants: impl Iterator<Item = &'static Variant>) -> (Vec<Self>, bool) {
        let chosen = self.chosen_variant();
        let is_chosen = |variant| chosen.is_some_and(|chosen| std::ptr::eq(chosen, variant));
        let mut variants: Vec<(_, &Field)> =
            variants.filter_map(|variant| Some((variant, variant.fields().first()?))).collect();
        variants.sort_by_key(|(variant, _)| !is_chosen(*variant));
        let content = |&(variant, field): &(&'static Variant, &'static Field)| {
            // The other variants show no defaults, which would come back as input.
            let is_in_option = self.is_in_option || !is_chosen(variant);
            let above = Self { is_in_option, ..self.clone() };
            let content = above.enter_one(OwnedStep::Field(field), field.shape());
            Self { variants: vec![variant.name()], ..content }
        };
        (variants.iter().map(content).collect(), variants.first().is_some_and(|it| is_chosen(it.0)))
    }

    /// Adds itself to `all`, or its variants' data if it is an untagged enum. Says whether the first
    /// that it adds is chosen.
    fn add_contents(self, all: &mut Vec<Self>) -> bool {
        let Some(record) = self.as_untagged() else {
            all.push(self);
            return true;
        };
        let (contents, is_chosen) = self.contents(record.variants.iter());
        Self::add_each(contents, all) && is_chosen
    }

    fn add_each(contents: Vec<Self>, all: &mut Vec<Self>) -> bool {
        let added = contents.into_iter().map(|content| content.add_contents(all));
        added.reduce(|first, _| first).unwrap_or_default()
    }

    /// The one field for `direct`, which all have one path.
    fn sharing(direct: Vec<Self>, is_chosen: bool, untagged: Option<&Self>) -> Option<Self> {
        let mut contents = Vec::new();
        let is_chosen = Self::add_each(direct, &mut contents) && is_chosen;
        let first = contents.first()?.clone();
        let has_input = |it: &Self| it.natural_input() != InputType::Group;
        let is_nameless = first.resolved.with_cursor(|at| at.has_bare_keys());
        let others = contents.iter().skip(is_chosen.into());
        let mut inputs: Vec<_> = others.filter(|it| has_input(it) && !it.is_read_only()).collect();
        inputs.sort_by_key(|it| !it.takes_one_value());
        inputs.splice(..0, Some(&first).filter(|it| is_chosen && has_input(it)));
        let input = inputs.first().copied().filter(|_| !is_nameless).cloned();

        let is_any_text = inputs.len() > 1 && input.as_ref().is_some_and(Self::takes_one_value);
        let refuses_blank = |it: &Self| it.is_one_text() && !it.resolved.shape().takes_blank();
        let is_required = untagged.is_some_and(|it| {
            it.innermost().variants().iter().all(|variant| !variant.fields().is_empty())
                && contents.iter().all(refuses_blank)
                && !first.is_kept_if_blank()
                && it.refuses_blank()
        });
        let untagged = untagged.map(Self::innermost);
        let mut shared = SharedPath { contents, is_chosen, untagged, ..SharedPath::default() };
        let group = shared.collection().filter(|it| {
            !has_input(it) && ((is_chosen && first.claim("0") == Claim::Row) || it.has_rows())
        });
        let field = match (group.cloned(), input) {
            (Some(group), input) => {
                let own = Arc::new(SharedPath { is_any_text, ..SharedPath::default() });
                shared.input = input.map(|input| Self { shared: Some(own), ..input });
                group
            }
            (None, Some(input)) => {
                (shared.is_any_text, shared.is_required) = (is_any_text, is_required);
                input
            }
            (None, None) => {
                shared.contents.iter().find(|it| !has_input(it)).cloned().unwrap_or(first)
            }
        };
        Some(Self { shared: Some(Arc::new(shared)), ..field })
    }

    fn takes_one_value(&self) -> bool {
        (self.is_one_text() && !self.is_file()) || self.is_variant_select()
    }

    fn has_rows(&self) -> bool {
        // Each list inside its rows asks this again, so many rows must answer at once.
        let is_evident = match self.edited_rows() {
            Some(edited) => edited.lists_rows(),
            None => self.submitted().is_some_and(|sent| sent.has_accepted_row()),
        };
        is_evident || !self.row_keys().is_empty()
    }

    fn claim(&self, step: &str) -> Claim {
        self.resolved.with_cursor(|at| self.form.page.conversion().claim(at, Some(step)))
    }
}
