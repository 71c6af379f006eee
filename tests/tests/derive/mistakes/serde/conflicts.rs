use binder_core::Bindable;
use serde::Deserialize;

#[derive(Bindable, Deserialize)]
#[bind(serde)]
struct Order {
    #[serde(deserialize_with = "Deserialize::deserialize")]
    #[bind(gaps = "close")]
    tags: Vec<String>,
    #[serde(flatten, deserialize_with = "Deserialize::deserialize")]
    range: std::ops::Range<u8>,
}

#[derive(Bindable, Deserialize)]
#[bind(serde)]
#[serde(tag = "type")]
enum Slot {
    #[serde(with = "std::ops::Range")]
    Range(std::ops::Range<u8>),
}

fn main() {}
