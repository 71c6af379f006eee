use binder_core::Bindable;

#[derive(Bindable)]
struct Order {
    #[bind(required)]
    #[bind(default = 1)]
    a: u8,
}

fn main() {}
