use binder_core::Bindable;

#[derive(Bindable)]
#[bind(transparent)]
struct Order {
    a: u8,
    b: u8,
}

fn main() {}
