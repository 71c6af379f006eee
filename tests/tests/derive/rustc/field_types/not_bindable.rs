use binder_core::Bindable;

struct Money(u64);

#[derive(Bindable)]
struct Order {
    title: String,
    total: Money,
}

fn main() {}
