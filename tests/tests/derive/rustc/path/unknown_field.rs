use binder_core::{Bindable, path};

#[derive(Bindable)]
struct Order {
    title: String,
}

const _: &str = path!(Order, titel);

fn main() {}
