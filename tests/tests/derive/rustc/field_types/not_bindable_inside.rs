use binder_core::Bindable;

#[derive(Bindable)]
struct Order {
    seen: Vec<Option<std::time::Instant>>,
}

fn main() {}
