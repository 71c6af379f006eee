use binder_core::Bindable;

mod hex {
    pub fn parse(text: &str) -> Result<u32, std::num::ParseIntError> {
        u32::from_str_radix(text, 16)
    }

    pub fn print(number: &u32) -> String {
        format!("{number:x}")
    }
}

#[derive(Bindable)]
struct Order {
    #[bind(with = hex)]
    colour: String,
}

fn main() {}
