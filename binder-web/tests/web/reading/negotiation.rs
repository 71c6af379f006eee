//! The language is chosen only when something needs it.

use std::borrow::Cow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use binder_core::{Bindable, MessageSource, Messages, Values};
use binder_web::{Input, Setup};
use futures_util::{FutureExt, stream};
use http::Request;

#[derive(Bindable, Debug)]
struct Person {
    #[check(range(min = 18))]
    age: u8,
}

static TIMES_ASKED: AtomicUsize = AtomicUsize::new(0);

struct Italian;

impl MessageSource for Italian {
    fn template(&self, code: &str, locale: &str) -> Option<Cow<'_, str>> {
        ((code, locale) == ("range", "it")).then_some("Troppo giovane".into())
    }

    fn locales(&self) -> Vec<String> {
        TIMES_ASKED.fetch_add(1, Relaxed);
        vec!["it".to_owned()]
    }
}

#[test]
fn a_valid_request_negotiates_no_language() {
    let setup = Setup::new().messages(Messages::new().with_source(Italian));
    let binders = setup.binder::<Person>(|person| person).build().unwrap();
    let bind = |uri| {
        let request = Request::get(uri).header("accept-language", "it-CH, en;q=0.5");
        let (head, body) = request.body(stream::iter([Ok("")])).unwrap().into_parts();
        let reading = Input::read(&binders, head, Values::new(), body);
        reading.now_or_never().unwrap().unwrap().valid::<Person>()
    };

    let before = TIMES_ASKED.load(Relaxed);
    assert_eq!(bind("/?age=36").unwrap().age, 36);
    assert_eq!(TIMES_ASKED.load(Relaxed), before);

    let problem = bind("/?age=9").unwrap_err();
    assert_eq!(problem.result().field_error("age").unwrap().message(), "Troppo giovane");
    assert!(TIMES_ASKED.load(Relaxed) > before);
}
