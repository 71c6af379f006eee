use binder_core::Bindable;

#[derive(Bindable)]
struct Order {
    #[bind(requird)]
    a: u8,
}

fn main() {}
