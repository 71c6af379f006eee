//! Input past a limit is refused within a small budget of memory, and below the limits the cost
//! grows in step with the input. Memory is counted at the allocator, so no test is timed.

mod caps;
mod documents;
mod growth;
mod json;
mod nesting;
mod refusals;

use std::collections::{BTreeMap, BTreeSet};

use binder_core::{Bindable, Binder, BindingResult, ErrorKind, Limit, Values};

#[derive(Bindable, Clone, Debug, Default, PartialEq)]
#[bind(default)]
struct Target {
    number: u64,
    ratio: f64,
    price: rust_decimal::Decimal,
    wait: std::time::Duration,
    admin: bool,
    #[bind(split = ',')]
    #[check(unique, each(range(max = 99_999)))]
    numbers: Vec<u32>,
    set: BTreeSet<u32>,
    #[bind(gaps = "keep")]
    cube: Vec<Vec<Vec<u8>>>,
    map: BTreeMap<String, u32>,
    rows: Vec<Row>,
    groups: BTreeMap<String, Vec<Row>>,
    shape: Option<Shape>,
    next: Option<Box<Self>>,
}

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Row {
    #[check(length(max = 3))]
    sku: String,
    qty: u32,
}

#[derive(Bindable, Clone, Debug, PartialEq)]
#[bind(tag = "type")]
enum Shape {
    Line { points: Vec<u32> },
}

const KIB: u64 = 1024;
const MIB: u64 = 1024 * KIB;

/// The same names and texts as pairs, as a form, and as the top level of a JSON object.
fn in_every_format(pairs: &[(&str, &str)]) -> [Values; 3] {
    let body = form_urlencoded::Serializer::new(String::new()).extend_pairs(pairs).finish();
    let members: Vec<_> = pairs.iter().map(|(name, text)| format!("{name:?}:{text:?}")).collect();
    let object = json(&format!("{{{}}}", members.join(",")));
    [pairs.iter().copied().collect(), Values::from_urlencoded(body), object]
}

fn json(text: &str) -> Values {
    serde_json::from_str(text).unwrap()
}

/// Runs `work`, which may hold no more than `cap` bytes at any time.
#[track_caller]
fn within<R>(cap: u64, work: impl FnOnce() -> R) -> R {
    let mut outcome = None;
    let peak = allocation_counter::measure(|| outcome = Some(work())).bytes_max;
    assert!(peak <= cap, "{peak} bytes were in use, and the cap is {cap}");
    outcome.unwrap()
}

/// Binds within `cap`, and checks that nothing is written and that the one error names `limit`.
#[track_caller]
fn assert_refused(binder: &Binder<Target>, input: Values, limit: Limit, cap: u64) {
    let mut target = Target::default();
    let result = within(cap, || binder.bind(&mut target, input));
    assert_eq!(target, Target::default());
    assert_exceeds(&result, limit);
}

#[track_caller]
fn assert_exceeds(result: &BindingResult, expected: Limit) {
    assert_eq!(result.error_count(), 1);
    let error = result.field_errors().next().unwrap();
    assert!(matches!(error.kind(), ErrorKind::LimitExceeded { limit, .. } if *limit == expected));
    let message = error.message();
    assert!(message.contains(expected.setting()), "{message}");
    assert!(message.len() < 1200, "it may repeat a name of 1 KiB, but no longer one");
}
