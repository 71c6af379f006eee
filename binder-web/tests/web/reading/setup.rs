//! How settings combine, and which mistakes stop `build`.

use binder_core::{Bindable, Converters, Values, formatter};
use binder_web::{Input, Setup};
use futures_util::{FutureExt, stream};
use http::StatusCode;

use super::listed;

#[derive(Bindable)]
struct User {
    id: Option<u32>,
    age: Option<u8>,
}

#[derive(Bindable)]
struct Note {
    tags: Vec<String>,
}

#[test]
fn settings_for_a_type_win_whatever_the_order_of_calls() {
    let setup = Setup::new().binder::<User>(|user| user.ignore_unknown(true));
    let binders = setup.ignore_unknown(false).binder::<Note>(|note| note).build().unwrap();

    let input = [("other", "x")];
    assert!(!binders.get::<User>().unwrap().construct(input).result().has_errors());
    let note = binders.get::<Note>().unwrap().construct(input);
    assert_eq!(listed(note.result()), ["other: unknownField"]);
}

#[test]
fn shared_settings_reach_every_type_that_they_fit() {
    let hex = formatter(|text| u8::from_str_radix(text, 16), |age| format!("{age:x}"));
    let setup =
        Setup::new().deny(["id"]).split_lists(',').converters(&Converters::new().for_type(hex));
    let binders = setup.binder::<User>(|user| user).binder::<Note>(|note| note).build().unwrap();

    let user = binders.get::<User>().unwrap().construct([("id", "1"), ("age", "ff")]);
    assert_eq!(user.value().map(|user| (user.id, user.age)), Some((None, Some(255))));
    let note = binders.get::<Note>().unwrap().construct([("tags", "a,b")]);
    assert_eq!(note.value().unwrap().tags, ["a", "b"]);
}

#[test]
fn a_problem_states_the_status_that_it_is_reshaped_to() {
    let setup = Setup::new().binder::<User>(|user| user);
    let setup = setup.reshape_problems(|_, response| *response.status_mut() = StatusCode::CONFLICT);
    let binders = setup.build().unwrap();
    let (head, ()) = http::Request::get("/?age=old").body(()).unwrap().into_parts();
    let read = Input::read(&binders, head, Values::new(), stream::empty::<Result<Vec<u8>, _>>());
    let input = read.now_or_never().unwrap().unwrap();

    let response = input.valid::<User>().err().unwrap().to_response();
    let body: serde_json::Value = serde_json::from_slice(response.body()).unwrap();
    assert_eq!(response.status(), 409);
    assert_eq!(body["status"], 409);
    assert_eq!([&body["title"], &body["errors"][0]["field"]], ["Conflict", "age"]);
}

#[test]
fn a_mistake_is_named_at_build() {
    for (setup, cause) in [
        (Setup::new().binder::<User>(|user| user.allow(["agee"])), "agee"),
        (Setup::new().named::<User>("buyer", |user| user.require(["nme"])), "nme"),
        (Setup::new().deny(["idd"]).binder::<User>(|user| user), "idd"),
        (Setup::new().max_depth(1000), "max_depth"),
        (Setup::new().charset("utf-9"), "utf-9"),
        (Setup::new().charset("utf-16"), "utf-16"),
        (Setup::new().temp_dir("Cargo.toml"), "not a directory"),
    ] {
        let error = setup.build().unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn the_line_for_a_generic_type_has_its_parameters() {
    let binders = Setup::new().build().unwrap();
    let (head, ()) = http::Request::get("/").body(()).unwrap().into_parts();
    let read = Input::read(&binders, head, Values::new(), stream::empty::<Result<Vec<u8>, _>>());
    let problem =
        read.now_or_never().unwrap().unwrap().valid::<Vec<(User, String)>>().err().unwrap();
    assert!(problem.to_string().contains(".binder::<Vec<(User, String)>>("), "{problem}");
}

#[test]
fn a_misspelled_deny_for_every_type_gets_a_suggestion() {
    let setup = Setup::new().deny(["tagz"]).binder::<User>(|user| user).binder::<Note>(|note| note);
    let error = setup.build().unwrap_err().to_string();
    assert!(error.ends_with("any type that is set up; did you mean `tags`?"), "{error}");
}
