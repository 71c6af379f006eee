use binder_core::Bindable;

#[derive(Bindable)]
struct Row {
    #[bind(key)]
    ids: Vec<u8>,
}

fn main() {}
