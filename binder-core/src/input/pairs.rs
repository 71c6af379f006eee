//! Values from pairs, maps and iterators.

use std::collections::{BTreeMap, HashMap};

use super::{Value, Values};

impl<K: AsRef<str>, V: Into<Value>> Extend<(K, V)> for Values {
    fn extend<I: IntoIterator<Item = (K, V)>>(&mut self, pairs: I) {
        let pairs = pairs.into_iter();
        self.reserve(pairs.size_hint().0);
        for (name, value) in pairs {
            self.push(name, value);
        }
    }
}

impl<K: AsRef<str>, V: Into<Value>> FromIterator<(K, V)> for Values {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(pairs: I) -> Self {
        let mut values = Self::new();
        values.extend(pairs);
        values
    }
}

impl From<&Self> for Values {
    fn from(values: &Self) -> Self {
        values.clone()
    }
}

macro_rules! from_pairs {
    ($([$($extra:tt)*] $pairs:ty),* $(,)?) => {$(
        impl<K: AsRef<str>, V: Into<Value>, $($extra)*> From<$pairs> for Values {
            fn from(pairs: $pairs) -> Self {
                pairs.into_iter().collect()
            }
        }

        from_pairs!(@borrowed [$($extra)*] $pairs);
    )*};
    (@borrowed [$($extra:tt)*] $pairs:ty) => {
        impl<K: AsRef<str>, V: Into<Value> + Clone, $($extra)*> From<&$pairs> for Values {
            fn from(pairs: &$pairs) -> Self {
                pairs.iter().map(|(name, value)| (name, V::clone(value))).collect()
            }
        }
    };
}

from_pairs!([const N: usize] [(K, V); N], [] Vec<(K, V)>, [S] HashMap<K, V, S>, [] BTreeMap<K, V>);
from_pairs!(@borrowed [] [(K, V)]);
