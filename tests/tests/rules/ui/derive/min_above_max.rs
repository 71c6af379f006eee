use binder_core::Bindable;

#[derive(Bindable)]
struct Form {
    #[check(length(min = 3, max = 2))]
    a: String,
    #[check(range(min = -0.25, max = -0.5))]
    b: f64,
    #[check(range(exclusive_min = 1, max = 1.0))]
    c: f64,
    #[check(range(min = 'z', max = 'a'))]
    d: char,
    #[check(range(min = 10_u8, max = 9_u8))]
    e: u8,
}

fn main() {}
