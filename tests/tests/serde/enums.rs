//! Every form of enum, with every kind of variant.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::attributes::{
    Beside, Closed, Empty, Mirrored, Percent, Point, Rest, Sparse, Unit, null_as_default,
};

/// The same variants under each tagging that allows them all.
macro_rules! taggings {
    ($($(#[$($attr:tt)*])* $name:ident,)*) => {
        types! {$(
            $(#[$($attr)*])*
            enum $name {
                #[serde(alias = "alias")]
                Unit,
                Newtype(u8),
                Tuple(u8, Option<bool>),
                Struct { first_name: String, #[serde(alias = "alias")] age: Option<u8> },
                Holder(Point),
                Nested(Box<$name>),
                List(Vec<String>),
                #[serde(rename = "a.b")]
                Optional(Option<char>),
                #[serde(rename_all = "UPPERCASE")]
                Sparse { #[serde(default)] flag: bool, #[serde(skip)] skipped: u8 },
                EmptyStruct {},
                EmptyTuple(),
                #[serde(deserialize_with = "null_as_default")]
                With(i8),
            }
        )*}
    };
}

taggings! {
    #[serde(rename_all = "snake_case", rename_all_fields = "camelCase")]
    External,
    #[serde(tag = "t", content = "c")]
    Adjacent,
    #[serde(tag = "t", content = "c", deny_unknown_fields)]
    AdjacentClosed,
}

types! {
    #[derive(Eq, Ord, PartialOrd)]
    enum Plain {
        First,
        #[serde(rename = "7", alias = "alias")]
        Second,
        #[serde(skip_deserializing)]
        Skipped,
    }

    enum PlainOther { First, Second, #[serde(other)] Other }

    #[serde(deny_unknown_fields)]
    enum ExternalClosed {
        Unit,
        Struct { x: u8 },
        Holder(Point),
        Flat { id: u8, #[serde(flatten)] point: Point },
    }

    enum ExternalOther { Newtype(u8), #[serde(other)] Other }

    #[serde(tag = "type", rename_all = "lowercase")]
    enum Internal {
        #[serde(alias = "alias")]
        Unit,
        Struct { x: String, #[serde(alias = "alias")] list: Vec<u8> },
        Holder(Point),
        Closed(Closed),
        Map(BTreeMap<String, u8>),
        Nested(InternalOther),
        Recursive { next: Option<Box<Internal>> },
        Flat { id: u8, #[serde(flatten)] point: Point },
        EmptyStruct {},
        #[serde(skip_deserializing)]
        Skipped,
    }

    #[serde(tag = "kind")]
    enum InternalOther { Known { size: u8 }, #[serde(other)] Other }

    #[serde(tag = "type", deny_unknown_fields)]
    enum InternalClosed { Unit, Struct { x: u8 }, Holder(Point), EmptyStruct {} }

    #[serde(tag = "t", content = "c")]
    enum AdjacentOther { Known(u8), #[serde(other)] Other }

    #[serde(untagged)]
    enum Untagged {
        Unit,
        Flag(bool),
        Percent(Percent),
        Integer(i64),
        Float(f64),
        Choice(Plain),
        Text(String),
        Tuple(u8, bool),
        List(Vec<Untagged>),
        Struct { name: String, #[serde(alias = "alias")] age: Option<u8> },
        Tagged(InternalOther),
    }

    #[serde(untagged, deny_unknown_fields)]
    enum UntaggedClosed {
        Short { a: u8 },
        Long { a: u8, b: Option<u8> },
        Map(BTreeMap<String, u8>),
    }

    #[serde(untagged)]
    enum UntaggedStructs { Both { a: u8, b: u8 }, One { a: u8 }, Other { b: String } }

    #[serde(untagged)]
    enum OneOrMany<T> { One(T), Many(Vec<T>) }

    #[serde(untagged)]
    enum OrAnything { Known { a: u8 }, Unknown(Value) }

    enum MixedPlain { First, Second, #[serde(untagged)] Custom(String) }

    enum MixedExternal {
        Unit,
        Newtype(u8),
        #[serde(untagged)]
        Number(u8),
        #[serde(untagged)]
        Struct { x: u8 },
    }

    #[serde(tag = "type")]
    enum MixedInternal {
        Unit,
        Struct { x: u8 },
        #[serde(untagged)]
        Text(String),
        #[serde(untagged)]
        Holder(Point),
    }

    #[serde(tag = "t", content = "c")]
    enum MixedAdjacent {
        Unit,
        Newtype(u8),
        #[serde(untagged)]
        Null,
        #[serde(untagged)]
        Struct { c: bool },
    }

    enum OddExternal {
        Nothing(()),
        Unit(Unit),
        Any(Value),
        Skip(#[serde(skip)] u8),
        Short(u8, #[serde(default)] u8),
        Map(BTreeMap<u8, u8>),
    }

    #[serde(tag = "t", content = "c")]
    enum OddAdjacent {
        Nothing(()),
        Unit(Unit),
        Any(Value),
        Boxed(Box<Option<u8>>),
        Short(u8, #[serde(default)] u8),
        Sparse(Sparse),
    }

    #[serde(tag = "type")]
    enum OddInternal {
        Empty(Empty),
        Converted(Mirrored),
        Untagged(UntaggedStructs),
        Adjacent(AdjacentOther),
        Json(serde_json::Map<String, Value>),
    }

    #[serde(untagged)]
    enum OddUntagged {
        Letter(char),
        Pair([u8; 2]),
        External(Flattenable),
        Converted(Mirrored),
        Flat { id: u8, #[serde(flatten)] rest: BTreeMap<String, bool> },
        Nested(OneOrMany<String>),
        Optional(Option<i8>),
        EmptyStruct {},
    }

    #[serde(untagged)]
    enum UntaggedEmpty {
        Unit(Unit),
        Tuple(),
        Sparse(Sparse),
        With(#[serde(deserialize_with = "null_as_default")] u8),
    }

    enum Flattenable { Number(u8), Struct { a: bool }, Pair(u8, u8) }
}

agree! {
    in Places;
    plain: Plain,
    external: External,
    internal: Internal,
    adjacent: Adjacent,
    untagged: Untagged,
}

agree! {
    in Field;
    plain_keys: BTreeMap<Plain, u8>,
    plain_other: PlainOther,
    external_closed: ExternalClosed,
    external_other: ExternalOther,
    internal_closed: InternalClosed,
    internal_other: InternalOther,
    adjacent_closed: AdjacentClosed,
    adjacent_other: AdjacentOther,
    untagged_closed: UntaggedClosed,
    untagged_structs: UntaggedStructs,
    untagged_generic: OneOrMany<String>,
    untagged_value: (OrAnything,),
    mixed_plain: MixedPlain,
    mixed_external: MixedExternal,
    mixed_internal: MixedInternal,
    mixed_adjacent: MixedAdjacent,
    odd_external: OddExternal,
    odd_adjacent: OddAdjacent,
    odd_internal: OddInternal,
    odd_untagged: OddUntagged,
    untagged_empty: UntaggedEmpty,
    set_of_variants: std::collections::BTreeSet<Plain>,
    flattened_closed: Beside<ExternalClosed>,
    flattened_recursive: Beside<Box<Internal>>,
    flattened_external: Rest<Flattenable> => FlatExternal,
    flattened_internal: Rest<InternalOther>,
    flattened_adjacent: Rest<Adjacent>,
    flattened_untagged: Rest<UntaggedStructs>,
}
