use binder_core::Bindable;

#[derive(Bindable)]
struct Order {
    #[bind(from_str, deserialize)]
    a: u8,
    #[bind(with = octal, from_str)]
    b: u8,
    #[bind(deserialize, flag)]
    c: bool,
    #[bind(flatten, deserialize)]
    d: std::ops::Range<u8>,
    #[bind(skip, deserialize)]
    e: u8,
}

fn main() {}
