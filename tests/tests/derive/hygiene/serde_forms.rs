//! As `every_feature!`, for the enum forms, other crates' types and serde's attributes.

macro_rules! serde_forms {
    ($event:ident, $body:ident: $text:ty) => {
        #[derive(::binder_core::Bindable, ::core::fmt::Debug)]
        #[bind(serde)]
        #[serde(rename_all = "camelCase", deny_unknown_fields)]
        struct $event<T, K: ::core::cmp::Ord, P: ::core::cmp::Ord, D> {
            #[serde(alias = "content")]
            $body: ::std::vec::Vec<External<T>>,
            adjacent: Adjacent<T>,
            untagged: ::std::vec::Vec<Untagged<T>>,
            mixed: ::std::vec::Vec<Mixed>,
            #[bind(from_str)]
            parsed: ::std::collections::BTreeMap<P, ::core::option::Option<P>>,
            #[bind(deserialize)]
            read: ::std::collections::BTreeMap<K, [::core::ops::Range<D>; 1]>,
            #[bind(from_str)]
            day: ::chrono::Weekday,
            #[serde(with = "doubled")]
            by_module: ::core::primitive::u8,
            #[serde(deserialize_with = "doubled::deserialize", serialize_with = "doubled::serialize")]
            by_function: ::core::primitive::u8,
            #[serde(deserialize_with = "::serde::Deserialize::deserialize")]
            generic: T,
            #[serde(default = "seven")]
            missing: ::core::primitive::u8,
            #[bind(json)]
            embedded: Settings,
            even: Even,
            last: Last<T>,
        }

        fn seven() -> ::core::primitive::u8 {
            7
        }

        mod doubled {
            pub(super) fn deserialize<'de, D: ::serde::Deserializer<'de>>(
                input: D,
            ) -> ::core::result::Result<::core::primitive::u8, D::Error> {
                <::core::primitive::u8 as ::serde::Deserialize>::deserialize(input).map(|it| it * 2)
            }

            pub(super) fn serialize<S: ::serde::Serializer>(
                number: &::core::primitive::u8,
                output: S,
            ) -> ::core::result::Result<S::Ok, S::Error> {
                output.serialize_u8(number / 2)
            }
        }

        #[derive(::binder_core::Bindable, ::core::fmt::Debug)]
        enum External<T> {
            Unit,
            Newtype(T),
            Tuple(T, T),
            Struct { inner: T },
        }

        #[derive(::binder_core::Bindable, ::core::fmt::Debug)]
        #[bind(tag = "t", content = "c")]
        enum Adjacent<T> {
            Tuple(T, T),
            #[bind(other)]
            Other,
        }

        #[derive(::binder_core::Bindable, ::core::fmt::Debug)]
        #[bind(untagged)]
        enum Untagged<T> {
            None,
            Some(T),
            Nested { inner: ::std::boxed::Box<Self> },
        }

        #[derive(::binder_core::Bindable, ::core::fmt::Debug)]
        #[bind(serde)]
        #[serde(rename_all_fields = "UPPERCASE")]
        enum Mixed {
            Ok { text: $text },
            #[serde(with = "doubled")]
            Err(::core::primitive::u8),
            #[serde(untagged)]
            Text($text),
        }

        #[derive(::binder_core::Bindable, ::core::fmt::Debug)]
        #[bind(serde)]
        #[serde(default = "Settings::usual")]
        struct Settings {
            size: ::core::primitive::u8,
        }

        impl Settings {
            fn usual() -> Self {
                Self { size: 9 }
            }
        }

        #[derive(::binder_core::Bindable, ::core::fmt::Debug)]
        #[bind(try_from = ::core::primitive::u8)]
        struct Even(::core::primitive::u8);

        impl ::core::convert::TryFrom<::core::primitive::u8> for Even {
            type Error = &'static ::core::primitive::str;

            fn try_from(number: ::core::primitive::u8) -> ::core::result::Result<Self, Self::Error> {
                number.is_multiple_of(2).then_some(Self(number)).ok_or("it is odd")
            }
        }

        #[derive(::binder_core::Bindable, ::core::fmt::Debug)]
        #[bind(try_from = ::std::vec::Vec<T>)]
        struct Last<T>(::core::option::Option<T>);

        impl<T> ::core::convert::From<::std::vec::Vec<T>> for Last<T> {
            fn from(mut all: ::std::vec::Vec<T>) -> Self {
                Self(all.pop())
            }
        }

        #[::core::prelude::v1::test]
        fn binds_serde_forms() {
            type Byte = ::core::primitive::u8;

            let body = br#"{
                "content": ["Unit", {"Newtype": 1}, {"Tuple": [1, 2]}, {"Struct": {"inner": 1}}],
                "adjacent": {"t": "Tuple", "c": [1, 2]}, "untagged": [null, {"inner": 1}],
                "mixed": [{"Ok": {"TEXT": "a"}}, {"Err": 1}, "b"], "parsed": {"1": "2"},
                "read": {"1": [{"start": 1, "end": 2}]}, "day": "mon", "byModule": 1, "byFunction": 2,
                "generic": 3, "embedded": {}, "even": 4, "last": [5, 6]
            }"#;
            let input = ::binder_core::Values::from_json(body).unwrap().into_strict();
            let event = ::binder_core::Binder::<$event<Byte, Byte, Byte, Byte>>::new().construct(input);
            ::core::assert_eq!(
                ::std::format!("{:?}", event.into_result().unwrap()),
                "Event { body: [Unit, Newtype(1), Tuple(1, 2), Struct { inner: 1 }], \
                 adjacent: Tuple(1, 2), untagged: [None, Nested { inner: Some(1) }], \
                 mixed: [Ok { text: \"a\" }, Err(2), Text(\"b\")], parsed: {1: Some(2)}, \
                 read: {1: [1..2]}, day: Mon, by_module: 2, by_function: 4, generic: 3, missing: 7, \
                 embedded: Settings { size: 9 }, even: Even(4), last: Last(Some(6)) }"
            );
        }
    };
}
