//! Schemas written out from JSON Schema 2020-12 and `docs/schemas.md`.
#![expect(dead_code, reason = "the types are only described")]

use std::collections::{BTreeMap, BTreeSet};
use std::net::{IpAddr, Ipv4Addr};
use std::num::{NonZeroI8, NonZeroU16};

use binder_core::{Bindable, Binder, BoxError, Scalar, Shape};
use binder_schema::{json_schema, merge_patch_schema};
use secrecy::SecretString;
use serde_json::{Value, json};

use crate::agreement::validator;

pub(crate) fn schema_of<T: Bindable>() -> Value {
    let schema = json_schema(&Binder::<T>::new());
    validator(&schema, true);
    schema
}

/// Without what only a whole document has.
fn keywords_of<T: Bindable>() -> Value {
    let mut schema = schema_of::<T>();
    schema.as_object_mut().unwrap().retain(|it, _| it != "$schema" && it != "title");
    schema
}

fn names(object: &Value) -> Vec<&str> {
    let names: BTreeSet<_> = object.as_object().unwrap().keys().map(String::as_str).collect();
    names.into_iter().collect()
}

#[test]
fn doc_comments_and_labels() {
    /// A parcel.
    ///
    /// It is sent by post.
    #[derive(Bindable)]
    struct Parcel {
        /// Shown on the label.
        #[bind(label = "Full name")]
        #[check(alphanumeric)]
        name: String,
        /// Of the box.
        size: Size,
    }

    /// How large.
    #[derive(Bindable)]
    enum Size {
        /// Fits a letterbox.
        Small,
        #[bind(label = "Extra large")]
        Xl,
    }

    let expected = json!({
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": "Parcel",
        "description": "A parcel.\n\nIt is sent by post.",
        "type": "object",
        "properties": {
            "name": {
                "type": "string",
                "title": "Full name",
                "description": "Shown on the label.\n\nMust have only letters and digits.",
            },
            "size": {"$ref": "#/$defs/Size", "description": "Of the box."},
        },
        "required": ["name", "size"],
        "$defs": {"Size": {
            "type": "string",
            "enum": ["Small", "Xl"],
            "description": "How large.\n\n- `Small`: Fits a letterbox.\n- `Xl`: Extra large",
        }},
    });
    assert_eq!(schema_of::<Parcel>(), expected);
}

#[test]
fn defaults() {
    #[derive(Bindable)]
    struct Search {
        #[bind(default = 20)]
        size: u8,
        #[bind(default = "name")]
        order: String,
        #[bind(default = vec![true])]
        flags: Vec<bool>,
        #[bind(default)]
        #[check(not_blank)]
        query: String,
    }

    let schema = schema_of::<Search>();
    let defaults =
        ["size", "order", "flags", "query"].map(|it| schema["properties"][it].get("default"));
    assert_eq!(defaults, [Some(&json!(20)), Some(&json!("name")), Some(&json!([true])), None]);
    assert_eq!(schema["required"], json!(["query"]));
    assert!(!merge_patch_schema(&Binder::<Search>::new()).to_string().contains("default"));
}

#[test]
fn no_default_of_a_secret_shows() {
    #[derive(Bindable)]
    struct Login {
        #[bind(default = "hunter2")]
        password: String,
    }

    #[derive(Bindable)]
    struct Token(#[bind(secret)] String);

    #[derive(Bindable)]
    struct Settings {
        #[bind(secret, default = "hunter2")]
        marked: String,
        #[bind(default = "hunter2")]
        typed: SecretString,
        #[bind(default = Token("hunter2".into()))]
        newtype: Token,
        #[bind(default = vec![Token("hunter2".into())])]
        list: Vec<Token>,
        #[bind(default = Some("hunter2".into()))]
        option: Option<SecretString>,
        #[bind(secret)]
        nested: Login,
        #[bind(secret)]
        rows: BTreeMap<String, Vec<Login>>,
    }

    let schema = schema_of::<Settings>();
    assert!(!schema.to_string().contains("hunter2"), "{schema}");
    let password = json!({"type": "string", "format": "password", "writeOnly": true});
    for name in ["marked", "typed", "newtype"] {
        assert_eq!(schema["properties"][name], password, "{name}");
    }
    assert_eq!(schema["properties"]["nested"]["writeOnly"], true);
    assert_eq!(schema_of::<Login>()["properties"]["password"]["default"], "hunter2");
}

#[test]
fn fields_that_input_cannot_set() {
    #[derive(Bindable)]
    struct User {
        #[bind(read_only)]
        id: Option<u8>,
        #[bind(skip)]
        cache: u8,
        admin: bool,
        active: bool,
    }

    let schema = json_schema(&Binder::<User>::builder().deny(["admin"]).build().unwrap());
    let properties = json!({"id": {"readOnly": true}, "active": {"type": "boolean"}});
    assert_eq!((&schema["properties"], &schema["required"]), (&properties, &json!(["active"])));
    assert!(!["admin", "cache"].iter().any(|name| schema.to_string().contains(name)));
}

#[test]
fn formats() {
    let string = |format| json!({"type": "string", "format": format});
    assert_eq!(keywords_of::<jiff::civil::Date>(), string("date"));
    assert_eq!(keywords_of::<time::Date>(), string("date"));
    assert_eq!(keywords_of::<jiff::Timestamp>(), string("date-time"));
    assert_eq!(keywords_of::<chrono::DateTime<chrono::Utc>>(), string("date-time"));
    assert_eq!(keywords_of::<uuid::Uuid>(), string("uuid"));
    assert_eq!(keywords_of::<Ipv4Addr>(), string("ipv4"));
    assert_eq!(keywords_of::<IpAddr>()["anyOf"], json!([{"format": "ipv4"}, {"format": "ipv6"}]));
    assert_eq!(keywords_of::<url::Url>()["format"], "uri");
    // JSON Schema's `time` and `date-time` need an offset, which these refuse.
    assert_eq!(keywords_of::<chrono::NaiveTime>()["format"], "time-local");
    assert_eq!(keywords_of::<chrono::NaiveDateTime>()["format"], "date-time-local");
}

#[test]
fn integer_bounds() {
    let int32 =
        |min, max| json!({"type": "integer", "format": "int32", "minimum": min, "maximum": max});
    assert_eq!(keywords_of::<i8>(), int32(-128, 127));
    assert_eq!(keywords_of::<NonZeroU16>(), int32(1, 65535));
    assert_eq!(keywords_of::<NonZeroI8>()["not"], json!({"const": 0}));
    assert_eq!(keywords_of::<u32>()["format"], "int64");
    assert_eq!(keywords_of::<i64>()["minimum"], i64::MIN);
    assert_eq!(keywords_of::<u64>(), json!({"type": "integer", "minimum": 0, "maximum": u64::MAX}));
    assert_eq!(
        keywords_of::<u128>(),
        json!({"type": "integer", "minimum": 0, "description": "Must fit in 128 bits."})
    );
}

#[test]
fn constants_are_bounds() {
    const MOST: usize = 8;
    const RATE: f64 = 0.25;

    #[derive(Bindable)]
    struct Loan {
        #[check(length(min = 1, max = MOST * 2))]
        name: String,
        #[check(range(exclusive_min = 0, max = RATE))]
        rate: f64,
        #[check(range(min = self.rate))]
        limit: f64,
    }

    let expected = json!({
        "name": {"type": "string", "minLength": 1, "maxLength": 16},
        "rate": {"type": "number", "format": "double", "exclusiveMinimum": 0, "maximum": 0.25},
        "limit": {"type": "number", "format": "double", "description": "Must be at least the field `rate`."},
    });
    assert_eq!(schema_of::<Loan>()["properties"], expected);
}

mod billing {
    #[derive(binder_core::Bindable)]
    pub(super) struct Address {
        iban: String,
    }
}

#[derive(Bindable)]
struct Address {
    city: String,
    verified: Option<bool>,
}

#[test]
fn types_of_one_name_never_share_a_definition() {
    #[derive(Bindable)]
    struct Page<T> {
        rows: Vec<T>,
    }

    #[derive(Bindable)]
    struct All {
        homes: Page<Address>,
        flags: Page<bool>,
        bills: Page<billing::Address>,
        again: Page<bool>,
    }

    let schema = schema_of::<All>();
    let defs = &schema["$defs"];
    assert_eq!(
        names(defs),
        ["Address", "Address_2", "Page_Address", "Page_Address_2", "Page_bool"]
    );
    assert_eq!(schema["properties"]["bills"], json!({"$ref": "#/$defs/Page_Address_2"}));
    assert_eq!(defs["Page_Address_2"]["properties"]["rows"]["items"]["$ref"], "#/$defs/Address_2");
    assert_eq!(names(&defs["Address_2"]["properties"]), ["iban"]);
}

#[test]
fn a_type_has_a_definition_for_each_policy() {
    #[derive(Bindable)]
    struct Person {
        home: Address,
        work: Address,
        post: Box<Address>,
    }

    let schema = json_schema(&Binder::<Person>::builder().deny(["work.verified"]).build().unwrap());
    let expected = json!({
        "home": {"$ref": "#/$defs/Address"},
        "work": {"$ref": "#/$defs/Address_2"},
        "post": {"$ref": "#/$defs/Address"},
    });
    assert_eq!(schema["properties"], expected);
    assert_eq!(names(&schema["$defs"]["Address"]["properties"]), ["city", "verified"]);
    assert_eq!(names(&schema["$defs"]["Address_2"]["properties"]), ["city"]);
}

#[test]
fn a_patch_requires_nothing_and_clears_with_null() {
    #[derive(Bindable)]
    struct Post {
        title: String,
        flags: BTreeMap<String, bool>,
        replies: Vec<Self>,
    }

    let schema = merge_patch_schema(&Binder::<Post>::new());
    let expected = json!({
        "title": {"type": "string"},
        "flags": {"type": ["object", "null"], "additionalProperties": {"type": ["boolean", "null"]}},
        "replies": {"type": ["array", "null"], "items": {"$ref": "#/$defs/Post"}},
    });
    assert_eq!((&schema["properties"], schema.get("required")), (&expected, None));
    // An array replaces, so its rows are new.
    assert_eq!(schema["$defs"]["Post"]["required"], json!(["title", "flags", "replies"]));
    assert_eq!(schema_of::<Post>()["properties"]["replies"]["items"], json!({"$ref": "#"}));
}

struct Percent(u8);

impl Scalar for Percent {
    fn parse(text: &str) -> Result<Self, BoxError> {
        Ok(Self(text.strip_suffix('%').ok_or("no percent sign")?.parse()?))
    }

    fn print(&self) -> String {
        format!("{}%", self.0)
    }
}

impl Bindable for Percent {
    const SHAPE: &'static Shape = &Shape::scalar::<Self>("Percent")
        .with_schema(|| r#"{"type": "string", "pattern": "^[0-9]{1,2}%$"}"#.into());
}

#[test]
fn own_schemas() {
    #[derive(Bindable)]
    #[bind(schema = r#"{"type": "string", "format": "hostname"}"#)]
    struct Host(#[check(length(max = 253))] String);

    #[derive(Bindable)]
    struct Server {
        host: Host,
        /// When it is off.
        #[bind(from_str, schema = json!({"enum": ["Sat", "Sun"]}))]
        #[check(length(max = 2))]
        days: Vec<Option<chrono::Weekday>>,
        load: Option<Percent>,
    }

    let expected = json!({
        "host": {"type": "string", "format": "hostname", "maxLength": 253},
        "days": {
            "type": "array",
            "items": {"enum": ["Sat", "Sun", null]},
            "maxItems": 2,
            "description": "When it is off.",
        },
        "load": {"type": ["string", "null"], "pattern": "^[0-9]{1,2}%$"},
    });
    assert_eq!(schema_of::<Server>()["properties"], expected);
}

#[test]
fn the_references_of_an_own_schema_keep_their_meaning() {
    #[derive(Bindable)]
    struct Drawing {
        #[bind(schema = json!({
            "$id": "urn:example:tree",
            "type": "object",
            "properties": {
                "at": {"$ref": "#/$defs/Address"},
                "to": {"$ref": "#/properties/at"},
                "next": {"$ref": "#"},
            },
            "$defs": {"Address": {"type": "integer"}},
        }))]
        tree: Value,
        address: Option<Address>,
    }

    let schema = validator(&schema_of::<Drawing>(), true);
    let tree = json!({"at": 1, "to": 2, "next": {"next": {"at": 3}}});
    assert!(schema.is_valid(&json!({"tree": tree, "address": {"city": "a"}})));
    for tree in [json!({"at": {"city": "a"}}), json!({"to": "a"}), json!({"next": {"at": "a"}})] {
        assert!(!schema.is_valid(&json!({"tree": tree})), "{tree}");
    }
}

#[test]
#[should_panic(expected = "is no JSON Schema: string")]
fn an_own_schema_must_be_json() {
    #[derive(Bindable)]
    #[bind(schema = "string")]
    struct Name(String);

    schema_of::<Name>();
}

/// Each type holds the next twice, so that a walk along every path would never end.
macro_rules! doubling {
    ($last:ident) => {
        #[derive(Bindable)]
        struct $last {
            id: Option<u8>,
        }
    };
    ($named:ident $tuple:ident $next:ident $($rest:ident)*) => {
        #[derive(Bindable)]
        struct $named {
            id: Option<u8>,
            left: Vec<$tuple>,
            right: Option<Box<$tuple>>,
        }

        #[derive(Bindable)]
        struct $tuple(Vec<$next>, Vec<$next>);

        doubling!($next $($rest)*);
    };
}

doubling!(A B C D E F G H I J K L M N O P Q R S T U V W X Y Z Aa Ab Ac Ad Ae Af Ag Ah Ai Aj Ak);

/// Each type holds every other.
macro_rules! dense {
    ($all:tt) => { dense!($all $all); };
    ([$($field:ident $name:ident)*] $all:tt) => { $(dense!($name $all);)* };
    ($name:ident [$($field:ident $held:ident)*]) => {
        #[derive(Bindable)]
        struct $name {
            id: Option<u8>,
            $($field: Vec<$held>,)*
        }
    };
}

dense!([a Da b Db c Dc d Dd e De f Df g Dg h Dh i Di j Dj k Dk l Dl]);

#[test]
fn a_densely_linked_model_has_few_definitions() {
    let binder = Binder::<Da>::builder().deny(["*.l[*].id"]).build().unwrap();
    // Policy tells at most two places apart for each type.
    let count = names(&json_schema(&binder)["$defs"]).len();
    assert!((12..=2 * 12).contains(&count), "{count}");
    assert_eq!(names(&schema_of::<Da>()["$defs"]).len(), 11);
}

#[test]
fn a_deeply_shared_model_has_one_definition_for_each_type() {
    let plain = json_schema(&Binder::<A>::new());
    assert_eq!(names(&plain["$defs"]).len(), 36);

    let binder = Binder::<A>::builder().deny(["*.id"]).build().unwrap();
    assert_eq!(names(&json_schema(&binder)["$defs"]).len(), 36);
    assert!(names(&merge_patch_schema(&binder)["$defs"]).len() <= 2 * 36);
}
