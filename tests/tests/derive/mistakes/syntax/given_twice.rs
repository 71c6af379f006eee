use binder_core::Bindable;

#[derive(Bindable)]
struct Order {
    #[bind(rename = "b")]
    #[bind(rename = "c")]
    a: u8,
}

fn main() {}
