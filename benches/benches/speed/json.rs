//! JSON, in the core alone.

use std::fmt::Debug;
use std::hint::black_box;

use binder_benches::models::{CheckedSignUp, Order, Series, SignUp, SignUpWithAllErrors};
use binder_benches::workloads::{self, ORDER_PATTERNS};
use binder_core::{Bindable, Binder, Bound, Values};
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::{Group, Job, Target, group};

fn bind<T: Bindable>(binder: Binder<T>, body: &[u8]) -> impl Fn() -> Bound<T> + use<T> {
    let body = body.to_vec();
    move || binder.construct(Values::from_json(black_box(&body)).unwrap().into_strict())
}

fn strict<T: Bindable + PartialEq + Debug>(
    name: &'static str,
    binder: Binder<T>,
    value: &T,
    body: &[u8],
) -> Job {
    let bind = bind(binder, body);
    Job::new(name, value, move || bind().into_result().unwrap())
}

/// As axum's `Json` reads a body.
fn with_paths<T: DeserializeOwned>(body: &[u8]) -> T {
    let mut reader = serde_json::Deserializer::from_slice(black_box(body));
    let value = serde_path_to_error::deserialize(&mut reader).unwrap();
    reader.end().unwrap();
    value
}

fn valid<T>(title: &str, value: &T, target: f64) -> Group
where
    T: Bindable + DeserializeOwned + Serialize + PartialEq + Debug,
{
    let body: &'static [u8] = serde_json::to_vec(value).unwrap().leak();
    let binder = Binder::new();
    let jobs = [
        strict("binder", Binder::new(), value, body),
        Job::new("binder, not strict", value, move || {
            binder.construct(Values::from_json(black_box(body)).unwrap()).into_result().unwrap()
        }),
        Job::new("serde_path_to_error", value, move || with_paths(body))
            .should_take(Target::AtLeast(target)),
        Job::new("serde_json", value, move || serde_json::from_slice(black_box(body)).unwrap()),
    ];
    group(format!("JSON, {title}"), jobs)
}

fn errors() -> Group {
    let body = (serde_json::to_string(&workloads::sign_up()).unwrap())
        .replace(":34,", r#":"thirty","#)
        .replace(":1.72,", r#":"1,72","#)
        .replace(":true,", r#":"maybe","#)
        .replace(r#""Pro""#, r#""Gold""#);
    let bind = bind(Binder::<SignUp>::new(), body.as_bytes());
    let peer =
        move || eserde::json::from_str::<SignUpWithAllErrors>(black_box(&body)).unwrap_err().len();
    let jobs = [
        Job::new("binder, 4 errors", &4, move || bind().result().error_count()),
        Job::new("eserde, 4 errors", &4, peer).should_take(Target::AtLeast(1.2)),
    ];
    group("JSON, errors", jobs)
}

fn rules() -> Group {
    let body = serde_json::to_vec(&workloads::sign_up()).unwrap();
    let expected: CheckedSignUp = serde_json::from_slice(&body).unwrap();
    let ours = strict("binder", Binder::new(), &expected, &body);
    let peer = Job::new("serde_json and garde", &expected, move || {
        let sign_up: CheckedSignUp = serde_json::from_slice(black_box(&body)).unwrap();
        garde::Validate::validate(&sign_up).map(|()| sign_up).unwrap()
    });
    group("JSON, flat with rules", [ours, peer])
}

fn allow_list() -> Group {
    let order = workloads::order(20);
    let body = serde_json::to_vec(&order).unwrap();
    let guarded = Binder::<Order>::builder().allow(ORDER_PATTERNS).build().unwrap();
    let jobs = [
        strict("10 patterns", guarded, &order, &body),
        strict("no patterns", Binder::new(), &order, &body),
        Job::new("serde_path_to_error", &order, move || with_paths(&body)),
    ];
    group("JSON, allow list", jobs)
}

pub(crate) fn groups() -> Vec<Group> {
    let series = Series {
        points: (0..50_000).map(|i| f64::from(i * 7_919 % 1_000_003) / 1_000.0).collect(),
    };
    vec![
        valid("flat", &workloads::sign_up(), 1.7),
        valid("20 items", &workloads::order(20), 1.7),
        valid("2,000 items", &workloads::order(2_000), 1.7),
        valid("50,000 floats", &series, 0.7),
        errors(),
        rules(),
        allow_list(),
    ]
}
