use binder_core::Bindable;

#[derive(Bindable)]
struct Address {
    city: String,
}

#[derive(Bindable)]
struct Form {
    #[bind(skip, clean = str::to_lowercase)]
    a: String,
    #[bind(read_only, clean = str::to_lowercase)]
    b: String,
    #[bind(flatten, clean = str::to_lowercase)]
    c: Address,
    #[bind(clean)]
    d: String,
    #[bind(clean = |text| text.to_lowercase())]
    e: String,
}

fn main() {}
