use binder_core::Bindable;

#[derive(Bindable)]
struct Form {
    #[check(emial)]
    a: String,
    #[check(dive, regex = "a")]
    b: String,
    #[check(email, message = "Not an address")]
    c: String,
    #[check(each(nonsense))]
    d: Vec<String>,
}

fn main() {}
