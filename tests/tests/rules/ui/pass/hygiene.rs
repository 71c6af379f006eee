//! Rules assume nothing about the scope that they stand in.

#![no_implicit_prelude]
#![deny(warnings, unused, unused_qualifications, unused_results, trivial_casts, trivial_numeric_casts)]

use ::binder_validate as renamed;

#[expect(dead_code, non_camel_case_types, reason = "they only shadow")]
mod shadows {
    pub struct Some;
    pub struct None;
    pub struct Option;
    pub struct u64;
}

#[allow(unused_imports, reason = "they only shadow")]
use shadows::*;

const MOST: usize = 3;

#[derive(::binder_core::Bindable)]
struct Hidden(::std::string::String);

/// A newtype may be more public than what it holds.
#[derive(::binder_core::Bindable)]
pub struct Public(#[check(ascii)] Hidden);

macro_rules! form {
    ($min:expr) => {
        #[derive(::binder_core::Bindable)]
        #[check(crate = renamed, custom(|_, _| {}))]
        struct Form {
            #[check(length(min = 1, max = MOST), each(pattern("a"), email(when = self.b > 1)))]
            a: ::std::vec::Vec<Public>,
            #[check(range(min = $min, max = self.c), one_of(1, 2), equals(c))]
            b: u8,
            c: u8,
        }
    };
}

form!(1);

fn main() {
    let _ = ::binder_core::Binder::<Form>::new();
}
