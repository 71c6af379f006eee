use binder_core::Bindable;

#[derive(Bindable)]
struct Order {
    #[bind(required, read_only)]
    a: u8,
}

fn main() {}
