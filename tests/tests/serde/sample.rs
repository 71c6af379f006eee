//! Random values.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::hash::Hash;
use std::rc::Rc;
use std::sync::Arc;

use indexmap::{IndexMap, IndexSet};

use crate::dice::Dice;

pub(crate) trait Sample {
    fn sample(dice: &mut Dice<'_>) -> Self;
}

pub(crate) fn any<T: Sample>(dice: &mut Dice<'_>) -> T {
    T::sample(dice)
}

/// They run out, which ends a recursive sample well within `max_depth`.
pub(crate) fn dice(seed: u64, rolls: u64) -> Dice<'static> {
    // SplitMix64's mixing function.
    let mix = |x: u64, (shift, by): (u32, u64)| (x ^ (x >> shift)).wrapping_mul(by);
    Dice::new((0..rolls).map(move |roll| {
        let x = (seed << 8 | roll).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        [(30, 0xBF58_476D_1CE4_E5B9), (27, 0x94D0_49BB_1331_11EB)]
            .into_iter()
            .fold(x, mix)
            .to_be_bytes()[0]
    }))
}

/// Defines types that both serde and Binder read, and that have samples.
///
/// The first variant of an enum must not be recursive, since dice that have run out choose it.
macro_rules! types {
    ($(
        $(#[$($attr:tt)*])*
        $keyword:ident $name:ident $(<$T:ident>)? $({$($braced:tt)*})? $(($($tuple:tt)*);)?
    )*) => {$(
        #[derive(binder_core::Bindable, serde::Deserialize, serde::Serialize)]
        #[derive(Clone, Debug, PartialEq)]
        #[bind(serde)]
        $(#[$($attr)*])*
        pub(crate) $keyword $name $(<$T>)? $({$($braced)*})? $(($($tuple)*);)?

        impl$(<$T: $crate::sample::Sample>)? $crate::sample::Sample for $name$(<$T>)? {
            fn sample(_dice: &mut $crate::dice::Dice<'_>) -> Self {
                sample!(_dice, $keyword $({$($braced)*})? $(($($tuple)*))?)
            }
        }
    )*};
}

/// A random value of the struct or enum with this body.
macro_rules! sample {
    ($dice:ident, struct $fields:tt) => { sample!($dice, [Self] $fields) };
    ($dice:ident, enum {
        $($(#[$attr:meta])* $variant:ident $(($($tuple:tt)*))? $({$($named:tt)*})?),* $(,)?
    }) => {{
        let variants: &[fn(&mut $crate::dice::Dice<'_>) -> Self] =
            &[$(|_dice| sample!(_dice, [Self::$variant] $(($($tuple)*))? $({$($named)*})?)),*];
        $dice.pick(variants)($dice)
    }};
    ($dice:ident, [$($path:tt)*]) => { $($path)* };
    ($dice:ident, [$($path:tt)*] ($($(#[$attr:meta])* $type:ty),* $(,)?)) => {
        $($path)*($($crate::sample::any::<$type>($dice)),*)
    };
    ($dice:ident, [$($path:tt)*] {
        $($(#[$attr:meta])* $vis:vis $field:ident: $type:ty),* $(,)?
    }) => {
        $($path)* { $($field: $crate::sample::any($dice)),* }
    };
}

/// Implements [`Sample`] for each type, as its closure says.
macro_rules! samples {
    ($($(for[$($params:tt)*])? type $type:ty = |$dice:pat_param| $make:expr;)*) => {$(
        impl$(<$($params)*>)? $crate::sample::Sample for $type {
            fn sample($dice: &mut $crate::dice::Dice<'_>) -> Self {
                $make
            }
        }
    )*};
}

macro_rules! integers {
    ($($type:ty),*) => {
        samples!($(type $type = |dice| dice.pick(&[0, 1, 2, 7, 100, Self::MIN, Self::MAX]);)*);
    };
}

integers!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize);

const TEXTS: &[&str] =
    &["a", "b", "", " ", " x ", "7", "true", "null", "a.b", "c[0]", "x,y", "é\"\\\n😀", "_a"];

samples! {
    type () = |_| ();
    type bool = |dice| dice.one_in(2);
    type char = |dice| dice.pick(&['a', ' ', '7', '\n', '😀']);
    type String = |dice| dice.pick(TEXTS).into();
    // None is whole, or an untagged enum would meet the difference about `1.0`.
    type f32 = |dice| dice.pick(&[0.1, -2.5, 1e-7, 1e20]);
    type f64 = |dice| dice.pick(&[0.1, -2.5, 1e-7, 1e21]);

    for[T: Sample] type Option<T> = |dice| dice.maybe(any);
    for[T: Sample] type Box<T> = |dice| Self::new(any(dice));
    for[T: Sample] type Rc<T> = |dice| Self::new(any(dice));
    for[T: Sample] type Arc<T> = |dice| Self::new(any(dice));
    for[T: Sample] type Vec<T> = |dice| dice.up_to(2, any);
    for[T: Sample] type VecDeque<T> = |dice| dice.up_to(2, any);
    for[T: Sample] type Box<[T]> = |dice| dice.up_to(2, any);
    for[T: Sample] type Rc<[T]> = |dice| dice.up_to(2, any);
    for[T: Sample] type Arc<[T]> = |dice| dice.up_to(2, any);
    for[T: Sample + Ord] type BTreeSet<T> = |dice| dice.up_to(3, any);
    for[T: Sample + Eq + Hash] type IndexSet<T> = |dice| dice.up_to(3, any);
    for[K: Sample + Ord, T: Sample] type BTreeMap<K, T> = |dice| dice.up_to(2, any);
    for[K: Sample + Eq + Hash, T: Sample] type IndexMap<K, T> = |dice| dice.up_to(3, any);
    // With more than one element, each run would write them in another order.
    for[T: Sample + Eq + Hash] type HashSet<T> = |dice| dice.up_to(1, any);
    for[K: Sample + Eq + Hash, T: Sample] type HashMap<K, T> = |dice| dice.up_to(1, any);
    for[T: Sample, const N: usize] type [T; N] = |dice| std::array::from_fn(|_| any(dice));
    for[A: Sample] type (A,) = |dice| (any(dice),);
    for[A: Sample, B: Sample] type (A, B) = |dice| (any(dice), any(dice));
}
