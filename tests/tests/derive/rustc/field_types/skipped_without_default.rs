use binder_core::Bindable;

struct Connection;

#[derive(Bindable)]
struct Order {
    #[bind(skip)]
    connection: Connection,
}

fn main() {}
