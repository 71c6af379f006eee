//! The HTML constraints that follow from rules. None may be stricter than its rule.

use std::collections::BTreeMap;

use binder_core::Bindable;
use jiff::civil::{Date, Time, date, time};

use crate::uploads::File;

/// Asserts the attributes of a field, with one `>` before each for every level of elements.
macro_rules! html {
    ($(#[$attr:meta])* $type:ty => $expected:expr) => {{
        #[derive(Bindable)]
        struct Form {
            $(#[$attr])*
            value: $type,
        }
        let constraints = Form::SHAPE.fields()[0].constraints(&|group| group == "on");
        let mut found: Vec<_> = (constraints.iter())
            .map(|c| format!("{}{}={}", ">".repeat(c.depth), c.attribute, c.value))
            .collect();
        found.sort();
        assert_eq!(found.join(" "), $expected);
    }};
}

#[test]
fn lengths() {
    html!(#[check(length(min = 2, max = 9))] String => "maxlength=9 minlength=2 required=");
    html!(#[check(length(min = 2))] Option<String> => "minlength=2");
    html!(#[bind(secret)] #[check(length(min = 8))] String => "minlength=8");
    html!(#[check(length(bytes, min = 2, max = 9))] String => "maxlength=9 required=");
    html!(#[check(length(graphemes, min = 2, max = 9))] String => "minlength=2 required=");
    html!(#[check(length(min = 1), each(length(min = 1, max = 3)))] Vec<String> => ">maxlength=3 >minlength=1");
    html!(#[bind(split = ',')] #[check(each(email))] Vec<String> => "");
    html!(#[check(keys(email))] BTreeMap<String, String> => "");
}

#[test]
fn bounds_and_steps() {
    html!(#[check(range(min = -1, exclusive_max = 2.5))] f64 => "max=2.5 min=-1");
    html!(#[check(range(min = 0.5, max = u8::MAX - 1))] u8 => "max=254");
    html!(#[check(range(min = 10), multiple_of(5))] u8 => "min=10 step=5");
    html!(#[check(range(min = 1), multiple_of(5))] u8 => "min=1");
    html!(#[check(multiple_of(5))] i8 => "");
    html!(#[check(range(min = date(2020, 1, 31)))] Option<Date> => "min=2020-01-31");
    html!(#[bind(format = "%d.%m.%Y")] #[check(range(min = date(2020, 1, 31)))] Date => "");
    html!(#[check(range(min = time(9, 0, 30, 0), max = time(17, 30, 0, 0)))] Time => "max=17:30");
    html!(#[check(range(min = 'a'))] char => "");
}

#[test]
fn patterns_are_said_in_the_browsers_dialect() {
    html!(#[check(pattern("[A-Z]{2}-[0-9]+"))] String => "pattern=[A-Z]{2}-[0-9]+ required=");
    html!(#[check(pattern("[a-z-]*"))] String => r"pattern=[\-a-z]*");
    html!(#[check(pattern(r"(?i)no|\d\.é"))] Option<String> => r"pattern=(?:[Nn][Oo]|\p{Nd}\.[\u{c9}\u{e9}])");
    html!(#[check(pattern(r"^(ab)?[[:digit:]]$"))] Option<String> => "pattern=^(?:ab)?[0-9]$");
    // JavaScript's `\w` and `\b` know only ASCII.
    html!(#[check(pattern(r"\w+"))] Option<String> => "");
    html!(#[check(pattern(r"a\b"))] Option<String> => "");
    html!(#[bind(trim)] #[check(pattern("a"))] Option<String> => "");
}

#[test]
fn types_and_files() {
    #[derive(Bindable)]
    struct Email(#[check(email)] String);
    html!(#[check(length(max = 80))] Email => "maxlength=80 required= type=email");
    html!(Vec<Email> => ">type=email");
    html!(#[check(url)] Option<String> => "type=url");
    html!(#[check(accepted)] bool => "required=");
    html!(#[check(extension("png", ".jpg"))] Option<File> => "accept=.png,.jpg");
    html!(#[check(each(content_type("image/*")))] Vec<File> => ">accept=image/*");
}

#[test]
fn an_operand_with_a_question_mark_counts_while_it_has_a_value() {
    const MOST: Option<usize> = Some(9);
    const TYPES: Option<[&str; 1]> = Some(["png"]);
    const NONE: Option<usize> = None;
    macro_rules! most {
        () => {
            MOST?
        };
    }
    html!(#[check(length(min = 2, max = MOST?))] Option<String> => "maxlength=9 minlength=2");
    html!(#[check(length(max = most!()))] String => "maxlength=9");
    html!(#[check(extension = TYPES?)] Option<File> => "accept=.png");
    html!(#[check(length(min = 2, max = NONE?))] String => "");
}

#[test]
fn only_rules_that_are_sure_to_apply() {
    html!(#[check(not_blank(groups("on")), email(groups("off")))] String => "required=");
    html!(#[check(not_blank(when = true))] String => "");
}

#[test]
fn required_where_a_blank_is_sure_to_be_refused() {
    #[derive(Bindable)]
    struct Nick(#[check(required)] Option<String>);
    html!(#[check(required, length(min = 2))] Option<String> => "minlength=2 required=");
    html!(#[check(required)] Option<File> => "required=");
    html!(#[check(each(required))] Vec<Option<u8>> => ">required=");
    html!(Box<Nick> => "required=");
    html!(Option<Nick> => "");
    html!(#[check(required)] Option<bool> => "");
    html!(#[check(required)] Option<Vec<String>> => "");
    html!(#[check(required(when = true), required(groups("off")))] Option<u8> => "");
}
