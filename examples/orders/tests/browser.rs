//! The editor in headless Chromium:
//!
//! ```sh
//! npm install --prefix examples/orders/tests
//! cargo test -p binder-example-orders --example orders -- --ignored
//! ```
//!
//! With `SCREENSHOT` set to a path, it also saves a picture of the page with its errors.

use std::{env, fs};

use serde_json::{Value, json};

use super::webdriver::{Browser, Scripts};
use super::{send, serve, stored};

const CUSTOMER: &str = "Zoë's \"Tea & Cake\" <Shop>";
const NOTES: &str = "Ring twice.\nUse the side door.";
const AWKWARD_NOTES: &str = "\nAfter a blank line </textarea>";
pub(super) const ROWS: &str = ".binder-row :is(select, input:not([type=hidden]))";

pub(super) fn button(name: &str) -> String {
    format!("button[aria-label='{name}']")
}

pub(super) fn faulty(browser: &Browser) -> Value {
    browser.all("[aria-invalid=true]", "name")
}

fn item(id: u32, product: u32, name: &str, quantity: u32) -> Value {
    json!({ "id": id, "product": { "id": product, "name": name }, "quantity": quantity })
}

#[test]
#[ignore = "needs Chromium and chromedriver"]
fn an_order_is_corrected_saved_and_edited_with_scripts_off() {
    correct_save_and_edit(Scripts::Off);
}

#[test]
#[ignore = "needs Chromium and chromedriver, and `npm install` in this folder"]
fn an_order_is_corrected_saved_and_edited_with_scripts_on() {
    correct_save_and_edit(Scripts::On);
}

fn correct_save_and_edit(scripts: Scripts) {
    let (url, browser, files) = (serve(), Browser::start(scripts), tempfile::tempdir().unwrap());
    let choose_file = |name: &str| {
        let path = files.path().join(name);
        fs::write(&path, "floor plan").unwrap();
        browser.fill("#attachment", path.to_str().unwrap());
    };
    let press = |name: &str| {
        browser.follow(&button(name));
        assert_eq!(
            (faulty(&browser), browser.all(".binder-summary", "id")),
            (json!([]), json!([]))
        );
    };
    browser.open(&url);
    assert_eq!(browser.run("return 'htmx' in window"), scripts == Scripts::On);

    // Buttons keep what was typed, bad or good, and show no errors.
    browser.fill("#reference", "PO-1001");
    browser.fill("#customer", CUSTOMER);
    browser.fill("#email", "zoe.example.com");
    for _ in 0..3 {
        press("Add to Items");
    }
    browser.click("#items-0-product [value='3']");
    browser.fill("#items-0-quantity", "2.5");
    browser.fill("#items-2-quantity", "120");
    press("Remove Row 2 from Items");
    press("Move down Row 1 in Items");
    assert_eq!(browser.all(ROWS, "value"), json!(["", "120", "3", "2.5"]));

    // Faults of every kind are reported at once.
    browser.click("[name=shipping][value=Express]");
    browser.click("[name=extras][value=GiftWrap]");
    browser.click("[name=extras][value=Insurance]");
    browser.fill("#notes", NOTES);
    choose_file("plan.exe");
    browser.follow("#save");

    let rows = ["items[2].product", "items[2].quantity", "items[0].quantity"];
    let expected = [&["reference", "email", "delivery"][..], &rows, &["attachment"]].concat();
    assert_eq!(faulty(&browser), json!(expected));
    let linked = "ownerDocument.getElementById(e.hash.slice(1)).name";
    assert_eq!(browser.all(".binder-summary a", linked), json!(expected));
    assert_eq!(
        browser.all(&format!("#customer, #email, {ROWS}, input:checked, #notes"), "value"),
        json!([
            CUSTOMER,
            "zoe.example.com",
            "",
            "120",
            "3",
            "2.5",
            "Express",
            "GiftWrap",
            "Insurance",
            NOTES
        ])
    );
    if let (Some(path), Scripts::On) = (env::var_os("SCREENSHOT"), scripts) {
        fs::write(path, browser.screenshot()).unwrap();
    }
    assert_eq!(send("GET", &format!("{url}/orders/2"), &[], "").unwrap().0, 404);

    // Corrected, the order is saved by Enter.
    browser.fill("#reference", "PO-1002");
    browser.fill("#email", "zoe@example.com");
    browser.fill("#delivery", "03032999");
    browser.click("#items-2-product [value='4']");
    browser.fill("#items-2-quantity", "12");
    browser.fill("#notes", AWKWARD_NOTES);
    choose_file("plan für Zoë.txt");
    browser.fill("#items-0-quantity", "2");
    browser.enter("#items-0-quantity");

    let (cups, teapot) = (item(3, 4, "Cup & saucer", 12), item(4, 3, "Teapot", 2));
    let mut order = json!({
        "id": 2, "reference": "PO-1002", "customer": CUSTOMER, "email": "zoe@example.com",
        "delivery": "2999-03-03", "items": [cups, teapot], "shipping": "Express",
        "extras": ["GiftWrap", "Insurance"], "newsletter": false, "notes": AWKWARD_NOTES,
        "attachment": "plan für Zoë.txt", "paid": false,
    });
    assert_eq!((faulty(&browser), stored(&url, 2)), (json!([]), order.clone()));
    assert_eq!(browser.all("nav [aria-current] strong", "innerText"), json!([CUSTOMER]));
    assert_eq!(browser.run("return document.body.innerText.includes('plan für Zoë.txt')"), true);

    // Saved untouched, nothing changes.
    browser.follow("#save");
    assert_eq!(
        (browser.all(".notice", "role"), stored(&url, 2)),
        (json!(["status"]), order.clone())
    );

    // Stored rows keep their keys when they move, and only Save saves.
    press("Move up Row 2 in Items");
    press("Add to Items");
    browser.wait_for("document.activeElement.matches('.binder-row:nth-of-type(3)')");
    assert_eq!(stored(&url, 2), order);
    browser.click(".binder-row:nth-of-type(3) select [value='1']");
    browser.click("[name=extras][value=GiftWrap]");
    browser.click("[name=extras][value=Insurance]");
    browser.follow("#save");

    let table = item(5, 1, "Oak table", 1);
    (order["items"], order["extras"]) = (json!([teapot, cups, table]), json!([]));
    assert_eq!(stored(&url, 2), order);

    press("Remove Row 2 from Items");
    browser.follow("#save");
    order["items"] = json!([teapot, table]);
    assert_eq!(stored(&url, 2), order);

    // In German, a faulty edit is explained and stores nothing.
    press("Remove Row 1 from Items");
    browser.follow("a[lang=de]");
    browser.fill("#reference", "PO-1001");
    browser.fill("#delivery", "");
    browser.follow("#save");
    let messages = browser.all(".binder-summary a", "innerText");
    assert_eq!(messages[0], "Eine andere Bestellung hat diese Referenz");
    assert!(messages[1].as_str().unwrap().contains("Lieferdatum"), "{messages}");
    assert_eq!(stored(&url, 2), order);
}

#[test]
#[ignore = "needs Chromium and chromedriver, and `npm install` in this folder"]
fn axe_finds_nothing_on_the_blank_stored_and_faulty_pages() {
    let (url, browser) = (serve(), Browser::start(Scripts::On));
    for page in ["orders", "orders/1?saved", "orders/1?lang=de"] {
        browser.open(&format!("{url}/{page}"));
        assert_eq!(browser.violations(), json!([]), "{page}");
    }
    browser.open(&format!("{url}/orders?lang=en"));
    browser.follow("#save");
    assert_eq!(browser.violations(), json!([]), "faulty, with no rows");
    browser.follow(&button("Add to Items"));
    browser.follow("#save");
    assert_eq!(browser.violations(), json!([]), "faulty, with a row");

    // The check can fail.
    browser.run("document.querySelector('[for=email]').remove()");
    assert!(browser.violations().as_array().unwrap().iter().any(|it| it[0] == "label"));
}
