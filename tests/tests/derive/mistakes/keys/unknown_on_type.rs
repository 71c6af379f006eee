use binder_core::Bindable;

#[derive(Bindable)]
#[bind(deny_unknown_fields)]
struct Order {
    a: u8,
}

fn main() {}
