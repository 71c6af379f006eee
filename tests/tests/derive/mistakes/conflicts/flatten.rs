use binder_core::Bindable;

#[derive(Bindable)]
struct Order {
    #[bind(flatten, alias = "b")]
    a: std::collections::BTreeMap<String, u8>,
}

fn main() {}
