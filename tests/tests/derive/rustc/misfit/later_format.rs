use binder_core::Bindable;

#[derive(Bindable)]
struct Order {
    #[bind(format = "%F", format = "%s")]
    day: jiff::civil::Date,
}

fn main() {}
