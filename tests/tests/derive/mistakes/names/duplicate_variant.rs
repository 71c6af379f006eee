use binder_core::Bindable;

#[derive(Bindable)]
enum Payment {
    Cash,
    #[bind(alias = "Cash")]
    Coins,
}

fn main() {}
