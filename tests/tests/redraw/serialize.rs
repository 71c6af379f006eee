use binder_core::{Bindable, Binder};
use serde_json::{Value, json, to_value};

use crate::redrawn;

#[derive(Bindable)]
enum Size {
    Small,
}

#[derive(Bindable)]
struct Shirt {
    size: Size,
}

#[test]
fn the_shape_of_a_serialized_form() {
    let message = "Size must be one of: Small";
    let size = json!({
        "name": "size", "id": "size", "key": "size", "label": "Size", "type": "select",
        "attributes": {"required": ""}, "required": true, "read_only": false, "marker": null,
        "text": "Huge", "values": ["Huge"], "checked": false, "variants": [],
        "choices": [{"value": "Small", "label": "Small", "id": "size--Small", "selected": false}],
        "has_errors": true, "messages": [message],
        "fields": {}, "order": [], "rows": [], "new_row": null,
    });
    let form = json!({
        "fields": {"size": size}, "order": ["size"], "rows": [], "new_row": null, "messages": [],
        "errors": [{"id": "size", "message": message}], "has_errors": true, "locale": "en",
    });
    assert_eq!(to_value(redrawn::<Shirt>("size=Huge")).unwrap(), form);
}

#[derive(Bindable)]
struct Node {
    name: String,
    next: Option<Box<Self>>,
    children: Vec<Self>,
}

#[test]
fn a_recursive_type_goes_as_deep_as_its_data_and_one_level_more() {
    let form = to_value(redrawn::<Node>("next.next.next.next.name=deep")).unwrap();
    let down = |levels| (0..levels).fold(&form, |node: &Value, _| &node["fields"]["next"]);
    assert_eq!(down(4)["fields"]["name"]["text"], "deep");
    assert_eq!(down(5)["order"], json!(["name", "next", "children"]));
    assert_eq!(down(6)["order"], json!([]));
    assert_eq!(form["fields"]["children"]["new_row"]["fields"]["name"]["name"], "children[0].name");
}

#[test]
fn types_that_hold_nothing_but_themselves_serialize() {
    #[derive(Bindable)]
    struct Nest(Vec<Self>);
    #[derive(Bindable)]
    #[bind(tag = "op")]
    enum Sum {
        Add { left: Box<Self>, right: Box<Self> },
    }
    assert_eq!(to_value(Binder::<Nest>::new().blank_form()).unwrap()["new_row"]["name"], "[0]");
    assert_eq!(
        to_value(Binder::<Sum>::new().blank_form()).unwrap()["order"],
        json!(["op", "left", "right"])
    );
}
