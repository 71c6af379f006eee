//! The description of each form of operand assumes nothing about its scope.

#![no_implicit_prelude]
#![deny(warnings, unused, unused_qualifications, unused_results, trivial_casts, trivial_numeric_casts)]

const MOST: u8 = 3;
const NAMES: [&str; 1] = ["a"];

struct Elements;
struct Fallback;
struct Newtype;

impl Elements {
    const MOST: usize = 3;
}

#[expect(dead_code, reason = "it only competes for the name")]
trait Encode {
    fn to_vec(&self) {}
}

impl<T> Encode for T {}

#[derive(::binder_core::Bindable)]
struct Form {
    #[check(range(exclusive_min = self.b, max = MOST), range(min = 0.5, max = self.b + 1))]
    #[check(multiple_of(MOST), one_of(MOST, 1), one_of(self.b, 1), one_of(1, 2.5))]
    a: u8,
    b: u8,
    #[check(one_of = NAMES, prefix(NAMES[0]), suffix("a"), ip(v4), url(schemes("a")))]
    #[check(length(bytes, equal = NAMES.len()), length(max = self.c.len()))]
    #[check(length(max = Elements::MOST), length(max = (Fallback, Newtype, 1).2))]
    c: ::std::string::String,
}

fn main() {
    let _ = ::binder_core::Binder::<Form>::new();
}
