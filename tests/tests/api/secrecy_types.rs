//! The types of `secrecy`, which are secret with no attribute.

use std::collections::BTreeMap;
use std::sync::Arc;

use binder_core::{Bindable, Binder, Field};
use binder_tests::browser::Page;
use secrecy::{ExposeSecret, SecretBox, SecretString};

use crate::support::{form, json, made, making, notes};

mod reversed {
    use secrecy::{ExposeSecret, SecretString};

    pub(super) fn parse(text: &str) -> Result<SecretString, &'static str> {
        if text.contains('!') {
            Err("refused")
        } else {
            Ok(String::from_iter(text.chars().rev()).into())
        }
    }

    pub(super) fn print(secret: &SecretString) -> String {
        secret.expose_secret().chars().rev().collect()
    }
}

#[derive(Bindable)]
struct Vault {
    #[check(length(min = 6), ascii)]
    password: SecretString,
    #[check(required, not_blank)]
    optional: Option<SecretString>,
    #[check(range(max = 9999))]
    pin: SecretBox<u32>,
    #[check(each(length(min = 6)))]
    list: Vec<SecretString>,
    map: BTreeMap<String, SecretString>,
    shared: Arc<SecretString>,
    #[bind(with = reversed)]
    custom: Option<SecretString>,
    pair: (u8, SecretString),
}

const FULL: &str = "password=hush01&optional=hush02&pin=4242&list=hush03&map[k]=hush04\
                    &shared=hush05&custom=hush06&pair[0]=1&pair[1]=hush07";

#[track_caller]
fn assert_hidden(output: &str) {
    assert!(!output.contains("hush") && !output.contains("4242"), "{output}");
}

#[test]
fn they_bind_and_are_never_shown() {
    let (binder, mut vault) = (Binder::<Vault>::new(), made::<Vault>(form(FULL)));
    assert_eq!((vault.password.expose_secret(), *vault.pin.expose_secret()), ("hush01", 4242));
    assert_eq!(vault.custom.as_ref().unwrap().expose_secret(), "60hsuh");
    assert_eq!(binder.to_query(&vault), "pair%5B0%5D=1");
    for path in
        ["password", "optional", "pin", "list", "list[0]", "map[k]", "shared", "custom", "pair[1]"]
    {
        assert_eq!(binder.get_text(&vault, path).unwrap(), None, "{path}");
    }

    let untouched = Page::of(&binder.form(&vault)).submit();
    assert_hidden(&format!("{:?}", Vec::from_iter(untouched.iter())));
    let result = binder.bind(&mut vault, untouched);
    assert_eq!((notes(&result), result.changed().count()), (vec![], 0));

    let result = binder.bind(&mut vault, json(r#"{"password": "other1", "optional": "hush02"}"#));
    assert_eq!(Vec::from_iter(result.changed()), ["password"]);
    assert_eq!(vault.password.expose_secret(), "other1");
}

#[test]
fn errors_leave_the_text_out() {
    let binder = Binder::<Vault>::builder().reject_nul(true).build().unwrap();
    let input = "password=hush&pin=42424&list=hush&map[k]=hush%00&shared=hush%00&custom=hush!\
                 &pair[0]=1&pair[1]=hush%00";
    let bound = binder.construct(form(input));
    let mut found = notes(bound.result());
    found.sort();
    assert_eq!(
        found,
        [
            "custom: typeMismatch",
            "list[0]: length",
            "map[k]: nulCharacter",
            "optional: required",
            "pair[1]: nulCharacter",
            "password: length",
            "pin: range",
            "shared: nulCharacter",
        ]
    );
    assert_hidden(&format!("{:?}", bound.result()));
    assert!(bound.result().field_errors().all(|error| error.rejected().is_none()));
    assert_eq!(making::<Vault>(form(&FULL.replace("hush01", "hüsh01"))), ["password: ascii"]);

    let alone = binder_core::Converters::new().convert::<SecretBox<u8>>("hush").unwrap_err();
    assert_hidden(&format!("{alone} {alone:?}"));
}

#[test]
fn the_metadata_says_so() {
    let [plain @ .., pair] = Vault::SHAPE.fields() else { panic!("it has fields") };
    assert!(plain.iter().all(Field::is_secret));
    assert_eq!(Vec::from_iter(pair.shape().fields().iter().map(Field::is_secret)), [false, true]);
}

#[test]
fn a_secret_may_be_the_target() {
    let converters = binder_core::Converters::new();
    let secret = converters.convert::<SecretString>(" hush ").unwrap();
    assert_eq!((secret.expose_secret(), converters.print(&secret)), (" hush ", None));

    let binder = Binder::<BTreeMap<String, SecretString>>::new();
    let (map, result) = binder.construct(form("token=hush")).into_parts();
    assert_eq!(binder.to_query(&map.unwrap()), "");
    assert_hidden(&format!("{result:?}"));
}

#[test]
fn text_for_one_variants_secret_is_not_in_anothers_error() {
    #[derive(Bindable, Debug)]
    #[bind(tag = "t", content = "c")]
    enum Auth {
        Token(SecretString),
        User { id: u8 },
    }

    #[derive(Bindable, Debug)]
    enum Source {
        Vault {
            id: u8,
        },
        #[bind(untagged)]
        Inline(SecretString),
    }

    #[derive(Bindable, Debug)]
    struct Config {
        auth: Auth,
        key: Source,
    }

    let body = "auth.t=User&auth.c=hunter2&key=hunter2&key.Vault.id=1";
    let binder = Binder::<Config>::builder().ignore_unknown(false).build().unwrap();
    let error = binder.construct(form(body)).into_result().unwrap_err();
    assert_eq!(notes(error.result()), ["auth.c: typeMismatch", "key: typeMismatch"]);
    let page = serde_json::to_string(&error.form()).unwrap();
    assert!(!format!("{error} {error:?} {page}").contains("hunter2"), "{error:?} {page}");
}

#[test]
fn text_in_an_input_that_a_secret_shares_with_a_list_or_map_is_not_shown() {
    #[derive(Bindable, Debug)]
    #[bind(tag = "t", content = "c")]
    enum Auth {
        Token(SecretString),
        Codes(Vec<u8>),
        Grants(BTreeMap<String, u8>),
    }

    for body in ["t=Codes&c=hunter2", "t=Codes&c=hunter2&c[0]=1", "t=Grants&c=hunter2"] {
        let bound = Binder::<Auth>::new().construct(form(body));
        let (result, page) = (bound.result(), serde_json::to_string(&bound.form()).unwrap());
        let shown = format!("{result:?} {:?} {page}", result.submitted("c"));
        assert!(!shown.contains("hunter2"), "{shown}");
    }
}
