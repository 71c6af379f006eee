use binder_core::Bindable;

#[derive(Bindable)]
#[bind(tag = "type")]
enum Payment {
    #[bind(default)]
    Card { number: String },
    #[bind(default)]
    Cash,
}

fn main() {}
