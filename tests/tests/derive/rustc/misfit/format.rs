use binder_core::Bindable;

#[derive(Bindable)]
struct Order {
    #[bind(format = "%Y")]
    title: String,
}

fn main() {}
