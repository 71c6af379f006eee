use binder_core::Bindable;

#[derive(Bindable)]
#[bind(tag = "type")]
struct Order {
    a: u8,
}

fn main() {}
