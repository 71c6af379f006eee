use binder_core::Bindable;

#[derive(Bindable)]
enum Payment {
    #[bind(flatten)]
    Cash,
}

fn main() {}
