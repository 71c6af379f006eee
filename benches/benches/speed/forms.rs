//! Forms, in the core alone.

use std::collections::HashMap;
use std::fmt::Debug;
use std::hint::black_box;

use binder_benches::models::{CheckedSignUp, Order, SignUp, Wide};
use binder_benches::workloads::{
    self, ERRORS, FLAT, NESTED, NESTED_BRACKETS, ORDER_PATTERNS, Spelling, WIDE,
};
use binder_core::{Bindable, Binder, Values};
use serde::de::DeserializeOwned;

use crate::{Group, Job, Target, group};

fn bind<T: Bindable>(binder: Binder<T>, body: &[u8]) -> impl Fn() -> T + use<T> {
    let body = body.to_vec();
    move || binder.construct(Values::from_urlencoded(black_box(&body))).into_result().unwrap()
}

fn count_errors<T: Bindable>(body: &[u8]) -> impl Fn() -> usize + use<T> {
    let (binder, body) = (Binder::<T>::new(), body.to_vec());
    move || binder.construct(Values::from_urlencoded(black_box(&body))).result().error_count()
}

fn serde_qs<T: DeserializeOwned>(body: &[u8]) -> impl Fn() -> T + use<T> {
    let (config, body) = (serde_qs::Config::new().use_form_encoding(true), body.to_vec());
    move || config.deserialize_bytes(black_box(&body)).unwrap()
}

#[cfg(feature = "rocket")]
fn rocket<T>(expected: &T, body: &[u8]) -> Option<Job>
where
    T: for<'a> rocket::form::FromForm<'a> + PartialEq + Debug + 'static,
{
    let body = String::from_utf8(body.to_vec()).unwrap();
    let parse = move || rocket::form::Form::parse_encoded(black_box(body.as_str()).into()).unwrap();
    Some(Job::new("rocket", expected, parse))
}

#[cfg(not(feature = "rocket"))]
fn rocket<T>(_: &T, _: &[u8]) -> Option<Job> {
    None
}

fn flat_jobs<T>(expected: &T, body: &'static [u8]) -> [Job; 4]
where
    T: Bindable + DeserializeOwned + PartialEq + Debug,
{
    let urlencoded = move || serde_urlencoded::from_bytes(black_box(body)).unwrap();
    [
        Job::new("binder", expected, bind(Binder::new(), body)),
        Job::new("serde_urlencoded", expected, urlencoded).should_take(Target::AtLeast(2.0)),
        Job::new("serde_html_form", expected, move || {
            serde_html_form::from_bytes(black_box(body)).unwrap()
        }),
        Job::new("serde_qs", expected, serde_qs(body)),
    ]
}

fn flat() -> [Group; 2] {
    let sign_up = workloads::sign_up();
    // A hundred fields are not written out again: here the contenders must agree with each other.
    let wide: Wide = serde_urlencoded::from_bytes(WIDE).unwrap();
    [
        group("flat", flat_jobs(&sign_up, FLAT).into_iter().chain(rocket(&sign_up, FLAT))),
        group("wide", flat_jobs(&wide, WIDE).into_iter().chain(rocket(&wide, WIDE))),
    ]
}

fn order_body(items: u32, spelling: Spelling) -> Vec<u8> {
    workloads::encode(&workloads::order_pairs(items, spelling))
}

fn nested(items: u32) -> Group {
    let order = workloads::order(items);
    let (dots, brackets) =
        (order_body(items, Spelling::Dots), order_body(items, Spelling::Brackets));
    assert!(items != 20 || (dots == NESTED && brackets == NESTED_BRACKETS));
    // serde_qs reads only brackets, so that is the spelling that both are compared on.
    let jobs = [
        Job::new("binder", &order, bind(Binder::new(), &brackets)),
        Job::new("binder, dotted names", &order, bind(Binder::new(), &dots)),
        Job::new("serde_qs", &order, serde_qs(&brackets)).should_take(Target::AtLeast(3.0)),
    ];
    group(format!("nested, {items} items"), jobs.into_iter().chain(rocket(&order, &brackets)))
}

fn rules() -> Group {
    let with_garde = |body: &[u8]| {
        let sign_up: CheckedSignUp = serde_urlencoded::from_bytes(black_box(body)).unwrap();
        garde::Validate::validate(&sign_up).map(|()| sign_up)
    };
    // Both must really check: a form that breaks two rules gives two errors.
    let faulty = String::from_utf8_lossy(FLAT).replace("age=34", "age=3").replace("%40", "");
    assert_eq!(with_garde(faulty.as_bytes()).unwrap_err().iter().count(), 2);
    assert_eq!(count_errors::<CheckedSignUp>(faulty.as_bytes())(), 2);

    let expected = serde_json::from_value(serde_json::json!(workloads::sign_up())).unwrap();
    let peer = Job::new("serde_urlencoded and garde", &expected, move || with_garde(FLAT).unwrap());
    let ours = Job::new("binder", &expected, bind(Binder::new(), FLAT));
    group("flat with rules", [ours, peer.should_take(Target::AtLeast(1.7))])
}

fn errors() -> Group {
    let first_error =
        || usize::from(serde_urlencoded::from_bytes::<SignUp>(black_box(ERRORS)).is_err());
    let jobs = [
        Job::new("binder, 4 errors", &4, count_errors::<SignUp>(ERRORS)),
        Job::new("serde_urlencoded, 1 error", &1, first_error).should_take(Target::AtLeast(1.0)),
        #[cfg(feature = "rocket")]
        Job::new("rocket, 4 errors", &4, {
            let body = str::from_utf8(ERRORS).unwrap();
            move || {
                rocket::form::Form::<SignUp>::parse_encoded(black_box(body).into())
                    .unwrap_err()
                    .len()
            }
        }),
    ];
    group("errors", jobs)
}

/// An edit form comes back whole, with one field changed. No peer updates a value, so each job
/// starts from a copy of the stored one, and the peer makes a new one in its place.
fn stored() -> Group {
    let (stored, edited) = (SignUp { age: 33, ..workloads::sign_up() }, workloads::sign_up());
    let (binder, copy) = (Binder::new(), stored.clone());
    let update = move || {
        let mut value = black_box(&stored).clone();
        let result = binder.bind(&mut value, Values::from_urlencoded(black_box(FLAT)));
        assert!(!result.has_errors() && result.changed().len() == 1);
        value
    };
    let replace = move || {
        drop(black_box(black_box(&copy).clone()));
        serde_urlencoded::from_bytes(black_box(FLAT)).unwrap()
    };
    let jobs =
        [Job::new("binder", &edited, update), Job::new("serde_urlencoded", &edited, replace)];
    group("flat, onto a stored value", jobs)
}

fn allow_list() -> Group {
    let (order, guarded) =
        (workloads::order(20), Binder::builder().allow(ORDER_PATTERNS).build().unwrap());
    group(
        "allow list",
        [
            Job::new("no patterns", &order, bind(Binder::new(), NESTED)),
            Job::new("10 patterns", &order, bind(guarded, NESTED)).should_take(Target::AtMost(1.2)),
        ],
    )
}

fn scaling() -> [Group; 3] {
    let sizes = |title: &str, job: &dyn Fn(&'static str, u32) -> Job| {
        let large = job("2,000 items", 2000).should_take(Target::AtMost(11.0));
        group(format!("scaling, {title}"), [job("200 items", 200), large])
    };
    let edited = |items, edit: fn(&mut workloads::Pairs)| {
        let mut pairs = workloads::order_pairs(items, Spelling::Dots);
        edit(&mut pairs);
        workloads::encode(&pairs)
    };
    let ordered = |name, items, edit| {
        Job::new(name, &workloads::order(items), bind(Binder::<Order>::new(), &edited(items, edit)))
    };
    [
        sizes("in order", &|name, items| ordered(name, items, |_| {})),
        sizes("reversed", &|name, items| ordered(name, items, |pairs| pairs.reverse())),
        sizes("every value wrong", &|name, items| {
            let body =
                edited(items, |pairs| pairs.iter_mut().for_each(|(_, value)| *value = "x".into()));
            // Text takes anything, which leaves two numbers a row and one `bool`.
            Job::new(name, &(2 * items as usize + 1), count_errors::<Order>(&body))
        }),
    ]
}

fn ready_map() -> Group {
    let sign_up = workloads::sign_up();
    let map: HashMap<String, String> = workloads::decode(FLAT).into_iter().collect();
    let binder = Binder::new();
    group(
        "flat, from a ready map",
        [
            Job::new("binder, HashMap", &sign_up, move || {
                binder.construct(black_box(&map)).into_result().unwrap()
            }),
            Job::new("binder, bytes", &sign_up, bind(Binder::new(), FLAT)),
        ],
    )
}

/// With a lock, two threads on one binder would be slower than two that have one each.
fn threads() -> Group {
    const CALLS: usize = 500;
    let side_by_side = |binders: [Binder<SignUp>; 2]| {
        move || {
            std::thread::scope(|scope| {
                let work = |binder: &Binder<SignUp>| {
                    let is_bound = |_: &usize| {
                        binder.construct(Values::from_urlencoded(black_box(FLAT))).value().is_some()
                    };
                    (0..CALLS).filter(is_bound).count()
                };
                binders
                    .each_ref()
                    .map(|binder| scope.spawn(move || work(binder)))
                    .map(|thread| thread.join().unwrap())
            })
        }
    };
    let shared = Binder::new();
    group(
        format!("two threads, {CALLS} flat forms each"),
        [
            Job::new("a binder each", &[CALLS; 2], side_by_side([Binder::new(), Binder::new()])),
            Job::new("one shared binder", &[CALLS; 2], side_by_side([shared.clone(), shared])),
        ],
    )
}

pub(crate) fn groups() -> Vec<Group> {
    let mut groups = Vec::from(flat());
    groups.extend([20, 200, 2000].map(nested));
    groups.extend([rules(), errors(), allow_list()]);
    groups.extend(scaling());
    groups.extend([ready_map(), stored(), threads()]);
    groups
}
