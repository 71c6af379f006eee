use binder_core::Bindable;

#[derive(Bindable)]
#[bind(try_from = String)]
struct Email(String);

fn main() {}
