use binder_core::Bindable;
use serde::Deserialize;

#[derive(Bindable, Deserialize)]
struct Percent(#[check(range(max = 100))] u8);

#[derive(Bindable)]
struct Filter {
    #[bind(deserialize)]
    discount: std::ops::Range<Percent>,
}

fn main() {}
