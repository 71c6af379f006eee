use binder_core::Bindable;

#[derive(Bindable)]
struct Pet {
    #[bind(choices, from_str)]
    a: u8,
    #[bind(with = hex, choices)]
    b: u8,
    #[bind(choices, flatten)]
    c: u8,
    #[bind(choices, key)]
    d: u8,
    #[bind(skip, choices)]
    e: u8,
    #[bind(choices = kinds)]
    f: u8,
}

#[derive(Bindable)]
struct Kind(#[bind(choices)] u8);

fn main() {}
