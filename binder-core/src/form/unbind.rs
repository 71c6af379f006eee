//! A value as the input that would make it.

use std::any::Any;
use std::fmt::Write;

use serde::Deserialize;
use serde::de::value::{Error, MapDeserializer};

use crate::convert::{Conversion, Part, Printing, Walker, trim};
use crate::input::{Value, Values};
use crate::model::{Flags, Kind, List, ListShape, ScalarKind};
use crate::path::{Cursor, Renumbering, Step};
use crate::plan::{Access, Settings, SubtreeCache};

/// What is written for one name.
enum Output {
    Text(String),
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

pub(crate) fn to_values(settings: &Settings, value: &dyn Any) -> Values {
    let (mut values, mut blanks) = (Values::new(), Values::new());
    write(settings, value, &mut |name, output| match output {
        Output::Text(text) => values.push(name, text),
        Output::None | Output::NoneInFlag => values.push(name, Value::Null),
        Output::NoneInMap => blanks.push(name, ""),
        Output::EmptyList => values.push(name, Vec::<String>::new()),
        Output::EmptyMap | Output::Present => values.push(name, empty_map()),
    });
    // Only a form's blank means `None` for text too.
    if blanks.is_empty() { values } else { blanks.into_form().overlay(values) }
}

fn empty_map() -> Value {
    let entries = MapDeserializer::<_, Error>::new(std::iter::empty::<((), ())>());
    Value::deserialize(entries).unwrap_or(Value::Null)
}

pub(crate) fn to_query(settings: &Settings, value: &dyn Any) -> String {
    let mut query = String::new();
    write(settings, value, &mut |name, output| {
        let text = match &output {
            Output::Text(text) => text,
            Output::Present | Output::NoneInFlag => return,
            _ => "",
        };
        query.push_str(if query.is_empty() { "" } else { "&" });
        push_encoded(name, &mut query);
        query.push('=');
        push_encoded(text, &mut query);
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

fn write(settings: &Settings, value: &dyn Any, out: &mut dyn FnMut(&str, Output)) {
    let (mut conversion, policy) = (settings.conversion(&settings.hints), &settings.policy);
    // A link is read in the locale of whoever follows it.
    conversion.context.printing = Printing::Portable;
    let out = &mut |path: &str, output| out(&settings.input_name(path), output);
    let mut subtrees = SubtreeCache::default();
    let mut visitor = |at: &Cursor<'_>, part: Part<'_>| {
        if is_row_key(at) && !at.is_secret() {
            out(
                &at.path(),
                Output::Text(if let Part::Text(key) = part { key } else { String::new() }),
            );
            return false;
        }
        let is_left_out = at.is_secret()
            || at.flags.has(Flags::READ_ONLY)
            || at.shape.scalar_kind() == Some(ScalarKind::File)
            || !Access::at(policy, at).permits_part(at, &mut subtrees);
        // The root and a flattened field have no name of their own.
        if is_left_out || at.component().is_none() {
            return !is_left_out;
        }
        let is_row = matches!(at.step, Step::Index(_) | Step::Key(_));
        let output = match part {
            Part::Text(_) if at.shape.innermost().has_secret_part() => return false,
            Part::Text(text) => Output::Text(text),
            Part::Absent if matches!(at.step, Step::Key(_)) => Output::NoneInMap,
            Part::Absent if at.opened().flags.has(Flags::FLAG) => Output::NoneInFlag,
            // Binding a name that is too deep reports the limit, so the loss is not silent.
            Part::Absent | Part::TooDeep => Output::None,
            Part::List(_, list) if list.count() == 0 && at.shape.innermost().takes_blank() => {
                Output::EmptyList
            }
            Part::List(shape, list) => {
                let Some(texts) = as_repeats(settings, conversion, at, shape, list) else {
                    return true;
                };
                let name = at.path();
                texts.into_iter().for_each(|text| out(&name, Output::Text(text)));
                return false;
            }
            Part::Map(_, map) if map.count() == 0 => Output::EmptyMap,
            Part::Record if (is_row || at.shape.is_optional()) && may_write_nothing(at) => {
                Output::Present
            }
            Part::Map(..) | Part::Record => return true,
        };
        out(&at.path(), output);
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
