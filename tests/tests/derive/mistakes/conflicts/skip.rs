use binder_core::Bindable;

#[derive(Bindable)]
struct Order {
    #[bind(skip, rename = "b", required)]
    a: u8,
}

fn main() {}
