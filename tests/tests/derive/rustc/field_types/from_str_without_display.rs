use binder_core::Bindable;

#[derive(Bindable)]
#[bind(from_str)]
struct Sku(String);

impl std::str::FromStr for Sku {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Ok(Self(text.into()))
    }
}

fn main() {}
