//! Settings and attributes that meet at one path. Each verdict comes from the manual, and must be
//! that of both the schema and the binder.

use std::collections::BTreeMap;

use binder_core::{Bindable, Binder, BinderBuilder, BoxError, FormatContext, Formatter, Values};
use binder_schema::{json_schema, merge_patch_schema};
use serde_json::{Value, json};

use crate::agreement::validator;
use crate::expected::schema_of;

type Map<T> = BTreeMap<String, T>;

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Holder<T> {
    v: T,
}

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Point {
    x: Option<u8>,
    y: Option<u8>,
}

fn binder<T: Bindable>(settings: impl FnOnce(BinderBuilder<T>) -> BinderBuilder<T>) -> Binder<T> {
    settings(Binder::builder()).build().unwrap()
}

fn strict(document: &Value) -> Values {
    Values::from_json(document.to_string()).unwrap().into_strict()
}

#[track_caller]
fn assert_verdicts<T: Bindable>(binder: &Binder<T>, taken: &[Value], refused: &[Value]) {
    let schema = validator(&json_schema(binder), true);
    for (documents, is_taken) in [(taken, true), (refused, false)] {
        for document in documents {
            let is_bound = !binder.construct(strict(document)).result().has_errors();
            assert_eq!((schema.is_valid(document), is_bound), (is_taken, is_taken), "{document}");
        }
    }
}

/// For a map at `v`, with a value of the wrong type under each key.
#[track_caller]
fn assert_keys<T: Bindable>(binder: &Binder<T>, wrong: &Value, ignored: &[&str], read: &[&str]) {
    let documents = |keys: &[&str]| Vec::from_iter(keys.iter().map(|&k| json!({"v": {k: wrong}})));
    assert_verdicts(binder, &documents(ignored), &documents(read));
}

#[derive(Bindable)]
struct Node {
    children: Vec<Self>,
}

/// Reads any text as a node with no children.
struct Childless;

impl Formatter<Node> for Childless {
    fn parse(&self, _: &str, _: &FormatContext<'_>) -> Result<Node, BoxError> {
        Ok(Node { children: Vec::new() })
    }

    fn print(&self, _: &Node, _: &FormatContext<'_>) -> String {
        "leaf".into()
    }
}

#[test]
fn a_recursive_type_may_have_a_converter() {
    let taken = json!({"children": ["leaf", {"children": ["leaf"]}]});
    let refused = json!({"children": [{"children": [{}]}]});
    assert_verdicts(&binder::<Node>(|it| it.convert::<Node>(Childless)), &[taken], &[refused]);
}

#[test]
fn an_own_schema_describes_a_list_of_itself_whole() {
    #[derive(Bindable)]
    struct Tree(Vec<Self>);

    #[derive(Bindable)]
    struct Forest {
        #[bind(schema = json!({"type": "array"}))]
        tree: Tree,
    }

    assert_eq!(schema_of::<Forest>()["properties"]["tree"], json!({"type": "array"}));
}

#[test]
fn each_spelling_of_a_reference_is_followed() {
    #[derive(Bindable)]
    #[bind(schema = json!({
        "$id": "urn:example:pair",
        "properties": {
            "anchor": {"$ref": "#flag"},
            "default": {"$ref": "#/$defs/Page%3CA%3E"},
            "id": {"$ref": "urn:example:pair#/$defs/Flag"},
        },
        "examples": [{"$ref": "#/text"}],
        "$defs": {"Flag": {"$anchor": "flag", "type": "boolean"}, "Page<A>": {"type": "boolean"}},
    }))]
    struct Flags(Value);

    #[derive(Bindable)]
    #[bind(schema = json!({"$ref": "#/$defs/Any", "$defs": {"Any": true}}))]
    struct Anything(Value);

    let schema = schema_of::<Flags>();
    assert_eq!(schema["examples"], json!([{"$ref": "#/text"}]));
    let schema = validator(&schema, true);
    for name in ["anchor", "default", "id"] {
        assert!(schema.is_valid(&json!({name: true})) && !schema.is_valid(&json!({name: 1})));
    }
    assert!(validator(&schema_of::<Anything>(), true).is_valid(&json!(1)));
}

/// A walk of every named key or row at every level would never end.
#[test]
fn nested_collections_are_walked_once() {
    let keys = (0..60).map(|key| format!("v[k{key}]"));
    let maps = binder::<Holder<Map<Map<Map<Map<Map<Map<u8>>>>>>>>(|it| it.deny(keys));
    assert_keys(&maps, &json!(1), &["k0", "k59"], &["k60"]);

    let lists = binder::<Holder<Vec<Vec<Vec<Vec<Vec<Vec<u8>>>>>>>>(|it| it.deny(["v[60]"]));
    assert_verdicts(&lists, &[json!({"v": [[[]]]})], &[json!({"v": [[1]]})]);
}

#[test]
fn a_key_may_be_denied_inside_an_allowed_pattern() {
    let scores = binder::<Holder<Map<u8>>>(|it| it.allow(["v", "v[a*]"]).deny(["v[*z]"]));
    assert_keys(&scores, &json!("x"), &["az", "aZ"], &["a", "ab"]);

    let scores =
        binder::<Holder<Option<Map<u8>>>>(|it| it.allow(["v[a*]"]).deny(["v[ab]", "v[*z]"]));
    assert_keys(&scores, &json!("x"), &["ab", "aB", "az", "b"], &["a", "abc"]);
}

#[test]
fn a_key_may_match_two_patterns() {
    let wrong_y = json!({"x": 1, "y": "wrong"});
    let denying = binder::<Holder<Map<Point>>>(|it| it.deny(["v[a*].x", "v[*b].y"]));
    assert_keys(&denying, &wrong_y, &["b"], &["c"]);
    assert_keys(&denying, &json!({"x": "wrong", "y": "wrong"}), &["ab", "a-b"], &["a", "b"]);

    let allowing = binder::<Holder<Map<Point>>>(|it| it.allow(["v[a*].x", "v[*b].y"]));
    assert_keys(&allowing, &wrong_y, &["a"], &["ab", "b"]);
    assert_keys(&allowing, &json!({"x": "wrong", "y": 1}), &["b"], &["ab", "a"]);
}

#[derive(Bindable, PartialEq, Eq, PartialOrd, Ord)]
enum Color {
    #[bind(alias = "Crimson")]
    Red,
    Blue,
}

#[test]
fn a_pattern_covers_a_key_however_it_is_spelled() {
    let wrong = &json!("x");
    let colors = binder::<Holder<BTreeMap<Color, u8>>>(|it| it.deny(["v[Red]"]));
    assert_keys(&colors, wrong, &["Red", "Crimson"], &["Blue"]);
    assert_keys(
        &binder::<Holder<BTreeMap<u8, u8>>>(|it| it.deny(["v[01]"])),
        wrong,
        &["1"],
        &["2"],
    );
    assert_keys(&binder::<Holder<Map<u8>>>(|it| it.deny(["v['*']"])), wrong, &["*"], &["a"]);
    assert_keys(&binder::<Holder<Map<u8>>>(|it| it.deny(["v*pin*"])), wrong, &["a pin"], &["a"]);
}

#[test]
fn required_keys_and_rows() {
    let colors = binder::<Holder<BTreeMap<Color, u8>>>(|it| it.require(["v[Red]"]));
    assert_verdicts(&colors, &[json!({"v": {"Crimson": 1}})], &[json!({"v": {"Blue": 1}})]);

    let scores = binder::<Holder<Map<u8>>>(|it| it.require(["v[*]", "v[a]"]));
    assert_verdicts(&scores, &[json!({"v": {"a": 1}})], &[json!({"v": {"b": 1}})]);

    let rows = binder::<Holder<Vec<u8>>>(|it| it.require(["v[70]"]));
    assert_verdicts(&rows, &[json!({"v": vec![1; 71]})], &[json!({"v": vec![1; 70]})]);
}

#[derive(Bindable)]
struct Flat<T> {
    id: Option<u8>,
    #[bind(flatten)]
    rest: T,
}

#[test]
fn a_flattened_field_is_required_only_by_its_own_names() {
    let by_id = binder::<Flat<Option<Holder<u8>>>>(|it| it.require(["id"]));
    assert_verdicts(&by_id, &[json!({"id": 1})], &[json!({"v": 1})]);

    let as_a_whole = binder::<Holder<Flat<Option<Holder<u8>>>>>(|it| it.require(["v"]));
    assert_verdicts(&as_a_whole, &[json!({"v": {"id": 1}})], &[json!({"v": {}})]);

    #[derive(Bindable)]
    struct Marked {
        #[bind(flatten, required)]
        point: Point,
    }

    assert_verdicts(&Binder::<Marked>::new(), &[json!({"y": 1})], &[json!({"z": 1})]);
}

#[test]
fn a_required_variant_is_listed_once() {
    #[derive(Bindable)]
    enum Figure {
        Dot(Point),
        Empty,
    }

    let figure = binder::<Flat<Figure>>(|it| it.require(["Dot.x"]));
    let schema = validator(&merge_patch_schema(&figure), true);
    assert!(schema.is_valid(&json!({"Dot": {"x": 1}})) && !schema.is_valid(&json!({"Dot": {}})));
}

#[test]
fn a_closed_object_refuses_a_read_only_field_wherever_it_is() {
    #[derive(Bindable)]
    #[bind(tag = "type")]
    enum Event {
        Paid {
            #[bind(read_only)]
            at: Option<u8>,
        },
    }

    let (taken, lower) = ([json!({"type": "Paid"})], json!({"type": "Paid", "at": 1}));
    assert_verdicts(&binder::<Flat<Event>>(|it| it.ignore_unknown(false)), &taken, &[lower]);
    let any_case = binder::<Event>(|it| it.ignore_unknown(false).ignore_case(true));
    assert_verdicts(&any_case, &taken, &[json!({"type": "Paid", "AT": 1})]);
}

#[test]
fn a_closed_object_lets_the_alias_of_a_denied_field_through() {
    #[derive(Bindable)]
    struct User {
        #[bind(alias = "root")]
        admin: bool,
    }

    let user = binder::<User>(|it| it.deny(["admin"]).ignore_unknown(false));
    assert_verdicts(&user, &[json!({"root": 1})], &[json!({"other": 1})]);
}

#[test]
fn a_number_may_be_a_text_that_cleans_to_a_blank() {
    #[derive(Bindable)]
    struct Search {
        #[bind(clean = defined)]
        page: Option<u8>,
        #[bind(clean = defined, default = 20)]
        size: u8,
    }

    fn defined(text: &str) -> String {
        text.replace("undefined", "")
    }

    let taken = json!({"page": "undefined", "size": "undefined"});
    assert_verdicts(&Binder::<Search>::new(), &[taken], &[json!({"page": 256})]);
}

#[test]
fn a_length_does_not_count_denied_entries() {
    #[derive(Bindable)]
    struct Scores {
        #[check(length(max = 1))]
        v: Map<u8>,
    }

    let scores = binder::<Scores>(|it| it.deny(["v[b]"]));
    assert_verdicts(&scores, &[json!({"v": {"a": 1, "b": 1}})], &[]);
    let description = &json_schema(&scores)["properties"]["v"]["description"];
    assert_eq!(description, "Must have at most 1 entries.");
}

#[test]
fn a_key_is_described_though_it_is_not_allowed() {
    #[derive(Bindable)]
    struct Row {
        #[bind(key)]
        id: Option<u8>,
        name: String,
    }

    let schema = merge_patch_schema(&binder::<Holder<Vec<Row>>>(|it| it.allow(["v[*].name"])));
    let id = &schema["$defs"]["RowPatch"]["properties"]["id"];
    assert_eq!(id["description"], "Must be the key that is stored.");
}

#[test]
fn a_patch_says_that_nothing_may_grow() {
    let schema = merge_patch_schema(&binder::<Holder<Map<u8>>>(|it| it.auto_grow(false)));
    let entry = &schema["properties"]["v"]["additionalProperties"];
    assert_eq!(entry["description"], "There must be one already.");
}

#[test]
fn nested_options_have_one_null() {
    let expected = json!({"anyOf": [{"$ref": "#/$defs/Point"}, {"type": "null"}]});
    assert_eq!(schema_of::<Holder<Option<Option<Point>>>>()["properties"]["v"], expected);
}

#[test]
fn a_denied_field_does_not_hide_that_a_struct_takes_no_null() {
    fn is_refused<T: Bindable + Clone + PartialEq>(
        stored: &T,
        denied: &str,
        patch: &Value,
    ) -> bool {
        let mut patched = stored.clone();
        let outcome = binder::<T>(|it| it.deny([denied])).apply(&mut patched, strict(patch));
        assert!(patched == *stored, "{patch} changed a denied field");
        outcome.is_err()
    }

    let (point, null_v) = (Point { x: Some(1), y: Some(2) }, json!({"v": null}));
    assert!(is_refused(&point, "x", &Value::Null));
    assert!(is_refused(&Holder { v: point.clone() }, "v.x", &null_v));
    // These would clear what is denied, and so are suppressed.
    assert!(!is_refused(&Some(point.clone()), "x", &Value::Null));
    assert!(!is_refused(&Holder { v: Box::new(Some(point.clone())) }, "v.x", &null_v));
    assert!(!is_refused(&Map::from([("v".into(), point)]), "[v].x", &null_v));
}
