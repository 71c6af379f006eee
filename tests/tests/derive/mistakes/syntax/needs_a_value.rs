use binder_core::Bindable;

#[derive(Bindable)]
struct Order {
    #[bind(rename)]
    a: u8,
    #[bind(with)]
    b: u8,
    #[bind(default =)]
    c: u8,
}

fn main() {}
