use binder_core::Bindable;

#[derive(Bindable)]
struct Order<'a> {
    title: &'a str,
}

fn main() {}
