use binder_core::Bindable;

#[derive(Bindable)]
#[bind(rename_all = "camelcase")]
struct Order {
    #[bind(gaps = "fill")]
    a: Vec<u8>,
    #[bind(from = "cookie")]
    b: u8,
}

fn main() {}
