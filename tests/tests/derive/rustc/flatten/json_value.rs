use binder_core::Bindable;

#[derive(Bindable)]
struct Event {
    #[bind(flatten)]
    rest: serde_json::Value,
}

fn main() {}
