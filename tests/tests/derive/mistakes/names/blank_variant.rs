use binder_core::Bindable;

#[derive(Bindable)]
enum Payment {
    #[bind(rename = "")]
    Unset,
}

fn main() {}
