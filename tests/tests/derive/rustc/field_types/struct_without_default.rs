use binder_core::Bindable;

#[derive(Bindable)]
#[bind(default)]
struct Order {
    count: u8,
}

fn main() {}
