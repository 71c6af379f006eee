use binder_core::{Bindable, path};

#[derive(Bindable)]
struct Order {
    title: String,
}

const _: &str = path!(Order, title[0]);

fn main() {}
