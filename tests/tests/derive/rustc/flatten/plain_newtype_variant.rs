use binder_core::Bindable;

#[derive(Bindable)]
#[bind(tag = "type")]
enum Payment {
    Voucher(String),
}

fn main() {}
