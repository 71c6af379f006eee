//! A document binds the same whether its parts get plan nodes or are read as they are made.
//!
//! A binder that requires any path plans all of a short document, so it stands for the first way.

use std::fmt::Debug;
use std::sync::atomic::{AtomicUsize, Ordering};

use binder_core::{Bindable, Binder, BindingResult, Values};
use binder_tests::faults;

#[derive(Bindable, Debug)]
pub(crate) struct Marked<T> {
    v: T,
    mark: u8,
}

/// Binders that should not differ for input that has a `mark`.
pub(crate) struct Pairs<T>([[Binder<Marked<T>>; 2]; 2]);

impl<T: Bindable + Debug> Pairs<T> {
    pub(crate) fn new() -> Self {
        Self([true, false].map(|ignores_unknown| {
            let builder = || Binder::builder().ignore_unknown(ignores_unknown);
            [builder(), builder().require(["mark"])].map(|builder| builder.build().unwrap())
        }))
    }

    /// What differs when `text` makes a value, or is bound onto the one that `stored` makes.
    pub(crate) fn difference(&self, text: &str, stored: &dyn Fn() -> T) -> Option<String> {
        let lenient = Values::from_json(format!(r#"{{"v": {text}, "mark": 1}}"#)).ok()?;
        let inputs = [lenient.clone().into_strict(), lenient];
        let mut cases =
            self.0.iter().flat_map(|pair| inputs.iter().map(move |input| (pair, input)));
        cases.find_map(|(pair, input)| {
            let [in_pieces, planned] = pair.each_ref().map(|binder| {
                let (made, mut target) = (binder.construct(input), Marked { v: stored(), mark: 0 });
                let bound = binder.bind(&mut target, input);
                [outcome(&made.value(), made.result()), outcome(&target, &bound)]
            });
            (in_pieces != planned).then(|| format!("{in_pieces:#?}\n{planned:#?}"))
        })
    }
}

/// The order of errors may differ, and so may that of a hash table, whose characters are sorted.
fn outcome<V: Debug>(value: &V, result: &BindingResult) -> String {
    let mut value: Vec<char> = format!("{value:?}").chars().collect();
    if std::any::type_name::<V>().contains("::hash::") {
        value.sort_unstable();
    }
    let errors = result.field_errors();
    let mut errors: Vec<_> = errors.map(|it| (it.field(), it.message(), it.rejected())).collect();
    errors.sort();
    let mut changed: Vec<_> = result.changed().collect();
    changed.sort_unstable();
    let suppressed: Vec<_> = result.suppressed().collect();
    format!("{} {errors:?} {changed:?} {suppressed:?}", String::from_iter(value))
}

#[test]
fn a_users_parser_runs_once_for_each_value_whatever_fails() {
    static PARSES: AtomicUsize = AtomicUsize::new(0);

    struct Digit;

    impl std::str::FromStr for Digit {
        type Err = std::num::ParseIntError;

        fn from_str(text: &str) -> Result<Self, Self::Err> {
            PARSES.fetch_add(1, Ordering::Relaxed);
            text.parse::<u8>().map(|_| Self)
        }
    }

    impl std::fmt::Display for Digit {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("0")
        }
    }

    #[derive(Bindable)]
    struct Node {
        #[bind(from_str)]
        one: Option<Digit>,
        #[bind(from_str, default)]
        many: Vec<Digit>,
        #[bind(from_str, default)]
        named: std::collections::BTreeMap<String, Digit>,
        #[bind(default)]
        rows: Vec<Self>,
    }

    let body = r#"{"one": "1", "many": ["1", "x", "3"], "named": {"a": "1", "b": "x"},
        "rows": [{"one": "1"}, {"one": "x"}, {"many": ["1"], "one": "1"}]}"#;
    let bound = Binder::<Node>::new().construct(Values::from_json(body).unwrap().into_strict());
    assert_eq!(
        faults(bound.result()),
        ["many[1]: typeMismatch", "named[b]: typeMismatch", "rows[1].one: typeMismatch"]
    );
    assert_eq!(PARSES.load(Ordering::Relaxed), 10);
}
