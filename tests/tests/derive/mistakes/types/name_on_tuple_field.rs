use binder_core::Bindable;

#[derive(Bindable)]
struct Point(#[bind(alias = "x")] u8, u8);

fn main() {}
