//! Short ways to write input, and assertions that look at the whole outcome of a call.

use std::fmt::Debug;

use binder_core::{Bindable, Binder, BinderBuilder, BindingResult, Converters, Values};
use binder_tests::faults;

pub(crate) fn form(body: &str) -> Values {
    Values::from_urlencoded(body)
}

/// Written like a form, but with no escapes and none of a form's conventions.
pub(crate) fn pairs(text: &str) -> Values {
    text.split('&').filter_map(|pair| pair.split_once('=')).collect()
}

pub(crate) fn json(text: &str) -> Values {
    serde_json::from_str(text).expect("the test's JSON is valid")
}

pub(crate) fn strict(text: &str) -> Values {
    Values::from_json(text).expect("the test's JSON is valid").into_strict()
}

/// A collection of owned strings.
pub(crate) fn texts<C: FromIterator<String>>(texts: &[&str]) -> C {
    texts.iter().map(|&text| text.to_owned()).collect()
}

/// Each error as `path: code`, and then each refused path as `path: suppressed`.
pub(crate) fn notes(result: &BindingResult) -> Vec<String> {
    let suppressed = result.suppressed().map(|path| format!("{path}: suppressed"));
    faults(result).into_iter().chain(suppressed).collect()
}

/// The value that a default binder makes with no error.
#[track_caller]
pub(crate) fn made<T: Bindable>(input: Values) -> T {
    match Binder::<T>::new().construct(input).into_result() {
        Ok(value) => value,
        Err(error) => panic!("{error}"),
    }
}

/// The [`notes`] of a default binder's attempt to make a `T`.
pub(crate) fn making<T: Bindable>(input: Values) -> Vec<String> {
    notes(Binder::<T>::new().construct(input).result())
}

/// Asserts that each text converts to its value, and that what the value prints as does too.
#[track_caller]
pub(crate) fn reads<T: Bindable + Debug + PartialEq>(cases: &[(&str, T)]) {
    let converters = Converters::new();
    for (text, expected) in cases {
        let printed = converters.print(expected).expect("a plain value has text");
        for text in [text, printed.as_str()] {
            assert_eq!(converters.convert::<T>(text).ok().as_ref(), Some(expected), "{text:?}");
        }
    }
}

/// Asserts that each text is a `typeMismatch` that keeps what was typed.
#[track_caller]
pub(crate) fn mismatches<T: Bindable + Debug>(texts: &[&str]) {
    for &text in texts {
        let error = Converters::new().convert::<T>(text).expect_err(text);
        let found: Vec<_> =
            error.result().field_errors().map(|error| (error.code(), error.rejected())).collect();
        assert_eq!(found, [("typeMismatch", Some(text))]);
    }
}

/// A binder and a stored value. Each assertion binds onto a fresh copy of the value.
pub(crate) struct Editor<T> {
    binder: Binder<T>,
    stored: T,
}

impl<T: Bindable + Clone + Debug + PartialEq> Editor<T> {
    pub(crate) fn new(stored: T) -> Self {
        Self { binder: Binder::new(), stored }
    }

    #[track_caller]
    pub(crate) fn with(self, set_up: impl FnOnce(BinderBuilder<T>) -> BinderBuilder<T>) -> Self {
        Self { binder: set_up(Binder::builder()).build().expect("the settings fit"), ..self }
    }

    /// The input makes exactly this change, and gives exactly these [`notes`].
    #[track_caller]
    pub(crate) fn partly_binds(
        &self,
        input: Values,
        change: impl FnOnce(&mut T),
        expected_notes: &[&str],
    ) -> BindingResult {
        let (mut actual, mut expected) = (self.stored.clone(), self.stored.clone());
        change(&mut expected);
        let names = format!("{input:?}");
        let result = self.binder.bind(&mut actual, input);
        assert_eq!(notes(&result), expected_notes, "{names}");
        assert_eq!(actual, expected, "{names}");
        result
    }

    /// The input makes exactly this change, with nothing to report.
    #[track_caller]
    pub(crate) fn binds(&self, input: Values, change: impl FnOnce(&mut T)) -> BindingResult {
        self.partly_binds(input, change, &[])
    }

    /// The input changes nothing, and gives exactly these [`notes`].
    #[track_caller]
    pub(crate) fn refuses(&self, input: Values, expected_notes: &[&str]) -> BindingResult {
        let result = self.partly_binds(input, |_| {}, expected_notes);
        assert_eq!(result.changed().next(), None);
        result
    }

    /// The input changes nothing, with nothing to report.
    #[track_caller]
    pub(crate) fn ignores(&self, input: Values) {
        self.refuses(input, &[]);
    }
}

/// Xorshift from a fixed seed, so that every run sees the same input.
pub(crate) struct Random(u64);

impl Random {
    pub(crate) fn new() -> Self {
        Self(0x9E37_79B9_7F4A_7C15)
    }

    pub(crate) fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 % bound as u64) as usize
    }

    pub(crate) fn pick<'a, T>(&mut self, choices: &'a [T]) -> &'a T {
        &choices[self.below(choices.len())]
    }
}
