use binder_core::Bindable;

#[derive(Bindable)]
#[bind(secret)]
struct Order {
    a: u8,
}

fn main() {}
