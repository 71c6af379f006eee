use binder_core::Bindable;

#[derive(Bindable)]
struct Order {
    #[bind(flatten)]
    tags: Vec<String>,
}

fn main() {}
