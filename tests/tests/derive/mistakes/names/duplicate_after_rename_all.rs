use binder_core::Bindable;

#[derive(Bindable)]
#[bind(rename_all = "camelCase")]
struct Order {
    line_1: String,
    line1: String,
}

fn main() {}
