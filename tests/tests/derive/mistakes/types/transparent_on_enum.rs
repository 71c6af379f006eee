use binder_core::Bindable;

#[derive(Bindable)]
#[bind(transparent)]
enum Payment {
    Cash,
}

fn main() {}
