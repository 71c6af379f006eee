use binder_core::Bindable;

#[derive(Bindable)]
struct Form {
    #[check(email)]
    a: u32,
    #[check(length(min = 1))]
    b: Option<u32>,
    #[check(range(min = 1))]
    c: String,
    #[check(accepted)]
    d: String,
    #[check(past)]
    e: String,
    #[check(unique)]
    f: Vec<f64>,
    #[check(file_size(max = 1))]
    g: String,
    #[check(length(bytes, max = 1))]
    h: Vec<u8>,
}

fn main() {}
