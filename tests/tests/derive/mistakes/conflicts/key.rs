use binder_core::Bindable;

#[derive(Bindable)]
struct Two {
    #[bind(key)]
    a: u8,
    #[bind(key)]
    b: u8,
}

#[derive(Bindable)]
struct Hidden {
    #[bind(key, secret)]
    token: String,
}

#[derive(Bindable)]
#[bind(tag = "type")]
enum Row {
    Text {
        #[bind(key)]
        id: u8,
    },
}

fn main() {}
