use binder_core::Bindable;

#[derive(Bindable)]
struct Heading {
    title: String,
}

#[derive(Bindable)]
struct Order {
    title: String,
    #[bind(flatten)]
    heading: Heading,
}

fn main() {}
