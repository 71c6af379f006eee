use binder_core::Bindable;

#[derive(Bindable)]
enum Twice {
    #[bind(other)]
    Unknown,
    #[bind(other)]
    Unheard,
}

#[derive(Bindable)]
enum WithData {
    #[bind(other)]
    Unknown(String),
}

#[derive(Bindable)]
#[bind(untagged)]
enum InUntagged {
    #[bind(other)]
    Unknown,
}

#[derive(Bindable)]
enum ReadOnly {
    #[bind(other, read_only)]
    Unknown,
}

#[derive(Bindable)]
enum Skipped {
    #[bind(skip, other)]
    Unknown,
}

#[derive(Bindable)]
enum Untagged {
    #[bind(other, untagged)]
    Unknown,
}

fn main() {}
