use binder_core::Bindable;

#[derive(Bindable)]
enum Payment {
    Cash,
    Card { number: u64 },
}

fn main() {}
