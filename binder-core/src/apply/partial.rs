//! What a failed call could not keep, set aside so that rules can still check it.

use std::any::Any;

use crate::model::Shape;
use crate::path::ResolvedPath;

/// What the rules need to know about the parts of a call that failed.
#[derive(Debug, Default)]
pub(crate) struct PartialValues {
    /// Values that were made but could not be put into the target.
    pub(crate) values: Vec<(ResolvedPath, PartialValue)>,
    /// The paths of collections that lack an element that was sent.
    pub(crate) incomplete: Vec<String>,
}

#[derive(Debug)]
pub(crate) enum PartialValue {
    /// A whole value of this shape.
    Value(&'static Shape, Box<dyn Any>),
    /// The fields that did bind, of a variant of this shape.
    Parts(&'static Shape, usize, Vec<Option<Box<dyn Any>>>),
}
