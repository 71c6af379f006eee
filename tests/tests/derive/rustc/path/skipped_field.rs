use binder_core::{Bindable, path};

#[derive(Bindable)]
struct Order {
    #[bind(skip)]
    cache: u8,
}

const _: &str = path!(Order, cache);

fn main() {}
