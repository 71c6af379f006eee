//! An operand is written into both the rule's test and its description.

use binder_core::Bindable;

const TEXT: &str = "a";
const NUMBERS: [u8; 1] = [1];

#[derive(Bindable)]
struct Form {
    #[check(range(max = MISSING))]
    a: u8,
    #[check(length(min = TEXT))]
    b: String,
    #[check(contains(NUMBERS))]
    c: String,
    #[check(multiple_of(TEXT))]
    d: u8,
    #[check(one_of(TEXT))]
    e: u8,
    #[check(url(schemes(1)))]
    f: String,
}

#[derive(Bindable)]
struct Cents(u32);

#[derive(Bindable)]
struct Price {
    #[check(range(max = TEXT))]
    g: Cents,
}

fn main() {}
