use binder_core::Bindable;

#[derive(Bindable)]
enum Payment {
    Cash,
    #[bind(skip, alias = "credit")]
    Card,
}

fn main() {}
