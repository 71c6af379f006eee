use binder_core::Bindable;

#[derive(Bindable)]
struct Order {
    #[bind(with = hex, format = "%Y")]
    a: u8,
}

fn main() {}
