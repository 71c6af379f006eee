//! Files and secrets, which a page that is drawn again has lost.

use binder_core::{Bindable, Binder, Value, Values};

use crate::browser::Page;
use crate::buttons::press;
use crate::round_trip::File;

const SECRET: &str = "What you entered here was not kept; enter it again";
const FILE: &str = "The file you chose was not kept; choose it again";

#[derive(Bindable, Clone, Debug, Default, PartialEq)]
struct Recovery {
    answer: String,
}

#[derive(Bindable, Clone, Debug, Default, PartialEq)]
struct Account {
    age: u8,
    #[bind(secret)]
    password: String,
    #[bind(secret)]
    pin: (u8, u8),
    #[bind(secret, flatten)]
    recovery: Recovery,
    photo: Option<File>,
    papers: Vec<File>,
    tags: Vec<String>,
}

fn messages(page: &Page, id: &str) -> Vec<String> {
    page.texts(&format!("[id='{id}:error']"))
}

#[test]
fn a_secret_is_asked_for_again_until_the_form_is_saved() {
    let mut stored = Account { password: "old".into(), ..Account::default() };
    let mut page = Page::of(&Binder::new().form(&stored));
    assert!(press(&page, &stored, "Add to Tags", &[]).all(".binder-error").is_empty());

    for typed in [&[("password", "hunter2"), ("pin[0]", "1"), ("answer", "a")][..], &[]] {
        page = press(&page, &stored, "Add to Tags", typed);
        assert_eq!(["password", "pin", "answer"].map(|id| messages(&page, id)), [[SECRET]; 3]);
        assert_eq!(page.all(".binder-error").len(), 3);
        assert!(page.entries().iter().all(|(_, value)| value != "hunter2"));
    }
    let result = Binder::new().apply(&mut stored, page.submit(&[("password", "new")])).unwrap();
    assert_eq!(stored.password, "new");
    assert!(Page::of(&result.form(&stored)).all(".binder-error").is_empty());
}

#[test]
fn a_file_is_asked_for_again_after_a_press_or_an_error() {
    let (binder, stored) = (Binder::new(), Account::default());
    for (name, text) in [(".binder.press", "add::tags"), ("age", "old")] {
        for input in ["photo", "papers"] {
            let mut sent = Values::from([(name, text)]).into_form();
            sent.push(input, Value::object(File("a.png".into())));
            let error = binder.apply(&mut stored.clone(), sent).unwrap_err();
            let page = Page::of(&error.result().form(&stored));
            assert_eq!(messages(&page, input), [FILE]);

            let page = press(&page, &stored, "Add to Tags", &[]);
            assert_eq!(page.texts(".binder-error"), [FILE]);
        }
    }
}

#[test]
fn a_struct_with_no_errors_asks_again_when_another_of_the_request_has_failed() {
    let mut sent = Values::from_urlencoded("own.age=36&own.password=hunter2&guest.age=old");
    sent.push("own.photo", Value::object(File("a.png".into())));
    let (binder, mut own) = (Binder::new(), Account::default());
    assert!(binder.apply(&mut own.clone(), sent.narrow("guest", ".")).is_err());

    let result = binder.apply(&mut own, sent.narrow("own", ".")).unwrap();
    let page = Page::of(&result.form(&own));
    assert_eq!(messages(&page, "own-password"), [SECRET]);
    assert_eq!(messages(&page, "own-photo"), [FILE]);
    assert!(Page::of(&binder.form(&own).with_prefix("own.")).all(".binder-error").is_empty());
}
