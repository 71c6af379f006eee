use binder_core::Bindable;
use serde::Deserialize;

#[derive(Bindable, Deserialize)]
#[bind(serde)]
#[serde(remote = "Self")]
struct Remote {
    start: u8,
    end: u8,
}

#[derive(Bindable, Deserialize)]
#[bind(serde)]
#[serde(field_identifier)]
enum Key {
    Start,
}

#[derive(Bindable, Deserialize)]
#[bind(serde)]
enum Shape {
    #[serde(deserialize_with = "Deserialize::deserialize")]
    Point(u8, u8),
}

fn main() {}
