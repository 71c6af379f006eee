//! What a press gives a handler, and input that is malformed or out of date.

use std::collections::BTreeMap;

use binder_core::RowAction::{Add, MoveUp, Remove};
use binder_core::{Bindable, Binder, BindingResult, Values};
use binder_tests::browser::Page;
use binder_tests::faults;

use super::{Handler, Visit, button, editing, strict};
use crate::{at, sent};

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Post {
    #[check(length(min = 2))]
    title: String,
    stars: u8,
    tags: Vec<String>,
}

fn post() -> Post {
    Post { title: "Hi".into(), stars: 1, tags: vec!["a".into(), "b".into()] }
}

#[track_caller]
fn assert_press(result: &BindingResult) {
    let codes: Vec<_> = result.global_errors().map(|error| error.code()).collect();
    assert_eq!((codes, result.error_count(), result.is_row_press()), (vec!["rowPress"], 1, true));
    assert_eq!(result.changed().len(), 0);
}

#[test]
fn a_press_keeps_bad_text_and_shows_no_errors() {
    let mut visit = editing(post());
    assert_eq!(visit.set("title", "x").set("stars", "many").fail_to_save().len(), 2);
    visit.press("tags", Add);
    assert_eq!([at(&visit.form, "title").text(), at(&visit.form, "stars").text()], ["x", "many"]);
    assert!(visit.form.errors().is_empty() && !at(&visit.form, "stars").has_errors());
}

#[test]
fn no_press_saves_whatever_its_value() {
    let binder = Binder::builder().validator(|_: &Post, _: &mut BindingResult| panic!("it ran"));
    let binder = binder.build().unwrap();
    let values = ["", "add", "add::title", "add::nothing", "remove:7:tags", "remove:x:tags", "%FF"];
    for value in values.into_iter().chain(["move_up:0:tags", "move_down:1:tags", "remove:%25:tags"])
    {
        let body = sent(&format!("title=New&stars=2&tags[0]=a&tags[1]=b&.binder.press={value}"));
        let mut stored = post();
        let result = binder.bind(&mut stored, body.clone());
        assert_press(&result);
        assert_eq!(stored, post());
        assert_eq!(at(&result.form(&stored), "tags").values(), ["a", "b"], "{value}");

        let bound = binder.construct(body);
        assert_press(bound.result());
        assert_eq!(bound.value(), None);
    }
}

#[test]
fn a_press_stops_every_kind_of_binder() {
    let press = || sent(".binder.press=add::tags");
    let declarative = Binder::builder().declarative(true).build().unwrap();
    assert_press(&declarative.bind(&mut post(), press()));
    let unmarked = Binder::builder().marker_prefix("").allow(["title"]).build().unwrap();
    assert_press(&unmarked.bind(&mut post(), press()));
    assert_press(Binder::<serde_json::Value>::new().construct(press()).result());
    assert_press(Binder::<BTreeMap<String, String>>::new().construct(press()).result());
    assert_press(Binder::<Post>::new().construct([(".binder.press", "")]).result());
}

#[test]
fn the_names_are_not_reserved_in_json_or_in_quotes() {
    let (binder, name) = (Binder::<BTreeMap<String, u8>>::new(), ".binder.press");
    let map = BTreeMap::from([(name.to_owned(), 1)]);
    let json = Values::from_json(br#"{".binder.press": 1}"#).unwrap();
    for values in [json, sent(&binder.to_query(&map)), Page::of(&binder.form(&map)).submit()] {
        assert_eq!(binder.construct(values).into_result().unwrap(), map);
    }
}

#[test]
fn a_press_for_one_struct_stops_the_other_and_keeps_its_rows() {
    let (posts, lists) = (strict::<Post>(), strict::<Vec<u8>>());
    let (mut stored, mut numbers) = (post(), vec![1, 2]);
    let mut forms = [posts.form(&stored).with_prefix("a."), lists.form(&numbers).with_prefix("b.")];
    let page = |forms: &[_; 2]| Page::of(&forms[0]).and(Page::of(&forms[1]));
    for (form, path, action) in [(0, "tags[0]", Remove), (1, "[1]", MoveUp), (0, "tags", Add)] {
        let request = page(&forms).set("a.stars", "5").press(&button(&forms[form], path, action));
        let first = posts.bind(&mut stored, request.narrow("a", "."));
        let second = lists.bind(&mut numbers, request.narrow("b", "."));
        assert_press(&first);
        assert_press(&second);
        assert!(request.narrow("c", ".").is_empty());
        assert_press(posts.construct(request.narrow("c", ".").narrow("d", "!")).result());
        forms = [first.form(&stored), second.form(&numbers)];
    }
    let request = page(&forms).set("a.tags[2]", "c").submit();
    posts.apply(&mut stored, request.narrow("a", ".")).unwrap();
    lists.apply(&mut numbers, request.narrow("b", ".")).unwrap();
    assert_eq!((stored.stars, stored.tags, numbers), (5, vec!["b".into(), "c".into()], vec![2, 1]));
}

#[test]
fn a_list_that_has_changed_since_the_press_is_not_written() {
    for tags in [vec!["a"], vec!["z", "a", "b"]] {
        let mut visit = editing(post());
        visit.press("tags[1]", MoveUp);
        let now = Post { tags: tags.into_iter().map(str::to_owned).collect(), ..post() };
        let mut stored = now.clone();
        let result = visit.binder.bind(&mut stored, visit.page.submit());
        assert_eq!((faults(&result), &stored), (vec!["tags: unknownKey".into()], &now));

        // Another press does not make the page current.
        visit.stored = Some(now);
        assert_eq!(visit.press("tags", Add).fail_to_save(), ["tags: unknownKey"]);
        assert_eq!(at(&visit.form, "tags").values(), ["b", "a", ""]);
    }
}

#[test]
fn a_malformed_state_is_an_error() {
    let states =
        ["", "0,1", "2:0,0", "2:x", "2:-0", "2:%2Bx", "x:0", "2:0,,1", "%FF", "2:0&tags=c"];
    for state in states {
        let body = || sent(&format!("title=Hi&stars=1&tags[0]=x&.binder.rows.tags={state}"));
        let mut stored = post();
        assert_eq!(faults(&strict().bind(&mut stored, body())), ["tags: unknownKey"], "{state}");
        assert_eq!(stored, post());
        assert_eq!(faults(strict::<Post>().construct(body()).result()), ["tags: unknownKey"]);
    }
}

#[test]
fn a_row_that_a_script_adds_goes_last() {
    let mut visit = editing(post());
    visit.press("tags[1]", MoveUp);
    let name = at(&visit.form, "tags").new_row().unwrap().name();
    visit.page = visit.page.clone().set(&name, "c");
    assert_eq!(visit.press("tags[1]", Remove).save().tags, ["a", "c"]);
}

#[test]
fn a_page_that_moved_rows_cannot_be_saved_twice() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Login {
        user: String,
        #[bind(secret)]
        password: String,
    }
    let login = |user: &str| Login { user: user.into(), password: format!("{user}'s") };
    let team = |users: [&str; 2]| BTreeMap::from([(1_u8, Some(Vec::from(users.map(login))))]);
    let mut visit = editing(team(["ada", "bob"]));
    let page = visit.press("1[1]", MoveUp).page.clone();
    let mut stored = visit.save();
    assert_eq!(stored, team(["bob", "ada"]));
    assert_eq!(faults(&visit.binder.bind(&mut stored, page.submit())), ["1: unknownKey"]);
    assert_eq!(stored, team(["bob", "ada"]));

    // The page tells nothing of a secret.
    let state = |password: &str| {
        let mut visit =
            editing(vec![login("ada"), Login { password: password.into(), ..login("bob") }]);
        at(&visit.press("[1]", MoveUp).form, "").row_state()
    };
    assert_eq!(state("one"), state("two"));
}

#[test]
fn a_required_path_that_was_emptied_stays_empty() {
    let binder = Binder::builder().require(["title"]).build().unwrap();
    let mut visit = Visit::new(binder, Handler::Apply, Some(post()));
    assert_eq!(at(&visit.set("title", "").press("tags", Add).form, "title").text(), "");
}

#[test]
fn a_press_keeps_the_text_of_two_variants_that_are_both_filled_in() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    #[bind(untagged)]
    enum To {
        People { names: Vec<String> },
        Team { team: String },
    }
    for stored in [None, Some(To::People { names: Vec::new() })] {
        let mut visit = Visit::new(strict(), Handler::Apply, stored);
        visit.press("names", Add).press("names", Add).set("names[0]", "a").set("names[1]", "b");
        visit.set("team", "ops").press("names[0]", Remove);
        assert_eq!(at(&visit.form, "names").values(), ["b"]);
        assert_eq!(visit.press("names[1]", Remove).save(), To::Team { team: "ops".into() });
    }
}
