//! A `secret` field's value is in no output, and a form's blank leaves it as it is.

use std::collections::{BTreeMap, BTreeSet};
use std::error::Error;

use binder_core::{Bindable, Binder, BindingResult, Value, Values, formatter};

use crate::support::{Editor, form, json, notes, pairs, texts};

const SECRET: &str = "hunter2";

#[derive(Bindable, Clone, Debug, Default, PartialEq)]
#[bind(default)]
struct Vault {
    user: String,
    #[bind(secret, alias = "pw")]
    password: String,
    #[bind(secret)]
    pin: Option<u32>,
    #[bind(secret)]
    codes: Vec<u32>,
    #[bind(secret)]
    keys: BTreeMap<String, u32>,
    #[bind(secret, set = Self::refuse)]
    phrase: String,
    #[bind(secret, read_only)]
    hash: String,
    #[bind(secret)]
    card: Option<Card>,
    token: Option<Token>,
    tokens: Vec<Token>,
    login: Option<Login>,
    pay: Option<Pay>,
    #[bind(flatten, secret)]
    recovery: Recovery,
}

impl Vault {
    #[expect(clippy::unused_self, clippy::needless_pass_by_value, reason = "a setter's signature")]
    fn refuse(&mut self, phrase: String) -> Result<(), String> {
        Err(format!("{phrase} is too weak"))
    }
}

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Card {
    number: u64,
}

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Token(#[bind(secret)] u32);

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Login(String, #[bind(secret)] String);

#[derive(Bindable, Clone, Debug, PartialEq)]
#[bind(tag = "type")]
enum Pay {
    Card {
        #[bind(secret)]
        cvc: u32,
    },
    Cheque {
        cvr: Option<u32>,
    },
}

#[derive(Bindable, Clone, Debug, Default, PartialEq)]
struct Recovery {
    answer: Option<u32>,
}

/// All that a result can tell about its errors and about `paths`.
fn all_output(result: &BindingResult, paths: &[&str]) -> String {
    let mut output = format!("{result:?} {}", serde_json::to_string(result).unwrap());
    for error in result.field_errors() {
        output += &format!("{error} {error:?} {:?} {:?}", error.codes(), error.source());
    }
    for path in paths {
        output += &format!("{:?}", result.submitted(path));
    }
    output
}

/// Binds a form in which `$` stands for the secret, onto a value and into a new one.
#[track_caller]
fn assert_hidden(body: &str, expected_notes: &[&str]) {
    let input = form(&body.replace('$', SECRET));
    let binder = Binder::<Vault>::builder().ignore_unknown(false).build().unwrap();
    let names: Vec<&str> = input.iter().map(|(name, _)| name).collect();

    let mut vault = Vault::default();
    let result = binder.bind(&mut vault, &input);
    let bound = binder.construct(&input);
    assert_eq!(notes(&result), expected_notes, "{body}");

    let mut output = all_output(&result, &names) + &all_output(bound.result(), &names);
    output += &format!("{input:?} {bound:?}");
    for name in names {
        let shown = [result.field_value(&vault, name), bound.field_value(name)];
        output += &format!("{shown:?} {:?}", binder.get_text(&vault, name));
    }
    assert!(!output.contains(SECRET), "{body}: {output}");
}

#[test]
fn the_check_sees_a_value_that_is_not_secret() {
    let bound = Binder::<Vault>::new().construct([("user", SECRET)]);
    assert!(all_output(bound.result(), &["user"]).contains(SECRET));
}

#[test]
fn no_kind_of_error_shows_a_secret() {
    let cases: &[(&str, &[&str])] = &[
        ("password=$", &[]),
        ("pw=$", &[]),
        ("pin=$", &["pin: typeMismatch"]),
        ("!pin=$", &["pin: typeMismatch"]),
        ("phrase=$", &["phrase: methodInvocation"]),
        ("password=$%FF", &["password: invalidEncoding"]),
        ("password%FF=$", &["password\u{fffd}: invalidEncoding"]),
        ("password[0]=$", &["password[0]: invalidPath"]),
        ("password.x=$", &["password.x: unknownField"]),
        ("pasword=$", &["pasword: unknownField"]),
        ("password[=$", &["password[: unknownField"]),
        ("hash=$", &["hash: unknownField"]),
        ("codes[999]=$", &["codes[999]: limitExceeded"]),
    ];
    for (body, notes) in cases {
        assert_hidden(body, notes);
    }
}

#[test]
fn all_that_is_inside_a_secret_is_secret() {
    let cases: &[(&str, &[&str])] = &[
        ("codes=1&codes=$", &["codes: typeMismatch"]),
        ("codes[0]=$", &["codes[0]: typeMismatch"]),
        ("keys[a]=$", &["keys: typeMismatch"]),
        ("card=$", &["card: typeMismatch"]),
        ("card.number=$", &["card.number: typeMismatch"]),
        ("answer=$", &["answer: typeMismatch"]),
        ("token=$", &["token: typeMismatch"]),
        ("tokens=1&tokens=$", &["tokens: typeMismatch"]),
        ("login[0]=ada&login[1]=$", &[]),
    ];
    for (body, notes) in cases {
        assert_hidden(body, notes);
    }
}

#[test]
fn a_variant_that_was_not_chosen_does_not_show_its_secret() {
    assert_hidden("pay.cvc=$", &["pay.type: required"]);
    assert_hidden("pay.cvc=$&pay.type=Gold", &["pay.type: typeMismatch"]);
    assert_hidden("pay.cvc=$&pay.type=Cheque", &["pay.cvc: unknownField"]);
}

#[test]
fn a_misspelled_field_of_a_flattened_secret_is_not_shown() {
    assert_hidden("answr=$", &["answr: unknownField"]);
}

#[test]
fn neither_converters_nor_later_rejections_show_a_secret() {
    let quoting = formatter(|text| Err::<u32, _>(format!("bad: {text}")), u32::to_string);
    let binder = Binder::<Vault>::builder().convert(quoting).build().unwrap();
    let mut bound = binder.construct([("pin", SECRET), ("password", SECRET)]);
    bound.result_mut().reject_value("pw", "weak");
    assert_eq!(notes(bound.result()), ["pin: typeMismatch", "password: weak"]);
    assert!(!all_output(bound.result(), &[]).contains(SECRET));
    let error = bound.into_result().unwrap_err();
    assert!(!format!("{error} {error:?} {:?}", Value::from(SECRET)).contains(SECRET));
}

fn filled() -> Editor<Vault> {
    Editor::new(Vault {
        user: "ada".into(),
        password: SECRET.into(),
        pin: Some(1),
        codes: vec![1],
        card: Some(Card { number: 1 }),
        token: Some(Token(1)),
        ..Vault::default()
    })
}

#[test]
fn a_blank_from_a_form_leaves_a_stored_secret() {
    let body = "password=&pin=&codes=&card.number=&token=&phrase=";
    filled().ignores(form(body));
    filled().ignores(form("_password=on&_codes=on"));
    filled().ignores(form("codes[0]="));
    filled()
        .binds(form("user=&password=new"), |v| (v.user, v.password) = ("".into(), "new".into()));
}

#[test]
fn other_input_can_clear_a_secret() {
    filled().binds(pairs("password="), |v| v.password.clear());
    filled().binds(json(r#"{"pin": null, "codes": []}"#), |v| (v.pin, v.codes) = (None, vec![]));
}

#[test]
fn a_stored_secret_satisfies_required_but_an_empty_one_does_not() {
    filled().with(|binder| binder.require(["password"])).ignores(form("password="));
    let empty = Editor::new(Vault::default()).with(|binder| binder.require(["password"]));
    empty.refuses(form("password="), &["password: required"]);

    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Phrases {
        #[bind(secret, required)]
        words: Vec<String>,
    }
    Editor::new(Phrases { words: texts(&["a"]) }).ignores(form("words="));
    let no_words = Editor::new(Phrases { words: Vec::new() });
    no_words.refuses(Values::from([("words", "")]).into_form(), &["words: required"]);
}
#[test]
fn a_tuple_sent_as_repeats_does_not_show_its_secret() {
    assert_hidden("login=ada&login=$", &[]);
    assert_hidden("login=ada&login=$&login=more", &["login: typeMismatch"]);
}

#[test]
fn blanks_leave_a_secret_that_is_entered_in_several_inputs() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Lock {
        #[bind(secret)]
        digits: [u8; 2],
        #[bind(secret)]
        spares: Vec<Option<u8>>,
        #[bind(secret)]
        words: BTreeSet<String>,
    }

    let lock = Editor::new(Lock { digits: [1, 2], spares: vec![Some(3)], words: texts(&["a"]) });
    for body in [
        "digits[0]=&digits[1]=",
        "words=",
        "words[0]=&words[1]=",
        "digits=&digits=",
        "spares=&spares=",
    ] {
        lock.ignores(form(body));
    }
}

#[test]
fn a_blank_leaves_the_secret_of_a_row_that_moves() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Logins {
        #[bind(gaps = "close")]
        rows: Vec<Login>,
    }

    let rows = ["a", "b"].map(|name| Login(name.into(), SECRET.into())).into();
    Editor::new(Logins { rows }).binds(form("rows[1][0]=c&rows[1][1]="), |logins| {
        logins.rows = vec![Login("c".into(), SECRET.into())];
    });
}

#[test]
fn a_required_tag_of_a_secret_enum_may_be_left_blank() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    #[bind(tag = "kind")]
    enum Key {
        Pin { digits: u32 },
    }

    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Door {
        #[bind(secret)]
        key: Key,
    }

    let mut door = Door { key: Key::Pin { digits: 7 } };
    let binder = Binder::builder().require(["key.kind"]).build().unwrap();
    _ = binder.bind(&mut door, form("key.kind="));
    assert_eq!(door.key, Key::Pin { digits: 7 });
}
