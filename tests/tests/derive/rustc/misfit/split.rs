use binder_core::Bindable;

#[derive(Bindable)]
struct Order {
    #[bind(split = ',')]
    title: String,
}

fn main() {}
