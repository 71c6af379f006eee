use binder_core::Bindable;

#[derive(Bindable)]
struct Order {
    #[bind(rename_all = "camelCase")]
    a: u8,
}

fn main() {}
