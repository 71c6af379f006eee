//! The prelude's names, the primitive types, the crates and our own types mean something else.

#![allow(dead_code, non_camel_case_types, unused_macros, reason = "these only stand in the way")]

macro_rules! shadow {
    ($($name:ident)*) => {$(struct $name;)*};
}

shadow!(Option Some None Result Ok Err String Vec Box Default Clone From Into ToString Sized Any);
shadow!(bool char str u8 usize);
shadow!(Bindable Shape Field Variant Scalar Composite Failure Unwrapped);
shadow!(Opaque Container Part Type Lacking TryFrom FromStr Display Deserialize JsonWriter);

mod binder_core {}
mod core {}
mod serde {}
mod std {}

macro_rules! concat {
    () => {};
}

every_feature!(Order, title: ::std::string::String);
serde_forms!(Event, body: ::std::string::String);
