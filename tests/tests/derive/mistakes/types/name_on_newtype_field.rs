use binder_core::Bindable;

#[derive(Bindable)]
struct Id(#[bind(rename = "id")] u32);

fn main() {}
