//! Live validation in headless Chromium, under both versions of htmx.

use std::thread;
use std::time::Duration;

use serde_json::json;

use super::browser::{ROWS, button, faulty};
use super::webdriver::{Browser, Scripts, TAB};
use super::{Gate, Htmx, start, stored};

const IS_CHECKING: &str = "document.querySelector('.htmx-request')";

#[test]
#[ignore = "needs Chromium and chromedriver, and `npm install` in this folder"]
fn fields_are_checked_under_htmx_2() {
    check_fields(Htmx::Two);
}

#[test]
#[ignore = "needs Chromium and chromedriver, and `npm install` in this folder"]
fn fields_are_checked_under_htmx_4() {
    check_fields(Htmx::Four);
}

fn check_fields(htmx: Htmx) {
    let gate = Gate::default();
    let (url, browser) = (start(&[], htmx, gate.clone()), Browser::start(Scripts::On));
    let before = stored(&url, 1);
    an_error_appears_on_leaving_a_field_and_goes_once_it_is_mended(&url, &browser);
    a_late_answer_loses_no_input(&url, &browser, &gate);
    a_slow_click_is_not_lost(&url, &browser);
    a_half_typed_date_stays(&url, &browser);
    another_answer_changes_nothing(&url, &browser);
    assert_eq!(stored(&url, 1), before);
}

fn an_error_appears_on_leaving_a_field_and_goes_once_it_is_mended(url: &str, browser: &Browser) {
    browser.open(url);
    browser.fill("#reference", &format!("PO-1001{TAB}"));
    browser.wait_for("document.querySelector('[aria-invalid=true]')");
    assert_eq!(faulty(browser), json!(["reference"]));
    assert_eq!(
        browser.all(".binder-error", "innerText"),
        json!(["Another order has this reference"])
    );
    assert_eq!(browser.all("#reference, :focus", "id"), json!(["reference", "customer"]));

    browser.fill("#reference", &format!("PO-1002{TAB}"));
    browser.wait_for("!document.querySelector('#reference[aria-invalid=true]')");
    assert_eq!(browser.all("#reference", "value"), json!(["PO-1002"]));

    // In a row that has moved, of an order that would be valid to save.
    browser.open(&format!("{url}/orders/1"));
    browser.follow(&button("Move up Row 2 in Items"));
    browser.fill("#items-1-quantity", &format!("0{TAB}"));
    browser.wait_for("document.querySelector('[aria-invalid=true]')");
    assert_eq!(faulty(browser), json!(["items[1].quantity"]));
    browser.fill("#items-1-quantity", &format!("5{TAB}"));
    browser.wait_for("!document.querySelector('[aria-invalid=true]')");
    assert_eq!(browser.all(ROWS, "value"), json!(["2", "5", "1", "2"]));
}

fn a_late_answer_loses_no_input(url: &str, browser: &Browser, gate: &Gate) {
    browser.open(&format!("{url}/orders/1"));
    // With a button that shows the form's own requests, as htmx 2 lets fields inherit.
    browser.run("document.forms[0].setAttribute('hx-indicator', '#save')");
    let ids = browser.all("[id]", "id");
    let before_the_answer = |selector: &str, action: &dyn Fn()| {
        let held = gate.blocking_lock();
        browser
            .run(&format!("const e = document.querySelector({selector:?}); e.focus(); e.blur()"));
        browser.wait_for(IS_CHECKING);
        action();
        drop(held);
        browser.wait_for(&format!("!{IS_CHECKING}"));
    };

    before_the_answer("#customer", &|| browser.press("#customer", " Ltd"));
    assert_eq!(browser.all(":focus", "value"), json!(["Harbour Café Ltd"]));

    before_the_answer("#shipping", &|| browser.click("[value=Express]"));
    assert_eq!(browser.all(":focus:checked", "value"), json!(["Express"]));

    // Autofill changes inputs that do not have the focus.
    let autofill = "email.value = 'a@example.com'; \
                    email.dispatchEvent(new Event('input', { bubbles: true }))";
    before_the_answer("#email", &|| _ = browser.run(autofill));
    assert_eq!(browser.all("#email", "value"), json!(["a@example.com"]));
    assert_eq!(browser.all("[id]", "id"), ids);
}

/// The press takes the focus from one input before the click gives it to another.
fn a_slow_click_is_not_lost(url: &str, browser: &Browser) {
    let longer_than_the_delay = || {
        thread::sleep(Duration::from_millis(600));
        browser.wait_for(&format!("!{IS_CHECKING}"));
    };
    browser.open(&format!("{url}/orders/1"));
    browser.click("[value=GiftWrap]");
    browser.click_slowly("[value=Insurance] + label", longer_than_the_delay);
    let chosen = browser.all("[name=extras]:checked", "value");
    assert_eq!(chosen, json!(["GiftWrap", "Insurance", "Assembly"]));

    // No message may move a button that is held down.
    browser.fill("#email", "nobody");
    browser.run("document.forms[0].onsubmit = () => false");
    browser.click_slowly("#save", longer_than_the_delay);
    assert_eq!(faulty(browser), json!([]));
}

fn a_half_typed_date_stays(url: &str, browser: &Browser) {
    browser.open(url);
    browser.press("#delivery", "0303");
    browser.fill("#email", &format!("nobody{TAB}"));
    browser.wait_for(&format!("email.ariaInvalid && !{IS_CHECKING}"));
    assert_eq!(browser.all("#delivery", "validity.badInput"), json!([true]));

    // A whole date is checked.
    browser.run("delivery.value = '2001-03-03'; delivery.focus(); delivery.blur()");
    browser.wait_for("delivery.ariaInvalid");
}

fn another_answer_changes_nothing(url: &str, browser: &Browser) {
    browser.open(url);
    let page = "return [document.title, document.body.innerText, customer.value]";
    browser.run("customer.value = 'Typed'; document.title = 'Mine'");
    let before = browser.run(page);
    // A failure, and a page to sign in on.
    for path in ["/orders/9", "/sign-in"] {
        browser.run(&format!(
            "window.isDone = false;
             const field = document.getElementById('customer:field');
             field.setAttribute('hx-post', {path:?});
             htmx.process(field, true);
             for (const name of ['htmx:afterRequest', 'htmx:finally:request'])
                 field.addEventListener(name, () => window.isDone = true);
             customer.focus();
             customer.blur()"
        ));
        browser.wait_for("window.isDone");
        assert_eq!(browser.run(page), before, "{path}");
    }
}
