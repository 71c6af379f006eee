use binder_core::Bindable;

#[derive(Bindable)]
struct Order {
    #[bind(default = true)]
    count: u8,
}

fn main() {}
