//! A constant turns a local of the same name into a pattern, and methods of a type's own could
//! be called in place of the derive's.

#![allow(dead_code, non_upper_case_globals, reason = "these only stand in the way")]

macro_rules! constants {
    ($($name:ident)*) => {$(const $name: () = ();)*};
}

constants!(at error fill index out owner part part0 parts value variant field key result);

every_feature!(Order, title: String);
serde_forms!(Event, body: String);

impl Pair {
    const SHAPE: () = ();

    fn assemble() {}
    fn default() {}
    fn field() {}
}

impl Sku {
    fn from_str() {}
    fn parse() {}
    fn to_string() {}
}
