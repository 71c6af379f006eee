//! The editor in headless Chromium:
//!
//! ```sh
//! cargo test -p binder-example-orders --example orders -- --ignored
//! ```
//!
//! With `SCREENSHOT` set to a path, it also saves a picture of the page with its errors.

use std::{env, fs};

use serde_json::json;

use super::webdriver::Browser;
use super::{serve, stored};

const CUSTOMER: &str = "Zoë's \"Tea & Cake\" <Shop>";
const NOTES: &str = "Ring twice.\nUse the side door.";
const AWKWARD_NOTES: &str = "\nAfter a blank line </textarea>";

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn an_order_is_corrected_saved_and_edited() {
    let (url, browser, files) = (serve(), Browser::start(), tempfile::tempdir().unwrap());
    let choose_file = |name: &str| {
        let path = files.path().join(name);
        fs::write(&path, "floor plan").unwrap();
        browser.fill("#attachment", path.to_str().unwrap());
    };
    let faulty = || browser.all("[aria-invalid]", "name");

    // Faults of every kind are reported at once, and what was typed is kept.
    browser.open(&url);
    browser.fill("#customer", CUSTOMER);
    browser.fill("#email", "zoe.example.com");
    browser.fill("#items-0-product", "Teapot");
    browser.fill("#items-0-quantity", "2.5");
    browser.click("#add");
    browser.click("#add");
    browser.click(".row:nth-child(2) .remove");
    browser.fill("#items-2-quantity", "120");
    browser.click("#extras [value=GiftWrap]");
    browser.click("#extras [value=Insurance]");
    browser.fill("#notes", NOTES);
    choose_file("plan.exe");
    browser.click("#express");
    browser.follow("#save");

    let expected = [
        "email",
        "delivery",
        "items[0].quantity",
        "items[2].product",
        "items[2].quantity",
        "attachment",
    ];
    assert_eq!(faulty(), json!(expected));
    assert_eq!(browser.all(".errors", "previousElementSibling.name"), json!(expected));
    assert_eq!(
        browser.all("#items-0-quantity-errors", "innerText"),
        json!(["Quantity must be a whole number"])
    );
    assert_eq!(
        browser.all("#customer, #email, .row input, option:checked, #notes", "value"),
        json!([
            CUSTOMER,
            "zoe.example.com",
            "Teapot",
            "2.5",
            "",
            "120",
            "GiftWrap",
            "Insurance",
            NOTES
        ])
    );
    assert_eq!(browser.all("[type=checkbox]", "checked"), json!([true, false]));
    if let Some(path) = env::var_os("SCREENSHOT") {
        fs::write(path, browser.screenshot()).unwrap();
    }

    // Corrected, the order is saved.
    browser.fill("#email", "zoe@example.com");
    browser.fill("#delivery", "03032999");
    browser.fill("#items-0-quantity", "2");
    browser.fill("#items-2-product", "Cup");
    browser.fill("#items-2-quantity", "12");
    browser.fill("#notes", AWKWARD_NOTES);
    choose_file("plan für Zoë.txt");
    browser.follow("#save");

    let mut order = json!({
        "customer": CUSTOMER, "email": "zoe@example.com", "delivery": "2999-03-03",
        "items": [{ "product": "Teapot", "quantity": 2 }, { "product": "Cup", "quantity": 12 }],
        "extras": ["GiftWrap", "Insurance"], "express": true, "newsletter": false,
        "notes": AWKWARD_NOTES, "attachment": "plan für Zoë.txt", "paid": false,
    });
    assert_eq!(faulty(), json!([]));
    assert_eq!(stored(&url, 2), order);
    assert_eq!(browser.all("nav [aria-current] strong", "innerText"), json!([CUSTOMER]));

    // What a browser sends nothing for is cleared, but the file is kept.
    browser.click("#express");
    browser.click("#extras [value=GiftWrap]");
    browser.click("#extras [value=Insurance]");
    browser.click(".row:first-child .remove");
    browser.follow("#save");

    order["express"] = json!(false);
    order["extras"] = json!([]);
    order["items"] = json!([{ "product": "Cup", "quantity": 12 }]);
    assert_eq!(stored(&url, 2), order);

    // In German, a faulty edit is explained and stores nothing.
    browser.follow("a[lang=de]");
    browser.fill("#delivery", "");
    browser.click(".remove");
    browser.follow("#save");

    assert_eq!(browser.all(".errors", "id"), json!(["delivery-errors", "items-errors"]));
    assert_eq!(
        browser.all("[role=alert]", "innerText"),
        json!(["2 Angaben müssen korrigiert werden"])
    );
    assert!(
        browser.all("#delivery-errors", "innerText")[0].as_str().unwrap().contains("Lieferdatum")
    );
    assert_eq!(stored(&url, 2), order);
}
