use binder_core::Bindable;

#[derive(Bindable)]
#[bind(tag = "type")]
enum Payment {
    Card { r#type: String },
}

fn main() {}
