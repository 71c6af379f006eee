//! Pairs with the meaning that `serde_urlencoded` and the frameworks' routers give them.

use std::collections::HashSet;
use std::mem;

use super::{Entry, NameKind, Span, Value, ValueKind, Values};
use crate::model::{Field, Kind, Layout, Shape, Tagging, Variant};

/// For the extractors of `binder-web` that replace a framework's own.
#[doc(hidden)]
impl Values {
    /// One value for the target as a whole.
    pub fn from_whole(value: Value) -> Self {
        Self::whole(value)
    }

    /// Gives pairs of text the meaning that `serde_urlencoded` gives them for this target.
    ///
    /// A name is literal, unless it leads into a part that `serde_urlencoded` could not fill. A map
    /// keeps the last value of a repeated name, and a list of pairs takes names and values. More
    /// than `max_values` are left as they are, for the binder to refuse.
    #[must_use]
    pub fn into_flat(mut self, target: &'static Shape, max_values: usize) -> Self {
        if self.count > max_values {
            return self;
        }
        let target = target.innermost();
        if let (Kind::List | Kind::Set, Some(element)) = (target.kind(), target.element()) {
            let is_pair = element.kind() == Kind::Tuple && element.fields().len() == 2;
            // As a pair, the press of a row button would not stop the call.
            return if is_pair && self.press().is_none() {
                self.into_list_of_pairs()
            } else {
                self
            };
        }
        for index in 0..self.entries.len() {
            let Entry { name, name_kind, .. } = self.entries[index];
            if name_kind == NameKind::Path
                && only_looks_like_a_path(self.text(name), target)
                && self.reserved_at(index).is_none()
            {
                self.entries[index].name_kind = NameKind::Literal;
            }
        }
        let are_all_text = self.count == self.entries.len();
        if are_all_text && target.catch_all().is_some_and(|map| !takes_repeats(map.value)) {
            self.keep_last_of_each_key(target);
        }
        self
    }

    fn keep_last_of_each_key(&mut self, target: &'static Shape) {
        let mut entries = mem::take(&mut self.entries);
        let mut later = HashSet::new();
        entries.reverse();
        entries.retain(|entry| {
            let name = self.text(entry.name);
            let field = if entry.name_kind == NameKind::Path { first_segment(name) } else { name };
            later.insert(name) || field_named(target, field).is_some()
        });
        entries.reverse();
        self.count = entries.len();
        self.entries = entries;
    }

    fn into_list_of_pairs(mut self) -> Self {
        let (pairs, unnamed) = (mem::take(&mut self.entries), Span::default());
        self.entries.reserve_exact(1 + 3 * pairs.len());
        self.count = 0;
        let list = self.begin(unnamed, NameKind::Unnamed, ValueKind::List);
        for Entry { name, name_kind, sent } in pairs {
            let pair = self.begin(unnamed, NameKind::Unnamed, ValueKind::List);
            let is_text = name_kind != NameKind::Undecodable;
            let kind = if is_text { ValueKind::Text } else { ValueKind::Undecodable };
            self.push_entry(unnamed, NameKind::Unnamed, kind, name);
            self.push_entry(unnamed, NameKind::Unnamed, sent.kind, sent.span);
            self.end(pair);
        }
        self.end(list);
        self
    }
}

/// Whether `name` has a path's punctuation, but is not one for this target.
fn only_looks_like_a_path(name: &str, target: &'static Shape) -> bool {
    let first = first_segment(name);
    let leads_into_a_part = || {
        field_named(target, name).is_none()
            && field_named(target, first).is_some_and(|field| has_parts(field.shape()))
    };
    name.is_empty() || (first.len() < name.len() && !leads_into_a_part())
}

fn first_segment(name: &str) -> &str {
    name.bytes().position(|byte| matches!(byte, b'.' | b'[' | b']')).map_or(name, |at| &name[..at])
}

fn has_parts(shape: &Shape) -> bool {
    !shape.innermost().is_leaf()
}

fn takes_repeats(shape: &Shape) -> bool {
    match &shape.innermost().layout {
        Layout::List(_) | Layout::Tuple(_) => true,
        Layout::Tagged(record, Tagging::Untagged) => {
            record.all_fields().any(|content| takes_repeats(content.shape()))
        }
        _ => false,
    }
}

fn field_named(shape: &'static Shape, name: &str) -> Option<&'static Field> {
    let shape = shape.innermost();
    let mut fields = shape.fields().iter().chain(shape.variants().iter().flat_map(Variant::fields));
    fields.find_map(|field| match field.is_flattened() {
        true => field_named(field.shape(), name),
        false => (field.name() == name || field.aliases().contains(&name)).then_some(field),
    })
}
