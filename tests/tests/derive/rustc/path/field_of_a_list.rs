use binder_core::{Bindable, path};

#[derive(Bindable)]
struct Order {
    children: Vec<Order>,
}

const _: &str = path!(Order, children.children);

fn main() {}
