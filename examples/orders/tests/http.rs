//! What can be checked with no browser.

use serde_json::{Value, json};

use super::{send, serve, stored};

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
        patch(json!({ "express": true, "items": [{ "product": "Lamp", "quantity": 0 }] }));
    assert_eq!((status, &problem["errors"][0]["field"]), (422, &json!("items[0].quantity")));
    assert!(problem["detail"].as_str().unwrap().starts_with("„Menge“ muss"), "{problem}");
    assert_eq!(stored(&url, 1), expected);

    assert_eq!(patch(json!({ "express": true, "extras": null, "paid": false })).0, 200);
    (expected["express"], expected["extras"]) = (json!(true), json!([]));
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
fn an_unknown_order_is_not_found() {
    let url = serve();
    for number in [0, 2] {
        assert_eq!(send("GET", &format!("{url}/orders/{number}"), &[], "").unwrap().0, 404);
    }
}
