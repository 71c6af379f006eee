use binder_core::{Bindable, path};

#[derive(Bindable)]
struct Order {
    #[bind(requird)]
    title: String,
}

const TITLE: &str = path!(Order, title);

fn main() {}
