use binder_core::Bindable;

#[derive(Bindable)]
struct Server {
    #[bind(schema = ["string"])]
    name: String,
}

fn main() {}
