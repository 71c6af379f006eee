//! Which inputs a form has for a value. The form view draws by this, and the plan reads by it.

use std::any::Any;

use super::{Conversion, Part, Walker, Writer};
use crate::model::{Flags, Layout, ScalarKind, Serialized, Tagging};
use crate::path::{Cursor, Renumbering};

/// How a value takes a name that the data of other variants may take too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Claim {
    None,
    /// As a row or a collection's marker, which it has only if one is sent.
    Row,
    /// As an input that a form always draws for it.
    Input,
}

impl Conversion<'_> {
    /// How the value at `at` takes the name one `step` below it, or else its own.
    pub(crate) fn claim(&self, at: &Cursor<'_>, step: Option<&str>) -> Claim {
        let (shape, opened) = (at.shape.innermost(), at.opened());
        let input_if = |has_input| if has_input { Claim::Input } else { Claim::None };
        if self.is_one_text(at) {
            return input_if(step.is_none());
        }
        match (&shape.layout, step) {
            (Layout::Tagged(record, Tagging::Untagged), _) => (record.all_fields())
                .map(|content| self.claim(&opened.field(content), step))
                .fold(Claim::None, Claim::max),
            (Layout::Tagged(_, Tagging::External), None) => Claim::Input,
            (Layout::List(list), None) => match list.element.innermost().layout {
                _ if list.element.innermost().is_enumerated() => Claim::Input,
                Layout::Scalar(_) if self.separator(at).is_some() => Claim::Input,
                _ => Claim::Row,
            },
            (Layout::List(list), Some(name)) => match (name.parse::<u64>(), list.array_len()) {
                (Ok(index), Some(len)) => input_if(index < len),
                _ if name.bytes().all(|byte| byte.is_ascii_digit()) => Claim::Row,
                _ => Claim::None,
            },
            (Layout::Map(_), _) | (Layout::Tuple(_), None) => Claim::Row,
            (_, Some(name)) if shape.declares(name, self.ignore_case) => Claim::Input,
            (_, Some(_)) if shape.takes_any_name() => Claim::Row,
            _ => Claim::None,
        }
    }

    /// The sort of plain value that an input for `at` should take. What a `deserialize_with` reads
    /// is unknown, so it counts as a `bool` or number only if it reads one as that type does.
    pub(crate) fn input_kind(&self, at: &Cursor<'_>) -> Option<ScalarKind> {
        if at.is_json() {
            return Some(ScalarKind::Other);
        }
        let Some(content) = at.shape.innermost().opaque_content() else {
            return at.shape.scalar_kind();
        };
        let reads = |text| self.respell(at, text, Writer::Person);
        Some(match content.scalar_kind() {
            Some(ScalarKind::Bool)
                if ["true", "false"].iter().all(|it| reads(it).as_deref() == Some(it)) =>
            {
                ScalarKind::Bool
            }
            Some(kind @ (ScalarKind::Integer | ScalarKind::Number))
                if reads("1").is_some_and(|text| text.parse() == Ok(1.0)) =>
            {
                kind
            }
            _ => ScalarKind::Other,
        })
    }

    /// The JSON of a value that serde reads whole, unless it is written as a string.
    pub(super) fn serialized(&self, at: &Cursor<'_>, opened: &dyn Any) -> Option<String> {
        let opaque = at.shape.innermost().as_opaque().filter(|_| !self.is_custom(at))?;
        match (opaque.write)(opened)? {
            Serialized::Json(json) => Some(json),
            Serialized::Text(_) => None,
        }
    }

    /// Whether a form disables an input for `value`, since any edit would make a string of it.
    pub(crate) fn has_disabled_input(self, at: &Cursor<'_>, value: &dyn Any) -> bool {
        self.has_input(at, value, |at, part| {
            matches!(part, Part::Json(_)) && at.shape.is_json_value()
        })
    }

    /// Whether `value` has a part that is not blank, though a form sends a blank or nothing for it.
    pub(crate) fn has_unsendable_part(self, at: &Cursor<'_>, value: &dyn Any) -> bool {
        let is_hidden = |at: &Cursor<'_>| at.is_secret() || at.shape.innermost().has_secret_part();
        self.has_input(at, value, |at, part| match part {
            Part::Unprintable => true,
            Part::Json(_) => at.shape.is_json_value() || is_hidden(at),
            Part::Text(text) => !text.trim().is_empty() && is_hidden(at),
            _ => false,
        })
    }

    fn has_input(
        self,
        at: &Cursor<'_>,
        value: &dyn Any,
        test: impl Fn(&Cursor<'_>, Part<'_>) -> bool,
    ) -> bool {
        let mut is_found = false;
        let mut visitor = |at: &Cursor<'_>, part: Part<'_>| {
            let is_input = !at.flags.has(Flags::READ_ONLY);
            is_found |= is_input && test(at, part);
            is_input && !is_found
        };
        Walker { conversion: self, renumbering: &Renumbering::default(), visitor: &mut visitor }
            .walk(at, value);
        is_found
    }

    /// Whether `value` exists, but has no text or no way back to the type that input fills.
    pub(crate) fn is_unprintable(&self, at: &Cursor<'_>, value: &dyn Any) -> bool {
        (at.shape.innermost().as_opaque().is_some() || at.shape.has_intermediate())
            && !at.shape.is_none(value)
            && at.shape.with_opened(value, |opened| match (opened, at.shape.innermost()) {
                (None, _) => true,
                (Some(opened), shape) => {
                    shape.as_opaque().is_some()
                        && !shape.opaque_content().is_some_and(|it| it.is_none(opened))
                        && self.print(at.shape, at, value).is_none()
                }
            })
    }
}
