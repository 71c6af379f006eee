//! `Arc`, `Rc` and slices behind a pointer.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use binder_core::{Bindable, Binder, path};
use binder_tests::browser::Page;

use crate::support::{Editor, form, json, made, making, notes, pairs};

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Row {
    #[bind(key)]
    id: u8,
    #[check(range(max = 9))]
    qty: u8,
}

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Theme {
    name: String,
    sizes: Vec<u8>,
}

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Site {
    theme: Arc<Theme>,
    count: Rc<u8>,
    rows: Box<[Row]>,
    ports: Arc<[u16]>,
}

fn site() -> Site {
    Site {
        theme: Arc::new(Theme { name: "dark".into(), sizes: vec![1, 2] }),
        count: Rc::new(3),
        rows: [Row { id: 1, qty: 1 }, Row { id: 2, qty: 2 }].into(),
        ports: [80].into(),
    }
}

#[test]
fn other_holders_never_see_a_change() {
    let (kept, binder) = (site(), Binder::<Site>::new());
    let mut edited = kept.clone();
    let result = binder.bind(&mut edited, form("theme.name=light&count=4&ports[1]=443"));
    assert_eq!(Vec::from_iter(result.changed()), ["theme.name", "count", "ports[1]"]);
    assert_eq!((&*edited.theme.name, *edited.count, &*edited.ports), ("light", 4, &[80, 443][..]));
    assert_eq!(kept, site());

    let mut refused = kept.clone();
    assert!(binder.apply(&mut refused, form("theme.name=light&count=x")).is_err());
    assert!(Arc::ptr_eq(&refused.theme, &kept.theme));
    assert_eq!(refused, site());
}

#[test]
fn input_that_changes_nothing_leaves_them_shared() {
    let (kept, binder) = (site(), Binder::<Site>::new());
    for input in [
        Page::of(&binder.form(&kept)).submit(),
        json(r#"{"theme": {"name": "dark", "sizes": [1, 2]}, "count": 3, "ports": [80]}"#),
        pairs("theme.sizes[0]=x&count=x&ports[0]=x"),
    ] {
        let (mut same, names) = (kept.clone(), format!("{input:?}"));
        _ = binder.bind(&mut same, input);
        assert!(Arc::ptr_eq(&same.theme, &kept.theme), "{names}");
        assert!(Rc::ptr_eq(&same.count, &kept.count), "{names}");
        assert!(Arc::ptr_eq(&same.ports, &kept.ports), "{names}");
    }
}

#[test]
fn a_write_that_is_listed_as_no_change_is_not_lost() {
    #[derive(Bindable, Clone, Default)]
    struct Login {
        #[bind(set = Self::hash)]
        password: String,
        #[bind(skip)]
        length: usize,
    }
    impl Login {
        #[expect(clippy::needless_pass_by_value, reason = "a setter takes its value")]
        fn hash(&mut self, password: String) -> Result<(), String> {
            self.length = password.len();
            Ok(())
        }
    }

    let kept = Arc::new(Login::default());
    let mut edited = Arc::clone(&kept);
    _ = Binder::new().bind(&mut edited, pairs("password=abc"));
    assert_eq!((edited.length, kept.length), (3, 0));
}

#[test]
fn a_boxed_slice_binds_as_a_vector_does() {
    let numbers = Editor::new(BTreeMap::from([("a".to_owned(), Box::<[u8]>::from([1, 2]))]));
    let to =
        |all: &'static [u8]| move |it: &mut BTreeMap<_, _>| _ = it.insert("a".into(), all.into());
    numbers.binds(form("a=7"), to(&[7]));
    numbers.binds(form("a[3]=7"), to(&[1, 2, 0, 7]));
    numbers.binds(json(r#"{"a": []}"#), to(&[]));
    numbers.refuses(form("a[999]=7"), &["a[999]: limitExceeded"]);

    let editor = Editor::new(site());
    editor.binds(json(r#"{"rows": [{"id": 2, "qty": 5}]}"#), |it| {
        it.rows = [Row { id: 2, qty: 5 }].into();
    });
    let editor = editor.with(|binder| binder.deny(["theme.name", "ports"]));
    editor.refuses(form("theme[name]=x"), &["theme.name: suppressed"]);
    assert_eq!(*made::<Rc<[u8]>>(json("[4, 5]")), [4, 5]);
}

#[test]
fn rules_and_paths_look_inside() {
    #[derive(Bindable)]
    struct Checked {
        #[check(required, length(min = 2))]
        name: Arc<Option<String>>,
        #[check(range(min = 1))]
        count: Option<Rc<u8>>,
        #[check(length(max = 2), unique, each(range(max = 5)))]
        sizes: Box<[u8]>,
    }

    let result = Binder::<Checked>::new().construct(json(r#"{"count": 0, "sizes": [6, 1, 1]}"#));
    assert_eq!(
        notes(result.result()),
        ["name: required", "count: range", "sizes: length", "sizes: unique", "sizes[0]: range"]
    );
    assert_eq!(making::<Checked>(form("name=a")), ["name: length"]);
    assert_eq!(
        [path!(Site, theme.sizes[0]), path!(Site, rows[1].qty)],
        ["theme.sizes[0]", "rows[1].qty"]
    );
}

#[test]
fn a_type_may_hold_itself_and_only_the_changed_branch_is_copied() {
    #[derive(Bindable, Clone)]
    struct Branch {
        leaves: u8,
        left: Option<Arc<Self>>,
        right: Option<Arc<Self>>,
        twigs: Box<[Self]>,
    }

    let kept = made::<Arc<Branch>>(form("leaves=1&left.leaves=2&right.leaves=3&twigs[0].leaves=4"));
    let mut edited = Arc::clone(&kept);
    Binder::new().apply(&mut edited, form("left.leaves=9&right.leaves=3")).unwrap();
    assert_eq!([&kept, &edited].map(|it| it.left.as_ref().unwrap().leaves), [2, 9]);
    assert!(Arc::ptr_eq(kept.right.as_ref().unwrap(), edited.right.as_ref().unwrap()));
}
