use binder_core::Bindable;

#[derive(Bindable)]
#[bind(untagged)]
enum Expression {
    Number(u8),
    Group(Box<Expression>),
}

fn main() {}
