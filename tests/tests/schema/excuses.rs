//! The only ways in which a schema and its binder may differ. `docs/schemas.md` lists them.

use serde_json::{Value, json};

use crate::place::{Place, as_sent, part_of, parts_mut, segments};

/// One of the binder's errors.
#[derive(Debug)]
pub(crate) struct Fault {
    pub(crate) path: String,
    pub(crate) code: String,
}

/// Words of a description, and the errors of that same value which they announce.
const ON_THE_VALUE: &[(&str, &[&str])] = &[
    ("ust have only letters and digits", &["alphanumeric"]),
    ("ust have only ASCII", &["ascii"]),
    ("ust be true", &["accepted"]),
    ("ust contain ", &["contains"]),
    ("ust start with ", &["prefix"]),
    ("ust end with ", &["suffix"]),
    ("ust be a card number", &["credit_card"]),
    ("ust be an email address", &["email"]),
    ("ust equal the field", &["equals"]),
    (" in the future", &["future", "past"]),
    (" in the past", &["future", "past"]),
    ("ust have at ", &["length"]),
    ("ust be at ", &["range"]),
    ("ust be more than", &["range"]),
    ("ust be less than", &["range"]),
    ("ust be a multiple of", &["multiple_of"]),
    ("ust have a visible character", &["not_blank"]),
    ("ust be `", &["one_of"]),
    ("from start to end", &["pattern"]),
    ("ust be given", &["required"]),
    ("ust have no value twice", &["unique"]),
    (" URL", &["url", "typeMismatch"]),
    ("Must have a value that is not blank", &["required"]),
    ("Must be a valid `", &["typeMismatch", "required"]),
    ("Must be written as", &["typeMismatch", "required"]),
    ("format of the server's own", &["typeMismatch", "required"]),
    ("It is tidied before it is read", &["typeMismatch", "required"]),
    ("such as `", &["typeMismatch"]),
    ("Must name a time zone", &["typeMismatch"]),
    ("32-bit float", &["typeMismatch"]),
    ("Must fit in 128 bits", &["typeMismatch"]),
    ("Must fit in 28 digits", &["typeMismatch"]),
    ("Must have no NUL", &["nulCharacter"]),
    ("It is left out whole", &["required"]),
    ("The sum must not overflow", &["typeMismatch"]),
    ("no other key", &["duplicateKey"]),
    ("Must be the key that is stored", &["unknownKey", "duplicateKey"]),
    ("Further checks apply", &["custom", "typeMismatch", "methodInvocation"]),
];

/// Takes an error and what was sent at its path.
type Covers = fn(&Fault, Option<&Value>) -> bool;

/// Words of a description, and the errors at or below that value which they announce.
const ON_ITS_PARTS: &[(&str, Covers)] = &[
    ("Further checks apply", |fault, _| fault.code == "custom"),
    ("needs all that a new one does", |fault, sent| {
        sent.is_none_or(|it| *it == json!({}) || (!it.is_null() && fault.code == "required"))
    }),
    ("the object takes no unknown name", |fault, _| fault.code == "unknownField"),
    ("the names of two forms", |fault, _| matches!(&*fault.code, "typeMismatch" | "unknownField")),
    ("Fields that are not listed still count", |fault, _| fault.code == "typeMismatch"),
    ("What is merged must suit the stored variant", |_, _| true),
    ("Other names are the entries of a map", |fault, _| fault.code != "unknownField"),
    ("The first form that has the right types", |fault, _| fault.code != "typeMismatch"),
];

/// Words about a string that stands for several values. They announce any error in those.
const ON_A_STRING: &[&str] = &["A string is split at", "A string must hold the value as JSON"];

/// Whether a description announces `fault`, in a document that the schema accepts.
pub(crate) fn is_announced(fault: &Fault, document: &Value, schema: &Value) -> bool {
    let path = segments(&fault.path);
    let sent = path.iter().try_fold(document, |value, name| part_of(value, name));
    let (mut place, mut value, mut keys) = (Place::root(schema), Some(document), None);
    let mut path = path.into_iter();
    loop {
        let is_string = value.is_some_and(Value::is_string);
        if ON_ITS_PARTS.iter().any(|(words, covers)| place.says(words) && covers(fault, sent))
            || ON_A_STRING.iter().any(|words| is_string && place.says(words))
            || value.is_some_and(|it| lacks_its_tag(it, &place) || has_a_name_twice(it, &place))
        {
            return true;
        }
        let Some(name) = path.next() else { break };
        keys = Some(place.keys());
        (place, value) = (place.part(name), value.and_then(|it| part_of(it, name)));
    }
    // An error about a key is reported at its entry.
    [Some(place), keys].iter().flatten().any(|place| {
        ON_THE_VALUE.iter().any(|(words, codes)| codes.contains(&&*fault.code) && place.says(words))
            || (fault.code == "typeMismatch"
                && has_date_format(place)
                && sent.is_some_and(Value::is_string))
    })
}

fn has_a_name_twice(value: &Value, place: &Place<'_>) -> bool {
    let names = value.as_object().into_iter().flat_map(|members| members.keys());
    let is_twin =
        |a: &str, b: &str| a != b && (a.eq_ignore_ascii_case(b) || a.eq_ignore_ascii_case("alias"));
    place.says("in any letter case, but only in one")
        && names.clone().any(|a| names.clone().any(|b| is_twin(a, b)))
}

fn lacks_its_tag(value: &Value, place: &Place<'_>) -> bool {
    let texts = place.values("description").filter_map(Value::as_str);
    let mut tags =
        texts.filter_map(|it| it.split_once("Without `")?.1.split_once("`, it must suit"));
    tags.any(|(tag, _)| value.get(tag).is_none())
}

/// A format knows nothing of a type's range, such as its years.
fn has_date_format(place: &Place<'_>) -> bool {
    place.values("format").any(|format| format == "date" || format == "date-time")
}

/// Whether a validator, which holds it as a float, takes a number in `document` for `i64::MIN`.
pub(crate) fn is_past_precision(document: &Value) -> bool {
    document.to_string().contains(&json!(i64::MIN as f64).to_string())
}

/// Takes out what policy suppresses though the schema refuses it: a part of a patch that would
/// clear or replace what is stored, an enum whose variant is refused, and an unknown name that
/// looks like a path.
pub(crate) fn drop_suppressed(document: &mut Value, schema: &Value, suppressed: &[String]) {
    for path in suppressed.iter().rev().map(|path| segments(path)) {
        let place = |path: &[&str]| path.iter().fold(Place::root(schema), |it, name| it.part(name));
        let (own, owner) = (place(&path), &path[..path.len().saturating_sub(1)]);
        let sent = path.iter().try_fold(&*document, |value, name| part_of(value, name));
        let would_clear = sent == Some(&Value::Null) && own.values("type").next().is_some();
        let is_path = path.last().is_some_and(|name| name.contains(['.', '[']));
        if would_clear
            || is_path
            || is_enum(&own)
            || own.says("It is ignored if that would replace")
        {
            remove(document, &path);
        } else if is_enum(&place(owner)) {
            // A tag and an external variant lie one step below their enum.
            remove(document, owner);
        }
    }
}

fn is_enum(place: &Place<'_>) -> bool {
    place.says("It merges into the stored variant") || place.values("oneOf").next().is_some()
}

fn remove(value: &mut Value, path: &[&str]) {
    let [name, rest @ ..] = path else { return *value = json!({}) };
    let name = as_sent(value, name);
    match (value, rest) {
        (Value::Object(members), []) => drop(members.remove(&name)),
        (Value::Array(rows), []) => drop(rows.remove(name.parse().unwrap())),
        (value, _) => {
            let part = parts_mut(value).into_iter().find(|it| it.0 == name);
            part.into_iter().for_each(|(_, part)| remove(part, rest));
        }
    }
}

/// Rewrites the second spellings that a schema leaves out.
pub(crate) fn respell(value: &mut Value, place: &Place<'_>) {
    if let Some(usual) = usual_spelling(value, place) {
        *value = usual;
    }
    parts_mut(value).into_iter().for_each(|(name, part)| respell(part, &place.part(&name)));
}

fn usual_spelling(value: &Value, place: &Place<'_>) -> Option<Value> {
    match value {
        Value::Array(parts) if parts.iter().all(Value::is_number) => time_from_array(parts, place),
        Value::Object(members) if place.keys().says("An integer from") => {
            let plain = |key: &String| match key.parse::<f64>() {
                Ok(number) if key.contains(['.', 'e', 'E']) || key == "-0" => {
                    (number + 0.0).to_string()
                }
                _ => key.clone(),
            };
            Some(members.iter().map(|(key, it)| (plain(key), it.clone())).collect())
        }
        Value::Object(members) if members.values().all(Value::is_null) => {
            members.keys().map(|name| json!(name)).find(|name| is_variant_without_data(name, place))
        }
        _ => None,
    }
}

fn is_variant_without_data(name: &Value, place: &Place<'_>) -> bool {
    let lists = place.values("enum").chain(place.values("examples")).filter_map(Value::as_array);
    let is_same = |it: &Value| it.to_string().eq_ignore_ascii_case(&name.to_string());
    lists.flatten().chain(place.values("const")).any(is_same) || place.says("Any other name")
}

fn time_from_array(parts: &[Value], place: &Place<'_>) -> Option<Value> {
    let names = place.values("required").filter_map(Value::as_array);
    if let Some(names) = names.into_iter().find(|names| names[0].to_string().starts_with("\"secs"))
    {
        return Some(names.iter().filter_map(Value::as_str).zip(parts.iter().cloned()).collect());
    }
    place.values("format").find_map(|format| match format.as_str()? {
        "date" => Some(json!("2031-03-09")),
        "time-local" => Some(json!("14:30:00")),
        "date-time-local" => Some(json!("2031-03-09T14:30:00")),
        "date-time" => Some(json!("2031-03-09T14:30:00Z")),
        _ => None,
    })
}
