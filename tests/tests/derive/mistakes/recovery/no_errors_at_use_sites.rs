use binder_core::{Bindable, Binder};

#[derive(Bindable)]
struct Item<T> {
    #[bind(requird)]
    value: T,
}

#[derive(Bindable)]
struct Order {
    items: Vec<Item<u8>>,
}

fn main() {
    let _ = Binder::<Order>::new().construct([("items[0].value", "1")]);
    let _ = Binder::<Item<u8>>::builder().build();
}
