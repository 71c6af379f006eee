//! `#[bind(clean = ...)]`.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;

use binder_core::{Bindable, Binder, formatter};
use binder_tests::faults;
use jiff::civil::{Date, date};

use crate::support::{form, json, pairs};

/// Makes full-width characters ASCII and letters small, and drops a script's `undefined`.
fn tidy(text: &str) -> String {
    let narrow = |c| match c {
        '！'..='～' => char::from((u32::from(c) - 0xfee0) as u8),
        _ => c,
    };
    match text {
        "undefined" => String::new(),
        _ => text.chars().map(narrow).collect::<String>().to_lowercase(),
    }
}

fn bracket(text: &str) -> String {
    format!("<{text}>")
}

#[derive(Bindable, Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Tidy(#[bind(clean = tidy)] String);

#[derive(Bindable, Clone, Debug, PartialEq)]
#[bind(rename_all = "lowercase")]
enum Size {
    Small,
    Large,
}

/// What a field `v` with these attributes is made from the input.
macro_rules! made {
    ($(#[$attr:meta])* $type:ty, $input:expr) => {{
        #[derive(Bindable)]
        struct Form {
            $(#[$attr])*
            v: $type,
        }
        Binder::<Form>::new().construct($input).into_result().unwrap().v
    }};
}

#[test]
fn it_reaches_the_text_inside_every_container() {
    #[derive(Bindable, Debug, PartialEq)]
    struct Name(String);
    #[derive(Bindable, Debug, PartialEq)]
    struct Form {
        #[bind(clean = tidy)]
        text: String,
        #[bind(clean = tidy)]
        name: Option<Box<Name>>,
        #[bind(clean = tidy)]
        size: Size,
        #[bind(clean = tidy)]
        list: Vec<u8>,
        #[bind(clean = tidy)]
        set: BTreeSet<String>,
        #[bind(clean = tidy)]
        map: BTreeMap<String, Vec<String>>,
        #[bind(clean = tidy)]
        pair: (u8, String),
        own: Tidy,
        plain: String,
    }
    let expected = Form {
        text: "a".into(),
        name: Some(Box::new(Name("b".into()))),
        size: Size::Large,
        list: vec![1, 2],
        set: ["c".into()].into(),
        map: [("K".into(), vec!["d".into()])].into(),
        pair: (3, "e".into()),
        own: Tidy("f".into()),
        plain: "G".into(),
    };
    let repeated = "text=A&name=B&size=LARGE&list=１&list=２&set=C&set=c&map[K]=D&pair=３&pair=E\
                    &own=F&plain=G";
    let indexed = "plain=G&own=F&pair[1]=E&pair[0]=３&map[K][0]=D&set[0]=C&list[0]=１&list[1]=２\
                   &size=LARGE&name=B&!text=A";
    let document = r#"{"text": "A", "name": "B", "size": "LARGE", "list": ["１", 2], "set": ["C"],
        "map": {"K": ["D"]}, "pair": ["３", "E"], "own": "F", "plain": "G"}"#;
    for input in [form(repeated), form(indexed), json(document), pairs(repeated)] {
        assert_eq!(Binder::<Form>::new().construct(input).into_result().unwrap(), expected);
    }
}

#[test]
fn it_comes_after_split_and_trim_and_before_every_conversion() {
    mod hex {
        pub(super) fn parse(text: &str) -> Result<u8, std::num::ParseIntError> {
            u8::from_str_radix(text, 16)
        }
        pub(super) fn print(value: &u8) -> String {
            format!("{value:x}")
        }
    }
    fn unquote(text: &str) -> String {
        text.replace('"', "")
    }
    assert_eq!(
        made!(#[bind(clean = bracket, split = ',')] Vec<String>, form("v=a,+b")),
        ["<a>", "<b>"]
    );
    assert_eq!(made!(#[bind(clean = bracket, split = ',')] Vec<String>, form("v=+a")), ["<a>"]);
    assert_eq!(
        made!(#[bind(clean = bracket, split = ',')] Vec<String>, form("v=a,b&v=c")),
        ["<a,b>", "<c>"]
    );
    assert_eq!(
        made!(
            #[bind(clean = tidy, split = ',')]
            (u8, u8),
            form("v=１,２")
        ),
        (1, 2)
    );
    assert_eq!(
        made!(
            #[bind(clean = bracket)]
            String,
            form("v=+a")
        ),
        "< a>"
    );
    assert_eq!(
        made!(
            #[bind(clean = bracket, trim)]
            String,
            form("v=+a")
        ),
        "<a>"
    );
    assert_eq!(
        made!(
            #[bind(clean = unquote, trim)]
            String,
            form("v=%22+a%22")
        ),
        "a"
    );
    assert_eq!(made!(#[bind(clean = tidy, with = hex)] Vec<u8>, form("v=ＦＦ")), [255]);
    assert_eq!(
        made!(
            #[bind(clean = tidy, format = "%d.%m.%Y")]
            Date,
            form("v=９.３.２０３１")
        ),
        date(2031, 3, 9)
    );
    assert!(made!(
        #[bind(clean = tidy)]
        bool,
        form("v=0&v=ＯＮ")
    ));
    assert!(!made!(
        #[bind(clean = tidy, flag)]
        bool,
        form("v=ＮＯ")
    ));
}

#[test]
fn setters_and_converters_get_the_cleaned_text() {
    #[derive(Bindable, Debug, Default, PartialEq)]
    struct Label {
        text: String,
    }
    #[derive(Bindable, Debug, Default, PartialEq)]
    #[bind(default)]
    struct Form {
        #[bind(clean = tidy, set = Self::set_name)]
        name: String,
        #[bind(clean = tidy)]
        label: Label,
        #[bind(clean = tidy, split = ',')]
        whole: Vec<String>,
    }
    impl Form {
        fn set_name(&mut self, name: String) -> Result<(), &'static str> {
            self.name = name + "!";
            Ok(())
        }
    }
    let label =
        formatter(|text| text.parse().map(|text| Label { text }), |it: &Label| it.text.clone());
    let whole =
        formatter(|text| text.parse().map(|text| vec![text]), |it: &Vec<String>| it.concat());
    let binder = Binder::<Form>::builder().convert(label).convert(whole).build().unwrap();
    let input = || form("name=A&label=B&whole=C,D");
    let label = Label { text: "b".into() };
    let expected = Form { name: "a!".into(), label, whole: vec!["c,d".into()] };
    assert_eq!(binder.construct(input()).into_result().unwrap(), expected);

    let mut stored = Form::default();
    assert!(!binder.bind(&mut stored, input()).has_errors());
    assert_eq!(stored, expected);
}

#[test]
fn a_newtype_cleans_wherever_it_stands() {
    #[derive(Bindable, Debug, PartialEq)]
    struct Pair(#[bind(clean = bracket)] String, Tidy);
    let tidy = |text: &str| Tidy(text.into());
    assert_eq!(made!(Vec<Tidy>, form("v=A&v=undefined")), [tidy("a")]);
    assert_eq!(
        made!(
            #[bind(clean = bracket)]
            Tidy,
            form("v=undefined")
        ),
        tidy("<undefined>")
    );
    assert_eq!(made!(BTreeMap<Tidy, u8>, form("v[A]=1&v[a]=2")), [(tidy("a"), 1)].into());
    assert_eq!(made!(Pair, form("v=A&v=B")), Pair("<A>".into(), tidy("b")));
    assert_eq!(made!(Pair, json(r#"{"v": ["", ""]}"#)), Pair("<>".into(), tidy("")));
}

#[test]
fn a_number_is_cleaned_only_as_a_string() {
    fn without_dots(text: &str) -> String {
        text.replace('.', "")
    }
    assert_eq!(
        made!(#[bind(clean = without_dots)] Vec<f64>, json(r#"{"v": ["1.000", 1.5]}"#)),
        [1000.0, 1.5]
    );
    assert_eq!(
        made!(
            #[bind(clean = bracket)]
            String,
            json(r#"{"v": 7}"#)
        ),
        "<7>"
    );
    assert_eq!(made!(#[bind(clean = bracket)] Option<String>, json(r#"{"v": null}"#)), None);
}

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Address {
    #[bind(clean = tidy)]
    zip: u16,
    lines: Vec<Tidy>,
}

#[derive(Bindable, Clone, Debug, PartialEq)]
#[bind(tag = "type")]
enum Payment {
    Card {
        #[bind(clean = tidy)]
        number: u64,
    },
}

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Order {
    #[bind(clean = tidy)]
    note: Option<String>,
    #[bind(clean = tidy)]
    name: String,
    #[bind(clean = tidy, default = 1)]
    qty: u8,
    #[bind(clean = tidy)]
    gift: bool,
    #[bind(clean = tidy, split = ',')]
    tags: Option<Vec<String>>,
    #[bind(clean = tidy)]
    sizes: BTreeSet<u8>,
    #[bind(clean = tidy)]
    limits: BTreeMap<String, Option<u8>>,
    #[bind(clean = tidy, secret)]
    pin: Option<String>,
    ship: Option<Address>,
    payment: Option<Payment>,
}

/// Asserts that `undefined` does just what nothing does, in each place where `input` has a `?`.
fn assert_blank<T: Bindable + Clone + Debug + PartialEq>(
    binder: &Binder<T>,
    stored: &T,
    input: &str,
) {
    let outcome = |text, is_form| {
        let input = input.replace('?', text);
        let values = if is_form { form(&input) } else { pairs(&input) };
        let (made, result) = binder.construct(values.clone()).into_parts();
        let mut updated = stored.clone();
        let errors = faults(&binder.bind(&mut updated, values));
        (made, faults(&result), updated, errors)
    };
    for is_form in [true, false] {
        assert_eq!(outcome("undefined", is_form), outcome("", is_form), "{input}");
    }
}

#[test]
fn text_that_cleans_to_a_blank_is_a_blank() {
    assert_eq!(made!(#[bind(clean = tidy)] Option<u8>, form("v=undefined")), None);
    assert_eq!(
        made!(
            #[bind(clean = tidy, default = 5)]
            u8,
            json(r#"{"v": "undefined"}"#)
        ),
        5
    );

    let open = Binder::<Order>::new();
    let strict = Binder::builder().require(["note", "tags", "ship"]).build().unwrap();
    let full = "name=a&note=a&qty=2&gift=on&tags=a&sizes=1&limits[a]=1&pin=1&ship.zip=1\
                &payment.type=Card&payment.number=１";
    let stored = ["name=a", full].map(|input| open.construct(form(input)).into_result().unwrap());
    for input in [
        "name=?",
        "name=?&name=b",
        "name=a&note=?&qty=?&gift=?&pin=?",
        "name=a&gift=?&gift=on&qty=?&qty=3",
        "name=a&tags=?&sizes=?&limits[a]=?",
        "name=a&tags=?&tags=?&sizes=?&sizes=2",
        "name=a&tags=a,?,b&sizes[0]=?&sizes[1]=2",
        "name=a&ship.zip=?&ship.lines=?",
        "name=a&ship.zip=?&ship.lines=x",
        "name=a&payment.type=&payment.number=?",
        "name=a&payment.type=Card&payment.number=?",
    ] {
        for binder in [&open, &strict] {
            stored.iter().for_each(|stored| assert_blank(binder, stored, input));
        }
    }
}

#[test]
fn it_does_not_satisfy_required() {
    #[derive(Bindable)]
    struct Form {
        #[bind(clean = tidy, required)]
        name: String,
        #[bind(clean = tidy, required, split = ',')]
        tags: Vec<String>,
    }
    let bound = Binder::<Form>::new().construct(form("name=undefined&tags=undefined,undefined"));
    assert_eq!(faults(bound.result()), ["name: required", "tags: required"]);
}

#[test]
fn a_blank_secret_and_a_marker_are_not_cleaned() {
    #[derive(Bindable)]
    struct Form {
        #[bind(clean = bracket, secret)]
        pin: String,
        #[bind(clean = bracket)]
        tags: Vec<String>,
    }
    let mut stored = Form { pin: "1234".into(), tags: vec!["a".into()] };
    assert!(!Binder::new().bind(&mut stored, form("pin=&_tags=")).has_errors());
    assert_eq!((&*stored.pin, stored.tags.len()), ("1234", 0));
}

#[test]
fn rules_see_the_cleaned_text_and_errors_and_forms_what_was_typed() {
    #[derive(Bindable)]
    struct Form {
        #[bind(clean = tidy)]
        #[check(pattern("[0-9]{3}"))]
        code: String,
        #[bind(clean = tidy)]
        qty: u8,
        #[bind(clean = tidy)]
        size: Size,
    }
    let binder = Binder::<Form>::new();
    assert!(!binder.construct(form("code=１２３&qty=1&size=small")).result().has_errors());

    let bound = binder.construct(form("code=１２&qty=Ｘ&size=LARGE"));
    let rejected: Vec<_> =
        bound.result().field_errors().map(|e| (e.code(), e.rejected())).collect();
    assert_eq!(rejected, [("typeMismatch", Some("Ｘ")), ("pattern", Some("１２"))]);
    let field = |path| bound.form().field(path).unwrap();
    assert_eq!([field("code").text(), field("qty").text()], ["１２", "Ｘ"]);
    assert!(field("size").choices()[1].is_selected());
}

#[test]
fn it_runs_once_for_a_value() {
    thread_local!(static CALLS: Cell<u32> = const { Cell::new(0) });
    fn count(text: &str) -> String {
        CALLS.set(CALLS.get() + 1);
        text.to_owned()
    }
    for (input, values) in [("v=1", 1), ("v=1,2,3", 3), ("v=1&v=2", 2), ("v[0]=1&v[1]=2", 2)] {
        made!(#[bind(clean = count, split = ',', required)] Option<Vec<u8>>, form(input));
        assert_eq!(CALLS.take(), values, "{input}");
    }
}

#[test]
fn what_comes_back_as_it_was_drawn_is_not_cleaned() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Form {
        #[bind(clean = bracket)]
        name: String,
        #[bind(clean = bracket)]
        nick: Option<String>,
        #[bind(clean = tidy)]
        note: Option<String>,
        #[bind(clean = tidy, split = ',')]
        tags: Vec<String>,
        #[bind(clean = tidy, split = ',')]
        only: Vec<String>,
        #[bind(clean = tidy)]
        set: BTreeSet<String>,
    }
    let before = Form {
        name: "<a>".into(),
        nick: None,
        note: Some("undefined".into()),
        tags: vec!["A".into(), "undefined".into()],
        only: vec!["undefined".into()],
        set: ["A".into(), "undefined".into()].into(),
    };
    let untouched = "name=<a>&nick=&note=undefined&tags=A,undefined&only=undefined\
                     &set[0]=A&set[1]=undefined";
    let mut stored = before.clone();
    let result = Binder::new().bind(&mut stored, form(untouched));
    assert_eq!((faults(&result), result.changed().count(), &stored), (vec![], 0, &before));

    assert!(!Binder::new().bind(&mut stored, form(&untouched.replace("<a>", "b"))).has_errors());
    assert_eq!(stored, Form { name: "<b>".into(), ..before });
}

#[test]
fn a_key_is_cleaned_before_its_row_is_looked_for() {
    #[derive(Bindable, Debug, PartialEq)]
    struct Row {
        #[bind(key, clean = tidy)]
        id: Option<u8>,
        name: String,
    }
    let row = |id, name: &str| Row { id, name: name.into() };
    let mut rows = vec![row(Some(7), "a")];
    let result =
        Binder::new().bind(&mut rows, form("[0].id=７&[0].name=b&[1].id=undefined&[1].name=c"));
    assert_eq!((faults(&result), rows), (vec![], vec![row(Some(7), "b"), row(None, "c")]));
}
