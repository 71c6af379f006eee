use binder_core::Bindable;

struct Kind;

#[derive(Bindable)]
struct Pet {
    #[bind(choices)]
    kind: Option<Kind>,
}

fn main() {}
