//! What can be checked with no browser.

use serde_json::{Value, json};

use super::{send, serve, serve_with, stored};
use crate::store::Store;

const FORM: (&str, &str) = ("content-type", "application/x-www-form-urlencoded");

#[test]
fn a_patch_changes_all_or_nothing() {
    let url = serve();
    let patch = |body: Value| {
        let headers = [("content-type", "application/merge-patch+json"), ("accept-language", "de")];
        let (status, json) =
            send("PATCH", &format!("{url}/api/orders/1"), &headers, &body.to_string()).unwrap();
        (status, serde_json::from_str::<Value>(&json).unwrap())
    };
    let mut expected = stored(&url, 1);

    let (status, problem) =
        patch(json!({ "newsletter": false, "items": [{ "product": 3, "quantity": 0 }] }));
    assert_eq!((status, &problem["errors"][0]["field"]), (422, &json!("items[0].quantity")));
    assert!(problem["detail"].as_str().unwrap().starts_with("„Menge“ muss"), "{problem}");
    assert_eq!(stored(&url, 1), expected);

    assert_eq!(patch(json!({ "newsletter": false, "extras": null, "paid": false })).0, 200);
    (expected["newsletter"], expected["extras"]) = (json!(false), json!([]));
    assert_eq!(stored(&url, 1), expected);
}

#[test]
fn typed_text_is_escaped() {
    let url = serve();
    let markup = "%22%3E%3C/textarea%3E%3Cblink%3E";
    let faulty = format!("customer={markup}&delivery={markup}&notes={markup}");
    let (status, page) = send("POST", &format!("{url}/orders"), &[FORM], &faulty).unwrap();
    assert_eq!((status, page.contains("<blink>"), page.matches("blink").count()), (422, false, 3));

    let (status, page) =
        send("POST", &format!("{url}/orders/1"), &[FORM], &format!("customer={markup}")).unwrap();
    assert_eq!((status, page.contains("<blink>"), page.matches("blink").count()), (200, false, 2));
}

#[test]
fn a_body_that_cannot_be_read_still_gets_the_page() {
    let (status, page) =
        send("POST", &format!("{}/orders", serve()), &[("content-type", "text/<b>")], "a").unwrap();
    assert_eq!(status, 415);
    assert!(page.contains("<form") && page.contains("is not supported") && !page.contains("<b>"));
}

#[test]
fn a_product_comes_from_its_table_alone() {
    let url = serve_with(&["INSERT INTO products VALUES (9, 'Lamp')"]);
    let update = |body| send("POST", &format!("{url}/orders/1"), &[FORM], body).unwrap();
    let (status, page) = update("items[0].id=1&items[0].product=8");
    assert_eq!((status, page.contains("must be one of the available choices")), (422, true));

    assert_eq!(update("items[0].id=1&items[0].product=9&items[0].product.name=Gold").0, 200);
    assert_eq!(stored(&url, 1)["items"][0]["product"], json!({ "id": 9, "name": "Lamp" }));
}

#[test]
fn a_taken_reference_is_reported_with_the_other_errors() {
    let (status, page) =
        send("POST", &format!("{}/orders", serve()), &[FORM], "reference=PO-1001&email=x").unwrap();
    assert_eq!(status, 422);
    assert!(page.contains("Another order has this") && page.contains("valid email address"));
}

#[test]
fn a_failed_database_is_no_error_on_a_field() {
    let url = serve_with(&["ALTER TABLE orders RENAME TO gone"]);
    let (status, body) = send("POST", &format!("{url}/orders"), &[FORM], "reference=A").unwrap();
    let problem: Value = serde_json::from_str(&body).unwrap();
    assert_eq!((status, &problem["errors"][0]["field"]), (500, &Value::Null));
}

#[tokio::test]
async fn orders_outlive_the_server() {
    let folder = tempfile::tempdir().unwrap();
    let open = async || Store::open(&folder.path().join("orders.sqlite")).await.unwrap();
    let mut order = open().await.load(1).await.unwrap();
    order.customer = "Corner Shop".into();
    open().await.save(&order).await.unwrap();
    assert_eq!(open().await.load(1).await.unwrap().customer, "Corner Shop");
}

#[test]
fn an_unknown_order_is_not_found() {
    let url = serve();
    for number in [0, 2] {
        assert_eq!(send("GET", &format!("{url}/orders/{number}"), &[], "").unwrap().0, 404);
    }
}
