//! The four properties.
//!
//! - Strict `construct` accepts what `serde_json` accepts, with an equal value, and nothing else.
//! - Lenient `construct` reads what `serde_json` wrote as `serde_json` does.
//! - Strict `apply` of a value's own JSON changes nothing.
//! - The outcome does not depend on which parts get plan nodes.

use std::collections::BTreeMap;
use std::fmt::{self, Debug};

use binder_core::{Bindable, Binder, Values};
use binder_tests::faults;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::damage::damage;
use crate::dice::Dice;
use crate::json::Json;
use crate::kept::{self, Quirk};
use crate::pieces::Pairs;
use crate::sample::{Sample, any, dice};

/// Cases for each type. `BINDER_SEEDS` in the environment asks for more.
const SEEDS: u64 = 400;

types! {
    struct Field<T> { pub(crate) v: T }

    struct Places<T> { field: T, option: Option<T>, list: Vec<T>, map: BTreeMap<u8, (T,)> }
}

/// A test for each type, as the root and inside `$holder`.
macro_rules! agree {
    (in $holder:ident; $($test:ident: $type:ty $(=> $quirk:ident)?,)*) => {$(
        #[test]
        fn $test() {
            let quirk = None$(.or(Some($crate::kept::Quirk::$quirk)))?;
            $crate::compare::check::<$crate::compare::$holder<$type>>(quirk);
            $crate::compare::check::<$type>(quirk);
        }
    )*};
}

pub(crate) trait Subject:
    Bindable + Sample + Serialize + DeserializeOwned + Clone + Debug + PartialEq
{
}

impl<T: Bindable + Sample + Serialize + DeserializeOwned + Clone + Debug + PartialEq> Subject
    for T
{
}

pub(crate) fn check<T: Subject>(quirk: Option<Quirk>) {
    run(std::any::type_name::<T>(), &(Binder::<T>::new(), Pairs::new()), quirk);
}

/// What both libraries made of one document.
pub(crate) struct Outcome {
    /// serde's value, written out again.
    pub(crate) serde: Result<String, String>,
    /// Binder's value, written out again, or each error as `path: code`.
    pub(crate) binder: Result<String, Vec<String>>,
    agrees: bool,
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let serde = self.serde.clone().unwrap_or_else(|error| format!("refuses ({error})"));
        let binder = self.binder.clone().unwrap_or_else(|errors| format!("refuses {errors:?}"));
        write!(f, "serde: {serde}, Binder: {binder}")
    }
}

/// Hides the type, so that most of the test is compiled once.
trait Reader {
    fn sample(&self, dice: &mut Dice<'_>) -> String;
    fn construct(&self, text: &str, is_strict: bool) -> Outcome;
    /// Applies `text` to the value that it stands for, and tells what came of it, if anything.
    fn reapply(&self, text: &str) -> Option<String>;
    /// Binds `text` in both ways, also onto the value that `stored` stands for.
    fn compare_plans(&self, text: &str, stored: &str) -> Option<String>;
}

impl<T: Subject> Reader for (Binder<T>, Pairs<T>) {
    fn sample(&self, dice: &mut Dice<'_>) -> String {
        written(&any::<T>(dice))
    }

    fn construct(&self, text: &str, is_strict: bool) -> Outcome {
        let serde = serde_json::from_str::<T>(text).map_err(|error| error.to_string());
        let values = Values::from_json(text).unwrap();
        let binder = (self.0.construct(if is_strict { values.into_strict() } else { values }))
            .into_result()
            .map_err(|error| faults(error.result()));
        let is_equal = serde.as_ref().ok() == binder.as_ref().ok();
        let (serde, binder) = (serde.map(|it| written(&it)), binder.map(|it| written(&it)));
        // `==` overlooks a scale, an offset and an order, but a hash table's order means nothing.
        let is_hashed = std::any::type_name::<T>().contains("::hash::");
        let agrees = is_equal && (is_hashed || serde.as_ref().ok() == binder.as_ref().ok());
        Outcome { serde, binder, agrees }
    }

    fn reapply(&self, text: &str) -> Option<String> {
        let read = || serde_json::from_str::<T>(text).unwrap();
        let mut stored = read();
        match self.0.apply(&mut stored, Values::from_json(text).unwrap().into_strict()) {
            Ok(result) if result.changed().len() == 0 && stored == read() => None,
            Ok(result) => {
                Some(format!("changed {:?} to {stored:?}", result.changed().collect::<Vec<_>>()))
            }
            Err(error) => Some(format!("{:?}", faults(error.result()))),
        }
    }

    fn compare_plans(&self, text: &str, stored: &str) -> Option<String> {
        let stored = serde_json::from_str::<T>(stored).ok()?;
        self.1.difference(text, &|| stored.clone())
    }
}

fn written<T: Serialize>(value: &T) -> String {
    serde_json::to_string(value).unwrap()
}

fn run(name: &str, reader: &dyn Reader, quirk: Option<Quirk>) {
    let mut failures = Vec::new();
    let (mut accepted, mut refused) = (0, 0);
    let seeds = std::env::var("BINDER_SEEDS").map_or(SEEDS, |count| count.parse().unwrap());
    for seed in 0..seeds {
        let [mut sent, donor] =
            [0, 1].map(|n| Json::parse(&reader.sample(&mut dice(seed * 3 + n, 24))));
        let dice = &mut dice(seed * 3 + 2, 64);
        let damages = dice.pick(&[0, 1, 1, 1, 2]);
        for _ in 0..damages {
            damage(&mut sent, &donor, dice);
        }
        let text = sent.to_string();
        let mut fail = |property, what| failures.push(format!("{property}: {text}\n    {what}"));

        let strict = reader.construct(&text, true);
        match &strict.serde {
            _ if !strict.agrees && kept::explains(&sent, &strict, quirk) => {}
            _ if !strict.agrees => fail("strict", strict.to_string()),
            Ok(_) => accepted += 1,
            Err(_) => refused += 1,
        }
        // Each comparison makes sixteen calls.
        if seed % 4 == 0
            && let Some(what) = reader.compare_plans(&text, &donor.to_string())
        {
            fail("plans", what);
        }
        if damages == 0 && strict.serde.is_ok() && !kept::is_no_plain_patch(&sent, quirk) {
            let lenient = reader.construct(&text, false);
            if !lenient.agrees {
                fail("lenient", lenient.to_string());
            }
            if let Some(what) = reader.reapply(&text) {
                fail("apply", what);
            }
        }
    }
    failures.sort_by_key(String::len);
    let shortest = &failures[..failures.len().min(4)];
    assert!(
        failures.is_empty(),
        "{name} has {} failures:\n{}",
        failures.len(),
        shortest.join("\n")
    );
    assert!(accepted.min(refused) >= seeds / 20, "{name}: {accepted} accepted, {refused} refused");
}
