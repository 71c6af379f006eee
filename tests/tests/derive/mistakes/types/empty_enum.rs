use binder_core::Bindable;

#[derive(Bindable)]
enum Never {}

fn main() {}
