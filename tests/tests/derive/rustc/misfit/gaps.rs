use binder_core::Bindable;

#[derive(Bindable)]
struct Order {
    #[bind(gaps = "close")]
    count: Option<u8>,
}

fn main() {}
