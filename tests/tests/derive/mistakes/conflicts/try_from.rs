use binder_core::Bindable;

#[derive(Bindable)]
#[bind(try_from = String, from_str)]
struct Sku(String);

#[derive(Bindable)]
#[bind(try_from = String, rename_all = "camelCase")]
struct Name {
    first_name: String,
}

#[derive(Bindable)]
#[bind(try_from = String)]
struct Email(#[check(email)] String);

#[derive(Bindable)]
#[bind(try_from)]
struct Code(String);

fn main() {}
