//! The `#[bind]` attributes that have no behaviour rule of their own.

use std::collections::BTreeMap;
use std::error::Error;
use std::fmt;
use std::str::FromStr;

use binder_core::{Bindable, Binder, Converters, Source};

use crate::model::{Address, address};
use crate::support::{Editor, form, json, made, making, mismatches, notes, pairs, reads, texts};

#[test]
fn rename_all_has_serdes_spellings() {
    macro_rules! check {
        ($($case:literal => $field:literal, $variant:literal;)*) => {$({
            #[derive(Bindable)]
            #[bind(rename_all = $case)]
            struct Named {
                first_name: Choice,
            }

            #[derive(Bindable, Debug, PartialEq)]
            #[bind(rename_all = $case)]
            enum Choice {
                NotSure,
            }

            assert_eq!(made::<Named>([($field, $variant)].into()).first_name, Choice::NotSure);
        })*};
    }
    check! {
        "lowercase" => "first_name", "notsure";
        "UPPERCASE" => "FIRST_NAME", "NOTSURE";
        "PascalCase" => "FirstName", "NotSure";
        "camelCase" => "firstName", "notSure";
        "snake_case" => "first_name", "not_sure";
        "SCREAMING_SNAKE_CASE" => "FIRST_NAME", "NOT_SURE";
        "kebab-case" => "first-name", "not-sure";
        "SCREAMING-KEBAB-CASE" => "FIRST-NAME", "NOT-SURE";
    }
}

#[test]
fn rename_alias_and_label() {
    #[derive(Bindable)]
    #[bind(rename_all = "UPPERCASE")]
    struct Search {
        #[bind(rename = "n", alias = "size", alias = "per page", label = "Page size")]
        limit: u8,
    }

    for name in ["n", "size", "per page"] {
        assert_eq!(made::<Search>([(name, 5)].into()).limit, 5);
    }
    let bound = Binder::<Search>::new().construct(form("limit=5&LIMIT=5"));
    assert_eq!(notes(bound.result()), ["n: required"]);
    assert_eq!(bound.result().field_error("size").unwrap().message(), "Page size is required");
}

#[test]
fn skip_read_only_and_defaults() {
    #[derive(Clone, Debug, PartialEq)]
    struct Handle(u8);

    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Record {
        #[bind(skip, default = Handle(1))]
        handle: Handle,
        #[bind(read_only, default = 2)]
        revision: u8,
        #[bind(read_only)]
        history: Vec<u8>,
        #[bind(default)]
        count: u8,
        #[bind(default = "none")]
        note: String,
        #[bind(default = vec![1, 2])]
        sizes: Vec<u8>,
    }

    let body = "handle=9&revision=9&history[0]=9";
    let record: Record = made(form(body));
    let (note, sizes) = ("none".into(), vec![1, 2]);
    assert_eq!(
        record,
        Record { handle: Handle(1), revision: 2, history: vec![], count: 0, note, sizes }
    );
    Editor::new(record).with(|binder| binder.ignore_unknown(false)).refuses(
        form(body),
        &["handle: unknownField", "revision: unknownField", "history[0]: unknownField"],
    );
}

#[test]
fn transparent_binds_as_the_one_field() {
    #[derive(Bindable, Debug, PartialEq)]
    #[bind(transparent)]
    struct Name {
        #[bind(trim)]
        text: String,
        #[bind(skip)]
        checked: bool,
    }

    reads(&[(" Ada ", Name { text: "Ada".into(), checked: false })]);
}

#[test]
fn from_str_reads_one_text_and_keeps_the_error() {
    #[derive(Bindable, Debug, PartialEq)]
    #[bind(from_str)]
    struct Size {
        width: u8,
        height: u8,
    }

    impl FromStr for Size {
        type Err = &'static str;

        fn from_str(text: &str) -> Result<Self, Self::Err> {
            let (width, height) = text.split_once('x').ok_or("no x")?;
            let side = |text: &str| text.parse().map_err(|_| "not a number");
            Ok(Self { width: side(width)?, height: side(height)? })
        }
    }

    impl fmt::Display for Size {
        fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            write!(f, "{}x{}", self.width, self.height)
        }
    }

    reads(&[(" 3x4 ", Size { width: 3, height: 4 })]);
    mismatches::<Size>(&["3", "ax4"]);
    let error = Converters::new().convert::<Size>("3").unwrap_err();
    assert_eq!(error.result().field_errors().next().unwrap().source().unwrap().to_string(), "no x");
}

#[test]
fn with_converts_a_foreign_type_also_inside_options_and_lists() {
    mod hex {
        pub(super) fn parse(text: &str) -> Result<u32, std::num::ParseIntError> {
            u32::from_str_radix(text, 16)
        }

        pub(super) fn print(number: &u32) -> String {
            format!("{number:x}")
        }
    }

    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Theme {
        #[bind(with = hex)]
        main: u32,
        #[bind(with = hex)]
        accent: Option<u32>,
        #[bind(with = hex, split = ' ')]
        others: Vec<u32>,
        #[bind(with = switch)]
        order: std::cmp::Ordering,
    }

    mod switch {
        use std::cmp::Ordering;

        pub(super) fn parse(text: &str) -> Result<Ordering, std::num::ParseIntError> {
            Ok(text.parse::<i8>()?.cmp(&0))
        }

        pub(super) fn print(order: &Ordering) -> String {
            (*order as i8).to_string()
        }
    }

    let theme: Theme = made(form("main=ff&accent=&others=10+a&order=-5"));
    assert_eq!(theme, Theme { main: 255, accent: None, others: vec![16, 10], order: (-1).cmp(&0) });
    assert_eq!(Binder::new().get_text(&theme, "others").unwrap().as_deref(), Some("10 a"));
    let editor = Editor::new(theme);
    editor.ignores(form("main=FF&order=-1"));
    editor.refuses(form("accent=z&main="), &["accent: typeMismatch", "main: required"]);
}

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Stack {
    #[bind(set = Self::set_plates)]
    plates: Vec<u8>,
    #[bind(read_only)]
    height: usize,
}

impl Stack {
    fn set_plates(&mut self, plates: Vec<u8>) -> Result<(), &'static str> {
        if !plates.is_sorted() {
            return Err("out of order");
        }
        (self.height, self.plates) = (plates.len(), plates);
        Ok(())
    }
}

#[test]
fn a_setter_sees_every_write_at_or_below_its_field() {
    let stack: Stack = made(form("plates=1&plates=2"));
    assert_eq!(stack, Stack { plates: vec![1, 2], height: 2 });
    let editor = Editor::new(stack);
    editor.binds(form("plates[2]=3"), |s| *s = Stack { plates: vec![1, 2, 3], height: 3 });
    editor.binds(form("_plates=on"), |s| *s = Stack { plates: vec![], height: 0 });
}

#[test]
fn a_setter_may_refuse() {
    assert_eq!(making::<Stack>(form("plates=2&plates=1")), ["plates: methodInvocation"]);
    let editor = Editor::new(Stack { plates: vec![1, 2], height: 2 });
    let result = editor.refuses(form("plates[0]=3"), &["plates: methodInvocation"]);
    assert!(result.field_error("plates").unwrap().message().contains("out of order"));
    editor.refuses(form("plates=x"), &["plates: typeMismatch"]);
}

#[test]
fn split_and_trim() {
    #[derive(Bindable)]
    struct Post {
        #[bind(split = '|')]
        tags: Vec<String>,
        #[bind(split = 'x')]
        size: Option<(u8, u8)>,
        #[bind(trim)]
        title: String,
        #[bind(trim)]
        authors: Vec<String>,
        body: String,
    }

    let binder = Binder::<Post>::builder().split_lists(',').build().unwrap();
    let input = pairs("tags=a,b|c&size=3x4&title= t &authors= x &authors=y&body= b ");
    let post = binder.construct(input).into_result().unwrap();
    assert_eq!((post.tags, post.size), (texts(&["a,b", "c"]), Some((3, 4))));
    assert_eq!((&*post.title, post.authors, &*post.body), ("t", texts(&["x", "y"]), " b "));
}

#[test]
fn a_flag_is_true_by_being_present() {
    #[derive(Bindable)]
    struct Query {
        #[bind(flag)]
        debug: bool,
    }

    for (input, expected) in [
        (form("debug"), true),
        (form("debug="), true),
        (form("debug=anything"), true),
        (form("_debug=on&debug"), true),
        (form(""), false),
        (form("_debug=on"), false),
        (form("debug=false"), false),
        (json(r#"{"debug": false}"#), false),
    ] {
        assert_eq!(made::<Query>(input).debug, expected);
    }
}

#[test]
fn from_pins_a_field_to_one_source() {
    #[derive(Bindable, Clone, Debug, Default, PartialEq)]
    struct Request {
        #[bind(from = "path")]
        id: u8,
        #[bind(from = "header")]
        agent: String,
        #[bind(from = "query")]
        page: u8,
        #[bind(from = "body")]
        text: String,
        free: u8,
    }

    let sent = |source| form("id=1&agent=a&page=2&text=t&free=3").with_source(source);
    let editor = Editor::new(Request::default());
    editor.binds(sent(Source::Header), |r| r.agent = "a".into());
    editor.partly_binds(
        sent(Source::Body),
        |r| (r.text, r.free) = ("t".into(), 3),
        &["agent: suppressed", "id: suppressed", "page: suppressed"],
    );
    let path = pairs("id=7").with_source(Source::Path);
    let input = path.overlay(form("id=1&page=2").with_source(Source::Query));
    editor.partly_binds(input, |r| (r.id, r.page) = (7, 2), &["id: suppressed"]);
}

#[derive(Bindable, Debug, PartialEq)]
struct Listing {
    #[bind(flatten)]
    paging: Paging,
    #[bind(flatten)]
    near: Option<Address>,
    #[bind(flatten)]
    rest: BTreeMap<String, u8>,
}

#[derive(Bindable, Debug, PartialEq)]
struct Paging {
    page: u8,
    sort: Vec<String>,
}

#[test]
fn flatten_keeps_types_and_a_map_takes_the_other_names() {
    let listing: Listing = made(form("x=7&sort=a&city=Oslo&page=2&sort=b&_verified=on"));
    let paging = Paging { page: 2, sort: texts(&["a", "b"]) };
    let rest = [("x".into(), 7)].into();
    assert_eq!(listing, Listing { paging, near: Some(address("Oslo")), rest });
    assert_eq!(made::<Listing>(form("page=1&city=&zip=")).near, None);
}

#[test]
fn flatten_keeps_error_paths() {
    let faults = making::<Vec<Listing>>(json(r#"[{"zip": "z", "x": "y"}]"#));
    let expected = [
        "[0].zip: typeMismatch",
        "[0].city: required",
        "[0].x: typeMismatch",
        "[0].page: required",
    ];
    assert_eq!(faults, expected);
}

#[test]
fn the_path_in_an_error_of_a_flattened_map_binds_back() {
    assert_eq!(making::<Listing>(form("page=1&['a.b']=x")), ["[a.b]: typeMismatch"]);
    assert_eq!(made::<Listing>(form("page=1&[a.b]=2")).rest, [("a.b".into(), 2)].into());
}

#[test]
fn crate_and_bound() {
    mod facade {
        pub(super) use binder_core as binding;
    }

    trait Storage {
        type Of<T>;
    }

    impl Storage for () {
        type Of<T> = Vec<T>;
    }

    #[derive(Bindable)]
    #[bind(crate = facade::binding, bound = "S::Of<u8>: Bindable")]
    struct Bytes<S: Storage> {
        bytes: S::Of<u8>,
    }

    assert_eq!(made::<Bytes<()>>(form("bytes=1&bytes=2")).bytes, [1, 2]);
}
