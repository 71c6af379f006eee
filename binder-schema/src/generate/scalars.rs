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

const ONE_VALUE: [&str; 3] = ["string", "number", "boolean"];

pub(super) fn leaf(at: &Descriptor, reading: Reading) -> Schema {
    let schema = match at.shape().kind() {
        _ if at.shape().is_opaque() => opaque(at.shape()),
        Kind::Scalar(ScalarKind::Text) => {
            Schema::of_type("string").noted_if(at.is_converted(), OWN_FORMAT)
        }
        _ if at.is_converted() => converted(at, reading),
        Kind::Scalar(kind) => scalar(at.shape(), kind, reading),
        _ => choice(at),
    };
    let schema = match at.shape().kind() {
        Kind::Scalar(ScalarKind::Text | ScalarKind::Char) if at.rejects_nul() => {
            schema.with("pattern", patterns::WITHOUT_NUL)
        }
        _ => schema,
    };
    // Trimming or cleaning may mend a string that the keywords would refuse.
    let is_rewritten = (at.is_trimmed() || at.is_cleaned()) && reading.syntax == Syntax::Json;
    match ["const", "enum", "maxLength"].iter().any(|keyword| schema.get(keyword).is_some())
        && is_rewritten
    {
        true => schema.or(Schema::of_type("string")).noted("It is tidied before it is read."),
        false => schema,
    }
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

/// Adds the one text that a converter or `split` takes for a value with parts.
pub(super) fn or_text(schema: Schema, at: &Descriptor, reading: Reading) -> Schema {
    let is_leaf = at.inner().is_none() && matches!(at.shape().kind(), Kind::Scalar(_) | Kind::Enum);
    match at.separator() {
        _ if at.is_converted() && !is_leaf => schema.or(converted(at, reading)),
        Some(separator) if reading.syntax == Syntax::Json => schema.or(Schema::of_type("string")
            .noted(format!(
                "A string is split at {}, and each part must be valid.",
                code(separator)
            ))),
        _ => schema,
    }
}

fn opaque(shape: &Shape) -> Schema {
    if shape.is::<Value>() { Schema::default() } else { Schema::default().noted(valid(shape)) }
}

fn valid(shape: &Shape) -> String {
    format!("Must be a valid {}.", code(short_name(shape.type_name())))
}

fn scalar(shape: &Shape, kind: ScalarKind, reading: Reading) -> Schema {
    let string = Schema::of_type("string");
    match kind {
        ScalarKind::Bool => Schema::of_type("boolean"),
        ScalarKind::Char => string.with("minLength", 1).with("maxLength", 1),
        ScalarKind::Integer if let Some((min, max)) = shape.integer_bounds() => {
            integer(shape, min, max)
        }
        ScalarKind::Number if shape.is::<f64>() => {
            Schema::of_type("number").with("format", "double")
        }
        ScalarKind::Number if shape.is::<f32>() => Schema::of_type("number")
            .with("format", "float")
            .noted("Must not overflow or underflow a 32-bit float."),
        ScalarKind::Integer | ScalarKind::Number => {
            let number = if kind == ScalarKind::Integer { "integer" } else { "number" };
            let types = if reading.syntax == Syntax::Json {
                json!([number, "string"])
            } else {
                json!(number)
            };
            Schema::default().with("type", types).noted(valid(shape))
        }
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

fn integer(shape: &Shape, min: i128, max: u128) -> Schema {
    let format = [("int32", i32::MAX.into()), ("int64", i64::MAX)].into_iter();
    let format =
        format.filter(|(_, most)| max <= most.unsigned_abs().into()).map(|(name, _)| name).next();
    let schema = Schema::of_type("integer").with_some("format", format);
    // Past 64 bits a JSON value holds only floats. These two are powers of two, and so exact.
    let schema =
        schema.with("minimum", i64::try_from(min).map_or_else(|_| json!(min as f64), Value::from));
    let schema = match u64::try_from(max) {
        Ok(max) => schema.with("maximum", max),
        Err(_) => schema.with("exclusiveMaximum", max as f64),
    };
    schema.with_some(
        "not",
        (min < 0 && shape.name().starts_with("NonZero")).then(|| json!({"const": 0})),
    )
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
            .with("examples", Vec::from_iter(variants.iter().map(|it| it.name()))),
        false => names::one_of(at, variants.into_iter().flat_map(names::of_variant)),
    };
    schema.noted_if(!lines.is_empty(), lines.trim_start())
}
