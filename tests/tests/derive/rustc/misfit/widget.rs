use binder_core::Bindable;

#[derive(Bindable)]
enum Size {
    Small,
}

#[derive(Bindable)]
struct Order {
    #[bind(widget = "textarea")]
    count: u8,
    #[bind(widget = "radios")]
    name: String,
    #[bind(widget = "checkboxes")]
    size: Size,
    #[bind(widget = "checkboxes")]
    tags: Vec<String>,
    #[bind(widget = "hidden")]
    pair: (u8, u8),
}

fn main() {}
