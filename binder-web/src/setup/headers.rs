//! Finding the fields with `from = "header"`, and the headers that they ask for.

use std::any::TypeId;
use std::collections::HashSet;

use binder_core::{Bindable, Binder, Field, Kind, Shape, Source, Tagging, Values, Variant};
use encoding_rs::UTF_8;
use http::{HeaderMap, HeaderValue};

use crate::charset::decode;

#[derive(Debug, Default)]
pub(super) struct HeaderFields(Vec<Wanted>);

#[derive(Debug)]
struct Wanted {
    path: String,
    /// `None` for a map, which takes every header.
    headers: Option<Vec<String>>,
    /// What the binder splits a single text at.
    separator: Option<char>,
}

impl HeaderFields {
    pub(super) fn of<T: Bindable>(binder: &Binder<T>) -> Self {
        let mut found = Self::default();
        found.visit(T::SHAPE, "", false, &mut Vec::new());
        for Wanted { path, headers, separator } in &mut found.0 {
            let any_key = if headers.is_none() { "[*]" } else { "" };
            *separator = binder.separator_at(&format!("{path}{any_key}"));
        }
        found
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn read(&self, headers: &HeaderMap) -> Values {
        let mut values = Values::new();
        for Wanted { path, headers: names, separator } in &self.0 {
            match names {
                Some(names) => {
                    let lines = names.iter().flat_map(|name| headers.get_all(name));
                    push_lines(&mut values, path, lines, *separator);
                }
                None => headers.keys().for_each(|name| {
                    let (path, lines) = (format!("{path}[\"{name}\"]"), headers.get_all(name));
                    push_lines(&mut values, &path, lines.iter(), *separator);
                }),
            }
        }
        values
    }

    /// Lists and maps are not entered: a header cannot say which element it is for.
    fn visit(
        &mut self,
        shape: &'static Shape,
        path: &str,
        is_pinned: bool,
        above: &mut Vec<TypeId>,
    ) {
        if above.contains(&shape.type_id()) || !(is_pinned || leads_to_a_header(shape)) {
            return;
        }
        above.push(shape.type_id());
        let is_untagged = without_options(shape).tagging() == Some(Tagging::Untagged);
        for field in fields(shape) {
            let has_name = !(field.is_flattened() || is_untagged);
            let path = if has_name { below(path, field.name()) } else { path.to_owned() };
            let is_pinned = field.source().map_or(is_pinned, |source| source == Source::Header);
            let inside = without_options(field.shape());
            if matches!(inside.kind(), Kind::Struct | Kind::TaggedEnum) {
                self.visit(inside, &path, is_pinned, above);
            }
            match (inside.kind(), inside.tag()) {
                _ if !is_pinned => {}
                (Kind::Struct, _) => {}
                (Kind::Map, _) => self.want(path, None),
                // An enum's own header chooses the variant.
                (_, Some(tag)) if !is_untagged => {
                    self.want(below(&path, tag), Some(header_names(field)));
                }
                _ if has_name => self.want(path, Some(header_names(field))),
                _ => {}
            }
        }
        above.pop();
    }

    fn want(&mut self, path: String, headers: Option<Vec<String>>) {
        // Several variants may have the same field.
        if self.0.iter().all(|known| known.path != path) {
            self.0.push(Wanted { path, headers, separator: None });
        }
    }
}

fn below(path: &str, name: &str) -> String {
    match path {
        _ if matches!(name, "" | "*") || name.contains(['.', '[', ']']) => {
            format!("{path}['{name}']")
        }
        "" => name.to_owned(),
        _ => format!("{path}.{name}"),
    }
}

/// RFC 9110, section 5.3: a list means the same on one line as on several. The binder splits only
/// a name that comes once, so the lines of a list that it splits are joined.
fn push_lines<'h>(
    values: &mut Values,
    path: &str,
    lines: impl Iterator<Item = &'h HeaderValue>,
    separator: Option<char>,
) {
    let mut push =
        |text: &[u8]| values.push_encoded(path.as_bytes(), text, &|bytes| decode(UTF_8, bytes));
    let mut lines: Vec<&[u8]> = lines.map(HeaderValue::as_bytes).collect();
    match separator {
        Some(separator) if lines.len() > 1 => {
            lines.retain(|line| !line.trim_ascii().is_empty());
            push(&lines.join(separator.encode_utf8(&mut [0; 4]).as_bytes()));
        }
        _ => lines.into_iter().for_each(push),
    }
}

pub(crate) fn without_options(shape: &'static Shape) -> &'static Shape {
    /// A type may hold nothing but itself.
    const DEEPEST: usize = 32;
    let inside = |shape: &&Shape| shape.element().filter(|_| shape.kind() == Kind::Option);
    std::iter::successors(Some(shape), inside).take(DEEPEST).last().unwrap_or(shape)
}

fn fields(shape: &'static Shape) -> impl Iterator<Item = &'static Field> {
    let shape = without_options(shape);
    shape.fields().iter().chain(shape.variants().iter().flat_map(Variant::fields))
}

/// Spares a walk along every path through a large model that has no such field.
fn leads_to_a_header(shape: &'static Shape) -> bool {
    let (mut waiting, mut seen) = (Vec::from_iter(fields(shape)), HashSet::new());
    while let Some(field) = waiting.pop() {
        if field.source() == Some(Source::Header) {
            return true;
        }
        if seen.insert(field.shape().type_id()) {
            waiting.extend(fields(field.shape()));
        }
    }
    false
}

/// `user_id` and `userId` ask for `user-id`, and not for `user_id` as well: a proxy that sets or
/// removes the first would let a client's copy of the second through. An alias is taken as it is.
pub(crate) fn header_names(field: &Field) -> Vec<String> {
    let name = field.name();
    let mut dashed = String::new();
    for c in name.chars() {
        let starts_word =
            c.is_ascii_uppercase() && dashed.ends_with(|c: char| c.is_ascii_lowercase());
        if starts_word && !name.contains('-') {
            dashed.push('-');
        }
        dashed.push(if c == '_' { '-' } else { c });
    }
    let aliases = field.aliases().iter().copied();
    let mut names: Vec<_> =
        [dashed.as_str()].into_iter().chain(aliases).map(str::to_ascii_lowercase).collect();
    names.dedup();
    names
}
