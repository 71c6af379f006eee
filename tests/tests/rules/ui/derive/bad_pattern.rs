use binder_core::Bindable;

const DIGITS: &str = "[0-9]+";

#[derive(Bindable)]
struct Form {
    #[check(pattern("[a-z"))]
    a: String,
    #[check(pattern("a)|(b"))]
    b: String,
    #[check(pattern = "(?=a)a")]
    c: String,
    #[check(pattern(r"(\w{1000}){1000}"))]
    d: String,
    #[check(pattern(DIGITS))]
    e: String,
}

fn main() {}
