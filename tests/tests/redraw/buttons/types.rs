//! What saving gives after presses, for each kind of collection and row.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::fmt::Debug;
use std::sync::Arc;

use binder_core::Bindable;
use binder_core::RowAction::{Add, MoveDown, MoveUp, Remove};

use super::{Handler, Visit, creating, editing, strict};
use crate::at;

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Of<T> {
    v: T,
}

fn texts<C: FromIterator<String>>(texts: &[&str]) -> C {
    texts.iter().map(|&text| text.to_owned()).collect()
}

fn of_texts<C: FromIterator<String>>(all: &[&str]) -> Of<C> {
    Of { v: texts(all) }
}

#[test]
fn plain_values_move_with_what_was_typed() {
    let mut visit = editing(Of { v: vec![1_u8, 2, 3] });
    visit.set("v[2]", "thirty").press("v[2]", MoveUp).press("v[0]", Remove).press("v", Add);
    assert_eq!(at(&visit.form, "v").values(), ["thirty", "2", ""]);
    assert_eq!(visit.fail_to_save(), ["v[2]: typeMismatch", "v[3]: required"]);
    assert_eq!(visit.set("v[2]", "30").set("v[3]", "4").save().v, [30, 2, 4]);
}

#[test]
fn changes_are_listed_unless_the_presses_cancel_out() {
    let changed = |visit: &mut Visit<Of<Vec<u8>>>| -> Vec<String> {
        visit.save_with_result().1.changed().map(str::to_owned).collect()
    };
    let undone = || {
        let mut visit = editing(Of { v: vec![1, 2] });
        visit.press("v[0]", MoveDown).press("v", Add).press("v[2]", Remove).press("v[0]", MoveUp);
        visit
    };
    assert_eq!(changed(&mut undone()), [""; 0]);
    assert_eq!(changed(undone().set("v[1]", "5")), ["v[1]"]);
    assert_eq!(changed(undone().press("v[1]", MoveUp)), ["v"]);
    assert_eq!(changed(undone().press("v[1]", Remove)), ["v"]);
}

#[test]
fn a_rule_on_a_moved_plain_value_is_reported_at_its_input() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Scores {
        #[check(each(range(max = 9)))]
        v: Vec<u8>,
    }
    for handler in [Handler::Apply, Handler::Bind, Handler::Construct] {
        let mut visit = Visit::new(strict(), handler, Some(Scores { v: vec![1, 2] }));
        assert_eq!(visit.press("v[1]", MoveUp).set("v[1]", "10").fail_to_save(), ["v[1]: range"]);
    }
}

#[test]
fn a_row_that_is_left_blank_is_still_a_row() {
    fn with_one_row<T: Bindable + Clone + Debug + PartialEq>(empty: T, expected: &T) {
        assert_eq!(&editing(Of { v: empty }).press("v", Add).save().v, expected);
        assert_eq!(&creating::<Of<T>>().press("v", Add).save().v, expected);
    }
    with_one_row(Vec::new(), &vec![String::new()]);
    with_one_row(None, &Some(vec![String::new()]));
    with_one_row(BTreeSet::new(), &BTreeSet::from([String::new()]));
    with_one_row(Vec::new(), &vec![false]);
    with_one_row(Vec::new(), &vec![None::<Of<u8>>]);
    with_one_row(Vec::new(), &vec![Vec::<u8>::new()]);
    with_one_row(Vec::new(), &vec![Of { v: None::<u8> }]);
    with_one_row(Arc::<[String]>::from([]), &Arc::from([String::new()]));
}

#[test]
fn a_row_with_no_input_is_added_moved_and_kept() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Stamp {
        #[bind(read_only)]
        n: u8,
    }
    for handler in [Handler::Apply, Handler::ApplyAlone] {
        let stored = Of { v: vec![Stamp { n: 1 }, Stamp { n: 2 }, Stamp { n: 3 }] };
        let mut visit = Visit::new(strict(), handler, Some(stored));
        visit.press("v", Add).press("v[3]", MoveUp).press("v[0]", MoveDown);
        let saved: Vec<_> = visit.save().v.iter().map(|it| it.n).collect();
        assert_eq!(saved, [2, 1, 0, 3]);
    }
}

#[test]
fn a_default_row_that_was_removed_stays_away() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Seeded {
        #[bind(default = texts(&["a", "b"]))]
        v: Vec<String>,
        #[bind(default = BTreeMap::from([("x".to_owned(), 1)]))]
        m: BTreeMap<String, u8>,
    }
    assert_eq!(creating::<Seeded>().press("v[0]", Remove).save().v, ["b"]);
    assert_eq!(creating::<Seeded>().press("v[0]", MoveDown).save().v, ["b", "a"]);

    let mut visit = creating::<Seeded>();
    visit.press("v[0]", Remove).press("v[1]", Remove).press("m[x]", Remove);
    assert_eq!([visit.rows("v").len(), visit.rows("m").len()], [0, 0]);
    assert_eq!(visit.save(), Seeded { v: Vec::new(), m: BTreeMap::new() });

    let mut visit = creating::<Seeded>();
    visit.press("v[1]", Remove).press("v[0]", Remove).press("v", Add);
    assert_eq!(visit.save().v, [""]);

    // The same inside a row that is new itself.
    let mut visit = editing(Of { v: Vec::<Seeded>::new() });
    visit.press("v", Add).press("v[0].v[0]", Remove).press("v[0].m[x]", Remove);
    assert_eq!(visit.save().v, [Seeded { v: texts(&["b"]), m: BTreeMap::new() }]);
}

#[test]
fn sets_of_plain_values() {
    let mut visit = editing(of_texts::<HashSet<_>>(&["a", "b", "c"]));
    visit.press("v[0]", Remove).set("v[2]", "C").press("v", Add).set("v[3]", "d");
    assert_eq!(visit.save(), of_texts(&["b", "C", "d"]));
    assert_eq!(
        editing(of_texts::<BTreeSet<_>>(&["a"])).press("v[0]", Remove).save(),
        of_texts(&[])
    );
}

#[test]
fn a_row_that_is_a_list_has_both_kinds_of_button() {
    let mut visit = editing(vec![vec![1_u8, 2], vec![3]]);
    visit.press("[1]", MoveUp).press("[1]", Add).set("[1][1]", "4").press("[0][0]", Remove);
    visit.press("", Add).press("[2]", Add).set("[2][0]", "5");
    assert_eq!(visit.save(), [vec![3, 4], vec![2], vec![5]]);
}

#[test]
fn rows_of_enums() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    enum Size {
        Small,
        Large,
    }
    let mut visit = editing(Of { v: vec![Size::Small, Size::Large] });
    visit.press("v", Add).set("v[2]", "Small").press("v[0]", MoveDown);
    assert_eq!(visit.save().v, [Size::Large, Size::Small, Size::Small]);

    #[derive(Bindable, Clone, Debug, PartialEq)]
    #[bind(tag = "type")]
    enum Block {
        Rule,
        Text { text: String },
    }
    let text = |text: &str| Block::Text { text: text.into() };
    let mut visit = editing(Of { v: vec![Block::Rule, text("a")] });
    visit.press("v[1]", MoveUp).press("v", Add);
    assert_eq!(visit.fail_to_save(), ["v[2].type: required"]);
    visit.set("v[2].text", "b").press("v[2]", MoveUp).set("v[2].type", "Text");
    assert_eq!(visit.save().v, [text("a"), text("b"), Block::Rule]);

    #[derive(Bindable, Clone, Debug, PartialEq)]
    #[bind(untagged)]
    enum Cell {
        Number(u8),
        Text(String),
    }
    let mut visit = editing(Of { v: vec![Cell::Text("7".into()), Cell::Number(1)] });
    visit.press("v[0]", MoveDown).press("v", Add).set("v[2]", "9");
    assert_eq!(visit.save().v, [Cell::Number(1), Cell::Text("7".into()), Cell::Number(9)]);
}

#[test]
fn a_list_inside_what_does_not_exist_yet() {
    let mut visit = editing(Of { v: None::<Of<Vec<String>>> });
    assert_eq!(visit.press("v.v", Add).save().v, Some(of_texts(&[""])));
    let mut visit = editing(Of { v: None::<Of<Vec<String>>> });
    assert_eq!(visit.press("v.v", Add).press("v.v[0]", Remove).save().v, None);

    #[derive(Bindable, Clone, Debug, PartialEq)]
    enum Pay {
        Cash,
        Split(Vec<u8>),
    }
    // The variant is chosen only after its rows were added.
    let mut visit = editing(Of { v: Pay::Cash });
    visit.press("v.Split", Add).press("v.Split", Add).set("v", "Split");
    visit.set("v.Split[0]", "1").set("v.Split[1]", "2").press("v.Split[1]", MoveUp);
    assert_eq!(visit.save().v, Pay::Split(vec![2, 1]));
    assert_eq!(editing(Of { v: Pay::Cash }).press("v.Split", Add).save().v, Pay::Cash);

    let mut visit = editing(Of { v: Pay::Split(vec![1, 2]) });
    assert_eq!(visit.press("v.Split[0]", Remove).set("v", "Cash").save().v, Pay::Cash);
}

#[test]
fn switching_between_one_value_and_a_list() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    #[bind(untagged)]
    enum Either {
        One(String),
        Many(Vec<String>),
    }
    let mut visit = editing(Of { v: Either::One("a".into()) });
    visit.set("v", "").press("v", Add).set("v[0]", "b");
    assert_eq!(visit.save().v, Either::Many(texts(&["b"])));
    assert_eq!(creating::<Of<Either>>().press("v", Add).save().v, Either::Many(texts(&[""])));

    let stored = Of { v: Either::Many(texts(&["a"])) };
    assert_eq!(editing(stored.clone()).press("v[0]", Remove).save().v, Either::Many(Vec::new()));
    let mut visit = editing(stored);
    assert_eq!(visit.press("v[0]", Remove).set("v", "b").save().v, Either::One("b".into()));

    #[derive(Bindable, Clone, Debug, PartialEq)]
    #[bind(tag = "t", content = "c")]
    enum Tagged {
        One(String),
        Many(Vec<String>),
    }
    let mut visit = editing(Tagged::Many(texts(&["a", "b"])));
    visit.press("c[0]", MoveDown).set("t", "One").set("c", "x");
    assert_eq!(visit.save(), Tagged::One("x".into()));
    assert_eq!(editing(Tagged::One("x".into())).press("c", Add).save(), Tagged::One("x".into()));
}

#[test]
fn a_new_key_must_be_free_and_of_its_type() {
    let mut visit = editing(Of { v: BTreeMap::from([(1_u8, true)]) });
    let (blank, taken) = ("Enter a name for the new entry", "This name is already in use");
    let invalid = "This name cannot be used here";
    for (key, why) in [("", blank), (" ", blank), ("1", taken), ("01", taken), ("one", invalid)] {
        visit.add_key("v", key);
        assert_eq!(visit.rows("v"), ["1"]);
        let input = at(&visit.form, "v").new_key().unwrap();
        assert_eq!((input.value(), input.message()), (key, Some(why)));
    }
    visit.add_key("v", "007");
    let input = at(&visit.form, "v").new_key().unwrap();
    assert_eq!((input.value(), input.message()), ("", None));
    assert_eq!(visit.save().v, BTreeMap::from([(1, true), (7, false)]));
}

#[test]
fn a_key_that_was_typed_and_not_added_is_an_error() {
    let map = BTreeMap::from([(1_u8, true)]);
    let mut visit = editing(Of { v: vec![map.clone(), map.clone()] });
    visit.press("v[1]", MoveUp).set(".binder.key.v[1]", "2");
    assert_eq!(visit.fail_to_save(), ["v[1]: notAdded"]);
    assert_eq!(visit.press("v[1]", Add).save().v, [[(1, true), (2, false)].into(), map.clone()]);

    let mut visit = editing(map.clone());
    let (_, result) = visit.send(visit.page.clone().set(".binder.key.", "2").submit());
    assert_eq!(Vec::from_iter(result.global_errors().map(|it| it.code())), ["notAdded"]);
    assert_eq!(visit.set(".binder.key.", " ").save(), map);

    let sent = crate::sent("a.v=1&.binder.key.b.v=2");
    assert!(strict::<Of<u8>>().construct(sent.narrow("a", ".")).into_result().is_ok());
}

#[test]
fn keys_may_hold_any_text() {
    let keys = ["a,b", "a:b", "%2C", "+a", "-a", "x]'\"]", "a.b", "_v", "*", "é", "a\r\nb", "a\0"];
    let other = ("other".to_owned(), 0_u8);
    for key in keys {
        let both = HashMap::from([other.clone(), (key.to_owned(), 1)]);
        let name = |visit: &Visit<_>| {
            at(&visit.form, "v").rows().iter().find(|row| row.key() == key).unwrap().name()
        };
        let mut visit = editing(Of { v: both.clone() });
        assert_eq!(visit.press(&name(&visit), Remove).save().v, [other.clone()].into(), "{key}");
        if !key.contains(['\r', '\0']) {
            let mut visit = editing(Of { v: HashMap::from([other.clone()]) });
            let name = name(visit.add_key("v", key));
            assert_eq!(visit.set(&name, "1").save().v, both);
        }
    }
}

#[test]
fn a_list_below_a_key_with_line_ends() {
    let mut visit = editing(Of { v: BTreeMap::from([("a\r\nb".to_owned(), vec![1_u8, 2])]) });
    let row = at(&visit.form, "v").rows()[0].rows()[0].name();
    assert_eq!(visit.press(&row, MoveDown).save().v["a\r\nb"], [2, 1]);
}

#[test]
fn maps_that_are_the_target_flattened_or_optional() {
    let map = |key: &str, value: &str| BTreeMap::from([(key.to_owned(), value.to_owned())]);
    let mut visit = editing(map("a", "1"));
    assert_eq!(visit.press("a", Remove).add_key("", "b").set("b", "2").save(), map("b", "2"));
    assert_eq!(editing(Of { v: Some(map("a", "1")) }).press("v[a]", Remove).save().v, None);
    assert_eq!(editing(Of { v: None }).add_key("v", "a").save().v, Some(map("a", "")));

    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Open {
        title: String,
        #[bind(flatten)]
        rest: BTreeMap<String, String>,
    }
    let mut visit = editing(Open { title: "t".into(), rest: map("a", "1") });
    visit.add_key("", "title").press("a", Remove).add_key("", "b").set("b", "2");
    assert_eq!(visit.save(), Open { title: "t".into(), rest: map("b", "2") });

    let json = serde_json::json!({"a": 1, "b": null}).as_object().unwrap().clone();
    let saved = editing(Of { v: json }).press("v[b]", Remove).save();
    assert_eq!(serde_json::Value::from(saved.v), serde_json::json!({"a": 1}));
}

#[test]
fn setters_and_conversions_get_the_rows_in_order() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Guarded {
        #[bind(set = Self::set)]
        v: Vec<u8>,
        #[bind(skip)]
        first: Option<u8>,
    }
    impl Guarded {
        #[expect(clippy::unnecessary_wraps, reason = "the signature of a setter")]
        fn set(&mut self, v: Vec<u8>) -> Result<(), String> {
            (self.first, self.v) = (v.first().copied(), v);
            Ok(())
        }
    }
    let saved = editing(Guarded { v: vec![1, 2], first: None }).press("v[1]", MoveUp).save();
    assert_eq!(saved, Guarded { v: vec![2, 1], first: Some(2) });

    #[derive(Bindable, Clone, Debug, PartialEq)]
    #[bind(try_from = Vec<u8>)]
    struct Digits(Box<[u8]>);
    impl From<Vec<u8>> for Digits {
        fn from(digits: Vec<u8>) -> Self {
            Self(digits.into())
        }
    }
    // It has no way back, so all its rows are new.
    let mut visit = editing(Of { v: Digits::from(vec![9]) });
    visit.press("v", Add).press("v", Add).set("v[0]", "1").set("v[1]", "2").press("v[1]", MoveUp);
    assert_eq!(visit.save().v, Digits::from(vec![2, 1]));
}
