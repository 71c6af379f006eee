use binder_core::Bindable;

#[derive(Bindable)]
enum BeforeTagged {
    #[bind(untagged)]
    Custom(String),
    Red,
}

#[derive(Bindable)]
#[bind(untagged, tag = "type")]
enum WithTag {
    Card { number: u64 },
}

#[derive(Bindable)]
#[bind(untagged)]
struct NoEnum {
    number: u64,
}

fn main() {}
