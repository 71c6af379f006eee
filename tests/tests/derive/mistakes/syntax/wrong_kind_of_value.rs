use binder_core::Bindable;

#[derive(Bindable)]
struct Order {
    #[bind(rename = title)]
    a: u8,
    #[bind(split = ",")]
    b: Vec<u8>,
    #[bind(set = 1)]
    c: u8,
}

fn main() {}
