//! Bytes in, struct out, beside the peers. Each contender's result is checked before it is timed.
//!
//! An argument picks the groups whose title contains it. `--repeat N JOB` instead runs one job N
//! times and nothing else, for a profiler.

use std::collections::HashMap;
use std::fmt::Debug;
use std::hint::black_box;

use binder_benches::models::{CheckedSignUp, Order, SignUp, Wide};
use binder_benches::timing::race;
use binder_benches::verdict;
use binder_benches::workloads::{self, ERRORS, FLAT, NESTED, NESTED_BRACKETS, Spelling, WIDE};
use binder_core::{Bindable, Binder, Values};
use serde::de::DeserializeOwned;

/// Jobs that are timed together. The first is the one that the others are compared with.
struct Group {
    title: String,
    jobs: Vec<Job>,
}

struct Job {
    name: &'static str,
    run: Box<dyn Fn()>,
    /// What this job's time should be, as a multiple of the first job's.
    target: Option<Target>,
}

#[derive(Clone, Copy)]
enum Target {
    AtLeast(f64),
    AtMost(f64),
}

impl Job {
    fn new<T: PartialEq + Debug>(
        name: &'static str,
        expected: &T,
        run: impl Fn() -> T + 'static,
    ) -> Self {
        assert_eq!(&run(), expected, "{name} gave a wrong result");
        Self { name, run: Box::new(move || drop(black_box(run()))), target: None }
    }

    fn should_take(self, target: Target) -> Self {
        Self { target: Some(target), ..self }
    }
}

fn group(title: impl Into<String>, jobs: impl IntoIterator<Item = Job>) -> Group {
    Group { title: title.into(), jobs: jobs.into_iter().collect() }
}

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
    group(
        "errors",
        [
            Job::new("binder, 4 errors", &4, count_errors::<SignUp>(ERRORS)),
            Job::new("serde_urlencoded, 1 error", &1, first_error)
                .should_take(Target::AtLeast(1.0)),
        ],
    )
}

fn allow_list() -> Group {
    let patterns = [
        "customer.name",
        "customer.email",
        "customer.phone",
        "customer.vip",
        "customer.address.*",
        "items[*].sku",
        "items[*].qty",
        "items[*].price",
        "attrs[c*]",
        "attrs[*]",
    ];
    let (order, guarded) =
        (workloads::order(20), Binder::builder().allow(patterns).build().unwrap());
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

fn json<T>(title: &str, value: &T) -> Group
where
    T: Bindable + DeserializeOwned + serde::Serialize + PartialEq + Debug,
{
    let (binder, text) = (Binder::new(), serde_json::to_string(value).unwrap());
    let copy = text.clone();
    let through_values = move || {
        let values: Values = serde_json::from_str(black_box(&text)).unwrap();
        binder.construct(values).into_result().unwrap()
    };
    group(
        format!("JSON, {title}"),
        [
            Job::new("binder", value, through_values),
            Job::new("serde_json", value, move || serde_json::from_str(black_box(&copy)).unwrap()),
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

fn groups() -> Vec<Group> {
    let mut groups = Vec::from(flat());
    groups.extend([20, 200, 2000].map(nested));
    groups.extend([rules(), errors(), allow_list()]);
    groups.extend(scaling());
    groups.extend([
        ready_map(),
        json("flat", &workloads::sign_up()),
        json("nested", &workloads::order(20)),
        threads(),
    ]);
    groups
}

fn report(group: &Group) {
    let times = race(&group.jobs.iter().map(|job| &*job.run).collect::<Vec<_>>());
    println!("{}", group.title);
    for (job, time) in group.jobs.iter().zip(&times) {
        let ratio = time / times[0];
        let target = match job.target {
            Some(Target::AtLeast(least)) => {
                format!("  at least {least}: {}", verdict(ratio >= least))
            }
            Some(Target::AtMost(most)) => format!("  at most {most}: {}", verdict(ratio <= most)),
            None => String::new(),
        };
        println!("  {:<28}{time:>12.0} ns{ratio:>8.2}{target}", job.name);
    }
}

/// Kept out of line, so that callgrind can collect this function alone.
#[inline(never)]
fn repeat(job: &Job, times: u32) {
    (0..times).for_each(|_| (job.run)());
}

fn main() {
    let arguments: Vec<String> =
        std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let groups = groups();
    if let [option, times, wanted] = &arguments[..]
        && option == "--repeat"
    {
        let mut jobs =
            groups.iter().flat_map(|group| group.jobs.iter().map(move |job| (group, job)));
        let (_, job) = jobs
            .find(|(group, job)| format!("{}/{}", group.title, job.name) == *wanted)
            .expect("name a job as `group/job`, such as `flat/binder`");
        return repeat(job, times.parse().expect("a number of calls"));
    }
    let is_wanted =
        |group: &&Group| arguments.iter().all(|part| group.title.contains(part.as_str()));
    groups.iter().filter(is_wanted).for_each(report);
}
