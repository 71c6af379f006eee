use binder_core::Bindable;

#[derive(Bindable)]
struct Order {
    #[bind(trim secret)]
    a: String,
}

fn main() {}
