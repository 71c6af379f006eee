use binder_core::Bindable;

#[derive(Bindable)]
enum External {
    Card(#[bind(rename = "number")] u64),
    Point(#[bind(alias = "x")] u8, #[bind(json)] u8),
}

#[derive(Bindable)]
#[bind(untagged)]
enum Untagged {
    List(#[bind(json)] Vec<u8>),
}

#[derive(Bindable)]
#[bind(tag = "type")]
enum Internal {
    Range(#[bind(deserialize)] std::ops::Range<u8>),
}

fn main() {}
