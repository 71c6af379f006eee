use binder_core::Bindable;

#[derive(Bindable)]
struct Order {
    #[bind(flag, split = ',')]
    a: bool,
}

fn main() {}
