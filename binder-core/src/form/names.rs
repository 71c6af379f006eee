//! The `name` and `id` of an input.

use std::fmt::Write;

use crate::path::Segments;

pub(super) fn name(prefix: &str, path: &str) -> String {
    let needs_dot = !path.is_empty() && !path.starts_with('[');
    [prefix.strip_suffix('.').filter(|_| !needs_dot).unwrap_or(prefix), path].concat()
}

/// `items[0].qty` becomes `items-0-qty`. Different names never share an id.
pub(super) fn id(name: &str) -> String {
    let mut id = String::with_capacity(name.len());
    if name.is_empty() || !Segments::new(name).is_well_formed() {
        // One colon more than any escape has keeps this apart from the ids of paths.
        id.push(':');
        push_escaped(name, &mut id);
        return id;
    }
    for (position, segment) in Segments::new(name).map_while(Result::ok).enumerate() {
        id.push_str(if position == 0 { "" } else { "-" });
        push_escaped(segment.text, &mut id);
    }
    id.shrink_to_fit();
    // Only the empty key of a map at the root leaves nothing, and no escape is empty.
    if id.is_empty() { "::".to_owned() } else { id }
}

/// The steps that follow `prefix` in the name that [`id`] may have made this of.
pub(super) fn keys_of_id(prefix: &str, field_id: &str) -> Option<Vec<String>> {
    if field_id == "::" {
        return Some(vec![String::new()]);
    }
    // A prefix may end in the middle of a step, so its id is taken from a whole name.
    let sample = id(&name(prefix, "x"));
    let start = sample.strip_suffix('x')?;
    let rest = field_id.strip_prefix(start)?;
    let is_mid_step = !start.is_empty() && !start.ends_with('-');
    rest.strip_prefix('-')
        .filter(|_| is_mid_step)
        .unwrap_or(rest)
        .split('-')
        .map(unescape)
        .collect()
}

/// Only a map has a part with an empty name, and no map has choices, so `--` is free here.
pub(super) fn choice_id(field_id: &str, variant: &str) -> String {
    let mut id = format!("{field_id}--");
    push_escaped(variant, &mut id);
    id
}

fn push_escaped(text: &str, id: &mut String) {
    for c in text.chars() {
        if c.is_alphanumeric() || c == '_' {
            id.push(c);
        } else {
            // Writing to a `String` cannot fail.
            _ = write!(id, ":{:x}:", u32::from(c));
        }
    }
}

fn unescape(text: &str) -> Option<String> {
    let mut key = String::new();
    for (position, piece) in text.split(':').enumerate() {
        match position % 2 {
            0 => key.push_str(piece),
            _ => key.push(char::from_u32(u32::from_str_radix(piece, 16).ok()?)?),
        }
    }
    Some(key)
}
