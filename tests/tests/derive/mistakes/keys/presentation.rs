use binder_core::Bindable;

#[derive(Bindable)]
struct Name(#[bind(help = "In full")] String);

#[derive(Bindable)]
struct Order {
    #[bind(widget = "slider")]
    count: u8,
    #[bind(key, widget = "textarea")]
    id: String,
    #[bind(skip, placeholder = "None")]
    notes: String,
    #[bind(flag, widget = "hidden")]
    urgent: bool,
    #[bind(autocomplete)]
    email: String,
}

fn main() {}
