//! Containers of samples. An edit goes to one of their parts.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::fmt::Debug;
use std::hash::Hash;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};
use rust_decimal::Decimal;

use super::sample::{Edit, Place, Sample, facts_of};
use super::scalars::{Code, Colour, read};
use crate::dice::Dice;

impl<T: Sample> Sample for Option<T> {
    const IS_OPTIONAL: bool = true;

    fn stored(dice: &mut Dice<'_>) -> Self {
        (!dice.one_in(3)).then(|| T::stored(dice))
    }

    fn edit(&mut self, at: &Place, dice: &mut Dice<'_>) -> Option<Edit> {
        T::edit_option(self, at, dice)
    }

    fn facts(&self) -> Vec<String> {
        facts_of(self.iter().map(|value| (Some(()), value.facts())))
    }
}

macro_rules! pointers {
    ($($pointer:ident: $content_mut:expr;)*) => {$(
        impl<T: Sample> Sample for $pointer<T> {
            fn stored(dice: &mut Dice<'_>) -> Self {
                Self::new(T::stored(dice))
            }

            fn edit(&mut self, at: &Place, dice: &mut Dice<'_>) -> Option<Edit> {
                T::edit($content_mut(self), at, dice)
            }

            fn facts(&self) -> Vec<String> {
                T::facts(self)
            }
        }
    )*};
}

pointers! {
    Box: Self::as_mut;
    Arc: Self::make_mut;
    Rc: Self::make_mut;
}

macro_rules! slices {
    ($([$($params:tt)*] $type:ty),*) => {$(
        impl<$($params)*> Sample for $type {
            fn stored(dice: &mut Dice<'_>) -> Self {
                rows(dice)
            }

            fn edit(&mut self, at: &Place, dice: &mut Dice<'_>) -> Option<Edit> {
                let mut rows = self.to_vec();
                let edit = rows.edit(at, dice);
                *self = rows.into();
                edit
            }

            fn facts(&self) -> Vec<String> {
                self.to_vec().facts()
            }
        }
    )*};
}

slices!([T: Sample] Box<[T]>, [T: Sample] Arc<[T]>, [] bytes::Bytes);

impl<A: Sample, B: Sample> Sample for (A, B) {
    fn stored(dice: &mut Dice<'_>) -> Self {
        (A::stored(dice), B::stored(dice))
    }

    fn edit(&mut self, at: &Place, dice: &mut Dice<'_>) -> Option<Edit> {
        match dice.one_in(2) {
            true => self.0.edit(&at.position(0), dice),
            false => self.1.edit(&at.position(1), dice),
        }
    }

    fn facts(&self) -> Vec<String> {
        facts_of([(0, self.0.facts()), (1, self.1.facts())])
    }
}

fn any_index(len: usize, dice: &mut Dice<'_>) -> Option<usize> {
    (len > 0).then(|| dice.below(len))
}

macro_rules! sequences {
    ($($type:ty: $stored:expr;)*) => {$(
        impl<T: Sample> Sample for $type {
            fn stored(dice: &mut Dice<'_>) -> Self {
                $stored(dice)
            }

            fn edit(&mut self, at: &Place, dice: &mut Dice<'_>) -> Option<Edit> {
                let index = any_index(self.len(), dice)?;
                self[index].edit(&at.row(index), dice)
            }

            fn facts(&self) -> Vec<String> {
                facts_of(self.iter().map(T::facts).enumerate())
            }
        }
    )*};
}

sequences! {
    Vec<T>: rows;
    VecDeque<T>: rows;
    [T; 2]: |dice| <(T, T)>::stored(dice).into();
}

fn rows<T: Sample, C: FromIterator<T>>(dice: &mut Dice<'_>) -> C {
    dice.up_to(3, T::stored)
}

/// A blank is no element of a set.
fn edit_set<T: Sample>(rows: &mut Vec<T>, at: &Place, dice: &mut Dice<'_>) -> Option<Edit> {
    let index = any_index(rows.len(), dice)?;
    let edit = rows[index].edit(&at.row(index), dice)?;
    if edit.clears(&at.row(index)) && !T::IS_OPTIONAL {
        rows.remove(index);
    }
    Some(in_set(edit, at))
}

/// A set changes as a whole, and policy must let it be replaced.
fn in_set(mut edit: Edit, set: &Place) -> Edit {
    edit.needs.push(set.pattern.clone());
    edit.changing(set)
}

/// Sorts what has no order of its own. A form draws it in the order of its texts, and the model has
/// only such hash sets as `Ord` puts in that order too.
fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    items.into_iter().collect::<BTreeSet<_>>().into_iter().collect()
}

macro_rules! sets {
    ($($set:ident: $in_order:expr;)*) => {$(
        impl<T: Sample + Hash + Ord> Sample for $set<T> {
            fn stored(dice: &mut Dice<'_>) -> Self {
                rows(dice)
            }

            fn edit(&mut self, at: &Place, dice: &mut Dice<'_>) -> Option<Edit> {
                let mut rows = $in_order(self.clone());
                let edit = edit_set(&mut rows, at, dice);
                *self = rows.into_iter().collect();
                edit
            }

            fn facts(&self) -> Vec<String> {
                $in_order(self.clone()).facts()
            }
        }
    )*};
}

sets! {
    HashSet: sorted;
    BTreeSet: sorted;
    IndexSet: Vec::from_iter;
}

/// A type of map key.
pub(super) trait Key: Clone + Debug + Hash + Ord {
    fn any(dice: &mut Dice<'_>) -> Self;

    fn text(&self) -> String;

    /// Whether a form can name it among `keys`. If not, its entry is shown and cannot be edited.
    fn has_a_name(&self, keys: &[&Self]) -> bool {
        self.text() != "a\rb" || keys.iter().all(|key| key.text() != "a\nb")
    }
}

const KEYS: &[&str] = &[
    "k", "K", "0", "", " ", " é ", "*", "a.b", "a[0]", "]", "[", "'q'", "']\"]", "#'", "_k", "!k",
    "a\nb", "a\rb", "c\r\nd", "e\r", "nul\0", "a&b=c",
];

macro_rules! keys {
    ($($type:ty: $texts:expr, $print:expr;)*) => {$(
        impl Key for $type {
            fn any(dice: &mut Dice<'_>) -> Self {
                read(dice.pick($texts))
            }

            fn text(&self) -> String {
                $print(self)
            }
        }
    )*};
}

keys! {
    String: KEYS, Self::clone;
    i8: &["0", "-1", "10", "9"], Self::to_string;
    char: &["a", " ", ".", "]", "\n"], Self::to_string;
    Decimal: &["1.5", "1.50", "0", "-2.0"], Self::to_string;
    PathBuf: &["a/b", "a//b/", "", "./c"], |path: &Self| path.display().to_string();
}

impl Key for Colour {
    fn any(dice: &mut Dice<'_>) -> Self {
        dice.pick(&[Self::Red, Self::Blue, Self::Retired])
    }

    fn text(&self) -> String {
        Self::CHOICES.iter().find(|it| it.1 == *self).map_or("retired", |it| it.0).to_owned()
    }

    fn has_a_name(&self, _: &[&Self]) -> bool {
        *self != Self::Retired
    }
}

impl Key for Code {
    fn any(dice: &mut Dice<'_>) -> Self {
        Self::stored(dice)
    }

    fn text(&self) -> String {
        self.to_string()
    }

    fn has_a_name(&self, _: &[&Self]) -> bool {
        self.text() == "AB"
    }
}

macro_rules! maps {
    ($($map:ident: $in_order:expr;)*) => {$(
        impl<K: Key, T: Sample> Sample for $map<K, T> {
            fn stored(dice: &mut Dice<'_>) -> Self {
                dice.up_to(3, |dice| (K::any(dice), T::stored(dice)))
            }

            fn edit(&mut self, at: &Place, dice: &mut Dice<'_>) -> Option<Edit> {
                let keys = $in_order(self.keys());
                let key = Some(keys[any_index(keys.len(), dice)?]);
                let key = key.filter(|key| key.has_a_name(&keys))?.clone();
                self.get_mut(&key)?.edit(&at.entry(&key.text()), dice)
            }

            fn facts(&self) -> Vec<String> {
                facts_of($in_order(self.keys()).into_iter().map(|key| (key, self[key].facts())))
            }
        }
    )*};
}

maps! {
    HashMap: sorted;
    BTreeMap: sorted;
    IndexMap: Vec::from_iter;
}

/// The edit of a list of colours, which is one select. It sends what is chosen in declared order.
pub(super) fn selecting<C, T>(list: &mut C, at: &Place, dice: &mut Dice<'_>) -> Option<Edit>
where
    C: Clone + IntoIterator<Item = T> + FromIterator<T>,
    T: From<Colour> + Into<Option<Colour>>,
{
    let chosen: Vec<_> = Colour::CHOICES.into_iter().filter(|_| dice.one_in(2)).collect();
    let drawn = sorted(list.clone().into_iter().filter_map(T::into));
    *list = chosen.iter().map(|it| it.1.into()).collect();
    let is_change = !chosen.iter().map(|it| it.1).eq(drawn);
    is_change.then(|| at.sends(chosen.iter().map(|it| it.0)).refusing("mauve"))
}

/// The edit that types `text` into one row of an ordered set, and so gives `new` in its place.
pub(super) fn in_a_row<C: Clone + IntoIterator<Item = T> + FromIterator<T>, T>(
    text: &'static str,
    new: T,
) -> impl FnOnce(&mut C, &Place, &mut Dice<'_>) -> Option<Edit> {
    move |set, at, dice| {
        let mut rows = Vec::from_iter(set.clone());
        let index = any_index(rows.len(), dice)?;
        rows[index] = new;
        *set = rows.into_iter().collect();
        Some(in_set(at.row(index).sends([text]), at))
    }
}
