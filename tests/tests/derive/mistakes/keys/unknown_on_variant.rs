use binder_core::Bindable;

#[derive(Bindable)]
enum Payment {
    #[bind(fallback)]
    Cash,
}

fn main() {}
