use binder_core::Bindable;

#[derive(Bindable)]
#[check(email)]
struct OnType(String);

#[derive(Bindable)]
struct Skipped {
    #[bind(skip)]
    #[check(email)]
    a: String,
}

#[derive(Bindable)]
#[bind(tag = "type")]
enum OnVariant {
    #[check(email)]
    A { a: String },
    #[bind(skip)]
    B(#[check(email)] String),
}

#[derive(Bindable)]
#[bind(from_str)]
struct Parsed(#[check(email)] String);

fn main() {}
