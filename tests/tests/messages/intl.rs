//! Numbers and plurals against node's `Intl`, in every locale that it has.

use std::process::Command;
use std::sync::LazyLock;

use binder_core::{Bindable, Binder, Hints, NumberFormat};
use serde::Deserialize;

use crate::messages;

/// The major version that `scripts/cldr.mjs` pins.
const CLDR: &str = "48";

#[derive(Deserialize)]
struct Answers {
    cldr: String,
    numbers: Vec<Locale>,
    /// Each language with each numbering system.
    digits: Vec<Locale>,
    plurals: Vec<Locale>,
}

#[derive(Deserialize)]
struct Locale {
    tag: String,
    /// A number as Rust spells it, and what `Intl` makes of it.
    samples: Vec<(String, String)>,
}

static INTL: LazyLock<Answers> = LazyLock::new(|| {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/messages/intl.mjs");
    let output = Command::new("node").arg(script).output().expect("node is installed");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    serde_json::from_slice(&output.stdout).unwrap()
});

/// With the same CLDR, no locale may differ. Between versions, a few of them change.
fn compare(what: &str, locales: &[Locale], agrees: impl Fn(&str, &str, &str) -> bool) {
    let differing: Vec<_> = (locales.iter())
        .filter_map(|Locale { tag, samples }| {
            Some((tag, samples.iter().find(|(number, answer)| !agrees(tag, number, answer))?))
        })
        .collect();
    println!(
        "{what}: {} of {} locales differ from CLDR {}",
        differing.len(),
        locales.len(),
        INTL.cldr
    );
    let allowed = if INTL.cldr.split('.').next() == Some(CLDR) { 0 } else { locales.len() / 20 };
    assert!(locales.len() >= 130 && differing.len() <= allowed, "{differing:?}");
}

fn read(tag: &str, text: &str) -> Option<f64> {
    #[derive(Bindable)]
    struct Sum {
        n: f64,
    }
    static BINDER: LazyLock<Binder<Sum>> = LazyLock::new(|| {
        Binder::builder().convert::<f64>(NumberFormat::localized()).build().unwrap()
    });
    Some(BINDER.construct_with([("n", text)], &Hints::new().with_locale(tag)).value()?.n)
}

#[test]
#[ignore = "needs node"]
fn every_locales_numbers_are_read() {
    compare("numbers", &INTL.numbers, |tag, number, text| read(tag, text) == number.parse().ok());
}

#[test]
#[ignore = "needs node"]
fn no_numbering_system_gives_another_number() {
    compare("digits", &INTL.digits, |tag, number, text| {
        read(tag, text).is_none_or(|read| Ok(read) == number.parse())
    });
    let samples = INTL
        .digits
        .iter()
        .flat_map(|locale| locale.samples.iter().map(|(_, text)| read(&locale.tag, text)));
    let (read, refused): (Vec<_>, Vec<_>) = samples.partition(Option::is_some);
    println!("digits: {} texts read, {} refused", read.len(), refused.len());
    assert!(refused.len() < read.len() / 10);
}

#[test]
#[ignore = "needs node"]
fn plural_categories_agree() {
    let all =
        "a = {n, plural, zero {zero} one {one} two {two} few {few} many {many} other {other}}";
    compare("plurals", &INTL.plurals, |tag, number, category| {
        messages(&[(tag, all)]).text("a", tag, &[("n", number.into())]).as_deref() == Some(category)
    });
}
