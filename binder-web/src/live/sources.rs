//! The extractors that a check can stand in for, and what each of them reads.

use binder_core::Bindable;

use crate::extract::{Form, Json, Patch, Query};
use crate::{Input, Submitted, Valid};

/// An extractor of a route's own handler, whose way of reading [`Live`](super::Live) follows:
/// [`Input`], [`Patch`], or one that [makes a value](Makes). It is sealed.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no extractor that a check can stand in for",
    note = "name the extractor of the route's own handler, such as `Valid<{Self}>` or `Json<{Self}>`"
)]
pub trait Extractor: Sealed {}

/// An [`Extractor`] that makes a new value: [`Valid`], [`Submitted`], [`Json`], [`Form`] or
/// [`Query`].
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no extractor that makes a new value",
    note = "name the extractor of the route's own handler, such as `Valid<Order>` or `Json<Order>`",
    note = "for `Input` and `Patch`, write a handler that takes `Live`"
)]
pub trait Makes: Extractor {}

pub trait Sealed {
    /// `Input` has none until a method is called.
    type Target: Bindable;
    const READS: Reads;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reads {
    All,
    Json,
    Patch,
    Form,
    Query,
}

impl Extractor for Input {}

impl Sealed for Input {
    type Target = ();
    const READS: Reads = Reads::All;
}

macro_rules! extractors {
    ($($extractor:ident reads $reads:ident $(and $makes:ident)?;)*) => {$(
        impl<T: Bindable> Extractor for $extractor<T> {}
        $(impl<T: Bindable> $makes for $extractor<T> {})?

        impl<T: Bindable> Sealed for $extractor<T> {
            type Target = T;
            const READS: Reads = Reads::$reads;
        }
    )*};
}

extractors! {
    Valid reads All and Makes;
    Submitted reads All and Makes;
    Json reads Json and Makes;
    Form reads Form and Makes;
    Query reads Query and Makes;
    Patch reads Patch;
}
