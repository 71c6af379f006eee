use binder_core::Bindable;

#[derive(Bindable)]
struct Order {
    #[bind(rename = "ship.city")]
    a: String,
    #[bind(alias = "tags[]")]
    b: Vec<String>,
    #[bind(rename = "a\0b")]
    c: String,
}

fn main() {}
