//! What a binder will do with an uploaded file, going by the name that it was sent under.

use std::iter;

use binder_core::{Bindable, Binder, Kind, ScalarKind, Shape};

/// A type may hold nothing but itself.
const DEEPEST: usize = 32;

/// Where several types disagree the greater wins, so that a file never takes memory in vain.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum FileUse {
    /// The field is bytes or text, so binding reads the whole file.
    Read,
    /// The field is an `UploadedFile`.
    Kept,
}

impl FileUse {
    /// `None` if no field that input may set takes a file of this name.
    pub(crate) fn of<T: Bindable>(binder: &Binder<T>, name: &str) -> Option<Self> {
        let path = name.strip_suffix("[]").unwrap_or(name).replace("[]", "[0]");
        let uses = takers(binder.field_type(&path)?).filter_map(Self::by);
        uses.max().filter(|_| binder.is_writable(&path))
    }

    fn by(shape: &Shape) -> Option<Self> {
        match shape.kind() {
            Kind::Scalar(ScalarKind::File) => Some(Self::Kept),
            Kind::Scalar(_) | Kind::Enum => Some(Self::Read),
            _ => None,
        }
    }
}

/// The shape, and those inside it that a repeated name fills.
fn takers(shape: &'static Shape) -> impl Iterator<Item = &'static Shape> {
    let inside = |shape: &&'static Shape| shape.element().filter(|_| shape.kind() != Kind::Map);
    let layers = iter::successors(Some(shape), inside).take(DEEPEST);
    layers.flat_map(|layer| {
        let parts = if layer.kind() == Kind::Tuple { layer.fields() } else { &[] };
        parts.iter().map(|part| part.shape()).chain([layer])
    })
}
