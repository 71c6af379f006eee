use binder_core::Bindable;

#[derive(Bindable)]
struct Order {
    #[bind(required = true)]
    a: u8,
    #[bind(secret(always))]
    b: u8,
}

fn main() {}
