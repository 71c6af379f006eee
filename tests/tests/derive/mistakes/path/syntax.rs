use binder_core::{Bindable, path};

#[derive(Bindable)]
struct Order {
    tags: Vec<String>,
}

const _: &str = path!(Order, "tags");
const _: &str = path!(Order, tags[]);
const _: &str = path!(Order, tags[0]x);
const _: &str = path!(Order, tags.);

fn main() {}
