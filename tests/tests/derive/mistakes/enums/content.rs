use binder_core::Bindable;

#[derive(Bindable)]
#[bind(content = "data")]
enum WithoutTag {
    Card(u64),
}

#[derive(Bindable)]
#[bind(tag = "type", content = "type")]
enum NamedLikeTheTag {
    Card(u64),
}

#[derive(Bindable)]
#[bind(content = "data")]
struct NoEnum {
    number: u64,
}

fn main() {}
