//! Values that are written as one string, number or boolean.

use std::net::{Ipv4Addr, Ipv6Addr};
use std::time::{Duration, SystemTime};

use binder_core::{Descriptor, IpVersion, Kind, ScalarKind, Shape, Variant};
use serde_json::{Value, json};

use super::{Reading, Syntax, names};
use crate::definitions::short_name;
use crate::patterns;
use crate::schema::Schema;
use crate::wording::{any_of, code};

pub(super) const ANY_OTHER_NAME: &str = "Any other name is taken too.";

const ONE_VALUE: [&str; 3] = ["string", "number", "boolean"];

pub(super) fn leaf(at: &Descriptor, reading: Reading) -> Schema {
    let schema = match at.shape().kind() {
        _ if at.shape().is_opaque() => opaque(at),
        _ if at.shape().choices_name().is_some() => listed(at, reading),
        Kind::Scalar(ScalarKind::Text) => {
            Schema::of_type("string").noted_if(at.is_converted(), OWN_FORMAT)
        }
        _ if at.is_converted() => converted(at, reading),
        Kind::Scalar(kind) => scalar(at, kind, reading),
        _ => choice(at),
    };
    let schema = if at.rejects_nul() { without_nul(schema, at) } else { schema };
    // Trimming or cleaning may mend a string that the keywords would refuse.
    let is_tidied = (at.is_trimmed() || at.is_cleaned()) && reading.syntax == Syntax::Json;
    let is_text = at.shape().kind() == Kind::Scalar(ScalarKind::Text);
    let has_form = schema.has_any(&["const", "enum", "format", "maxLength", "pattern"]);
    if is_tidied && has_form && !is_text && !is_number(at) {
        schema.or(Schema::of_type("string")).noted("It is tidied before it is read.")
    } else {
        schema
    }
}

fn without_nul(schema: Schema, at: &Descriptor) -> Schema {
    let is_text = matches!(at.shape().kind(), Kind::Scalar(ScalarKind::Text | ScalarKind::Char));
    let has_other = at.shape().variants().iter().any(Variant::is_other);
    if at.shape().is_opaque() || (is_text && at.is_cleaned()) {
        schema.noted("Must have no NUL character.")
    } else {
        schema.with_some("pattern", (is_text || has_other).then_some(patterns::WITHOUT_NUL))
    }
}

/// Whether the value is just what the JSON says, so that keywords can speak for its rules.
pub(super) fn is_read_as_sent(at: &Descriptor) -> bool {
    let is_leaf = matches!(at.shape().kind(), Kind::Scalar(_) | Kind::Enum);
    let is_tidied = is_leaf && (at.is_trimmed() || at.is_cleaned()) && !is_number(at);
    !(is_tidied || at.is_converted() || at.shape().is_opaque() || at.shape().has_try_from())
        && at.inner().is_none_or(|inner| is_read_as_sent(&inner))
}

/// Whether only a JSON number will do. A decimal may be a string too.
pub(super) fn is_number(at: &Descriptor) -> bool {
    let shape = at.shape();
    !at.is_converted()
        && (shape.integer_bounds().is_some() || shape.is::<f64>() || shape.is::<f32>())
}

pub(super) fn is_non_zero(at: &Descriptor) -> bool {
    innermost(at).shape().name().starts_with("NonZero")
}

/// What is inside all newtypes.
pub(super) fn innermost(at: &Descriptor) -> Descriptor {
    at.inner().map_or_else(|| at.clone(), |inner| innermost(&inner))
}

const OWN_FORMAT: &str = "It is read in a format of the server's own.";

fn converted(at: &Descriptor, reading: Reading) -> Schema {
    let types: Value = match (reading.syntax, at.formats()) {
        (Syntax::Form, _) => "string".into(),
        (_, []) => ONE_VALUE.to_vec().into(),
        // A pattern may be all digits.
        _ => ONE_VALUE[..2].into(),
    };
    Schema::default().with("type", types).noted(match at.formats() {
        [] => OWN_FORMAT.to_owned(),
        formats => format!("Must be written as {}.", any_of(formats)),
    })
}

/// The one text that a converter or `split` takes for a value with parts.
pub(super) fn text_for_parts(at: &Descriptor, reading: Reading) -> Option<Schema> {
    let is_leaf = at.inner().is_none() && matches!(at.shape().kind(), Kind::Scalar(_) | Kind::Enum);
    if at.is_converted() && !is_leaf {
        return Some(converted(at, reading));
    }
    let separator = code(at.separator().filter(|_| reading.syntax == Syntax::Json)?);
    let note = format!("A string is split at {separator}, and each part must be valid.");
    Some(Schema::of_type("string").noted(note))
}

fn opaque(at: &Descriptor) -> Schema {
    let has_denied_key = at.named_parts().iter().any(|name| !at.permits_unknown(name));
    Schema::default()
        .noted_if(!at.shape().is::<Value>(), &valid(at.shape()))
        .noted_if(has_denied_key, "It is left out whole if it has a key that input may not set.")
}

pub(super) fn valid(shape: &Shape) -> String {
    format!("Must be a valid {}.", code(short_name(shape.type_name())))
}

fn scalar(at: &Descriptor, kind: ScalarKind, reading: Reading) -> Schema {
    let (shape, string) = (at.shape(), Schema::of_type("string"));
    match kind {
        ScalarKind::Bool => Schema::of_type("boolean"),
        ScalarKind::Char => string.with("minLength", 1).with("maxLength", 1),
        ScalarKind::Integer if let Some((min, max)) = shape.integer_bounds() => {
            integer(min, max, is_non_zero(at))
        }
        ScalarKind::Number if shape.is::<f64>() => {
            Schema::of_type("number").with("format", "double")
        }
        ScalarKind::Number if shape.is::<f32>() => Schema::of_type("number")
            .with("format", "float")
            .noted("Must not overflow or underflow a 32-bit float."),
        ScalarKind::Number if shape.type_name().starts_with("rust_decimal::") => {
            let pattern = (reading.syntax == Syntax::Json).then_some(patterns::DECIMAL);
            let schema = number_or_text("number", reading).with_some("pattern", pattern);
            schema.noted("Must fit in 28 digits.")
        }
        ScalarKind::Integer => number_or_text("integer", reading).noted(valid(shape)),
        ScalarKind::Number => number_or_text("number", reading).noted(valid(shape)),
        _ if reading.syntax == Syntax::Json && shape.is::<Duration>() => seconds("secs", "nanos"),
        _ if reading.syntax == Syntax::Json && shape.is::<SystemTime>() => {
            seconds("secs_since_epoch", "nanos_since_epoch")
        }
        ScalarKind::Date => string.with("format", "date"),
        ScalarKind::Time => {
            string.with("format", "time-local").noted("Must be a time such as `14:30:00`.")
        }
        ScalarKind::DateTime => string
            .with("format", "date-time-local")
            .noted("Must be a date and time with no offset, such as `2031-03-09T14:30:00`."),
        ScalarKind::Timestamp if shape.name() == "ZonedDateTime" => {
            string.noted("Must name a time zone, as in `2031-03-09T14:30:00+01:00[Europe/Paris]`.")
        }
        ScalarKind::Timestamp => string.with("format", "date-time"),
        ScalarKind::Duration => string.noted("Must be a length of time, such as `PT1H30M`."),
        ScalarKind::IpAddress if shape.is::<Ipv4Addr>() => ip(string, Some(IpVersion::V4)),
        ScalarKind::IpAddress if shape.is::<Ipv6Addr>() => ip(string, Some(IpVersion::V6)),
        ScalarKind::IpAddress => ip(string, None),
        ScalarKind::Url => string.with("format", "uri").noted("Must be an absolute URL."),
        ScalarKind::Uuid => string.with("format", "uuid"),
        ScalarKind::File if reading.syntax == Syntax::Json => {
            Schema::never().noted("A file can be sent only in a multipart form.")
        }
        ScalarKind::File => {
            string.with("format", "binary").with("contentMediaType", "application/octet-stream")
        }
        _ => string.noted(valid(shape)),
    }
}

fn number_or_text(number: &str, reading: Reading) -> Schema {
    match reading.syntax {
        Syntax::Json => Schema::default().with("type", json!([number, "string"])),
        Syntax::Form => Schema::of_type(number),
    }
}

fn integer(min: i128, max: u128, is_non_zero: bool) -> Schema {
    let format = match max {
        _ if i32::try_from(max).is_ok() => Some("int32"),
        _ if i64::try_from(max).is_ok() => Some("int64"),
        _ => None,
    };
    // Past 64 bits, a JSON value would round a bound.
    let (minimum, maximum) = (i64::try_from(min).ok(), u64::try_from(max).ok());
    Schema::of_type("integer")
        .with_some("format", format)
        .with_some("minimum", minimum)
        .with_some("maximum", maximum)
        .with_some("not", (min < 0 && is_non_zero).then(|| json!({"const": 0})))
        .noted_if(maximum.is_none(), "Must fit in 128 bits.")
}

/// serde's form of a `Duration` or `SystemTime`.
fn seconds(whole: &str, nanoseconds: &str) -> Schema {
    let count = |max: u64| json!({"type": "integer", "minimum": 0, "maximum": max});
    Schema::of_type("object")
        .with("properties", json!({ whole: count(u64::MAX), nanoseconds: count(u32::MAX.into()) }))
        .with("required", json!([whole, nanoseconds]))
        .with("additionalProperties", false)
        .noted("The sum must not overflow.")
}

pub(super) fn ip(schema: Schema, version: Option<IpVersion>) -> Schema {
    match version {
        Some(IpVersion::V4) => schema.annotated("format", "ipv4"),
        Some(IpVersion::V6) => schema.annotated("format", "ipv6"),
        _ => schema.with("anyOf", json!([{"format": "ipv4"}, {"format": "ipv6"}])),
    }
}

/// A field with `choices`. A document may send a text as the number or boolean that it spells.
fn listed(at: &Descriptor, reading: Reading) -> Schema {
    let is_json = reading.syntax == Syntax::Json;
    let Some(choices) = at.choices() else {
        let types: Value = if is_json { ONE_VALUE.to_vec().into() } else { "string".into() };
        return Schema::default().with("type", types).noted("Must be one of the server's choices.");
    };
    let (mut values, mut lines) = (Vec::new(), String::new());
    for (text, label) in choices {
        let is_spelled = |it: &Value| {
            (it.is_number() || it.is_boolean()) && unpadded(&it.to_string()) == unpadded(text)
        };
        values.push(Value::from(text));
        values.extend(serde_json::from_str(text).ok().filter(|it| is_json && is_spelled(it)));
        lines.extend(["\n- ", &code(text), ": ", &label.trim().replace('\n', "\n  ")]);
    }
    match values.iter().all(Value::is_string) {
        _ if values.is_empty() => Schema::never(),
        true => Schema::of_type("string").with("enum", values).noted(lines),
        false => Schema::default().with("enum", values).noted(lines),
    }
}

/// A number without the zeros that end its fraction.
fn unpadded(number: &str) -> &str {
    let has_fraction = number.contains('.') && !number.contains(['e', 'E']);
    if has_fraction { number.trim_end_matches('0') } else { number }
}

/// An enum without data.
fn choice(at: &Descriptor) -> Schema {
    let variants: Vec<_> = at.shape().variants().iter().filter(|it| it.is_writable()).collect();
    let lines = variants.iter().filter_map(|variant| {
        let about = Some(variant.doc()).filter(|doc| !doc.is_empty()).or(variant.label())?;
        Some(format!("\n- {}: {}", code(variant.name()), about.trim().replace('\n', "\n  ")))
    });
    let lines: String = lines.collect();
    let schema = match variants.iter().copied().any(Variant::is_other) {
        true => Schema::of_type("string")
            .noted(ANY_OTHER_NAME)
            .with("examples", Vec::from_iter(variants.iter().map(|it| it.name()))),
        false => names::one_of(at, variants.into_iter().flat_map(names::of_variant)),
    };
    schema.noted_if(!lines.is_empty(), &lines)
}
