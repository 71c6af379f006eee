use binder_core::Bindable;

#[derive(Bindable)]
struct Order {
    #[bind(json, split = ',')]
    tags: Vec<String>,
    #[bind(key, json)]
    id: u8,
}

#[derive(Bindable)]
struct Tags(#[bind(json)] Vec<String>);

fn main() {}
