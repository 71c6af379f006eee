use binder_core::Bindable;

struct Money(u64);

#[derive(Bindable)]
struct Order {
    #[bind(from_str)]
    total: Option<Money>,
}

fn main() {}
