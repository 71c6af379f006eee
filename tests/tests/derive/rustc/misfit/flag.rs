use binder_core::Bindable;

#[derive(Bindable)]
struct Order {
    #[bind(flag)]
    count: u8,
}

fn main() {}
