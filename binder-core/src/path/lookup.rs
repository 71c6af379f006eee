//! Following a path that a program gives, in any spelling, through a shape and perhaps a value.

use std::any::Any;
use std::ops::Deref;

use super::{Component, Indexes, Label, Notation, OwnedStep, ResolvedPath, Segment, Segments};
use crate::model::{Bindable, Flags, Layout, MapShape, Record, Shape, is_plain_name, same_name};

/// Reads the keys of maps. `convert` implements it, since a key may have a converter.
pub(crate) trait KeyReader {
    /// The canonical spelling of a key, unless the text is no key of this type.
    fn spell_key(&self, map: &MapShape, text: &str) -> Option<String>;
    /// The value under a key.
    fn entry<'v>(&self, map: &MapShape, value: &'v dyn Any, text: &str) -> Option<&'v dyn Any>;
}

/// Follows paths by a binder's settings.
#[derive(Clone, Copy)]
pub(crate) struct PathFinder<'a, K> {
    pub(crate) keys: K,
    pub(crate) ignore_case: bool,
    /// Whether a name that is no field may be a field's name in the source code.
    pub(crate) reads_rust_names: bool,
    pub(crate) indexes: Indexes<'a>,
}

/// No path is longer than the deepest that a binder can be set to accept.
pub(crate) const MAX_DEPTH: usize = 128;

impl<'a, K: KeyReader> PathFinder<'a, K> {
    /// Where `path` leads from `start`. The empty path leads nowhere else.
    pub(crate) fn find<'v>(&self, start: Lookup<'v>, path: &str) -> Option<Lookup<'v>> {
        let mut lookups = self.find_all(start, path);
        let with_value = lookups.iter().position(|lookup| lookup.value.is_some());
        (!lookups.is_empty()).then(|| lookups.swap_remove(with_value.unwrap_or(0)))
    }

    /// Everywhere `path` leads: the variants of a tagged enum may share a name.
    pub(crate) fn find_all<'v>(&self, start: Lookup<'v>, path: &str) -> Vec<Lookup<'v>> {
        // The reading as a path comes first, since that is how results spell a nested field.
        let quoted = (!is_plain_name(path) && !start.shape().quoted_names().is_empty())
            .then(|| start.clone());
        match (self.follow(start, path), quoted) {
            (found, Some(start)) if found.is_empty() && !path.is_empty() => self
                .advance(vec![start], Segment { text: path, notation: Notation::Literal })
                .into_iter()
                .filter(|lookup| !matches!(lookup.last(), Some(OwnedStep::Key(_))))
                .collect(),
            (found, _) => found,
        }
    }

    /// `path` with quotes around each declared name that it spells without, if there is one.
    pub(crate) fn with_quotes(&self, root: &'static Shape, path: &str) -> Option<String> {
        let (mut lookups, mut rest) = (vec![Lookup::root(root, None)], Segments::new(path));
        let (mut respelled, mut has_name) = (String::new(), false);
        for _ in 0..MAX_DEPTH {
            let unread = rest.rest();
            let text = if rest.is_first() { Some(unread) } else { unread.strip_prefix('.') };
            let names = lookups.iter().flat_map(|lookup| lookup.shape().quoted_names());
            let spelled = names.filter_map(|name| {
                let (start, after) = text?.split_at_checked(name.len())?;
                let ends_segment = after.is_empty() || after.starts_with(['.', '[']);
                let is_named = same_name(name, start, self.ignore_case) && !name.is_empty();
                (is_named && name != "*" && ends_segment).then_some((name, after))
            });
            let segment = if let Some((name, after)) = spelled.max_by_key(|(name, _)| name.len()) {
                Component::Quoted(name).write(&mut respelled);
                (rest, has_name) = (rest.skip_bytes(unread.len() - after.len()), true);
                Segment { text: name, notation: Notation::Quoted }
            } else if let Some(Ok(segment)) = rest.next() {
                respelled += &unread[..unread.len() - rest.rest().len()];
                segment
            } else {
                break;
            };
            lookups = self.advance(lookups, segment);
        }
        has_name.then(|| respelled + rest.rest())
    }

    /// Everywhere `path` leads if all its punctuation is that of a path.
    fn follow<'v>(&self, start: Lookup<'v>, path: &str) -> Vec<Lookup<'v>> {
        let mut lookups = vec![start];
        for (depth, segment) in Segments::relative(path).enumerate() {
            match segment {
                Ok(segment) if depth < MAX_DEPTH => lookups = self.advance(lookups, segment),
                _ => return Vec::new(),
            }
        }
        lookups
    }

    /// Takes each look-up one segment further. `*` stands for any index or key.
    pub(crate) fn advance<'v>(
        &self,
        lookups: Vec<Lookup<'v>>,
        segment: Segment<'_>,
    ) -> Vec<Lookup<'v>> {
        /// Only an enum that contains itself has more.
        const MANY_SPELLINGS: usize = 16;
        self.advance_keeping(MANY_SPELLINGS, lookups, segment)
    }

    /// As [`advance`](Self::advance). A step may be an index in one variant and a key or name in
    /// another, which doubles a path's spellings. Past so many, only one of each is kept.
    pub(crate) fn advance_keeping<'v>(
        &self,
        spellings: usize,
        lookups: Vec<Lookup<'v>>,
        segment: Segment<'_>,
    ) -> Vec<Lookup<'v>> {
        let mut next = Vec::new();
        for lookup in lookups {
            self.step(lookup, segment, &mut next);
        }
        // Without this, recursive enums would double the look-ups at every step.
        let mut distinct = Vec::<Lookup<'v>>::new();
        for lookup in next {
            let has_room = distinct.len() < spellings;
            let is_known = |known: &&mut Lookup<'_>| {
                known.is_like(&lookup) && (!has_room || known.components().eq(lookup.components()))
            };
            match distinct.iter_mut().find(is_known) {
                Some(known) if lookup.value.is_some() => *known = lookup,
                Some(_) => {}
                None => distinct.push(lookup),
            }
        }
        distinct
    }

    fn step<'v>(&self, lookup: Lookup<'v>, segment: Segment<'_>, next: &mut Vec<Lookup<'v>>) {
        let lookup = lookup.into_content();
        let innermost = lookup.shape().innermost();
        let value = lookup.value.and_then(|value| lookup.shape().open(value));
        let is_star = segment.text == "*" && segment.notation != Notation::Quoted;
        match &innermost.layout {
            Layout::Tagged(_, tagging)
                if let Some(tag) = tagging.tag()
                    && same_name(tag, segment.text, self.ignore_case) =>
            {
                // A tag is not stored, so its value is the enum itself.
                next.push(lookup.then(OwnedStep::Tag(tag, innermost), String::SHAPE, value));
            }
            Layout::Struct(record) | Layout::Tuple(record) | Layout::Tagged(record, _) => {
                self.step_into_variants(&lookup, record, value, segment, next);
            }
            _ if is_star && let Some(element) = innermost.element() => {
                next.push(lookup.then(OwnedStep::Any, element, None));
            }
            Layout::List(list) => {
                let Some(index) = segment.index_in(list) else { return };
                let (shown, position) = self.indexes.translate(&lookup, index);
                let element = value
                    .zip(position)
                    .and_then(|(value, position)| (list.view)(value).element(position));
                next.push(lookup.then(OwnedStep::Index(shown), list.element, element));
            }
            Layout::Map(map) if !segment.is_append() => {
                let Some(key) = self.keys.spell_key(map, segment.text) else { return };
                let entry = value.and_then(|value| self.keys.entry(map, value, segment.text));
                next.push(lookup.then(OwnedStep::Key(key), map.value, entry));
            }
            _ => {}
        }
    }

    fn step_into_variants<'v>(
        &self,
        lookup: &Lookup<'v>,
        record: &Record,
        value: Option<&'v dyn Any>,
        segment: Segment<'_>,
        next: &mut Vec<Lookup<'v>>,
    ) {
        for (number, variant) in record.variants.iter().enumerate() {
            let by_rust_name = || {
                let is_declared = variant.find_declared(segment.text, false).is_some();
                variant.find_rust_name(segment.text).filter(|_| !is_declared)
            };
            let untagged =
                variant.fields().first().filter(|field| field.flags.has(Flags::UNTAGGED));
            let Some(index) = (untagged.map(|_| 0))
                .or_else(|| self.reads_rust_names.then(by_rust_name).flatten())
                .or_else(|| variant.find(segment.text, self.ignore_case))
            else {
                continue;
            };
            let field = &variant.fields()[index];
            let current = value.filter(|value| (record.variant)(*value) == number);
            let part = current.and_then(|value| (record.field)(value, index));
            let onward = lookup.clone().then(OwnedStep::Field(field), field.shape(), part);
            if field.is_flattened() { self.step(onward, segment, next) } else { next.push(onward) }
        }
    }
}

/// Where a path leads, and the value there if there is one.
#[derive(Clone, Debug)]
pub(crate) struct Lookup<'v> {
    pub(crate) resolved: ResolvedPath,
    pub(crate) value: Option<&'v dyn Any>,
}

impl<'v> Lookup<'v> {
    pub(crate) fn root(shape: &'static Shape, value: Option<&'v dyn Any>) -> Self {
        Self { resolved: ResolvedPath::root(shape), value }
    }

    pub(crate) fn then(
        self,
        step: OwnedStep,
        shape: &'static Shape,
        value: Option<&'v dyn Any>,
    ) -> Self {
        Self { resolved: self.resolved.then(step, shape), value }
    }

    /// The same, ready for a step into a value that serde reads whole, if its inside is known.
    pub(crate) fn into_content(self) -> Self {
        let Some(content) = self.shape().innermost().opaque_content() else { return self };
        let value = self.value.and_then(|value| self.shape().open(value));
        Self { resolved: self.resolved.with_shape(content), value }
    }

    /// Whether the two cannot be told apart from here on, but for their punctuation.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        self.shape().type_id() == other.shape().type_id()
            && self.components().map(Label::from).eq(other.components().map(Label::from))
            && self.is_secret() == other.is_secret()
    }

    /// The value as a `V`, looking inside options, boxes and newtypes until one fits.
    pub(crate) fn value_as<V: 'static>(&self) -> Option<&'v V> {
        let mut value = self.value?;
        for shape in self.shape().self_and_inner() {
            value = match &shape.layout {
                _ if shape.is::<V>() => return value.downcast_ref(),
                Layout::Option(option) => (option.get)(value)?,
                Layout::Wrapper(record) => (record.field)(value, 0)?,
                _ => break,
            };
        }
        None
    }
}

impl Deref for Lookup<'_> {
    type Target = ResolvedPath;

    fn deref(&self) -> &ResolvedPath {
        &self.resolved
    }
}
