use binder_core::Bindable;

#[derive(Bindable)]
#[bind(serde)]
#[serde(rename_all = "Title Case")]
struct Order {
    #[serde(rename = 5)]
    title: String,
    #[serde(default = "1 + 1")]
    count: u8,
    #[serde(optional)]
    note: String,
}

#[derive(Bindable)]
#[bind(serde = "yes")]
struct Item;

fn main() {}
