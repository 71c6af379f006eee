use binder_core::Bindable;

#[derive(Bindable)]
#[bind(schema)]
struct Host(String);

#[derive(Bindable)]
struct Server {
    #[bind(skip, schema = "{}")]
    cache: String,
    #[bind(schema = "{}", schema = "true")]
    name: String,
}

fn main() {}
