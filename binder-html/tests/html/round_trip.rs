//! A stored value that is drawn and sent back untouched stays as it is.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Debug;

use binder_core::{Bindable, Binder, BoxError, Scalar, ScalarKind, Shape};

use crate::browser::Page;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct File(pub(crate) String);

impl Scalar for File {
    const KIND: ScalarKind = ScalarKind::File;

    fn parse(_: &str) -> Result<Self, BoxError> {
        Err("not a file".into())
    }

    fn print(&self) -> String {
        self.0.clone()
    }
}

impl Bindable for File {
    const SHAPE: &'static Shape = &Shape::scalar::<Self>("File");
}

#[derive(Bindable, Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Size {
    Small,
    Large,
    #[bind(read_only)]
    Retired,
}

#[derive(Bindable, Clone, Debug, PartialEq)]
struct One<T> {
    it: T,
}

/// Also the redrawn page, as after an error elsewhere, must change nothing.
#[track_caller]
pub(crate) fn target_stays<T: Bindable + Clone + Debug + PartialEq>(stored: &T) {
    let binder = Binder::<T>::builder().ignore_unknown(false).build().unwrap();
    let mut form = binder.form(stored);
    for _ in 0..2 {
        let (page, mut value) = (Page::of(&form), stored.clone());
        let result = binder.bind(&mut value, page.submit(&[]));
        let sent = page.entries();
        assert_eq!(&value, stored, "{sent:?}");
        assert!(!result.has_errors(), "{sent:?} {stored:?} {result:?}");
        assert_eq!(result.changed().collect::<Vec<_>>(), [""; 0], "{sent:?}");
        form = result.form(&value);
    }
}

/// As a field, and inside an option, a row and an entry.
#[track_caller]
fn stays<T: Bindable + Clone + Debug + PartialEq>(values: impl IntoIterator<Item = T>) {
    for it in values {
        let one = One { it };
        target_stays(&one);
        target_stays(&One { it: vec![one.it.clone(), one.it.clone()] });
        target_stays(&One { it: BTreeMap::from([("a b".to_owned(), one.it.clone())]) });
        target_stays(&vec![one]);
    }
    target_stays(&One { it: None::<One<T>> });
}

const TEXTS: [&str; 9] =
    ["", " a ", "a\nb", "\nlead", "\r\n\r\n", "a\rb\n", "nul\0", "</textarea>&amp;", "ü"];

#[test]
fn plain_values() {
    stays(TEXTS.map(String::from));
    stays([None, Some(String::new()), Some("\n".to_owned())]);
    stays([0.1, -1e300, f64::INFINITY]);
    stays([true, false]);
    stays([None, Some(true), Some(false)]);
    stays([Size::Large, Size::Retired]);
    stays([None, Some(Size::Small)]);
    stays([' ', '\n']);
    stays([None, Some(File("a.pdf".into()))]);
}

#[test]
fn collections() {
    stays([vec![], TEXTS.map(String::from).to_vec()]);
    stays([None, Some(vec![]), Some(vec![false, true])]);
    stays([vec![], vec![Size::Large, Size::Small, Size::Large, Size::Retired]]);
    stays([BTreeSet::from([3, 1])]);
    stays([[Size::Large, Size::Small, Size::Large]]);
    stays([(1, "a".to_owned(), false)]);
    stays([vec![File("a".into()), File("b".into())]]);
    stays([BTreeMap::from(TEXTS.map(|text| (text.to_owned(), 1)))]);
}

#[test]
fn collections_and_enums_as_the_target() {
    target_stays(&vec![Size::Large, Size::Small, Size::Large]);
    target_stays(&vec![true, false]);
    target_stays(&BTreeMap::from([("a".to_owned(), true), ("_a".to_owned(), false)]));
    target_stays(&BTreeMap::from([("a".to_owned(), None), ("b".to_owned(), Some(false))]));
    target_stays(&BTreeMap::from([("a".to_owned(), vec![Size::Small]), ("b".to_owned(), vec![])]));
    target_stays(&(1, Size::Small));
}

macro_rules! enum_stays {
    ($test:ident, $($tagging:tt)*) => {
        #[test]
        fn $test() {
            #[derive(Bindable, Clone, Debug, PartialEq)]
            #[bind($($tagging)*)]
            enum Pay {
                Cash,
                Card { number: String, saved: bool, size: Size },
                Split { shares: Vec<u8>, note: Option<bool> },
            }
            #[derive(Bindable, Clone, Debug, PartialEq)]
            struct Flat {
                id: u8,
                #[bind(flatten)]
                pay: Pay,
            }
            #[derive(Bindable, Clone, Debug, PartialEq)]
            struct Radios {
                #[bind(widget = "radios")]
                size: Option<Size>,
                pay: Option<Pay>,
            }
            let all = [
                Pay::Cash,
                Pay::Card { number: "1\n2".into(), saved: true, size: Size::Large },
                Pay::Split { shares: vec![1, 2], note: None },
            ];
            stays(all.clone());
            for pay in all {
                target_stays(&pay);
                target_stays(&Flat { id: 1, pay: pay.clone() });
                target_stays(&Radios { size: None, pay: Some(pay) });
            }
            target_stays(&Radios { size: Some(Size::Small), pay: None });
        }
    };
}

enum_stays!(external_enums,);
enum_stays!(internal_enums, tag = "type");
enum_stays!(adjacent_enums, tag = "t", content = "c");
enum_stays!(untagged_enums, untagged);

#[test]
fn untagged_values_that_share_an_input() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    #[bind(untagged)]
    enum Any {
        Number(u8),
        Text(String),
        List(Vec<u8>),
        Pair(bool, bool),
    }
    stays([Any::Number(1), Any::Text("1".into()), Any::Text("a\nb".into()), Any::List(vec![1, 2])]);
    stays([Any::Pair(false, true)]);
}

#[test]
fn fields_with_attributes() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Row {
        #[bind(key)]
        id: String,
        #[bind(read_only)]
        price: u32,
        #[bind(secret)]
        password: String,
        #[bind(secret)]
        codes: Vec<String>,
        #[bind(secret)]
        is_admin: bool,
        #[bind(secret)]
        secret_size: Option<Size>,
        #[bind(split = ',')]
        tags: Vec<String>,
        #[bind(json)]
        point: (u8, u8),
        #[bind(flag)]
        verbose: bool,
        #[bind(flatten)]
        rest: BTreeMap<String, String>,
    }
    let row = |id: &str| Row {
        id: id.into(),
        price: 3,
        password: "hunter2".into(),
        codes: vec!["a".into()],
        is_admin: true,
        secret_size: Some(Size::Large),
        tags: vec!["a,b".into(), "c\nd".into()],
        point: (1, 2),
        verbose: id == "a",
        rest: BTreeMap::from([("x".into(), "y".into())]),
    };
    target_stays(&One { it: vec![row("a"), row("b\nc")] });
}

#[test]
fn secrets_of_any_type() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Secrets {
        #[bind(secret)]
        maybe: Option<bool>,
        #[bind(secret, widget = "radios")]
        size: Size,
        #[bind(secret, widget = "checkboxes")]
        sizes: Vec<Size>,
        #[bind(secret, widget = "textarea")]
        key: String,
        #[bind(secret)]
        sum: Sum,
    }
    let (size, key) = (Size::Large, "hunter\n2".to_owned());
    let secrets = Secrets { maybe: Some(true), size, sizes: vec![size], key, sum: Sum::Number(1) };
    let page = Page::of(&Binder::new().form(&secrets));
    assert!(page.entries().iter().all(|(_, value)| value.is_empty()), "{:?}", page.entries());
    stays([secrets]);
}

#[test]
fn widgets() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Widgets {
        #[bind(widget = "textarea")]
        notes: Vec<String>,
        #[bind(widget = "radios")]
        yes: bool,
        #[bind(widget = "radios")]
        maybe: Option<bool>,
        #[bind(widget = "checkboxes")]
        sizes: Vec<Size>,
        #[bind(widget = "hidden")]
        text: String,
        #[bind(widget = "hidden")]
        state: Option<bool>,
        #[bind(widget = "hidden")]
        on: bool,
        #[bind(widget = "hidden")]
        order: Vec<Size>,
    }
    stays(TEXTS.into_iter().zip([None, Some(true), Some(false)].into_iter().cycle()).map(
        |(text, maybe)| Widgets {
            notes: vec![text.into()],
            yes: maybe == Some(true),
            maybe,
            sizes: maybe.map_or(vec![], |_| vec![Size::Large, Size::Small]),
            text: text.into(),
            state: maybe,
            on: maybe.is_none(),
            order: vec![Size::Large, Size::Small, Size::Large],
        },
    ));
}

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Node {
    name: String,
    open: bool,
    left: Option<Box<Self>>,
    right: Option<Box<Self>>,
    children: Vec<Self>,
}

fn node(left: Option<Node>) -> Node {
    Node { name: "n".into(), open: false, left: left.map(Box::new), right: None, children: vec![] }
}

#[derive(Bindable, Clone, Debug, PartialEq)]
enum Sum {
    Number(u8),
    Add(Box<Self>, Box<Self>),
}

#[test]
fn recursive_types() {
    stays([node(Some(Node { children: vec![node(None)], ..node(Some(node(None))) }))]);
    let add = |a, b| Sum::Add(Box::new(a), Box::new(b));
    stays([add(Sum::Number(1), add(Sum::Number(2), Sum::Number(3)))]);
}

#[test]
fn a_recursive_form_has_one_blank_level_and_does_not_grow() {
    let binder = Binder::<Node>::new();
    let blank = Page::of(&binder.blank_form());
    assert_eq!(blank.attrs("[type=text]", "name"), ["name", "left.name", "right.name"]);
    assert_eq!(Page::of(&binder.construct(blank.submit(&[])).form()).entries(), blank.entries());

    let deeper = Page::of(&binder.construct(blank.submit(&[("left.name", "a")])).form());
    assert_eq!(
        deeper.attrs("[type=text]", "name"),
        ["name", "left.name", "left.left.name", "left.right.name", "right.name"]
    );
}

#[test]
fn types_that_contain_each_other_end() {
    macro_rules! types {
        ($($name:ident)*) => {$(
            #[derive(Bindable)]
            struct $name {
                text: String,
                a: Option<Box<A>>, b: Option<Box<B>>, c: Option<Box<C>>,
                d: Option<Box<D>>, e: Option<Box<E>>, f: Option<Box<F>>,
            }
        )*};
    }
    types!(A B C D E F);
    assert!(Page::of(&Binder::<A>::new().blank_form()).entries().len() <= 1 + 6 + 36);
}

#[test]
fn a_very_deep_value_does_not_overflow_the_stack() {
    let deep = (0..300).fold(node(None), |inner, _| node(Some(inner)));
    let html = binder_html::fields(&Binder::new().form(&deep));
    assert!(html.as_str().contains(&format!("{}name", "left.".repeat(100))));
}

#[test]
fn a_prefix_comes_back() {
    let (binder, mut stored) = (Binder::new(), node(None));
    let page = Page::of(&binder.form(&stored).with_prefix("tree."));
    let sent = page.submit(&[("tree.open", "true")]).narrow("tree", ".");
    assert_eq!(binder.bind(&mut stored, sent).changed().collect::<Vec<_>>(), ["open"]);
}
