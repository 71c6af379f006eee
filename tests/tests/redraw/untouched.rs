//! What comes back as it was drawn is not written.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::fmt::Debug;

use binder_core::{Bindable, Binder, BoxError, Scalar, ScalarKind, Shape, formatter};
use binder_tests::faults;
use jiff::Timestamp;

use crate::{at, sent};
use binder_tests::browser::{Page, save, save_with};

#[derive(Bindable, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Holder<T> {
    v: T,
}

#[derive(Bindable, Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct Row {
    #[bind(read_only)]
    id: u8,
    name: String,
    #[bind(secret)]
    pw: String,
}

fn row(id: u8, name: &str) -> Row {
    Row { id, name: name.into(), pw: format!("pw{id}") }
}

#[derive(Bindable, Clone, Debug, PartialEq)]
#[bind(transparent)]
struct Email {
    text: String,
    #[bind(skip)]
    verified: bool,
}

#[derive(Clone, Debug, PartialEq)]
struct File;

impl Scalar for File {
    const KIND: ScalarKind = ScalarKind::File;

    fn parse(_: &str) -> Result<Self, BoxError> {
        Err("text is no file".into())
    }

    fn print(&self) -> String {
        "name.txt".into()
    }
}

impl Bindable for File {
    const SHAPE: &'static Shape = &Shape::scalar::<Self>("File");
}

#[derive(Bindable, Clone, Copy, Debug, PartialEq)]
enum Colour {
    Red,
    Green,
    Blue,
    #[bind(read_only)]
    Retired,
}

/// It compares by `Debug`, which tells NaN, `-0.0` and a set's order too.
#[track_caller]
fn stays<T: Bindable + Clone + Debug>(stored: &T) {
    let binder = Binder::builder().ignore_unknown(false).build().unwrap();
    let (value, result) = save_with(&binder, stored, |page| page);
    assert_eq!(format!("{value:?}"), format!("{stored:?}"));
    assert_eq!(result.changed().chain(result.suppressed()).next(), None);
}

#[track_caller]
fn field_stays<T: Bindable + Clone + Debug>(v: T) {
    stays(&Holder { v });
}

#[test]
fn plain_values() {
    for text in ["", " ", "a\r\nb", "a\nb", "a\rb"] {
        field_stays(Some(text.to_owned()));
        field_stays(BTreeSet::from([text.to_owned(), "z".to_owned()]));
        field_stays(BTreeMap::from([(format!("k{text}"), 1)]));
    }
    field_stays([f64::NAN, f64::INFINITY, -0.0]);
    field_stays((Some(Vec::<u8>::new()), Some(BTreeMap::<u8, u8>::new()), None::<Vec<u8>>));
    field_stays((Some(false), Some(true), Colour::Retired));
}

#[test]
fn line_breaks_can_be_added_and_moved() {
    for (stored, typed) in [("ab", "a\nb"), ("a\nbc", "ab\nc"), ("a\nb\nc", "ab\nc")] {
        assert_eq!(save(&Holder { v: stored.to_owned() }, |page| page.set("v", typed)).v, typed);
    }
}

#[test]
fn a_marker_still_makes_an_optional_bool_false() {
    assert_eq!(save(&Holder { v: None::<bool> }, |page| page.set_all("v", &[])).v, Some(false));
}

#[test]
fn an_optional_bool_is_a_choice_of_three() {
    let answers = [("", None), ("true", Some(true)), ("false", Some(false))];
    for (_, v) in answers {
        field_stays(v);
        for (text, chosen) in answers {
            assert_eq!(save(&Holder { v }, |page| page.set("v", text)).v, chosen);
        }
    }
    assert_eq!(at(&Binder::new().form(&Holder { v: true }), "v").choices(), []);
}

#[test]
fn rows_that_send_nothing() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Attachment {
        #[bind(read_only)]
        id: u8,
        file: Option<File>,
    }
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Mail {
        kept: Vec<Attachment>,
        #[bind(gaps = "close")]
        closed: Vec<Attachment>,
        by_name: BTreeMap<u8, Attachment>,
        files: BTreeMap<u8, File>,
    }

    let rows = [1, 2].map(|id| Attachment { id, file: Some(File) }).to_vec();
    let (by_name, files) = ([(1, rows[0].clone())].into(), [(1, File)].into());
    let mail = Mail { kept: rows.clone(), closed: rows.clone(), by_name, files };
    stays(&mail);
    assert_eq!(save(&mail, |page| page.remove("closed[0]")).closed, rows[1..]);
    assert_eq!(save(&mail, |page| page.remove("closed[")).closed, []);
    // A form that is not multipart sends an empty file input as a blank.
    assert_eq!(save(&mail, |page| page.set("kept[0].file", "")), mail);
    assert_eq!(save(&mail, |page| page.set("_kept[0].file", "")).kept[0].file, None);
}

#[test]
fn a_stored_file_satisfies_required() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Claim {
        #[bind(required)]
        receipt: Option<File>,
        #[bind(required)]
        photos: Vec<File>,
        form: Option<File>,
    }
    let binder = Binder::builder().require(["form"]).build().unwrap();
    for body in ["", "receipt=&photos=&form="] {
        let mut claim = Claim { receipt: Some(File), photos: vec![File], form: Some(File) };
        assert_eq!(binder.apply(&mut claim, sent(body)).unwrap().changed().len(), 0);
    }
    let mut claim = Claim { receipt: None, photos: Vec::new(), form: None };
    let result = binder.bind(&mut claim, sent("receipt=&photos=&form="));
    assert_eq!(faults(&result), ["form: required", "receipt: required", "photos: required"]);
}

#[test]
fn a_row_that_policy_disables_is_not_removed() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Team {
        #[bind(gaps = "close")]
        v: Vec<Row>,
    }
    let binder = Binder::builder().allow(["v", "v[0].name"]).build().unwrap();
    let team = Team { v: vec![row(1, "a"), row(2, "b")] };
    assert_eq!(save_with(&binder, &team, |page| page).0, team);
}

#[test]
fn a_set_keeps_the_hidden_parts_of_its_rows() {
    let rows = [row(1, "a"), row(2, "a"), row(3, "b")];
    let set = Holder { v: BTreeSet::from(rows.clone()) };
    stays(&set);
    let edited = save(&set, |page| page.set("v[1].name", "z")).v;
    assert_eq!(edited, [row(1, "a"), row(2, "z"), row(3, "b")].into());
    assert_eq!(save(&set, |page| page.remove("v[0]")).v, rows[1..].iter().cloned().collect());

    // Each copy of a hash set has an order of its own.
    let load = || Holder { v: (0..9).map(|id| row(id, "a")).collect::<HashSet<_>>() };
    let (page, mut stored) = (Page::of(&Binder::new().form(&load())).set("v[4].name", "z"), load());
    let result = Binder::new().apply(&mut stored, page.submit()).unwrap();
    assert_eq!(stored.v, (0..9).map(|id| row(id, if id == 4 { "z" } else { "a" })).collect());
    assert_eq!(result.changed().collect::<Vec<_>>(), ["v"]);
}

#[test]
fn an_unticked_box_in_a_set_is_false() {
    field_stays(BTreeSet::from([false, true]));
    let unticked = save(&Holder { v: BTreeSet::from([true]) }, |page| page.set_all("v[0]", &[]));
    assert_eq!(unticked.v, [false].into());
}

#[test]
fn an_entry_that_no_input_can_name_is_shown_and_kept() {
    #[derive(Bindable, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
    struct Trimmed(#[bind(trim)] String);
    #[derive(Bindable, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
    enum Plan {
        Free,
        #[bind(read_only)]
        Retired,
    }
    field_stays(BTreeMap::from([(Trimmed(" a".into()), 1), (Trimmed("a".into()), 2)]));
    field_stays(BTreeMap::from([("a\r\nb".to_owned(), 1), ("a\nb".to_owned(), 2)]));
    let stored = Holder { v: BTreeMap::from([(Plan::Retired, 5)]) };
    stays(&stored);
    let entry = at(&Binder::new().form(&stored), "v").rows().remove(0);
    assert_eq!((entry.text(), entry.is_read_only()), ("5".into(), true));
}

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Open {
    title: String,
    #[bind(flatten)]
    rest: BTreeMap<String, String>,
}

#[test]
fn a_flattened_entry_does_not_overwrite_the_field_of_its_name() {
    stays(&Open { title: "a".into(), rest: [("title".into(), "b".into())].into() });
}

#[test]
fn a_flattened_entry_is_not_taken_for_a_marker() {
    for key in ["_title", "!title"] {
        let open =
            |text: &str| Open { title: "a".into(), rest: [(key.into(), text.into())].into() };
        let name = at(&Binder::new().form(&open("b")), key).name();
        assert_eq!(save(&open("b"), |page| page.set(&name, "c")), open("c"));
    }
}

#[test]
fn a_box_can_be_unticked_in_a_map_that_is_the_target() {
    let flags = |on| BTreeMap::from([("dark".to_owned(), on)]);
    for on in [false, true] {
        stays(&flags(on));
        assert_eq!(save(&flags(on), |page| page.set_all("dark", &[])), flags(false));
        assert_eq!(save(&flags(on), |page| page.set("dark", "true")), flags(true));
    }
    let colours = BTreeMap::from([("sky".to_owned(), vec![Colour::Blue, Colour::Red])]);
    stays(&colours);
    assert_eq!(save(&colours, |page| page.set_all("sky", &[]))["sky"], []);
}

#[test]
fn no_input_leaves_a_set_that_is_the_target() {
    let mut set = BTreeSet::from([1_u8]);
    Binder::new().apply(&mut set, sent("")).unwrap();
    assert_eq!(set, [1].into());
}

#[test]
fn a_newtype_keeps_its_skipped_field_until_its_text_changes() {
    let mut stored = Holder { v: Email { text: "a@b".into(), verified: true } };
    stays(&stored);
    Binder::new().apply(&mut stored, [("v", "a@b")]).unwrap();
    assert!(stored.v.verified);
    assert!(!save(&stored, |page| page.set("v", "c@d")).v.verified);
}

#[test]
fn a_select_keeps_order_repeats_and_read_only_variants() {
    use Colour::{Blue, Green, Red, Retired};
    field_stays(vec![Blue, Red, Blue]);
    field_stays([Red, Red]);
    field_stays(vec![Some(Blue), None, Some(Retired)]);
    let mut stored = Holder { v: vec![Retired, Red] };
    Binder::new().apply(&mut stored, sent("v=Green&v=Retired")).unwrap();
    assert_eq!(stored.v, [Green, Retired]);
    assert!(Binder::new().apply(&mut stored, sent("v=Retired&v=Retired")).is_err());
}

#[test]
fn text_that_loses_something() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Lossy {
        #[bind(split = ',')]
        names: Vec<String>,
        #[bind(trim)]
        padded: String,
        #[bind(format = "%F")]
        day: Timestamp,
        #[bind(format = "%F", split = ',')]
        days: Vec<Timestamp>,
        #[bind(format = "%F")]
        set: BTreeSet<Timestamp>,
    }
    let noon = |day: u8| format!("2031-03-0{day}T12:00:00Z").parse::<Timestamp>().unwrap();
    let midnight = "2031-04-01T00:00:00Z".parse().unwrap();
    let (names, days, set) =
        (vec!["Smith, J".into()], vec![noon(1), noon(2)], [noon(1), noon(2)].into());
    let stored = Lossy { names, padded: " a ".into(), day: noon(9), days, set };
    stays(&stored);
    assert_eq!(
        save(&stored, |page| page.set("day", "2031-04-01")),
        Lossy { day: midnight, ..stored.clone() }
    );
    assert_eq!(
        save(&stored, |page| page.set("days", "2031-04-01,2031-03-01")).days,
        [midnight, noon(1)]
    );
    assert_eq!(
        save(&stored, |page| page.set("set[0]", "2031-04-01")).set,
        [noon(2), midnight].into()
    );
}

#[test]
fn a_converter_that_rounds() {
    let cents = formatter(str::parse::<f64>, |price| format!("{price:.2}"));
    let binder = Binder::builder().convert(cents).build().unwrap();
    let (value, _) =
        save_with(&binder, &Holder { v: [1.005, 2.004] }, |page| page.set("v[0]", "3"));
    assert_eq!(value.v, [3.0, 2.004]);
}

#[test]
fn tagged_enums() {
    #[derive(Bindable, Clone, Debug)]
    struct Term {
        #[bind(default = 30)]
        days: u8,
    }
    #[derive(Bindable, Clone, Debug)]
    #[bind(tag = "type")]
    enum Pay {
        Card {
            number: u8,
            save: bool,
        },
        Invoice {
            term: Term,
        },
        #[bind(read_only)]
        Cheque {
            number: u8,
        },
    }
    #[derive(Bindable, Clone, Debug)]
    struct Hidden {
        #[bind(secret)]
        pay: Pay,
    }
    for pay in [Pay::Card { number: 1, save: true }, Pay::Cheque { number: 2 }] {
        field_stays((Some(pay.clone()), None::<Pay>));
        stays(&Hidden { pay });
    }
}

#[test]
fn a_strict_binder_lets_a_page_switch_the_variant() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    #[bind(tag = "type")]
    enum Pay {
        Cash,
        Card { number: u8 },
    }
    let card = Holder { v: Pay::Card { number: 1 } };
    assert_eq!(save(&card, |page| page.set("v.type", "Cash")).v, Pay::Cash);
}

#[test]
fn a_marker_in_an_absent_enum_is_not_listed_as_suppressed() {
    #[derive(Bindable, Clone, Debug)]
    #[bind(tag = "type")]
    enum Pay {
        Invoice { days: Vec<u8> },
    }
    let binder = Binder::builder().allow(["v.days[*]"]).build().unwrap();
    let (_, result) = save_with(&binder, &Holder { v: None::<Pay> }, |page| page);
    assert_eq!(result.changed().chain(result.suppressed()).next(), None);
}

#[test]
fn no_setter_runs() {
    #[derive(Bindable, Clone, Debug, Default, PartialEq)]
    struct Counted {
        #[bind(set = Self::count)]
        name: String,
        #[bind(set = Self::count)]
        done: bool,
        #[bind(set = Self::count)]
        rows: Vec<Row>,
        #[bind(set = Self::count)]
        set: BTreeSet<Row>,
        #[bind(set = Self::count)]
        none: Option<Row>,
        #[bind(set = Self::count)]
        time: Option<jiff::civil::DateTime>,
        #[bind(skip)]
        calls: u8,
    }
    impl Counted {
        #[expect(clippy::unnecessary_wraps, reason = "a setter's signature")]
        fn count<T>(&mut self, _: T) -> Result<(), String> {
            self.calls += 1;
            Ok(())
        }
    }
    let time = Some(jiff::civil::date(2031, 3, 9).at(14, 30, 0, 0));
    let stored =
        Counted { rows: vec![row(1, "a")], set: [row(1, "a")].into(), time, ..Counted::default() };
    stays(&stored);
    assert_eq!(save(&stored, |page| page.set("time", "2031-03-09T14:30")).calls, 0);
    for name in ["name", "done", "rows[0].name", "set[0].pw", "none.name"] {
        assert_eq!(save(&stored, |page| page.set(name, "true")).calls, 1, "{name}");
    }
}

#[test]
fn required_and_the_rules_still_apply() {
    #[derive(Bindable, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
    struct Draft {
        #[bind(required)]
        title: String,
        #[check(range(min = 1))]
        pages: u8,
    }
    let mut stored = Holder { v: BTreeSet::from([Draft { title: String::new(), pages: 0 }]) };
    let page = Page::of(&Binder::new().form(&stored));
    let result = Binder::new().bind(&mut stored, page.submit());
    assert_eq!(faults(&result), ["v[0].title: required", "v[0].pages: range"]);
}

#[test]
fn the_marker_of_a_secret_list_is_no_attempt_to_clear_it() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Vault {
        #[bind(secret)]
        pins: Vec<u8>,
    }
    let binder = Binder::builder().allow(["pins[*]"]).build().unwrap();
    let (vault, result) = save_with(&binder, &Vault { pins: vec![1] }, |page| page);
    assert_eq!((vault.pins, result.suppressed().next()), (vec![1], None));
}

#[test]
fn a_new_row_of_a_secret_is_added() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Vault {
        #[bind(secret)]
        kept: Vec<u8>,
        #[bind(secret, gaps = "close")]
        closed: Vec<u8>,
        #[bind(secret)]
        set: BTreeSet<u8>,
    }
    let vault = Vault { kept: vec![1, 2], closed: vec![1, 2], set: [1, 2].into() };
    stays(&vault);
    let form = Binder::new().form(&vault);
    let fill = |page: Page, text| {
        let names = ["kept", "closed", "set"].map(|list| at(&form, list).new_row().unwrap().name());
        names.iter().fold(page, |page, name| page.set(name, text))
    };
    let expected = Vault { kept: vec![1, 2, 3], closed: vec![1, 2, 3], set: [1, 2, 3].into() };
    assert_eq!(save(&vault, |page| fill(page, "3")), expected);
    assert_eq!(save(&vault, |page| fill(page, "")), vault);
}

#[test]
fn after_a_setter_refuses_a_removal_each_row_shows_its_own_id() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Team {
        #[bind(gaps = "close", set = refuse)]
        v: Vec<Row>,
    }
    fn refuse<T>(_: &mut Team, _: T) -> Result<(), &'static str> {
        Err("no")
    }
    let mut team = Team { v: vec![row(1, "a"), row(2, "b")] };
    let form = Binder::new().bind(&mut team, sent("v[1].name=z")).form(&team);
    assert_eq!([at(&form, "v[1].id").text(), at(&form, "v[1].name").text()], ["2", "z"]);
}

#[test]
fn a_fraction_in_an_integer_is_redrawn_as_text() {
    let form = Binder::<Holder<(i64, f64)>>::new().construct(sent("v[0]=1.5&v[1]=1.5")).form();
    assert_eq!(
        [at(&form, "v[0]").input_type(), at(&form, "v[1]").input_type()],
        ["text", "number"]
    );
}

#[test]
fn a_list_or_tuple_that_is_sent_again_in_full_keeps_skipped_fields() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Contact {
        list: Vec<Email>,
        array: [Email; 2],
        pair: (Email, Colour),
    }
    let email = |text: &str| Email { text: text.into(), verified: true };
    let (array, pair) = ([email("a"), email("b")], (email("a"), Colour::Retired));
    let stored = Contact { list: array.to_vec(), array, pair };
    let document = r#"{"list": ["a", "b"], "array": ["a", "b"], "pair": ["a", "Retired"]}"#;
    for input in
        [serde_json::from_str(document).unwrap(), sent("array=a&array=b&pair=a&pair=Retired")]
    {
        let mut contact = stored.clone();
        Binder::new().apply(&mut contact, input).unwrap();
        assert_eq!(contact, stored);
    }
}

#[test]
fn no_row_is_removed_beside_an_error_that_leaves_none() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Lists {
        set: BTreeSet<Holder<u8>>,
        #[bind(gaps = "close")]
        closed: Vec<u8>,
    }
    let stored = Lists { set: [Holder { v: 1 }, Holder { v: 2 }].into(), closed: vec![1] };
    let (binder, mut lists) = (Binder::builder().auto_grow(false).build().unwrap(), stored.clone());
    let result = binder.bind(&mut lists, sent("set[0].v=x&_closed=&closed[4]=1"));
    assert_eq!(faults(&result), ["closed[4]: invalidPath", "set[0].v: typeMismatch"]);
    assert_eq!(lists, stored);
}

#[test]
fn policy_keeps_the_rows_of_a_set() {
    let set = Holder { v: BTreeSet::from([row(1, "a"), row(2, "b")]) };
    let may_not_replace = Binder::builder().allow(["v[*].name"]).build().unwrap();
    let (kept, result) = save_with(&may_not_replace, &set, |page| page.set("v[1].name", "a"));
    assert_eq!((&kept, result.suppressed().collect::<Vec<_>>()), (&set, vec!["v"]));

    let (binder, mut kept) =
        (Binder::builder().allow(["v", "v[*].name"]).build().unwrap(), set.clone());
    let result = binder.bind(&mut kept, sent("v[1].pw=x"));
    assert_eq!((kept, result.suppressed().collect::<Vec<_>>()), (set, vec!["v[1].pw"]));
}

#[test]
fn a_row_with_a_bad_index_does_not_empty_the_list() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Team {
        #[bind(gaps = "close")]
        v: Vec<Row>,
    }
    let binder = Binder::builder().ignore_invalid(true).build().unwrap();
    for (body, left) in [("_v=&v[NaN].name=a", 1), ("_v=&v[0=1", 1), ("_v=&v[__i__].name=", 0)] {
        let mut team = Team { v: vec![row(1, "a")] };
        binder.apply(&mut team, sent(body)).unwrap();
        assert_eq!(team.v.len(), left, "{body}");
    }
}

#[test]
fn an_enum_that_was_cleared_is_redrawn_blank() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    #[bind(tag = "type")]
    enum Pay {
        Card { number: u8 },
    }
    let mut stored = Holder { v: (Some(Pay::Card { number: 1 }), 0_u8) };
    let error = Binder::new().apply(&mut stored, sent("v[0].type=&v[1]=x")).unwrap_err();
    let page = Page::of(&error.result().form(&stored)).set("v[1]", "2");
    Binder::new().apply(&mut stored, page.submit()).unwrap();
    assert_eq!(stored.v, (None, 2));
}

#[test]
fn a_rows_stored_file_satisfies_require() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Scan {
        title: String,
        file: Option<File>,
    }
    let binder = Binder::builder().require(["v[*].file"]).build().unwrap();
    let mut scans =
        Holder { v: [Some(File), None].map(|file| Scan { title: "a".into(), file }).to_vec() };
    let result = binder.bind(&mut scans, sent("v[0].title=b&v[1].title=b&v[2].title=b"));
    assert_eq!(faults(&result), ["v[1].file: required", "v[2].file: required"]);
}
