//! Imports products from CSV, and reports every fault by row and column.
//!
//! It reads the file named as its argument, or else a built-in sample.

use std::error::Error;
use std::io::{self, Write};

use binder_core::{Bindable, Binder, Values};

#[derive(Bindable)]
struct Product {
    #[check(prefix("SKU-"))]
    sku: String,
    name: String,
    #[check(range(min = 0))]
    price: f64,
    #[bind(default)]
    stock: u32,
}

const SAMPLE: &str = "\
SKU,Name,Price,Stock
SKU-1,Teapot,19.90,4
2,\"Cup, blue\",-3,many
SKU-3,Saucer,2.50,
SKU-4,Spoon,\"1,50\",12
";

fn import(file: &[u8], out: &mut impl Write) -> Result<Vec<Product>, Box<dyn Error>> {
    let binder = Binder::<Product>::builder().ignore_case(true).build()?;
    let mut reader = csv::ReaderBuilder::new().trim(csv::Trim::All).from_reader(file);
    let headers = reader.headers()?.clone();
    if let Some(header) = headers.iter().find(|header| !binder.is_writable(header)) {
        return Err(format!("unknown column {header:?}; expected sku,name,price,stock").into());
    }

    let mut products = Vec::new();
    // Rows are numbered as a spreadsheet shows them, with the headers in the first.
    for (row, record) in (2..).zip(reader.records()) {
        let record = record?;
        if record.iter().all(str::is_empty) {
            continue;
        }
        // A form's habits suit a spreadsheet too: an empty cell is no value.
        let cells = headers.iter().zip(&record).collect::<Values>().into_form();
        match binder.construct(cells).into_result() {
            Ok(product) => products.push(product),
            Err(faults) => {
                for error in faults.result().field_errors() {
                    let column =
                        headers.iter().position(|name| name.eq_ignore_ascii_case(error.field()));
                    let column =
                        column.map_or("missing".to_owned(), |index| (index + 1).to_string());
                    writeln!(out, "row {row}, column {column}: {error}")?;
                }
            }
        }
    }
    Ok(products)
}

fn run(file: &[u8], out: &mut impl Write) -> Result<(), Box<dyn Error>> {
    for Product { sku, name, price, stock } in import(file, out)? {
        writeln!(out, "imported {sku}: {name} at {price:.2}, {stock} in stock")?;
    }
    Ok(())
}

fn main() -> Result<(), Box<dyn Error>> {
    let file = std::env::args_os().nth(1).map_or(Ok(SAMPLE.into()), std::fs::read)?;
    run(&file, &mut io::stdout())
}

#[test]
fn reports_each_bad_cell_and_imports_the_good_rows() -> Result<(), Box<dyn Error>> {
    let expected = r#"row 3, column 4: Stock must be a whole number (stock = "many")
row 3, column 1: Sku must start with “SKU-” (sku = "2")
row 3, column 3: Price must be at least 0 (price = "-3")
row 5, column 3: Price must be a number (price = "1,50")
imported SKU-1: Teapot at 19.90, 4 in stock
imported SKU-3: Saucer at 2.50, 0 in stock
"#;
    let as_a_spreadsheet_saves_it = format!("\u{feff}{},,,\r\n", SAMPLE.replace('\n', "\r\n"));
    for file in [SAMPLE, &as_a_spreadsheet_saves_it] {
        let mut out = Vec::new();
        run(file.as_bytes(), &mut out)?;
        assert_eq!(String::from_utf8(out)?, expected);
    }
    Ok(())
}
