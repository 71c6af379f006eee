//! The contract, for `construct` and for `apply`.
//!
//! - What the schema refuses, the strict binder refuses.
//! - What the schema accepts, the strict binder accepts.
//!
//! A case gets [`excuses`](crate::excuses) only if its [`Fit`] says so.

use std::cell::LazyCell;

use binder_core::{Bindable, Binder, BindingResult, Values};
use jsonschema::Validator;
use serde::Serialize;
use serde_json::Value;

use crate::aim::{aim, thin};
use crate::damage::damage;
use crate::dice::Dice;
use crate::excuses::{self, Fault};
use crate::json::Json;
use crate::place::Place;
use crate::sample::{Sample, any, dice};

/// Documents for each schema. `BINDER_SEEDS` in the environment asks for more.
const SEEDS: u64 = 100;

/// How closely the schemas of a case fit its binder.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Fit {
    /// There is no excuse.
    Exact,
    /// Only a patch has excuses.
    ExactWhenNew,
    Loose,
}

/// The fit of the types that are shared with the comparison with serde.
fn fit_of(test: &str) -> Fit {
    const LOOSE: &str = "
        addresses adjacent adjacent_closed cases chrono_types converted_keys decimal duration
        external external_other flattened_adjacent flattened_recursive flattened_untagged foreign
        functions jiff_civil_types jiff_types keys missing mixed_external mixed_plain newtype_keys
        odd_external odd_internal ordered_map plain plain_keys plain_other read_whole
        secrets_and_span set_of_variants system_time time_civil_types time_instants try_from
        unsigned untagged_empty url
    ";
    const EXACT_WHEN_NEW: &str = "
        adjacent_other external_closed flattened_closed flattened_external flattened_internal
        flattened_option internal internal_closed internal_other mixed_adjacent mixed_internal
        odd_adjacent odd_untagged recursive untagged untagged_structs
    ";
    match [LOOSE, EXACT_WHEN_NEW].map(|tests| tests.split_whitespace().any(|it| it == test)) {
        [true, _] => Fit::Loose,
        [_, true] => Fit::ExactWhenNew,
        _ => Fit::Exact,
    }
}

types! {
    struct Field<T> { v: T }
}

/// A test for each shared type.
macro_rules! agree {
    (in $holder:ident; $($test:ident: $type:ty $(=> $quirk:ident)?,)*) => {$(
        #[test]
        fn $test() {
            $crate::agreement::on_shared_type::<$type>(stringify!($test));
        }
    )*};
}

/// A test for each type, with the builder's settings and some valid documents.
macro_rules! cases {
    ($($fit:ident $test:ident: $type:ty $({$($settings:tt)*})? = $examples:expr;)*) => {$(
        #[test]
        fn $test() {
            let binder = binder_core::Binder::<$type>::builder()$($($settings)*)?.build().unwrap();
            $crate::agreement::on_examples(&binder, $crate::agreement::Fit::$fit, &$examples);
        }
    )*};
}

/// As the root and as a field, and under the settings that bear on any type.
pub(crate) fn on_shared_type<T: Bindable + Clone + Sample + Serialize>(test: &str) {
    on_samples(&Binder::<Field<T>>::new(), fit_of(test));

    // serde writes names for these that it does not read.
    let is_open = matches!(test, "names" | "skips" | "flattened_twice");
    let closed = Binder::<T>::builder().ignore_unknown(is_open).reject_nul(true);
    on_samples(&closed.build().unwrap(), fit_of(test));

    // Many types have a field `y`. Denying it leaves nothing of one, and fits no field of others.
    let any_case = || Binder::<Field<T>>::builder().ignore_case(true);
    let denying = any_case().deny(["*.y"]).build().ok().filter(|_| test != "read_whole");
    on_samples(&denying.unwrap_or_else(|| any_case().build().unwrap()), Fit::Loose);
}

pub(crate) fn on_samples<T: Bindable + Clone + Sample + Serialize>(binder: &Binder<T>, fit: Fit) {
    let sample = |dice: &mut Dice<'_>| {
        let value = any::<T>(dice);
        (serde_json::to_string(&value).unwrap(), value)
    };
    check(binder, fit, &sample);
}

/// `examples` is an array of documents.
pub(crate) fn on_examples<T: Bindable + Clone>(binder: &Binder<T>, fit: Fit, examples: &Value) {
    let example = |document: &Value| {
        let text = document.to_string();
        // A stored value has what policy keeps from input, too.
        let stored = Binder::new().construct(strict(&text)).into_result();
        let stored = stored.or_else(|_| binder.construct(strict(&text)).into_result());
        (text, stored.unwrap())
    };
    let examples: Vec<(String, T)> = examples.as_array().unwrap().iter().map(example).collect();
    check(binder, fit, &|dice| examples[dice.below(examples.len())].clone());
}

fn check<T: Bindable + Clone>(
    binder: &Binder<T>,
    fit: Fit,
    sample: &dyn Fn(&mut Dice<'_>) -> (String, T),
) {
    let name = std::any::type_name::<T>();
    let document = &|dice: &mut Dice<'_>| sample(dice).0;
    let new = Trial {
        schema: binder_schema::json_schema(binder),
        is_patch: false,
        has_excuses: fit == Fit::Loose,
        document,
        bind: &|text, _| Some(Outcome::of(binder.construct(strict(text)).result())),
    };
    let patch = Trial {
        schema: binder_schema::merge_patch_schema(binder),
        is_patch: true,
        has_excuses: fit != Fit::Exact,
        document,
        bind: &|text, dice| {
            let (written, mut stored) = sample(dice);
            // Input may repeat a stored variant that it cannot choose, and no schema names that.
            if written.to_lowercase().contains(r#""skipped""#)
                && binder.construct(strict(&written)).result().has_errors()
            {
                return None;
            }
            Some(match binder.apply(&mut stored, strict(text)) {
                Ok(result) => Outcome::of(&result),
                Err(error) => Outcome::of(error.result()),
            })
        },
    };
    let failures = [new.run(), patch.run()].concat();
    assert!(failures.is_empty(), "{name}\n{}", failures.join("\n"));
}

fn strict(text: &str) -> Values {
    Values::from_json(text).unwrap().into_strict()
}

struct Outcome {
    faults: Vec<Fault>,
    suppressed: Vec<String>,
}

impl Outcome {
    fn of(result: &BindingResult) -> Self {
        let fields = result.field_errors().map(|error| (error.field(), error.code()));
        let all = fields.chain(result.global_errors().map(|error| ("", error.code())));
        Self {
            faults: all
                .map(|(path, code)| Fault { path: path.into(), code: code.into() })
                .collect(),
            suppressed: result.suppressed().map(|path| path.to_string()).collect(),
        }
    }
}

/// One schema and its binder. The type is hidden, so that most of the test is compiled once.
struct Trial<'a> {
    schema: Value,
    is_patch: bool,
    has_excuses: bool,
    document: &'a dyn Fn(&mut Dice<'_>) -> String,
    bind: &'a Bind<'a>,
}

/// Gives `None` if the stored value that the dice chose is an exception.
type Bind<'a> = dyn Fn(&str, &mut Dice<'_>) -> Option<Outcome> + 'a;

impl Trial<'_> {
    /// Gives the shortest failures.
    fn run(&self) -> Vec<String> {
        let schema = &self.schema;
        let with_formats = validator(schema, true);
        let without_formats = LazyCell::new(|| validator(schema, false));
        let (mut failures, mut accepted, mut refused) = (Vec::new(), 0, 0);
        let seeds = std::env::var("BINDER_SEEDS").map_or(SEEDS, |count| count.parse().unwrap());
        for seed in 0..seeds {
            let sent = self.damaged(seed);
            // The stored value is the one that was damaged, or the donor.
            let stored = &mut dice(seed * 3 + seed % 2, 24);
            let Some(Outcome { faults, suppressed }) = (self.bind)(&sent.to_string(), stored)
            else {
                continue;
            };
            let is_excused = match (with_formats.is_valid(&sent), faults.is_empty()) {
                (true, true) => {
                    accepted += 1;
                    continue;
                }
                (false, false) => {
                    refused += 1;
                    continue;
                }
                (true, false) if excuses::is_past_precision(&sent) => continue,
                (true, false) => {
                    refused += 1;
                    faults.iter().all(|fault| excuses::is_announced(fault, &sent, schema))
                }
                (false, true) => {
                    let mut usual = sent.clone();
                    excuses::drop_suppressed(&mut usual, schema, &suppressed);
                    excuses::respell(&mut usual, &Place::root(schema));
                    accepted += u64::from(with_formats.is_valid(&usual));
                    without_formats.is_valid(&usual)
                }
            };
            if !(is_excused && self.has_excuses) {
                let excuse = if is_excused { ", in a case with no excuses" } else { "" };
                failures
                    .push(format!("  {sent} gives {faults:?}, suppresses {suppressed:?}{excuse}"));
            }
        }
        failures.sort_by_key(|it| (it.ends_with("excuses"), it.len()));
        failures.dedup();
        failures.truncate(4);
        if accepted.min(refused) < seeds / 20 {
            failures.push(format!("  only {accepted} accepted and {refused} refused"));
        }
        if !failures.is_empty() {
            failures.insert(0, format!("{} {schema}", if self.is_patch { "patch" } else { "new" }));
        }
        failures
    }

    /// Both sides get what a `Value` holds, which is no repeated key and no number past 64 bits.
    fn damaged(&self, seed: u64) -> Value {
        let [mut sent, donor] =
            [0, 1].map(|n| Json::parse(&(self.document)(&mut dice(seed * 3 + n, 24))));
        let dice = &mut dice(seed * 3 + 2, 96);
        let (blind, aimed) = dice.pick(&[(0, 0), (1, 0), (1, 0), (2, 0), (0, 1), (0, 1), (1, 1)]);
        (0..blind).for_each(|_| damage(&mut sent, &donor, dice));
        let mut sent = sent.to_string().parse().unwrap();
        (0..aimed).for_each(|_| aim(&mut sent, &Place::root(&self.schema), dice));
        if self.is_patch && dice.one_in(3) {
            thin(&mut sent, dice);
        }
        sent
    }
}

/// Fails unless `schema` is valid against the meta-schema, and its references and patterns work.
pub(crate) fn validator(schema: &Value, asserts_formats: bool) -> Validator {
    if let Err(error) = jsonschema::draft202012::meta::validate(schema) {
        panic!("{error} in {schema}");
    }
    let options = jsonschema::draft202012::options().should_validate_formats(asserts_formats);
    options.build(schema).unwrap_or_else(|error| panic!("{error} in {schema}"))
}
