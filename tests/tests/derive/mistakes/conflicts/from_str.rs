use binder_core::Bindable;

#[derive(Bindable)]
#[bind(from_str, transparent)]
struct Order {
    a: u8,
}

fn main() {}
