//! Binds a type of your own, and gives one binder a formatter that accepts more spellings of it.

use std::error::Error;
use std::io::{self, Write};

use binder_core::{Bindable, Binder, BoxError, FormatContext, Formatter, Scalar, Shape};

#[derive(Clone, Copy, Debug, PartialEq)]
struct Colour([u8; 3]);

/// The type's own spelling, which every binder knows: `#rrggbb`.
impl Scalar for Colour {
    fn parse(text: &str) -> Result<Self, BoxError> {
        let is_rgb =
            |hex: &&str| hex.len() == 6 && hex.bytes().all(|byte| byte.is_ascii_hexdigit());
        let hex = text.strip_prefix('#').filter(is_rgb).ok_or("expected #rrggbb")?;
        let [_, rgb @ ..] = u32::from_str_radix(hex, 16)?.to_be_bytes();
        Ok(Self(rgb))
    }

    fn print(&self) -> String {
        let [red, green, blue] = self.0;
        format!("#{red:02x}{green:02x}{blue:02x}")
    }
}

impl Bindable for Colour {
    const SHAPE: &'static Shape = &Shape::scalar::<Self>("Colour");
}

/// Reads and writes colours by name where they have one.
struct ByName;

const NAMES: [(&str, Colour); 2] = [("black", Colour([0, 0, 0])), ("teal", Colour([0, 128, 128]))];

impl Formatter<Colour> for ByName {
    fn parse(&self, text: &str, _: &FormatContext<'_>) -> Result<Colour, BoxError> {
        let named = NAMES.iter().find(|(name, _)| name.eq_ignore_ascii_case(text));
        named.map_or_else(|| Colour::parse(text), |(_, colour)| Ok(*colour))
    }

    fn print(&self, colour: &Colour, _: &FormatContext<'_>) -> String {
        let named = NAMES.iter().find(|(_, known)| known == colour);
        named.map_or_else(|| colour.print(), |(name, _)| (*name).to_owned())
    }
}

#[derive(Bindable)]
struct Theme {
    text: Colour,
    accents: Vec<Colour>,
}

fn run(out: &mut impl Write) -> Result<(), Box<dyn Error>> {
    let input = [("text", "Black"), ("accents", "#008080"), ("accents", "#FF8800")];
    let plain = Binder::<Theme>::new();
    let by_name = Binder::<Theme>::builder().convert(ByName).build()?;

    for error in plain.construct(input).result().field_errors() {
        writeln!(out, "{error}: {}", error.source().ok_or("a failure keeps its source")?)?;
    }
    let theme = by_name.construct(input).into_result()?;
    for binder in [&plain, &by_name] {
        let text_at = |path| binder.get_text(&theme, path).map(Option::unwrap_or_default);
        writeln!(out, "{} with {}", text_at("text")?, text_at("accents")?)?;
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    run(&mut io::stdout())
}

#[test]
fn only_the_binder_with_the_formatter_knows_names() -> Result<(), Box<dyn Error>> {
    let mut out = Vec::new();
    run(&mut out)?;
    let expected = "Text is not valid (text = \"Black\"): expected #rrggbb\n\
                    #000000 with #008080,#ff8800\n\
                    black with teal,#ff8800\n";
    assert_eq!(String::from_utf8(out)?, expected);
    Ok(())
}
