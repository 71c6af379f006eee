//! `custom_async`.

use std::collections::{BTreeMap, BTreeSet};
use std::error::Error;
use std::future::poll_fn;
use std::io;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex};
use std::task::Poll;

use binder_core::{Bindable, Binder, BindingResult, Hints, Rejection, RuleKind, Values};
use binder_tests::faults;
use pollster::block_on;

use crate::NONE;

/// A database in which every name that starts with `ada` is taken, by the user with id 1.
#[derive(Default)]
struct Users {
    asked: Mutex<Vec<String>>,
    in_flight: AtomicUsize,
    most_in_flight: AtomicUsize,
}

type Pool = Arc<Users>;

/// Takes one poll for each character, so that queries end out of order.
async fn owner(name: &str, users: &Pool) -> io::Result<Option<u32>> {
    users.asked.lock().unwrap().push(name.to_owned());
    users.most_in_flight.fetch_max(users.in_flight.fetch_add(1, SeqCst) + 1, SeqCst);
    let mut polls = 0..name.len();
    poll_fn(|context| {
        context.waker().wake_by_ref();
        polls.next().map_or(Poll::Ready(()), |_| Poll::Pending)
    })
    .await;
    users.in_flight.fetch_sub(1, SeqCst);
    match name {
        "down" => Err(io::Error::other("connection refused")),
        _ => Ok(name.starts_with("ada").then_some(1)),
    }
}

async fn is_free(name: &str, users: &Pool) -> io::Result<bool> {
    Ok(owner(name, users).await?.is_none())
}

fn pool() -> (Pool, Hints) {
    let users = Pool::default();
    (users.clone(), Hints::new().with_context(users))
}

/// The result of making a `T` from a form, and the names that were looked up.
fn submit<T: Bindable>(form: &str) -> (BindingResult, Vec<String>) {
    let (users, hints) = pool();
    let bound = block_on(Binder::<T>::new().construct_async(Values::from_urlencoded(form), &hints));
    let asked = users.asked.lock().unwrap().clone();
    (bound.unwrap().into_parts().1, asked)
}

fn errors<T: Bindable>(form: &str) -> Vec<String> {
    faults(&submit::<T>(form).0)
}

#[derive(Bindable, Clone, Debug, PartialEq)]
struct SignUp {
    #[check(custom_async(is_free, context = Pool, code = "taken"), length(max = 8))]
    name: String,
    age: u8,
}

#[derive(Bindable)]
struct Team {
    members: Vec<SignUp>,
}

#[test]
fn it_runs_though_other_fields_failed_and_its_error_joins_theirs() {
    assert_eq!(errors::<SignUp>("name=grace&age=3"), NONE);
    let (result, _) = submit::<SignUp>("name=ada&age=x");
    assert_eq!(faults(&result), ["age: typeMismatch", "name: taken"]);
    assert_eq!(result.field_error("name").unwrap().rejected(), Some("ada"));
}

#[test]
fn it_is_skipped_if_its_own_field_failed_even_by_a_later_rule() {
    for (form, fault) in [("age=3", "name: required"), ("name=ada-lovelace&age=3", "name: length")]
    {
        let (result, asked) = submit::<SignUp>(form);
        assert_eq!((faults(&result), asked), (vec![fault.to_owned()], vec![]));
    }
}

#[test]
fn errors_keep_the_index_that_was_sent_and_their_order() {
    let form = "members[3].name=adaaaaaa&members[3].age=1&members[7].name=ada&members[7].age=1";
    assert_eq!(errors::<Team>(form), ["members[3].name: taken", "members[7].name: taken"]);
    let form = "members[3].name=ada&members[3].age=x";
    assert_eq!(errors::<Team>(form), ["members[3].age: typeMismatch", "members[3].name: taken"]);
}

#[test]
fn no_synchronous_call_skips_it_silently() {
    let (binder, (users, hints)) = (Binder::<SignUp>::new(), pool());
    let mut stored = SignUp { name: "grace".into(), age: 3 };
    let input = [("name", "alan"), ("age", "4")];
    let results = [
        binder.construct_with(input, &hints).into_parts().1,
        binder.bind_with(&mut stored.clone(), input, &hints),
        binder.apply_with(&mut stored, input, &hints).unwrap_err().into(),
        binder.validate_with(&stored, &hints),
    ];
    for result in results {
        assert_eq!(faults(&result), ["name: notAwaited"]);
    }
    assert_eq!((stored.name.as_str(), users.asked.lock().unwrap().len()), ("grace", 0));
}

#[test]
fn a_rule_that_cannot_run_is_no_field_error() {
    let (binder, (_, hints)) = (Binder::<Team>::new(), pool());
    let input = [("members[2].name", "down")];
    let failure = block_on(binder.construct_async(input, &hints)).unwrap_err();
    assert_eq!(failure.field(), "members[2].name");
    assert!(failure.source().unwrap().is::<io::Error>());

    let failure = block_on(binder.construct_async(input, &Hints::new())).unwrap_err();
    assert!(failure.source().unwrap().to_string().contains("Users"));
}

#[test]
fn apply_writes_only_once_the_rule_has_passed() {
    let (binder, (_, hints)) = (Binder::<SignUp>::new(), pool());
    let before = SignUp { name: "grace".into(), age: 3 };
    let mut stored = before.clone();
    let mut apply = |name| block_on(binder.apply_async(&mut stored, [("name", name)], &hints));
    let error = apply("ada").unwrap().unwrap_err();
    assert_eq!(
        (faults(error.result()), error.result().changed().len()),
        (vec!["name: taken".into()], 0)
    );
    assert!(apply("down").is_err());
    assert_eq!(stored, before);

    let result = block_on(binder.apply_async(&mut stored, [("name", "alan")], &hints));
    assert_eq!(result.unwrap().unwrap().changed().collect::<Vec<_>>(), ["name"]);
    stored.name = "ada".into();
    assert_eq!(faults(&block_on(binder.validate_async(&stored, &hints)).unwrap()), ["name: taken"]);
}

#[derive(Bindable)]
struct Names {
    #[check(each(custom_async(is_free, context = Pool)))]
    names: Vec<String>,
}

fn names(count: usize) -> Values {
    let names = Vec::from_iter((0..count).map(|number| format!("n{number}")));
    Values::from_json(serde_json::json!({"names": names}).to_string().as_bytes()).unwrap()
}

#[test]
fn the_number_in_flight_is_bounded() {
    let limited = |limit| Binder::<Names>::builder().rule_concurrency(limit).build().unwrap();
    for (binder, most) in [(Binder::new(), 4), (limited(9), 9), (limited(0), 1)] {
        let (users, hints) = pool();
        let bound = block_on(binder.construct_async(names(10_000), &hints)).unwrap();
        assert_eq!(faults(bound.result()), NONE);
        assert_eq!(users.asked.lock().unwrap().len(), 10_000);
        assert_eq!(users.most_in_flight.load(SeqCst), most);
    }
}

#[test]
fn too_many_rules_are_refused_and_none_runs() {
    let (users, hints) = pool();
    let bound = block_on(Binder::<Names>::new().construct_async(names(50_001), &hints)).unwrap();
    assert_eq!(faults(bound.result()), [": limitExceeded"]);
    assert!(users.asked.lock().unwrap().is_empty());
}

#[test]
fn a_closure_reads_other_fields() {
    #[derive(Bindable)]
    struct User {
        id: u32,
        #[check(custom_async(
            async |name, users| owner(name, users).await.map(|it| it.is_none_or(|id| id == self.id)),
            context = Pool,
        ))]
        name: String,
    }
    assert_eq!(errors::<User>("id=1&name=ada"), NONE);
    assert_eq!(errors::<User>("id=2&name=ada"), ["name: custom"]);
    assert_eq!(errors::<User>("id=x&name=ada"), ["id: typeMismatch"]);
}

#[test]
fn elements_share_one_copy_of_what_they_read() {
    static COPIES: AtomicUsize = AtomicUsize::new(0);

    #[derive(Bindable)]
    struct Limit(u8);

    impl Clone for Limit {
        fn clone(&self) -> Self {
            COPIES.fetch_add(1, SeqCst);
            Self(self.0)
        }
    }

    #[derive(Bindable)]
    struct Row {
        limit: Limit,
        #[check(each(each(custom_async(async |n| *n <= self.limit.0))))]
        cells: Vec<Vec<u8>>,
    }
    let form =
        "[0].limit=5&[0].cells[0]=4&[0].cells[0]=6&[0].cells[1]=4&[1].limit=3&[1].cells[0]=4";
    assert_eq!(errors::<Vec<Row>>(form), ["[0].cells[0][1]: custom", "[1].cells[0][0]: custom"]);
    assert_eq!(COPIES.load(SeqCst), 2);
}

#[test]
fn options_conditions_and_groups_skip_it() {
    #[derive(Bindable)]
    struct Draft {
        is_public: bool,
        #[check(custom_async(is_free, context = Pool, when = self.is_public))]
        name: Option<String>,
        #[check(custom_async(is_free, context = Pool, groups("publish")))]
        alias: Option<Arc<String>>,
    }
    assert_eq!(errors::<Draft>("name=ada&alias=ada"), NONE);
    assert_eq!(errors::<Draft>("is_public=on&name="), NONE);
    assert_eq!(errors::<Draft>("is_public=on&name=ada"), ["name: custom"]);
    assert_eq!(crate::errors::<Draft>("is_public=on&name="), NONE);
}

#[test]
fn it_reaches_keys_sets_variants_newtypes_and_intermediate_types() {
    #[derive(Bindable)]
    struct Name(#[check(custom_async(is_free, context = Pool))] String);

    #[derive(Bindable)]
    #[bind(try_from = Name)]
    struct Handle;

    impl From<Name> for Handle {
        fn from(_: Name) -> Self {
            Self
        }
    }

    #[derive(Bindable)]
    #[bind(untagged)]
    enum Who {
        Id(u8),
        Name(Name),
    }

    #[derive(Bindable)]
    struct All {
        #[check(keys(custom_async(is_free, context = Pool)))]
        map: BTreeMap<String, u8>,
        #[check(each(custom_async(is_free, context = Pool)))]
        set: BTreeSet<String>,
        who: Who,
        handle: Handle,
    }
    let (result, asked) = submit::<All>("map[ada1]=1&set=ada2&set=ada3&who=ada4&handle=ada5");
    assert_eq!(
        faults(&result),
        ["handle: custom", "map[ada1]: custom", "set: custom", "who: custom"]
    );
    assert_eq!(asked, ["ada5", "ada1", "ada2", "ada3", "ada4"]);
    let message = result.field_error("map[ada1]").unwrap().message();
    assert_eq!(message, "Map cannot have an entry named “ada1”");
}

#[test]
fn a_secret_stays_out_of_its_error() {
    async fn is_unbreached(password: &str) -> Result<(), Rejection> {
        Err(Rejection::new("breached").argument("password", password.to_owned()))
    }

    #[derive(Bindable)]
    struct Login {
        #[bind(secret)]
        #[check(custom_async(is_unbreached))]
        password: Option<String>,
    }
    let (result, _) = submit::<Login>("password=hunter2");
    assert_eq!(faults(&result), ["password: breached"]);
    assert!(!format!("{result:?}{}", serde_json::to_string(&result).unwrap()).contains("hunter2"));
}

#[test]
fn it_is_listed_and_its_futures_are_send() {
    assert!(matches!(SignUp::SHAPE.fields()[0].rules()[0].kind(), RuleKind::CustomAsync));
    let (binder, (_, hints)) = (Binder::<SignUp>::new(), pool());
    let future = binder.construct_async([("name", "ada"), ("age", "1")], &hints);
    let bound = std::thread::scope(|scope| scope.spawn(|| block_on(future)).join().unwrap());
    assert_eq!(faults(bound.unwrap().result()), ["name: taken"]);
}

#[test]
fn its_error_has_the_attributes_of_the_newtypes_around_the_value() {
    #[derive(Bindable)]
    struct Codes(#[bind(secret)] BTreeSet<String>);

    #[derive(Bindable)]
    struct Day(
        #[bind(format = "%d.%m.%Y")]
        #[check(custom_async(async |_| false))]
        chrono::NaiveDate,
    );

    #[derive(Bindable)]
    struct Account {
        #[check(each(custom_async(is_free, context = Pool)))]
        codes: Codes,
        day: Day,
    }
    let day = Day(chrono::NaiveDate::from_ymd_opt(2031, 2, 1).unwrap());
    let account = Account { codes: Codes(["ada7".to_owned()].into()), day };
    let result = block_on(Binder::new().validate_async(&account, &pool().1)).unwrap();
    let shown = Vec::from_iter(result.field_errors().map(|it| (it.field(), it.rejected())));
    assert_eq!(shown, [("codes", None), ("day", Some("01.02.2031"))]);
}

#[test]
fn no_element_is_looked_up_if_its_collection_broke_a_rule() {
    #[derive(Bindable)]
    struct Name(#[check(custom_async(is_free, context = Pool))] String);

    #[derive(Bindable)]
    struct Invitation {
        #[check(length(max = 1), each(each(custom_async(is_free, context = Pool))))]
        groups: Vec<Vec<String>>,
        #[check(length(max = 1), keys(custom_async(is_free, context = Pool)))]
        seats: BTreeMap<String, u8>,
        #[check(length(max = 1))]
        hosts: Vec<Name>,
        #[check(each(length(max = 3), custom_async(is_free, context = Pool)))]
        guests: Vec<String>,
    }
    let (result, asked) = submit::<Invitation>(
        "groups[0]=a&groups[1]=b&seats[c]=1&seats[d]=2&hosts=e&hosts=f&guests=grace&guests=ada",
    );
    assert_eq!(
        faults(&result),
        [
            "groups: length",
            "seats: length",
            "hosts: length",
            "guests[0]: length",
            "guests[1]: custom"
        ]
    );
    assert_eq!(asked, ["ada"]);
    for field in ["groups", "seats", "hosts"] {
        assert_eq!(result.left_unchecked_by(result.field_error(field).unwrap()), [field]);
    }
}
