use binder_core::Bindable;

const SHORTEST: usize = 9;

#[derive(Bindable)]
struct Form {
    #[check(length(min = SHORTEST, max = 8))]
    a: String,
}

fn main() {}
