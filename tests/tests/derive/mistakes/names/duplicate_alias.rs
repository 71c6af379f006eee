use binder_core::Bindable;

#[derive(Bindable)]
struct Order {
    #[bind(alias = "n")]
    count: u8,
    #[bind(alias = "n")]
    name: String,
}

fn main() {}
