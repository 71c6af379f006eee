//! Binds a browser's order form into nested structs, then shows what is wrong with a faulty one.

use std::error::Error;
use std::io::{self, Write};

use binder_core::{Bindable, Binder, Values};

#[derive(Bindable)]
struct Order {
    customer: Customer,
    items: Vec<Item>,
    delivery: Delivery,
    gift: bool,
    note: Option<String>,
}

#[derive(Bindable)]
struct Customer {
    name: String,
    city: String,
}

#[derive(Bindable)]
struct Item {
    sku: String,
    #[bind(label = "Quantity")]
    qty: u32,
    #[bind(default)]
    discount: u8,
}

#[derive(Bindable, Debug)]
#[bind(rename_all = "lowercase")]
enum Delivery {
    Standard,
    Express,
}

const GOOD: &str = "customer.name=Zo%C3%AB+Example&customer.city=Oslo\
    &items%5B0%5D.sku=A-1&items%5B0%5D.qty=2\
    &items%5B3%5D.sku=B-2&items%5B3%5D.qty=10&items%5B3%5D.discount=100\
    &delivery=express&gift=on&note=";

const FAULTY: &str = "customer.name=Zo%C3%AB+Example\
    &items%5B0%5D.sku=A-1&items%5B0%5D.qty=two\
    &items%5B3%5D.sku=B-2&items%5B3%5D.qty=-1\
    &delivery=pigeon";

fn run(out: &mut impl Write) -> Result<(), Box<dyn Error>> {
    let editable = ["customer.*", "items[*].sku", "items[*].qty", "delivery", "gift", "note"];
    let binder = Binder::<Order>::builder().allow(editable).build()?;

    let bound = binder.construct(Values::from_urlencoded(GOOD));
    let refused = bound.result().suppressed().collect::<Vec<_>>().join(", ");
    let Order { customer, items, delivery, gift, note } = bound.into_result()?;
    writeln!(out, "An order from {} in {}", customer.name, customer.city)?;
    for Item { sku, qty, discount } in items {
        writeln!(out, "  {qty} x {sku}, {discount}% off")?;
    }
    writeln!(out, "  delivery: {delivery:?}, gift: {gift}, note: {note:?}")?;
    writeln!(out, "  refused: {refused}")?;

    let bound = binder.construct(Values::from_urlencoded(FAULTY));
    writeln!(out, "\nA faulty order has {} errors", bound.result().error_count())?;
    for error in bound.result().field_errors() {
        let typed = error.rejected().map_or("nothing".to_owned(), |text| format!("{text:?}"));
        writeln!(out, "  {:<14} {typed:<9} {}", error.field(), error.message())?;
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    run(&mut io::stdout())
}

#[test]
fn prints_the_order_and_then_every_error() -> Result<(), Box<dyn Error>> {
    let mut out = Vec::new();
    run(&mut out)?;
    let expected = r#"An order from Zoë Example in Oslo
  2 x A-1, 0% off
  10 x B-2, 0% off
  delivery: Express, gift: true, note: None
  refused: items[3].discount

A faulty order has 4 errors
  customer.city  nothing   City is required
  items[0].qty   "two"     Quantity must be a whole number
  items[3].qty   "-1"      Quantity must be a whole number from 0 to 4294967295
  delivery       "pigeon"  Delivery must be one of: standard, express
"#;
    assert_eq!(String::from_utf8(out)?, expected);
    Ok(())
}
