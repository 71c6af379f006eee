use binder_core::Bindable;

#[derive(Bindable)]
struct Order {
    #[bind]
    a: u8,
    #[bind = "skip"]
    b: u8,
}

fn main() {}
