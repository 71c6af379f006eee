//! Fields whose names hold the punctuation of a path.

use std::collections::{BTreeMap, HashSet};

use binder_core::{Bindable, Binder, Values, path};
use binder_tests::browser::Page;

use crate::support::{Editor, form, json, made, making};

#[derive(Bindable, Clone, Debug, Default, PartialEq)]
#[bind(default)]
struct Odd {
    #[bind(rename = "page.size", alias = "page[size]")]
    size: u8,
    #[bind(rename = "filter[name]")]
    name: u8,
    #[bind(rename = "*")]
    star: u8,
    #[bind(rename = "a]b")]
    bracket: u8,
    #[bind(rename = "")]
    empty: u8,
    #[bind(rename = "_x.y")]
    marked: u8,
    #[bind(rename = "']\"]#")]
    fenced: u8,
    #[bind(rename = "ids[]")]
    ids: Vec<u8>,
    #[bind(rename = "is.on")]
    on: bool,
}

#[derive(Bindable, Clone, Debug, Default, PartialEq)]
#[bind(default)]
struct Outer {
    #[bind(flatten)]
    flat: Odd,
    inner: Odd,
    #[bind(flatten)]
    rest: BTreeMap<String, String>,
}

/// A name, its canonical spelling, and its field.
type Case = (&'static str, &'static str, fn(&mut Odd) -> &mut u8);

const CASES: [Case; 8] = [
    ("page.size", "['page.size']", |it| &mut it.size),
    ("page[size]", "['page.size']", |it| &mut it.size),
    ("filter[name]", "['filter[name]']", |it| &mut it.name),
    ("*", "['*']", |it| &mut it.star),
    ("a]b", "['a]b']", |it| &mut it.bracket),
    ("", "['']", |it| &mut it.empty),
    ("_x.y", "['_x.y']", |it| &mut it.marked),
    ("']\"]#", "[##'']\"]#'##]", |it| &mut it.fenced),
];

fn at_the_top(name: &str, quoted: &str, value: &str) -> [Values; 3] {
    let document = serde_json::json!({ name: value }).to_string();
    [json(&document), Values::from([(name, value)]).into_form(), Values::from([(quoted, value)])]
}

fn nested(name: &str, quoted: &str) -> [Values; 2] {
    let document = serde_json::json!({ "inner": { name: 7 } }).to_string();
    [json(&document), Values::from([(format!("inner{quoted}"), "7")]).into_form()]
}

#[test]
fn each_spelling_reaches_the_field_and_results_quote_it() {
    let editor = Editor::new(Outer::default());
    for (name, quoted, field) in CASES {
        for input in at_the_top(name, quoted, "7") {
            let result = editor.binds(input, |it| *field(&mut it.flat) = 7);
            assert_eq!(Vec::from_iter(result.changed()), [quoted]);
        }
        for input in at_the_top(name, quoted, "x") {
            let result = editor.refuses(input, &[&format!("{quoted}: typeMismatch")]);
            assert!(result.field_error(quoted).is_some(), "{quoted}");
        }
        for input in nested(name, quoted) {
            let result = editor.binds(input, |it| *field(&mut it.inner) = 7);
            assert_eq!(Vec::from_iter(result.changed()), [format!("inner{quoted}")]);
        }
    }
    editor.binds(form("ids[]=1&ids[]=2"), |it| it.flat.ids = vec![1, 2]);
    assert_eq!(
        [path!(Outer, flat.size), path!(Outer, inner.ids[0]), path!(Odd, fenced)],
        ["['page.size']", "inner['ids[]'][0]", CASES[7].1]
    );
}

#[test]
fn no_spelling_gets_round_a_policy() {
    for (name, quoted, field) in CASES {
        let inner = format!("inner{quoted}");
        let mut patterns =
            vec![(quoted.to_owned(), inner.clone()), (quoted.into(), "inner.*".into())];
        patterns.push((quoted.into(), format!("*{quoted}")));
        patterns.extend((!name.is_empty()).then(|| (name.into(), format!("inner.{name}"))));
        for (top, below) in patterns {
            let editor = Editor::new(Outer::default()).with(|binder| binder.deny([&top, &below]));
            for input in at_the_top(name, quoted, "7") {
                editor.refuses(input, &[&format!("{quoted}: suppressed")]);
            }
            for input in nested(name, quoted) {
                editor.refuses(input, &[&format!("{inner}: suppressed")]);
            }
        }
        let editor = Editor::new(Outer::default()).with(|binder| binder.allow([&inner]));
        for input in at_the_top(name, quoted, "7") {
            editor.refuses(input, &[&format!("{quoted}: suppressed")]);
        }
        for input in nested(name, quoted) {
            editor.binds(input, |it| *field(&mut it.inner) = 7);
        }
        let editor = Editor::new(Odd::default()).with(|binder| binder.require([quoted]));
        editor.refuses(form("other=1"), &[&format!("{quoted}: required")]);
        editor.binds(Values::from([(name, "7")]), |it| *field(it) = 7);
    }
    for pattern in ["*size", "*.page.size", "inner.page.*", "INNER.PAGE.SIZE"] {
        let editor = Editor::new(Outer::default()).with(|binder| binder.deny([pattern]));
        editor.refuses(form("inner['page.size']=1"), &["inner['page.size']: suppressed"]);
    }
    let error = Binder::<Outer>::builder().require(["inner.page.size"]).build().unwrap_err();
    assert!(error.to_string().contains("`inner['page.size']`"), "{error}");
}

#[test]
fn forms_and_queries_read_back() {
    let mut odd = Odd { ids: vec![1, 2], on: true, ..Odd::default() };
    CASES.into_iter().zip(1..).for_each(|((.., field), value)| *field(&mut odd) = value);
    let stored = Outer { flat: odd.clone(), inner: odd, ..Outer::default() };
    let binder = Binder::<Outer>::new();
    assert_eq!(made::<Outer>(form(&binder.to_query(&stored))), stored);

    let view = binder.form(&stored);
    assert_eq!(made::<Outer>(Page::of(&view).submit()), stored);
    assert_eq!(view.field("page.size").unwrap().name(), "['page.size']");
    let ids = HashSet::<String>::from_iter(view.fields().iter().map(|field| field.id()));
    assert_eq!(ids.len(), view.fields().len());

    let editor = Editor::new(stored);
    editor.binds(form("_['is.on']=&_inner['is.on']="), |it| {
        (it.flat.on, it.inner.on) = (false, false);
    });
    editor.binds(form("_is.on="), |it| it.flat.on = false);
}

#[test]
fn a_declared_name_wins_and_the_path_stays_in_reach() {
    #[derive(Bindable, Clone, Debug, Default, PartialEq)]
    struct Paging {
        size: u8,
    }
    #[derive(Bindable, Clone, Debug, Default, PartialEq)]
    struct Both {
        page: Paging,
        #[bind(rename = "page.size")]
        size: u8,
    }

    let stored = Both { page: Paging { size: 1 }, size: 2 };
    let (binder, editor) = (Binder::<Both>::new(), Editor::new(stored.clone()));
    editor.binds(form("page.size=7"), |it| it.size = 7);
    editor.binds(form("page[size]=7"), |it| it.page.size = 7);
    assert_eq!(made::<Both>(form(&binder.to_query(&stored))), stored);
    assert_eq!(made::<Both>(Page::of(&binder.form(&stored)).submit()), stored);

    let mut value = stored;
    binder.set(&mut value, path!(Both, page.size), "9").unwrap();
    assert_eq!(value, Both { page: Paging { size: 9 }, size: 2 });

    let editor = editor.with(|binder| binder.deny(["page.size"]));
    editor.refuses(form("page.size=7"), &["['page.size']: suppressed"]);
    editor.refuses(form("page[size]=7"), &["page.size: suppressed"]);
    let editor = editor.with(|binder| binder.allow(["page.size"]));
    editor.binds(form("page.size=7"), |it| it.size = 7);
    editor.refuses(form("page[size]=7"), &["page.size: suppressed"]);
}

#[test]
fn a_tag_may_be_quoted() {
    #[derive(Bindable, Debug, PartialEq)]
    #[bind(tag = "@odata.type")]
    enum Entity {
        User {
            #[bind(rename = "@odata.id")]
            id: u8,
        },
    }

    let document = r#"{"@odata.id": 3, "@odata.type": "User"}"#;
    assert_eq!(made::<Entity>(json(document)), Entity::User { id: 3 });
    assert_eq!(made::<Vec<Entity>>(json(&format!("[{document}]"))), [Entity::User { id: 3 }]);
    assert_eq!(making::<Entity>(form("@odata.id=3")), ["['@odata.type']: required"]);
}

#[test]
fn message_codes_keep_the_name() {
    let bound = Binder::<Outer>::new().construct(form("inner['page.size']=x"));
    assert_eq!(
        bound.result().field_errors().next().unwrap().codes(),
        [
            "typeMismatch.target.inner['page.size']",
            "typeMismatch.inner['page.size']",
            "typeMismatch.['page.size']",
            "typeMismatch.u8",
            "typeMismatch",
        ]
    );
}
