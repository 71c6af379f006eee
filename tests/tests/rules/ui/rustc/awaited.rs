use binder_core::Bindable;

fn is_synchronous(_: &str) -> bool {
    true
}

async fn gives_a_number(_: &str) -> u8 {
    0
}

#[derive(Bindable)]
struct Form {
    #[check(custom_async(is_synchronous))]
    a: String,
    #[check(custom_async(gives_a_number))]
    b: String,
    #[check(custom(gives_a_number))]
    c: String,
}

#[derive(Bindable)]
#[check(custom_async(gives_a_number))]
struct OnTheType {
    a: String,
}

fn main() {}
