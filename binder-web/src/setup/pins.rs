//! The fields that `from` pins to one part of a request.

use std::collections::HashSet;
use std::ptr;

use binder_core::{Shape, Source, Variant};

use crate::read::Fault;

/// For each source, the name of one field that is pinned to it, at any depth.
#[derive(Debug, Default)]
pub(crate) struct Pins(Vec<(Source, &'static str)>);

impl Pins {
    pub(super) fn of(target: &'static Shape) -> Self {
        let (mut pins, mut waiting, mut seen) = (Self::default(), vec![target], HashSet::new());
        while let Some(shape) = waiting.pop() {
            // Not by type, since another field may read the same type as one value.
            if !seen.insert(ptr::from_ref(shape)) {
                continue;
            }
            waiting.extend(shape.element());
            let in_variants = shape.variants().iter().flat_map(Variant::fields);
            for field in shape.fields().iter().chain(in_variants).filter(|it| it.is_writable()) {
                let source = field.source().filter(|source| pins.field(*source).is_none());
                pins.0.extend(source.map(|source| (source, field.name())));
                waiting.push(field.shape());
            }
        }
        pins
    }

    pub(super) fn field(&self, source: Source) -> Option<&'static str> {
        self.0.iter().find(|(pinned, _)| *pinned == source).map(|(_, field)| *field)
    }

    /// A field that is pinned to what is not read would be left at its default without a word.
    pub(crate) fn refuse_outside(&self, read: Source) -> Result<(), Fault> {
        let other = self.0.iter().find(|(source, _)| *source != read);
        other.map_or(Ok(()), |&(_, field)| Err(Fault::Pinned { field }))
    }
}
