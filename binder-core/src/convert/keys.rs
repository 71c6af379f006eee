//! The keys of maps, and following paths that have them.

use std::any::Any;
use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use super::{Conversion, Parsed, as_parsed, trim_for_type};
use crate::model::{
    BoxError, Flags, Layout, Map, MapShape, ScalarShape, Shape, Slot, StrictForm, is_json_number,
};
use crate::path::{Cursor, Indexes, KeyReader, PathFinder};

/// Follows paths with a binder's converters.
pub(crate) type Finder<'a> = PathFinder<'a, Conversion<'a>>;

impl KeyReader for Conversion<'_> {
    fn spell_key(&self, map: &MapShape, text: &str) -> Option<String> {
        Some(self.canonical_key(map.key, text).ok()?.into_owned())
    }

    fn entry<'v>(&self, map: &MapShape, value: &'v dyn Any, text: &str) -> Option<&'v dyn Any> {
        map.key.with_slot(|key| {
            self.parse_key(map.key, text, key).ok()?;
            (map.view)(value).value(key.value()?)
        })
    }
}

impl<'a> Conversion<'a> {
    pub(crate) fn finder(self) -> Finder<'a> {
        let ignore_case = self.ignore_case;
        PathFinder { keys: self, ignore_case, reads_rust_names: false, indexes: Indexes::Plain }
    }

    /// Reads a map's key. Only the key's type decides how, never the path.
    pub(crate) fn parse_key(
        &self,
        shape: &'static Shape,
        text: &str,
        out: &mut dyn Slot,
    ) -> Parsed {
        self.for_keys().parse_key_at(shape, &Cursor::root(shape), text, out)
    }

    /// As [`parse_key`](Self::parse_key), onto the heap.
    pub(crate) fn read_key(&self, shape: &'static Shape, text: &str) -> Option<Box<dyn Any>> {
        shape.with_slot(|slot| {
            self.parse_key(shape, text, slot).ok().and_then(|()| slot.take_boxed())
        })
    }

    /// The texts of the stored keys that a form cannot name: the text reads as another key or as
    /// none, or a browser rewrites its line ends into those of another.
    pub(crate) fn unnameable_keys(&self, shape: &MapShape, map: &dyn Map) -> HashSet<String> {
        let (mut texts, mut by_sent_name) = (HashSet::new(), HashMap::<_, Vec<_>>::new());
        for (key, _) in map.entries() {
            let Some(text) = self.print_key(shape.key, key) else { continue };
            let read = self.read_key(shape.key, &text);
            if read.is_none_or(|read| !(shape.same_key)(&*read, key)) {
                texts.insert(text.clone());
            }
            by_sent_name.entry(as_parsed(&text)).or_default().push(text);
        }
        for (name, rivals) in by_sent_name.into_iter().filter(|(_, rivals)| rivals.len() > 1) {
            texts.extend(rivals.into_iter().filter(|text| *text != name));
        }
        texts
    }

    fn parse_key_at(
        &self,
        shape: &Shape,
        at: &Cursor<'_>,
        text: &str,
        out: &mut dyn Slot,
    ) -> Parsed {
        let record = match &shape.layout {
            Layout::Wrapper(record) if !self.reads_whole(shape, at) => record,
            _ => return self.parse(shape, at, trim_for_type(shape, at, text), out),
        };
        let field = record.wrapped();
        let cleaned = field.cleaner.map(|clean| clean(trim_for_type(shape, &at.opened(), text)));
        let text = cleaned.as_deref().unwrap_or(text);
        let mut outcome = Ok(());
        record.wrap(out, &mut |inner| {
            outcome = self.parse_key_at(field.shape(), &at.field(field), text, inner);
            outcome.is_ok()
        })?;
        if let (Some(setter), Some(key)) = (field.setter, out.value_mut()) {
            let refusal = field.shape().with_slot(|slot| {
                (setter.copy)((record.field)(key, 0)?, slot);
                (setter.call)(key, slot).err()
            });
            return refusal.map_or(Ok(()), |reason| Err(reason.into()));
        }
        outcome
    }

    /// Whether strict input may spell a key so: a number or boolean as in JSON, and nothing padded.
    pub(crate) fn is_strict_key(&self, shape: &'static Shape, text: &str) -> bool {
        let at = Cursor::root(shape).opened();
        let is_unpadded =
            at.flags.has(Flags::TRIM) || trim_for_type(shape, &at, text).len() == text.len();
        match &shape.innermost().layout {
            _ if shape.is::<String>() || self.is_custom(&at) => true,
            Layout::Scalar(ScalarShape { strict: StrictForm::Number, .. }) => is_json_number(text),
            Layout::Scalar(ScalarShape { strict: StrictForm::Bool, .. }) => {
                matches!(text, "true" | "false")
            }
            _ => is_unpadded,
        }
    }

    /// The one spelling that all spellings of a key share: `7` for `07` and `0x7`.
    #[inline]
    pub(crate) fn canonical_key<'t>(
        &self,
        shape: &'static Shape,
        text: &'t str,
    ) -> Result<Cow<'t, str>, BoxError> {
        if shape.is::<String>() && self.converters.is_empty() {
            return Ok(Cow::Borrowed(text));
        }
        let printed = shape.with_slot(|slot| {
            let parsed = self.parse_key(shape, text, slot);
            Some(parsed.map(|()| slot.value().and_then(|key| self.print_key(shape, key))))
        });
        Ok(printed.transpose()?.flatten().map_or(Cow::Borrowed(text), Cow::Owned))
    }
}
