use binder_core::Bindable;

#[derive(Bindable)]
struct Order {
    title: String,
    #[bind(rename = "title")]
    name: String,
}

fn main() {}
