use binder_core::Bindable;

const LIMIT: i64 = 5;

fn counts(_: &u8) -> usize {
    0
}

#[derive(Bindable)]
struct Form {
    #[check(range(max = LIMIT))]
    a: u8,
    #[check(custom(counts))]
    b: u8,
    #[check(equals(a))]
    c: String,
}

fn main() {}
