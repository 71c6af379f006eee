use binder_core::Bindable;

#[derive(Bindable)]
struct Order {
    #[bind("title")]
    a: u8,
}

fn main() {}
