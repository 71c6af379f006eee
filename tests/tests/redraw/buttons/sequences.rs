//! Random presses, edits and failed saves, against a plain model of the rows.

use std::collections::{BTreeSet, VecDeque};
use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};

use binder_core::{Bindable, Binder, FormField, RowAction};
use indexmap::IndexMap;

use super::{Handler, Visit, actions, strict};
use crate::at;

/// A row as the user thinks of it. Only a stored one has a `serial`, which no input shows or sets.
#[derive(Clone, Debug, Default, PartialEq)]
struct Model {
    serial: u32,
    name: String,
    parts: Vec<Self>,
}

struct Random(u64);

impl Random {
    fn below(&mut self, end: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % end
    }

    fn rows(&mut self, levels: usize, serial: &mut u32) -> Vec<Model> {
        let row = |random: &mut Self, serial: &mut u32| {
            *serial += 1;
            let (own, name) = (*serial, format!("n{}", random.below(3)));
            Model { serial: own, name, parts: random.rows(levels - 1, serial) }
        };
        (0..self.below(if levels == 0 { 1 } else { 4 })).map(|_| row(self, serial)).collect()
    }
}

macro_rules! row_type {
    ($name:ident, $(#[$id:meta])*, $(#[$parts:meta])*) => {
        #[derive(Bindable, Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
        struct $name {
            $(#[$id])*
            id: Option<u32>,
            #[check(length(max = 8))]
            name: String,
            #[bind(default = 1)]
            qty: u8,
            #[bind(skip)]
            cost: u32,
            #[bind(secret)]
            pin: String,
            $(#[$parts])*
            parts: Vec<Self>,
        }

        impl From<&Model> for $name {
            fn from(row: &Model) -> Self {
                let id = Some(row.serial).filter(|serial| *serial > 0);
                let pin = id.map(|id| format!("pin{id}")).unwrap_or_default();
                let parts = row.parts.iter().map(Self::from).collect();
                Self { id, name: row.name.clone(), qty: 1, cost: row.serial, pin, parts }
            }
        }
    };
}

row_type!(Plain, #[bind(read_only)],);
row_type!(Closed, #[bind(read_only)], #[bind(gaps = "close")]);
row_type!(Kept, #[bind(read_only)], #[bind(gaps = "keep")]);
row_type!(Keyed, #[bind(key)],);
row_type!(KeyedClosed, #[bind(key)], #[bind(gaps = "close")]);

fn all<R: for<'m> From<&'m Model>, C: FromIterator<R>>(rows: &[Model]) -> C {
    rows.iter().map(R::from).collect()
}

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Holder<C> {
    rows: C,
}

fn without_serials(rows: &[Model]) -> Vec<Model> {
    let row = |it: &Model| Model { serial: 0, parts: without_serials(&it.parts), ..it.clone() };
    rows.iter().map(row).collect()
}

#[track_caller]
fn assert_shown(list: &FormField, rows: &[Model]) {
    let drawn = list.rows();
    assert_eq!(drawn.len(), rows.len(), "{}", list.name());
    for (drawn, row) in drawn.iter().zip(rows) {
        assert_eq!(drawn.field("name").unwrap().text(), row.name, "{}", drawn.name());
        assert_shown(&drawn.field("parts").unwrap(), &row.parts);
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Top {
    List,
    Set,
    Map,
}

/// `make` gives the value that has these rows at `path`. A map's key is its row's first name.
fn check<T: Bindable + Clone + Debug + PartialEq>(
    path: &str,
    top: Top,
    make: impl Fn(&[Model], &[String]) -> T,
) {
    let handlers = [Handler::Apply, Handler::Bind, Handler::ApplyAlone, Handler::Construct];
    for seed in 0..60 {
        let case = || run(&mut Random(seed), handlers[seed as usize % 4], (path, top), &make);
        assert!(catch_unwind(AssertUnwindSafe(case)).is_ok(), "with seed {seed}");
    }
}

fn run<T: Bindable + Clone + Debug + PartialEq>(
    random: &mut Random,
    handler: Handler,
    (path, top): (&str, Top),
    make: &impl Fn(&[Model], &[String]) -> T,
) {
    let mut model = random.rows(2, &mut 0);
    let mut keys: Vec<_> = (0..model.len()).map(|key| format!("k{key}")).collect();
    // To `construct` a key is an unknown name.
    let binder = if handler == Handler::Construct { Binder::new() } else { strict() };
    let mut visit = Visit::new(binder, handler, Some(make(&model, &keys)));
    if handler == Handler::Construct {
        model = without_serials(&model);
    }

    for step in 0..random.below(14) {
        let (mut list, mut rows, mut kind) = (path.to_owned(), &mut model, top);
        while !rows.is_empty() && random.below(3) == 0 {
            let position = random.below(rows.len());
            list = at(&visit.form, &list).rows()[position].name() + ".parts";
            (rows, kind) = (&mut rows[position].parts, Top::List);
        }
        let (position, choice) = (random.below(rows.len().max(1)), random.below(8));
        let row = at(&visit.form, &list).rows().get(position).map(FormField::name);
        match (row, choice) {
            (None, _) | (_, 0 | 1) if kind == Top::Map => {
                // The lowest free key is often one that was just removed.
                let key = (0..).map(|key| format!("k{key}")).find(|it| !keys.contains(it)).unwrap();
                visit.add_key(&list, &key);
                rows.push(Model::default());
                keys.push(key);
            }
            (None, _) | (_, 0 | 1) => {
                visit.press(&list, RowAction::Add);
                rows.push(Model::default());
            }
            (Some(row), 2) => {
                visit.press(&row, RowAction::Remove);
                rows.remove(position);
                if kind == Top::Map {
                    keys.remove(position);
                }
            }
            (Some(row), 3 | 4) => {
                let (action, other) = match choice {
                    3 => (RowAction::MoveUp, position.wrapping_sub(1)),
                    _ => (RowAction::MoveDown, position + 1),
                };
                let may_move = kind == Top::List && other < rows.len();
                assert_eq!(actions(&visit.form, &row).contains(&action), may_move);
                if !may_move {
                    continue;
                }
                visit.press(&row, action);
                rows.swap(position, other);
            }
            (Some(row), 5) => {
                // One fails to bind, and the other breaks a rule.
                let (field, bad, good, code) = match random.below(2) {
                    0 => ("qty", "many", "1", "typeMismatch"),
                    _ => ("name", "far too long", rows[position].name.as_str(), "length"),
                };
                let name = format!("{row}.{field}");
                let faults = visit.set(&name, bad).fail_to_save();
                // A rule in a new set reports the position that its row was sorted to.
                if top != Top::Set || code != "length" {
                    assert_eq!(faults, [format!("{name}: {code}")]);
                }
                assert_eq!(at(&visit.form, &name).text(), bad);
                visit.set(&name, good);
                continue;
            }
            (Some(row), _) => {
                rows[position].name = format!("t{step}");
                visit.set(&format!("{row}.name"), &rows[position].name);
                continue;
            }
        }
        assert_shown(&at(&visit.form, path), &model);
    }
    // An `IndexMap` is equal in any order.
    assert_eq!(format!("{:?}", visit.save()), format!("{:?}", make(&model, &keys)));
}

#[test]
fn in_lists_without_keys() {
    check("rows", Top::List, |rows, _| Holder::<Vec<Plain>> { rows: all(rows) });
    check("rows", Top::List, |rows, _| Holder::<VecDeque<Closed>> { rows: all(rows) });
    check("rows", Top::List, |rows, _| Holder::<Box<[Kept]>> { rows: all(rows) });
}

#[test]
fn in_lists_with_keys() {
    check("rows", Top::List, |rows, _| Holder::<Vec<Keyed>> { rows: all(rows) });
    check("rows", Top::List, |rows, _| Holder::<Vec<KeyedClosed>> { rows: all(rows) });
}

#[test]
fn in_a_list_that_is_the_target() {
    check("", Top::List, |rows, _| all::<Plain, Vec<_>>(rows));
}

#[test]
fn in_an_optional_list() {
    check("rows", Top::List, |rows, _| Holder::<Option<Vec<Plain>>> {
        rows: (!rows.is_empty()).then(|| all(rows)),
    });
}

#[test]
fn in_sets() {
    check("rows", Top::Set, |rows, _| Holder::<BTreeSet<Plain>> { rows: all(rows) });
    check("rows", Top::Set, |rows, _| Holder::<BTreeSet<Keyed>> { rows: all(rows) });
}

#[test]
fn in_maps() {
    let map = |rows: &[Model], keys: &[String]| -> IndexMap<String, Plain> {
        keys.iter().cloned().zip(rows.iter().map(Plain::from)).collect()
    };
    check("rows", Top::Map, |rows, keys| Holder { rows: map(rows, keys) });
}

#[test]
fn in_variants() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    enum External {
        Text(String),
        Rows(Vec<Plain>),
    }
    #[derive(Bindable, Clone, Debug, PartialEq)]
    #[bind(tag = "type")]
    enum Internal {
        Text { text: String },
        Rows { all: Vec<Keyed> },
    }
    #[derive(Bindable, Clone, Debug, PartialEq)]
    #[bind(tag = "t", content = "c")]
    enum Adjacent {
        Text(String),
        Rows(Vec<Plain>),
    }
    #[derive(Bindable, Clone, Debug, PartialEq)]
    #[bind(untagged)]
    enum Untagged {
        Rows(Vec<Plain>),
        Number(u8),
    }
    check("rows.Rows", Top::List, |rows, _| Holder { rows: External::Rows(all(rows)) });
    check("rows.all", Top::List, |rows, _| Holder { rows: Internal::Rows { all: all(rows) } });
    check("rows.c", Top::List, |rows, _| Holder { rows: Adjacent::Rows(all(rows)) });
    check("rows", Top::List, |rows, _| Holder { rows: Untagged::Rows(all(rows)) });
}
