use binder_core::Bindable;

#[derive(Bindable)]
struct Name(String);

#[derive(Bindable)]
struct Form {
    #[check(required)]
    a: String,
    #[check(required)]
    b: Box<Name>,
    #[check(required)]
    c: Vec<Option<u8>>,
    #[check(each(required))]
    d: Option<Vec<u8>>,
}

fn main() {}
