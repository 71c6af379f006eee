use binder_core::Bindable;

#[derive(Bindable)]
#[bind(tag = "kind")]
enum Payment {
    Cash,
}

#[derive(Bindable)]
struct Order {
    #[bind(alias = "kind")]
    sort: String,
    #[bind(flatten)]
    payment: Payment,
}

fn main() {}
