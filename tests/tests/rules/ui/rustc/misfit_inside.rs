use binder_core::Bindable;

#[derive(Bindable)]
struct Form {
    #[check(each(email))]
    a: String,
    #[check(keys(email))]
    b: Vec<String>,
    #[check(each(email))]
    c: Vec<u8>,
}

fn main() {}
