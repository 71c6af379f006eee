use binder_core::Bindable;

#[derive(Bindable)]
#[bind(bound = "T Clone")]
struct Order<T> {
    a: T,
}

fn main() {}
