use binder_core::Bindable;

#[derive(Bindable)]
enum Payment {
    #[bind(other)]
    Cash,
}

fn main() {}
