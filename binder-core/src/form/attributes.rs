//! What a field's type, rules and binder mean to a browser.

use super::FormField;
use super::constraints::{Attribute, Constraint};
use super::input_type::InputType;
use super::snapshot::Fidelity;
use crate::convert::{clean, is_cleaned};
use crate::model::types::is_whole_number;
use crate::model::{Flags, Layout, ScalarKind, Source};
use crate::path::{OwnedStep, ResolvedPath};

/// Browsers hold numbers as doubles, which are exact up to here.
const LARGEST_EXACT: u128 = 1 << 53;

impl FormField {
    /// The `type` attribute, or `select` for an enum or choices, or `group` for what has fields or rows. A key
    /// is `hidden`.
    ///
    /// It is `text` wherever the input would not show the [`text`](Self::text): under a format,
    /// a converter or `clean`, and after `ten` was sent for a number.
    pub fn input_type(&self) -> String {
        let input = self.input();
        let by_rule =
            || self.constraints().into_iter().rfind(|rule| rule.attribute == Attribute::Type);
        let narrower = (input == InputType::Text && self.is_one_text()).then(by_rule).flatten();
        narrower.map_or_else(|| input.name().to_owned(), |rule| rule.value)
    }

    /// The other attributes that follow from the type, the rules and the binder: `required`, `min`,
    /// `max`, `step`, `minlength`, `maxlength`, `pattern`, `accept`, `multiple`, `disabled`, and
    /// the `value` of a checkbox. A boolean attribute has an empty value.
    pub fn attributes(&self) -> Vec<(&'static str, String)> {
        let input = self.input();
        let switches = [
            ("required", self.is_required()),
            ("disabled", self.is_read_only()),
            (
                "multiple",
                self.is_plain_list() && matches!(input, InputType::Select | InputType::File),
            ),
        ];
        let switches = switches.into_iter().filter(|(_, is_on)| *is_on);
        let mut attributes: Vec<_> = switches.map(|(name, _)| (name, String::new())).collect();
        attributes.extend(self.attributes_of_type(input));

        for Constraint { attribute, value, .. } in self.constraints() {
            let applies = match attribute {
                Attribute::Required | Attribute::Type => false,
                Attribute::Min | Attribute::Max => input.takes_range() && input.shows(&value),
                Attribute::Step => input.takes_range(),
                Attribute::Accept => input == InputType::File,
                _ => input.takes_length() && self.is_one_text() && !self.is_converted(),
            };
            if applies {
                attributes.retain(|(known, _)| *known != attribute.name());
                attributes.push((attribute.name(), value));
            }
        }
        attributes
    }

    /// Whether the form cannot be accepted with this input left blank.
    ///
    /// So it is false for a plain `String`, which takes a blank; inside an optional struct or a
    /// variant, which may be left out as a whole; and for a secret or file that is stored already.
    pub fn is_required(&self) -> bool {
        !matches!(self.natural_input(), InputType::Group | InputType::Hidden)
            && !self.is_kept_if_blank()
            && self.shared.as_ref().map_or_else(|| self.refuses_blank(), |it| it.is_required)
    }

    /// Whether a value is stored that the input does not show.
    pub(super) fn is_kept_if_blank(&self) -> bool {
        let page = &self.form.page;
        (self.is_secret()
            || self.is_file()
            || self.hides_secret_part()
            || self.fidelity() == Fidelity::Unprintable)
            && page.is_stored
            && page.value.find(&self.path).is_some_and(|printed| printed.is_filled)
    }

    fn hides_secret_part(&self) -> bool {
        self.is_one_text() && self.innermost().has_secret_part()
    }

    pub(super) fn refuses_blank(&self) -> bool {
        let page = &self.form.page;
        let may_be_left_out = self.is_in_option || !self.variants.is_empty();
        if may_be_left_out || self.is_read_only() || self.cleans_blank_to_text() {
            return false;
        }
        let field = match self.resolved.last() {
            Some(OwnedStep::Tag(..)) => return true,
            Some(OwnedStep::Field(field)) => Some(*field),
            _ => None,
        };
        let shape = self.resolved.shape();
        let mut fields = field.into_iter().chain(shape.wrapped_fields());
        let has_default = fields.clone().any(|field| field.default.is_some());
        fields.any(|field| field.flags.has(Flags::REQUIRED))
            || (!shape.takes_blank() && !has_default)
            || page.settings.required.iter().any(|required| covers(required, &self.resolved))
            || self.constraints().iter().any(|rule| rule.attribute == Attribute::Required)
    }

    /// Whether the binder would not take input for it: it is `read_only`, denied or not allowed.
    /// So is a map's entry whose key does not read back from its text. A row's key is not, since it
    /// must be sent. A stored `serde_json::Value` is unless it is a string, or its field has `json`.
    pub fn is_read_only(&self) -> bool {
        self.is_unnameable
            || self.fidelity() == Fidelity::Uneditable
            || (!self.is_key() && !self.form.page.settings.policy.lets_input_set(&self.resolved))
    }

    /// The part of a request that `#[bind(from = ...)]` pins it to, on itself or on a field above.
    pub fn source(&self) -> Option<Source> {
        let sources = self.resolved.steps().filter_map(|step| match step {
            OwnedStep::Field(field) => field.source(),
            _ => None,
        });
        sources.last()
    }

    /// Whether it is the key of a struct that input may otherwise reach.
    pub(super) fn is_key(&self) -> bool {
        let mut fields = self.resolved.steps().filter_map(|step| match step {
            OwnedStep::Field(field) => Some(field),
            _ => None,
        });
        matches!(self.own_step(), Some(OwnedStep::Field(field)) if field.is_key())
            && fields.all(|field| field.is_key() || field.is_writable())
    }

    fn input(&self) -> InputType {
        let natural = self.natural_input();
        if !natural.takes_range() && !matches!(natural, InputType::Month | InputType::Week) {
            return natural;
        }
        let text = self.text();
        let is_shown = natural.shows(&text)
            && match self.input_kind() {
                _ if text.is_empty() => true,
                // A browser counts steps from a fraction, and would then refuse every whole number.
                Some(ScalarKind::Integer) => is_whole_number(&text),
                Some(ScalarKind::Number) => true,
                // Only the type knows that there is no 30 February.
                _ => self.parses(&text),
            };
        if is_shown { natural } else { InputType::Text }
    }

    /// The input that the type calls for, whatever text there is to show.
    pub(super) fn natural_input(&self) -> InputType {
        if self.is_key() {
            return InputType::Hidden;
        }
        if self.is_plain_list() && self.edited_rows().is_some() {
            // One select could not show their order.
            return InputType::Group;
        }
        if self.enumeration().is_some() {
            return InputType::Select;
        }
        if self.is_file() {
            return InputType::File;
        }
        let Some(kind) = self.input_kind() else {
            let is_split = || self.separator().is_some();
            return match self.is_one_text() || (self.is_plain_list() && is_split()) {
                true if self.is_secret() => InputType::Password,
                true => InputType::Text,
                false => InputType::Group,
            };
        };
        let format = self.resolved.with_cursor(|at| at.opened().owner?.format());
        match (kind, format) {
            (ScalarKind::Bool, _) => InputType::Checkbox,
            _ if self.is_secret() => InputType::Password,
            _ if self.resolved.with_cursor(is_cleaned) => InputType::Text,
            (ScalarKind::Date, Some("%Y-%m")) => InputType::Month,
            (ScalarKind::Date, Some("%G-W%V")) => InputType::Week,
            _ if self.is_converted() => InputType::Text,
            (ScalarKind::Integer | ScalarKind::Number, _) => InputType::Number,
            (ScalarKind::Date, _) => InputType::Date,
            (ScalarKind::Time, _) => InputType::Time,
            (ScalarKind::DateTime, _) => InputType::DateTime,
            (ScalarKind::Url, _) => InputType::Url,
            _ => InputType::Text,
        }
    }

    fn is_converted(&self) -> bool {
        self.resolved.with_cursor(|at| self.form.page.conversion().is_custom(at))
    }

    fn cleans_blank_to_text(&self) -> bool {
        let cleaned = self.resolved.with_cursor(|at| clean(at, ""));
        cleaned.is_some_and(|text| !text.trim().is_empty())
    }

    fn attributes_of_type(&self, input: InputType) -> Vec<(&'static str, String)> {
        let Layout::Scalar(scalar) = &self.innermost().layout else { return Vec::new() };
        // A time input steps by minutes unless it is told otherwise.
        let has_seconds =
            || self.text().splitn(3, ':').nth(2).is_some_and(|seconds| seconds != "00");
        let any_step = || vec![("step", "any".to_owned())];
        match (input, self.input_kind().unwrap_or(scalar.kind), scalar.bounds) {
            (InputType::Checkbox, ..) => vec![("value", self.print_bool(true))],
            (InputType::Number, _, Some(&(min, max))) => {
                let min = (min.unsigned_abs() <= LARGEST_EXACT).then(|| ("min", min.to_string()));
                min.into_iter()
                    .chain((max <= LARGEST_EXACT).then(|| ("max", max.to_string())))
                    .collect()
            }
            (InputType::Number, ScalarKind::Number, _) => any_step(),
            (InputType::Time | InputType::DateTime, ..) if has_seconds() => any_step(),
            _ => Vec::new(),
        }
    }

    /// What the rules of the nearest field say about this input, which may be one of its rows.
    fn constraints(&self) -> Vec<Constraint> {
        if self.is_any_text() {
            return Vec::new();
        }
        let (mut owner, mut depth) = (None, 0);
        for step in self.resolved.steps() {
            (owner, depth) = match step {
                OwnedStep::Field(field) => (Some(field), 0),
                OwnedStep::Tag(..) => (None, 0),
                _ => (owner, depth + 1),
            };
        }
        let is_on = |group: &str| self.form.page.hints.has_group(group);
        let mut constraints = owner.map(|field| field.constraints(&is_on)).unwrap_or_default();
        // One file input stands for a whole list of files.
        constraints.retain(|rule| rule.depth == depth || rule.attribute == Attribute::Accept);
        // The rules see the text once it is cleaned or read as JSON, and the browser sees it before.
        if self.resolved.with_cursor(|at| is_cleaned(at) || at.is_json()) {
            constraints
                .retain(|rule| matches!(rule.attribute, Attribute::Required | Attribute::Accept));
        }
        constraints
    }
}

/// Whether a path that the binder requires, which may have wildcards, is `resolved`.
fn covers(required: &ResolvedPath, resolved: &ResolvedPath) -> bool {
    required.steps().count() == resolved.steps().count()
        && required.steps().zip(resolved.steps()).all(|steps| match steps {
            (OwnedStep::Any, _) | (OwnedStep::Tag(..), OwnedStep::Tag(..)) => true,
            (OwnedStep::Field(a), OwnedStep::Field(b)) => a.name() == b.name(),
            (OwnedStep::Index(a), OwnedStep::Index(b)) => a == b,
            (OwnedStep::Key(a), OwnedStep::Key(b)) => a == b,
            _ => false,
        })
}
