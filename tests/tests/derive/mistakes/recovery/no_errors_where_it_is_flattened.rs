use binder_core::Bindable;

#[derive(Bindable)]
struct Paging {
    #[bind(requird)]
    page: u8,
}

#[derive(Bindable)]
struct Search {
    #[bind(flatten)]
    paging: Paging,
}

fn main() {
    let _ = binder_core::Binder::<Search>::new();
}
