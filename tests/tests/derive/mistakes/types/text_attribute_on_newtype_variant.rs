use binder_core::Bindable;

#[derive(Bindable)]
#[bind(tag = "type")]
enum Payment {
    Voucher(#[bind(trim)] String),
}

fn main() {}
