//! Visiting every part of a value, with its cursor.

use std::any::Any;

use super::Conversion;
use crate::model::{Layout, List, ListShape, Map, MapShape, Record, Shape};
use crate::path::{Cursor, MAX_DEPTH, Renumbering, Step};

/// What a value has at one path.
pub(crate) enum Part<'v> {
    /// An `Option` that is `None`.
    Absent,
    /// The outer `None` of an `Option<Option<T>>`.
    LeftOut,
    /// A value with no text, or no way back to the type that input fills.
    Unprintable,
    /// A value that serde writes as anything but a string.
    Json(String),
    /// An enum with data but no tag, and the number of its variant.
    Variant(usize),
    /// A value that is written as one piece of text, or the tag of an enum.
    Text(String),
    /// The label of a value that is not among its choices. It follows that value's `Text`.
    Unlisted(String),
    List(&'static ListShape, &'v dyn List),
    Map(&'static MapShape, &'v dyn Map),
    Record,
    /// Something deeper than any binder reads.
    TooDeep,
}

/// Called for each part. It returns whether to visit what is inside.
pub(crate) type Visitor<'a> = dyn FnMut(&Cursor<'_>, Part<'_>) -> bool + 'a;

pub(crate) struct Walker<'a> {
    pub(crate) conversion: Conversion<'a>,
    /// Gives rows the indexes that a client sent.
    pub(crate) renumbering: &'a Renumbering,
    pub(crate) visitor: &'a mut Visitor<'a>,
}

impl Walker<'_> {
    pub(crate) fn walk(&mut self, at: &Cursor<'_>, value: &dyn Any) {
        at.shape.with_opened(value, |opened| self.walk_opened(at, value, opened));
    }

    fn walk_opened(&mut self, at: &Cursor<'_>, value: &dyn Any, opened: Option<&dyn Any>) {
        let innermost = at.shape.innermost();
        let textless = || match self.conversion.is_unprintable(at, value) {
            true => Part::Unprintable,
            false => Part::Absent,
        };
        let part = match (&innermost.layout, opened) {
            _ if at.upwards().filter(|cursor| cursor.component().is_some()).count() > MAX_DEPTH => {
                Part::TooDeep
            }
            _ if at.shape.is_left_out(value) => Part::LeftOut,
            (_, Some(value)) if let Some(json) = self.conversion.serialized(at, value) => {
                Part::Json(json)
            }
            _ if self.conversion.is_one_text(at) => {
                self.conversion.print(at.shape, at, value).map_or_else(textless, Part::Text)
            }
            (_, None) => textless(),
            (Layout::Tagged(record, tagging), Some(value)) if tagging.tag().is_none() => {
                Part::Variant((record.variant)(value))
            }
            (Layout::List(list), Some(value)) => Part::List(list, (list.view)(value)),
            (Layout::Map(map), Some(value)) => Part::Map(map, (map.view)(value)),
            (_, Some(_)) => Part::Record,
        };
        let has_parts =
            matches!(part, Part::List(..) | Part::Map(..) | Part::Record | Part::Variant(_));
        let goes_on = (self.visitor)(at, part);
        if let Some(label) = opened.and_then(|it| self.conversion.unlisted_label(innermost, it)) {
            (self.visitor)(at, Part::Unlisted(label));
        }
        if !goes_on || !has_parts {
            return;
        }
        let (at, Some(value)) = (&at.opened(), opened) else { return };
        match &innermost.layout {
            Layout::List(list) => self.walk_list(list, at, value),
            Layout::Map(map) => self.walk_map(innermost, map, at, value),
            Layout::Struct(record) | Layout::Tuple(record) => self.walk_fields(record, at, value),
            Layout::Tagged(record, tagging) => {
                if let Some(tag) = tagging.tag() {
                    let variant = record.variant_of(value).name();
                    (self.visitor)(&at.tag(tag), Part::Text(variant.to_owned()));
                }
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

    fn walk_list(&mut self, list: &ListShape, at: &Cursor<'_>, value: &dyn Any) {
        let elements: Vec<_> = (list.view)(value).elements().collect();
        let (positions, sent) = match self.renumbering.of(at) {
            Some(sent) => ((0..elements.len()).collect(), sent),
            None => (self.conversion.drawn_order(at, &elements), &[][..]),
        };
        // Rows that were added after binding follow the last one that was sent.
        let added = sent.iter().max().map_or(0, |last| last.saturating_add(1))..=u64::MAX;
        for (index, position) in sent.iter().copied().chain(added).zip(positions) {
            self.walk(&at.element(Step::Index(index), list.element), elements[position]);
        }
    }

    fn walk_map(&mut self, shape: &Shape, map: &MapShape, at: &Cursor<'_>, value: &dyn Any) {
        for (key, value) in self.conversion.drawn_entries(shape, map, value) {
            self.walk(&at.element(Step::Key(&key), map.value), value);
        }
    }
}

impl Conversion<'_> {
    /// The positions of the elements of the list at `at`, in the order that a form draws them. It
    /// is the same for every copy of a `HashSet`.
    pub(crate) fn drawn_order(self, at: &Cursor<'_>, elements: &[&dyn Any]) -> Vec<usize> {
        let (mut positions, list) = ((0..elements.len()).collect::<Vec<_>>(), at.shape.innermost());
        if let Some(shape) = list.element().filter(|_| has_no_order(list)) {
            let element = at.element(Step::Any, shape);
            positions.sort_by_cached_key(|&position| self.sort_key(&element, elements[position]));
        }
        positions
    }

    /// The elements of the list at `at` as a form draws them, each with its position and its text.
    pub(crate) fn drawn_elements(
        self,
        at: &Cursor<'_>,
        shape: &ListShape,
        list: &dyn List,
    ) -> Vec<(usize, Option<String>)> {
        let elements: Vec<_> = list.elements().collect();
        let print = |(index, position): (u64, usize)| {
            let at = at.element(Step::Index(index), shape.element);
            (position, self.print(shape.element, &at, elements[position]))
        };
        (0..).zip(self.drawn_order(at, &elements)).map(print).collect()
    }

    /// The entries of a map with their keys' texts, in the order that a form draws them.
    pub(super) fn drawn_entries<'v>(
        self,
        shape: &Shape,
        map: &MapShape,
        value: &'v dyn Any,
    ) -> Vec<(String, &'v dyn Any)> {
        let keyed = |(key, value)| Some((self.print_key(map.key, key)?, value));
        let mut entries: Vec<_> = (map.view)(value).entries().filter_map(keyed).collect();
        if has_no_order(shape) {
            entries.sort_by(|(a, _), (b, _)| a.cmp(b));
        }
        entries
    }

    /// Each part of a value, as its step and its text. Secrets are left out, or the order would
    /// tell of them.
    pub(crate) fn sort_key(self, at: &Cursor<'_>, value: &dyn Any) -> Vec<u8> {
        let (root, mut key) = (Cursor { parent: None, step: Step::Root, ..*at }, Vec::new());
        let mut visitor = |at: &Cursor<'_>, part: Part<'_>| {
            if at.is_secret() {
                return false;
            }
            // The depth stands for the rest of the path, which may be long.
            let (mut step, depth) = (String::new(), at.upwards().count());
            at.component().inspect(|component| component.write(&mut step));
            key.extend((depth as u16).to_be_bytes());
            let text = match part {
                Part::Text(text) | Part::Json(text) => text,
                Part::Variant(number) => number.to_string(),
                _ => String::new(),
            };
            for text in [step, text] {
                // UTF-8 has no byte 255, so this frees 0 to end the text.
                key.extend(text.bytes().map(|byte| byte + 1).chain([0]));
            }
            true
        };
        Walker { conversion: self, renumbering: &Renumbering::default(), visitor: &mut visitor }
            .walk(&root, value);
        key
    }
}

fn has_no_order(collection: &Shape) -> bool {
    matches!(collection.name(), "HashMap" | "HashSet")
}
