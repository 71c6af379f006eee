//! A value as the input that would make it.

use std::any::Any;
use std::fmt::Write;

use serde::Deserialize;
use serde::de::value::{Error, MapDeserializer};

use crate::convert::{Conversion, Part, Printing, Walker, trim};
use crate::hints::Hints;
use crate::input::{Value, Values};
use crate::model::{
    Flags, Kind, Layout, List, ListShape, ScalarKind, Serialized, StrictForm, Tagging, write_string,
};
use crate::path::{Cursor, Renumbering, Step};
use crate::plan::{Access, Settings, SubtreeCache};

/// What is written for one name.
enum Output {
    Text(String),
    /// A value whose type counts too, as JSON.
    Json(String),
    /// `()` or a unit struct.
    Unit,
    None,
    /// A `None` under a key, where a null would remove the entry.
    NoneInMap,
    /// A `None` where a blank would mean true.
    NoneInFlag,
    EmptyList,
    EmptyMap,
    /// A struct that exists but has no field to write.
    Present,
}

pub(crate) fn to_values(settings: &Settings, hints: &Hints, value: &dyn Any) -> Values {
    let (mut values, mut blanks, mut typed) = (Values::new(), Values::new(), Vec::new());
    write(settings, hints, value, &mut |at, name, output| match output {
        Output::Json(json) => typed.push((name.to_owned(), json)),
        _ if is_in_untagged(at)
            && let Some(json) = output.as_json(settings, at) =>
        {
            typed.push((name.to_owned(), json));
        }
        Output::Text(text) => values.push(name, text),
        Output::None | Output::NoneInFlag => values.push(name, Value::Null),
        Output::NoneInMap => blanks.push(name, ""),
        Output::EmptyList => values.push(name, Vec::<String>::new()),
        Output::EmptyMap | Output::Present | Output::Unit => values.push(name, empty_map()),
    });
    // Only a form's blank means `None` for text too.
    let values = if blanks.is_empty() { values } else { blanks.into_form().overlay(values) };
    if typed.is_empty() { values } else { values.overlay(document(&typed)) }
}

/// Only in a document is the text `"12"` no number.
fn document(members: &[(String, String)]) -> Values {
    let mut json = String::new();
    for (name, value) in members {
        json.push(if json.is_empty() { '{' } else { ',' });
        write_string(name, &mut json);
        json.extend([":", value]);
    }
    // JSON that is too deep to read gives values that no field takes, so the loss is not silent.
    let unreadable = |_| members.iter().map(|(name, _)| (name, Value::object(()))).collect();
    Values::from_json(json + "}").unwrap_or_else(unreadable)
}

impl Output {
    fn as_json(&self, settings: &Settings, at: &Cursor<'_>) -> Option<String> {
        let is_literal = |text: &str| {
            matches!(&at.shape.innermost().layout, Layout::Scalar(scalar)
                if matches!(scalar.strict, StrictForm::Number | StrictForm::Bool))
                && !settings.conversion(&settings.hints).is_custom(at)
                && Values::from_whole_json(text).is_ok()
        };
        let mut json = String::new();
        match self {
            Self::Text(text) if !is_literal(text) => write_string(text, &mut json),
            Self::Text(text) | Self::Json(text) => json += text,
            Self::None | Self::NoneInFlag => json += "null",
            Self::Unit if !matches!(at.step, Step::Key(_)) && !at.shape.is_optional() => {
                json += "null";
            }
            Self::EmptyList => json += "[]",
            Self::EmptyMap | Self::Present | Self::Unit => json += "{}",
            Self::NoneInMap => return None,
        }
        Some(json)
    }
}

/// Whether the type of what is written at `at` has a say in which variant is chosen.
fn is_in_untagged(at: &Cursor<'_>) -> bool {
    at.upwards().any(|it| it.shape.innermost().tagging() == Some(Tagging::Untagged))
}

fn empty_map() -> Value {
    let entries = MapDeserializer::<_, Error>::new(std::iter::empty::<((), ())>());
    Value::deserialize(entries).unwrap_or(Value::Null)
}

pub(crate) fn to_query(settings: &Settings, hints: &Hints, value: &dyn Any) -> String {
    let mut query = String::new();
    write(settings, hints, value, &mut |_, name, output| {
        let text = match output {
            Output::Text(text) => text,
            Output::Json(json) => Serialized::Json(json).into_text(),
            Output::Present | Output::NoneInFlag => return,
            _ => String::new(),
        };
        query.push_str(if query.is_empty() { "" } else { "&" });
        push_encoded(name, &mut query);
        query.push('=');
        push_encoded(&text, &mut query);
    });
    query
}

/// The URL standard's `application/x-www-form-urlencoded` serializer.
fn push_encoded(text: &str, query: &mut String) {
    for byte in text.bytes() {
        match byte {
            b' ' => query.push('+'),
            _ if byte.is_ascii_alphanumeric() || b"*-._".contains(&byte) => query.push(byte.into()),
            // Writing to a `String` cannot fail.
            _ => _ = write!(query, "%{byte:02X}"),
        }
    }
}

fn write(
    settings: &Settings,
    hints: &Hints,
    value: &dyn Any,
    out: &mut dyn FnMut(&Cursor<'_>, &str, Output),
) {
    let (mut conversion, policy) = (settings.conversion(&settings.hints), &settings.policy);
    conversion.hints = hints;
    // A link is read in the locale of whoever follows it.
    conversion.context.printing = Printing::Portable;
    let out = &mut |at: &Cursor<'_>, output| out(at, &settings.input_name(&at.path()), output);
    let mut subtrees = SubtreeCache::default();
    let mut visitor = |at: &Cursor<'_>, part: Part<'_>| {
        if is_row_key(at) && !at.is_secret() && !matches!(part, Part::Unlisted(_)) {
            out(
                at,
                Output::Text(if let Part::Text(key) | Part::Json(key) = part {
                    key
                } else {
                    String::new()
                }),
            );
            return false;
        }
        let is_left_out = at.is_secret()
            || at.flags.has(Flags::READ_ONLY)
            || at.shape.scalar_kind() == Some(ScalarKind::File)
            || !Access::at(policy, at).permits_part(at, &mut subtrees);
        if is_left_out {
            return false;
        }
        let shape = at.shape.innermost();
        let is_external = shape.tagging() == Some(Tagging::External);
        // The root and a flattened field have no name of their own.
        if at.has_bare_keys() {
            if let Part::Variant(number) = part
                && is_external
                && shape.variants()[number].fields().is_empty()
            {
                out(&at.opened().tag(shape.variants()[number].name()), Output::None);
            }
            return true;
        }
        // The data of an untagged variant stands where its enum does.
        let step = at.upwards().find(|it| it.component().is_some()).map_or(at.step, |it| it.step);
        let is_row = matches!(step, Step::Index(_) | Step::Key(_));
        // Nothing else may say that a row, an option or a variant is there.
        let must_be_named = is_row
            || at.shape.is_optional()
            || at.parent.is_some_and(|it| {
                matches!(
                    it.shape.innermost().tagging(),
                    Some(Tagging::External | Tagging::Untagged)
                )
            });
        let output = match part {
            // Its JSON has no secrets, unless serde writes it.
            Part::Text(json) if at.is_json() && !shape.is_leaf() => Output::Text(json),
            Part::Text(_) | Part::Json(_) if shape.has_secret_part() => return false,
            Part::Json(json) => Output::Json(json),
            Part::Unlisted(_) => return false,
            Part::LeftOut | Part::Unprintable if !matches!(step, Step::Index(_)) => return false,
            Part::Variant(number) => match &shape.variants()[number] {
                variant if is_external => Output::Text(variant.name().to_owned()),
                variant if !variant.fields().is_empty() => return true,
                _ if matches!(step, Step::Key(_)) => Output::NoneInMap,
                _ => Output::None,
            },
            Part::Record if must_be_named && shape.is_unit() => Output::Unit,
            Part::Text(text) => Output::Text(text),
            Part::Absent if matches!(step, Step::Key(_)) => Output::NoneInMap,
            Part::Absent if at.opened().flags.has(Flags::FLAG) => Output::NoneInFlag,
            // Binding a name that is too deep reports the limit, so the loss is not silent.
            Part::Absent | Part::LeftOut | Part::Unprintable | Part::TooDeep => Output::None,
            Part::List(_, list) if list.count() == 0 && at.shape.innermost().takes_blank() => {
                Output::EmptyList
            }
            Part::List(shape, list) => {
                let Some(texts) = as_repeats(settings, conversion, at, shape, list) else {
                    return true;
                };
                texts.into_iter().for_each(|text| out(at, Output::Text(text)));
                return false;
            }
            Part::Map(_, map) if map.count() == 0 => Output::EmptyMap,
            Part::Record if must_be_named && may_write_nothing(at) => Output::Present,
            Part::Map(..) | Part::Record => return true,
        };
        out(at, output);
        true
    };
    Walker { conversion, renumbering: &Renumbering::default(), visitor: &mut visitor }
        .walk(&Cursor::root(settings.root), value);
}

/// Without its key, a row that is bound onto the value that it came from would be added again.
fn is_row_key(at: &Cursor<'_>) -> bool {
    let is_flattened =
        |above: &&Cursor<'_>| matches!(above.step, Step::Field(it) if it.is_flattened());
    matches!(at.step, Step::Field(field) if field.is_key())
        && (at.upwards().skip(1).find(|above| !is_flattened(above)))
            .is_some_and(|row| matches!(row.step, Step::Index(_)))
}

fn may_write_nothing(at: &Cursor<'_>) -> bool {
    let innermost = at.shape.innermost();
    innermost.kind() == Kind::Struct
        && innermost
            .fields()
            .iter()
            .all(|field| !field.is_writable() || field.is_secret() || field.is_flattened())
}

/// The texts of a list that can go as `tags=a&tags=b`. Others need indexes, which keep blanks and
/// are never split.
fn as_repeats(
    settings: &Settings,
    conversion: Conversion<'_>,
    at: &Cursor<'_>,
    shape: &ListShape,
    list: &dyn List,
) -> Option<Vec<String>> {
    let (at, element) = (at.opened(), shape.element);
    let would_split = list.count() == 1 && conversion.declared_separator(&at).is_some();
    if would_split
        || at.shape.innermost().put_text_bytes().is_some()
        || !element.innermost().is_leaf()
        || element.innermost().as_opaque().is_some()
        || is_in_untagged(&at)
        || element.scalar_kind() == Some(ScalarKind::File)
    {
        return None;
    }
    let texts = (0..).zip(conversion.drawn_elements(&at, shape, list)).map(|(index, (_, text))| {
        let at = at.element(Step::Index(index), element);
        text.filter(|text| Access::at(&settings.policy, &at).permits() && !trim(text).is_empty())
    });
    texts.collect()
}
