use binder_core::Bindable;

#[derive(Bindable)]
#[bind(from_str)]
struct Order {
    #[bind(trim)]
    a: String,
}

fn main() {}
