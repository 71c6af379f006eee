//! Visiting every part of a value, with its cursor.

use std::any::Any;

use crate::convert::Conversion;
use crate::model::{Layout, List, ListShape, MapShape, Record, Shape};
use crate::path::{Cursor, MAX_DEPTH, Renumbering, Step};

/// What a value has at one path.
pub(super) enum Part<'v> {
    /// An `Option` that is `None`.
    Absent,
    /// A value that is written as one piece of text, or the tag of an enum.
    Text(String),
    List(&'static ListShape, &'v dyn List),
    /// A map with this many entries.
    Map(usize),
    Record,
    /// Something deeper than any binder reads.
    TooDeep,
}

/// Called for each part. It returns whether to visit what is inside.
pub(super) type Visitor<'a> = dyn FnMut(&Cursor<'_>, Part<'_>) -> bool + 'a;

pub(super) struct Walker<'a> {
    pub(super) conversion: Conversion<'a>,
    /// Gives rows the indexes that a client sent.
    pub(super) renumbering: &'a Renumbering,
    pub(super) visitor: &'a mut Visitor<'a>,
}

impl Walker<'_> {
    pub(super) fn walk(&mut self, at: &Cursor<'_>, value: &dyn Any) {
        let opened = at.shape.open(value);
        let innermost = at.shape.innermost();
        let part = match (&innermost.layout, opened) {
            _ if at.upwards().filter(|cursor| cursor.component().is_some()).count() > MAX_DEPTH => {
                Part::TooDeep
            }
            _ if self.conversion.is_one_text(at) => {
                self.conversion.print(at.shape, at, value).map_or(Part::Absent, Part::Text)
            }
            (_, None) => Part::Absent,
            (Layout::List(list), Some(value)) => Part::List(list, (list.view)(value)),
            (Layout::Map(map), Some(value)) => Part::Map((map.view)(value).count()),
            (_, Some(_)) => Part::Record,
        };
        let has_parts = matches!(part, Part::List(..) | Part::Map(_) | Part::Record);
        if !(self.visitor)(at, part) || !has_parts {
            return;
        }
        let (at, Some(value)) = (&at.opened(), opened) else { return };
        match &innermost.layout {
            Layout::List(list) => self.walk_list(innermost, list, at, value),
            Layout::Map(map) => self.walk_map(innermost, map, at, value),
            Layout::Struct(record) | Layout::Tuple(record) => self.walk_fields(record, at, value),
            Layout::Tagged(record, tag) => {
                let variant = record.variant_of(value).name();
                (self.visitor)(&at.tag(tag), Part::Text(variant.to_owned()));
                self.walk_fields(record, at, value);
            }
            _ => {}
        }
    }

    fn walk_fields(&mut self, record: &Record, at: &Cursor<'_>, value: &dyn Any) {
        for (index, field) in record.fields((record.variant)(value)).iter().enumerate() {
            if let Some(part) = (record.field)(value, index) {
                self.walk(&at.field(field), part);
            }
        }
    }

    fn walk_list(&mut self, shape: &Shape, list: &ListShape, at: &Cursor<'_>, value: &dyn Any) {
        let sent = self.renumbering.of(|| at.path()).unwrap_or_default();
        for (position, element) in
            elements(self.conversion, shape, list, (list.view)(value)).enumerate()
        {
            // Rows that were added after binding follow the last one that was sent.
            let added = || sent.last().map_or(0, |last| last.saturating_add(1));
            let index = (sent.get(position).copied())
                .unwrap_or_else(|| added().saturating_add((position - sent.len()) as u64));
            self.walk(&at.element(Step::Index(index), list.element), element);
        }
    }

    fn walk_map(&mut self, shape: &Shape, map: &MapShape, at: &Cursor<'_>, value: &dyn Any) {
        let keyed = |(key, value)| Some((self.conversion.print_key(map.key, key)?, value));
        let mut entries: Vec<_> = (map.view)(value).entries().filter_map(keyed).collect();
        if has_no_order(shape) {
            entries.sort_by(|(a, _), (b, _)| a.cmp(b));
        }
        for (key, value) in entries {
            self.walk(&at.element(Step::Key(&key), map.value), value);
        }
    }
}

/// A list's elements, in an order that is the same on every run.
pub(super) fn elements<'v>(
    conversion: Conversion<'_>,
    shape: &Shape,
    list: &ListShape,
    value: &'v dyn List,
) -> impl Iterator<Item = &'v dyn Any> + use<'v> {
    let mut elements: Vec<_> = value.elements().collect();
    if has_no_order(shape) {
        elements.sort_by_cached_key(|element| conversion.print_key(list.element, *element));
    }
    elements.into_iter()
}

fn has_no_order(collection: &Shape) -> bool {
    matches!(collection.name(), "HashMap" | "HashSet")
}
