use binder_core::Bindable;

#[derive(Bindable)]
#[bind(tag = "type")]
struct Order {
    #[bind(trimm, split = 1, secret)]
    tags: Vec<String>,
    #[bind(skip, required)]
    cache: u8,
    #[bind(rename = "tags")]
    labels: u8,
}

fn main() {}
