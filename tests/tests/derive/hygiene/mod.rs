//! Each module expands every feature of the macros in surroundings that could trip them up.

/// Declares types that use every attribute, and a test that binds them. It names nothing but by
/// its full path, so whatever fails to compile is the macros' own doing. Being a `macro_rules!`
/// whose type and field names come from its caller, it tries that kind of hygiene as well.
macro_rules! every_feature {
    ($order:ident, $title:ident: $text:ty) => {
        #[derive(::binder_core::Bindable, ::core::fmt::Debug)]
        #[bind(rename_all = "camelCase")]
        struct $order<T, const N: ::core::primitive::usize> {
            /// A doc comment.
            #[bind(trim, required, alias = "name", label = "Title", from = "body")]
            $title: $text,
            #[bind(split = ',', gaps = "close")]
            rows: ::std::vec::Vec<T>,
            #[bind(secret, default = "none")]
            token: $text,
            #[bind(flag, set = Self::set_rush)]
            rush: ::core::primitive::bool,
            #[bind(with = reversed)]
            code: ::core::option::Option<$text>,
            #[bind(flatten)]
            payment: Payment,
            #[bind(read_only)]
            version: Version,
            #[bind(skip)]
            _cache: ::core::primitive::u8,
            pairs: [Pair; N],
            sku: ::core::option::Option<Sku>,
        }

        impl<T, const N: ::core::primitive::usize> $order<T, N> {
            fn set_rush(
                &mut self,
                rush: ::core::primitive::bool,
            ) -> ::core::result::Result<(), $text> {
                self.rush = rush;
                ::core::result::Result::Ok(())
            }
        }

        mod reversed {
            use ::core::iter::Iterator as _;

            pub(super) fn parse(
                text: &::core::primitive::str,
            ) -> ::core::result::Result<::std::string::String, ::std::string::String> {
                ::core::result::Result::Ok(print(text))
            }

            pub(super) fn print(text: &::core::primitive::str) -> ::std::string::String {
                text.chars().rev().collect()
            }
        }

        #[derive(::binder_core::Bindable, ::core::fmt::Debug)]
        #[bind(tag = "type")]
        enum Payment {
            Cash,
            Card { speed: Speed },
        }

        #[derive(::binder_core::Bindable, ::core::fmt::Debug)]
        enum Speed {
            Some,
            None,
            #[bind(skip)]
            _Err,
        }

        #[derive(::binder_core::Bindable, ::core::fmt::Debug, ::core::default::Default)]
        struct Version(::core::primitive::u8);

        #[derive(::binder_core::Bindable, ::core::fmt::Debug, ::core::default::Default)]
        #[bind(default)]
        struct Pair(::core::primitive::u8, ::core::primitive::u8);

        #[derive(::binder_core::Bindable, ::core::fmt::Debug)]
        #[bind(from_str)]
        struct Sku(::core::primitive::u8);

        impl ::core::str::FromStr for Sku {
            type Err = ::core::num::ParseIntError;

            fn from_str(text: &::core::primitive::str) -> ::core::result::Result<Self, Self::Err> {
                text.parse().map(Self)
            }
        }

        impl ::core::fmt::Display for Sku {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(&self.0, f)
            }
        }

        #[::core::prelude::v1::test]
        fn binds() {
            type Target = $order<::core::primitive::u8, 1>;

            let body = "name=+t&rows=1,2&rush&code=ab&type=Card&speed=None&pairs[0][1]=3&sku=4";
            let input = ::binder_core::Values::from_urlencoded(body);
            let order = ::binder_core::Binder::<Target>::new().construct(input).into_result();
            ::core::assert_eq!(
                ::std::format!("{:?}", order.unwrap()),
                "Order { title: \"t\", rows: [1, 2], token: \"none\", rush: true, code: Some(\"ba\"), \
                 payment: Card { speed: None }, version: Version(0), _cache: 0, \
                 pairs: [Pair(0, 3)], sku: Some(Sku(4)) }"
            );
            let row = 1_u8;
            ::core::assert_eq!(::binder_core::path!(Target, $title), "title");
            ::core::assert_eq!(::binder_core::path!(Target, pairs[row].0), "pairs[1][0]");
        }
    };
}

#[macro_use]
mod serde_forms;

mod constants;
mod no_prelude;
mod renamed_crate;
mod shadowed;
mod strict_lints;
