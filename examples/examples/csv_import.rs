//! Imports products from CSV, and reports every fault by row and column.
//!
//! `cargo run --example csv_import -- FILE [ENCODING]` reads a file as a spreadsheet saves it. With
//! no argument it reads a built-in sample.

use std::error::Error;
use std::io::{self, Write};
use std::process::ExitCode;

use binder_core::{Bindable, Binder, ErrorKind, Hints, NumberFormat, Values};
use encoding_rs::{Encoding, UTF_8};

#[derive(Bindable)]
struct Product {
    #[check(prefix("SKU-"))]
    sku: String,
    #[bind(required)]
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

/// A byte-order mark names the encoding. Code pages have none and look alike, so none is guessed.
fn decode(file: &[u8], encoding: &'static Encoding) -> Result<String, String> {
    let (text, encoding, is_damaged) = encoding.decode(file);
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let line_with = |wanted: char| Some(text.lines().position(|line| line.contains(wanted))? + 1);
    let fault = match (line_with('\0'), line_with(char::REPLACEMENT_CHARACTER)) {
        (Some(line), _) => format!("line {line} has a zero byte"),
        (_, Some(line)) if is_damaged => format!("line {line} is not {} text", encoding.name()),
        _ => return Ok(text + "\n"),
    };
    Err(format!(
        "{fault}; save the file as CSV in UTF-8, or give its encoding as a second argument, such as \
         windows-1252 or utf-16"
    ))
}

struct Row {
    /// As a spreadsheet shows it.
    number: usize,
    cells: Vec<String>,
    has_open_quote: bool,
}

/// The rows that are not blank.
fn rows(text: &str, delimiter: u8) -> csv::Result<Vec<Row>> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true);
    let (mut reader, mut record) = (builder.from_reader(text.as_bytes()), csv::StringRecord::new());
    let (mut rows, mut number, mut start) = (Vec::new(), 0, 0);
    while reader.read_record(&mut record)? {
        let source = &text[start..reader.position().byte() as usize];
        start += source.len();
        number += 1 + source.bytes().take_while(|byte| *byte == b'\n').count();
        // The reader lets a quote that is not closed run on, over the rows below.
        let is_quoted = |cell: &str| source.contains(&format!("\"{}\"", cell.replace('"', "\"\"")));
        let has_open_quote = record.iter().any(|cell| cell.contains('\n') && !is_quoted(cell));
        let cells: Vec<_> = record.iter().map(|cell| cell.trim().to_owned()).collect();
        if cells.iter().any(|cell| !cell.is_empty()) {
            rows.push(Row { number, cells, has_open_quote });
        }
    }
    Ok(rows)
}

struct Table {
    delimiter: u8,
    above: Vec<Row>,
    headers: Vec<String>,
    rows: Vec<Row>,
}

/// The headers are in the first row to name two fields, which passes over a title and shows which
/// delimiter the file has.
fn table(text: &str, binder: &Binder<Product>) -> Result<Table, Box<dyn Error>> {
    let names_fields =
        |row: &Row| row.cells.iter().filter(|cell| binder.is_writable(cell)).count() >= 2;
    for delimiter in *b",;\t|" {
        let mut above = rows(text, delimiter)?;
        let Some(position) = above.iter().position(names_fields) else { continue };
        if let Some(row) = above.iter().find(|row| row.has_open_quote) {
            return Err(format!("row {} has a quote that is not closed", row.number).into());
        }
        let mut rows = above.split_off(position);
        return Ok(Table { delimiter, above, headers: rows.remove(0).cells, rows });
    }
    Err("no row names the columns SKU, Name, Price and Stock".into())
}

/// Refuses headers that would spoil every row, and says which columns are left out.
fn check_headers(headers: &[String], out: &mut impl Write) -> Result<(), Box<dyn Error>> {
    let strict = Binder::<Product>::builder().ignore_case(true).ignore_unknown(false).build()?;
    for (index, header) in headers.iter().enumerate().filter(|(_, header)| !header.is_empty()) {
        let column = index + 1;
        if strict.is_writable(header) {
            if column_of(header, headers) != Some(column) {
                return Err(format!("column {column} repeats the header {header:?}").into());
            }
            continue;
        }
        let bound = strict.construct([(header, "")]);
        match bound.result().field_errors().next().map(|error| error.kind()) {
            Some(ErrorKind::UnknownField { suggestion: Some(field), .. })
                if column_of(field, headers).is_none() =>
            {
                return Err(format!("column {column} is {header:?}; did you mean {field}?").into());
            }
            _ => writeln!(out, "column {column} is left out: a product has no {header:?}")?,
        }
    }
    let mut needed = Product::SHAPE.fields().iter().filter(|field| field.is_required());
    match needed.find(|field| column_of(field.name(), headers).is_none()) {
        Some(field) => Err(format!("no column has the header {:?}", field.name()).into()),
        None => Ok(()),
    }
}

fn column_of(field: &str, headers: &[String]) -> Option<usize> {
    Some(headers.iter().position(|header| header.eq_ignore_ascii_case(field))? + 1)
}

fn import(text: &str, out: &mut impl Write) -> Result<Vec<Product>, Box<dyn Error>> {
    let mut builder = Binder::<Product>::builder().ignore_case(true);
    let Table { delimiter, above, headers, rows } = table(text, &builder.clone().build()?)?;
    // A spreadsheet takes another delimiter where the comma is the decimal separator.
    if delimiter != b',' {
        // An undetermined locale reads `19,90` and `19.90`, but not `1.000`: one, or a thousand?
        let (either, hints) =
            (NumberFormat::localized().lenient(), Hints::new().with_locale("und"));
        builder = builder.convert::<f64>(either).convert::<u32>(either).hints(&hints);
    }
    let binder = builder.build()?;
    check_headers(&headers, out)?;
    // A title has one cell.
    for row in above.iter().filter(|row| row.cells.iter().filter(|it| !it.is_empty()).count() > 1) {
        writeln!(out, "row {} is left out: it is above the headers", row.number)?;
    }
    if rows.is_empty() {
        return Err("there are no rows below the headers".into());
    }
    let width = headers.iter().rposition(|header| !header.is_empty()).map_or(0, |last| last + 1);

    let mut products = Vec::new();
    for Row { number, cells, .. } in rows {
        // A delimiter in a cell that lacks its quotes has moved the rest of the row.
        if cells.iter().skip(width).any(|cell| !cell.is_empty()) {
            writeln!(out, "row {number}: there are more cells than headers")?;
            continue;
        }
        for (column, (header, cell)) in (1..).zip(headers.iter().zip(&cells)) {
            if header.is_empty() && !cell.is_empty() {
                writeln!(out, "row {number}, column {column} is left out: it has no header")?;
            }
        }
        // A form's habits suit a spreadsheet too: an empty cell is no value.
        let known = headers.iter().zip(cells).filter(|(header, _)| binder.is_writable(header));
        match binder.construct(known.collect::<Values>().into_form()).into_result() {
            Ok(product) => products.push(product),
            Err(faults) => {
                for error in faults.result().field_errors() {
                    let column = column_of(error.field(), &headers).unwrap_or_default();
                    writeln!(out, "row {number}, column {column}: {error}")?;
                }
            }
        }
    }
    Ok(products)
}

fn run_in(
    encoding: &'static Encoding,
    file: &[u8],
    out: &mut impl Write,
) -> Result<(), Box<dyn Error>> {
    for Product { sku, name, price, stock } in import(&decode(file, encoding)?, out)? {
        writeln!(out, "imported {sku}: {name} at {price:.2}, {stock} in stock")?;
    }
    Ok(())
}

fn run(file: &[u8], out: &mut impl Write) -> Result<(), Box<dyn Error>> {
    run_in(UTF_8, file, out)
}

fn run_with_arguments() -> Result<(), Box<dyn Error>> {
    let (mut arguments, out) = (std::env::args_os().skip(1), &mut io::stdout());
    let Some(path) = arguments.next() else { return run(SAMPLE.as_bytes(), out) };
    let file = std::fs::read(&path).map_err(|error| format!("cannot read {path:?}: {error}"))?;
    let Some(label) = arguments.next() else { return run(&file, out) };
    let encoding = Encoding::for_label(label.as_encoded_bytes());
    run_in(encoding.ok_or_else(|| format!("{label:?} is no known encoding"))?, &file, out)
}

fn main() -> ExitCode {
    match run_with_arguments() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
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

#[cfg(test)]
mod tests {
    use super::*;

    const CLEAN: &str = "SKU,Name,Price,Stock\nSKU-1,Théière,19.90,4\n";
    const IMPORTED: &str = "imported SKU-1: Théière at 19.90, 4 in stock\n";

    fn outcome(encoding: &'static Encoding, file: impl AsRef<[u8]>) -> Result<String, String> {
        let mut out = Vec::new();
        run_in(encoding, file.as_ref(), &mut out).map_err(|error| error.to_string())?;
        Ok(String::from_utf8(out).unwrap())
    }

    fn utf_16(text: &str) -> Vec<u8> {
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    }

    #[test]
    fn other_ways_of_saving_give_the_same_products() {
        for file in [
            CLEAN.replace(',', ";").into_bytes(),
            CLEAN.replace(',', ";").replace('.', ",").into(),
            CLEAN.replace('\n', "\r").into(),
            CLEAN.replace('\n', "\n   \n").into(),
            format!("Price list, spring\n\n{}", CLEAN.replace(',', "\t")).into(),
            utf_16(&format!("\u{feff}{CLEAN}")),
        ] {
            assert_eq!(outcome(UTF_8, &file).as_deref(), Ok(IMPORTED), "{file:?}");
        }
        let (legacy, ..) = encoding_rs::WINDOWS_1252.encode(CLEAN);
        assert_eq!(outcome(encoding_rs::WINDOWS_1252, legacy).as_deref(), Ok(IMPORTED));
    }

    #[test]
    fn what_is_left_out_is_named() {
        let file =
            "SKU,Notes,Name,Price,Stock\n\nSKU-1,\"a\nb\",Théière,19.90,4\nSKU-2,,Cup,1,50,3";
        let notes = "column 2 is left out: a product has no \"Notes\"\n\
            row 4: there are more cells than headers\n";
        assert_eq!(outcome(UTF_8, file), Ok(format!("{notes}{IMPORTED}")));
    }

    #[test]
    fn cells_outside_the_table_are_named() {
        let file = "SKU-0,,Cup,2,3\nSKU,,Name,Price,Stock\nSKU-1,x,Théière,19.90,4";
        let notes = "row 1 is left out: it is above the headers\n\
            row 3, column 2 is left out: it has no header\n";
        assert_eq!(outcome(UTF_8, file), Ok(format!("{notes}{IMPORTED}")));
    }

    #[test]
    fn an_open_quote_is_refused_wherever_it_ends() {
        for later in ["", "SKU-3,Pot,1,1", "SKU-3,\"Pot\",1,1", "SKU-3,\"Pot,1,1"] {
            let error = outcome(UTF_8, format!("{CLEAN}SKU-2,\"Cup,2,3\n{later}")).unwrap_err();
            assert_eq!(error, "row 3 has a quote that is not closed");
        }
    }

    #[test]
    fn a_number_with_one_reading_is_read() {
        let file = "SKU;Name;Price\nSKU-1;Pin;0.126\nSKU-2;Urn;1.234,50";
        let expected = "imported SKU-1: Pin at 0.13, 0 in stock\n\
            imported SKU-2: Urn at 1234.50, 0 in stock\n";
        assert_eq!(outcome(UTF_8, file).as_deref(), Ok(expected));
    }

    #[test]
    fn a_number_that_may_be_grouped_is_not_guessed() {
        let report = outcome(UTF_8, "SKU;Name;Price;Stock\nSKU-1;Cup;2;1.000").unwrap();
        assert!(
            report.starts_with("row 2, column 4: ") && !report.contains("imported"),
            "{report}"
        );
    }

    #[test]
    fn a_file_that_cannot_be_read_is_refused_with_the_cause() {
        for (file, cause) in [
            (encoding_rs::WINDOWS_1252.encode(CLEAN).0.into_owned(), "line 2 is not UTF-8"),
            (utf_16(CLEAN), "line 1 has a zero byte"),
            (CLEAN.replace("Stock", "Stok").into(), "did you mean stock?"),
            (CLEAN.replace("Stock", "price").into(), "column 4 repeats"),
            (CLEAN.replace("Price", "Cost").into(), "no column has the header \"price\""),
            (Vec::new(), "no row names the columns"),
        ] {
            let error = outcome(UTF_8, file).unwrap_err();
            assert!(error.contains(cause), "{error}");
        }
    }
}
