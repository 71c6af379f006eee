use binder_core::Bindable;

#[derive(Bindable)]
struct Form {
    #[bind(clean = str::trim)]
    name: String,
}

fn main() {}
