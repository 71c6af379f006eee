use binder_core::{Argument, Bindable, Binder, Rejection};

use crate::messages;

fn fill(locale: &str, template: &str, n: impl Into<Argument>) -> String {
    let catalogue = format!("key = {template}");
    messages(&[(locale, &catalogue)]).text("key", locale, &[("n", n.into())]).unwrap()
}

#[test]
fn braces_are_quoted_and_apostrophes_are_plain() {
    assert_eq!(fill("en", r#"it's '{n}' {"{"}n{"}"} # { n } {m}"#, 1), "it's '1' {n} # 1 {m}");
    assert_eq!(fill("en", r##"{n, plural, other {{"#"}# {n}{"}"}}}"##, 2), "#2 2}");
}

#[test]
fn plurals_follow_the_language() {
    let all = "{n, plural, zero {z} one {1} two {2} few {f} many {m} other {o}}";
    let forms = |locale| [0, 1, 2, 5, 11, 12, 21, 22, 101].map(|n| fill(locale, all, n)).concat();
    assert_eq!(forms("en"), "o1ooooooo");
    assert_eq!(forms("fr-CA"), "11ooooooo");
    assert_eq!(forms("zh"), "ooooooooo");
    assert_eq!(forms("ru"), "m1fmmm1f1");
    assert_eq!(forms("pl"), "m1fmmmmfm");
    assert_eq!(forms("cs"), "o1foooooo");
    assert_eq!(forms("ar"), "z12fmmmmo");
    assert_eq!([fill("en", all, 1.5), fill("fr", all, 1.5), fill("en", all, "x")], ["o", "1", "o"]);
    assert_eq!(fill("en", "{n,plural,one{#}=1{just one}other{#}}", 1), "just one");
}

#[test]
fn plurals_are_those_of_cldr() {
    let all = "{n, plural, zero {z} one {1} two {2} few {f} many {m} other {o}}";
    let numbers = ["0", "1", "2", "11", "20", "21", "102", "1000000", "0.1", "1.0", "1.5", "2.2"];
    for (locale, expected) in [
        ("hr", "o1foo1fo1oof"),
        ("sr-Latn", "o1foo1fo1oof"),
        ("ro", "f1ffoofoffff"),
        ("lt", "o1foo1fom1mm"),
        ("lv", "z1ozz1oz11oo"),
        ("sl", "o12ooo2offff"),
        ("iw", "o12ooooo1ooo"),
        ("hi", "11oooooo11oo"),
        ("cs", "o1fooooommmm"),
        ("pt-BR", "11ooooom111o"),
        ("pt-PT", "o1ooooomoooo"),
        ("tlh", "o1oooooooooo"),
    ] {
        assert_eq!(numbers.map(|n| fill(locale, all, n)).concat(), expected, "{locale}");
    }
    let huge = 10_u128.pow(38) + 1;
    assert_eq!(
        [fill("ru", all, huge), fill("en", all, huge), fill("ru", all, -21)],
        ["1", "o", "1"]
    );
}

#[test]
fn a_plural_goes_by_the_catalogue_that_it_came_from() {
    let english = messages(&[("en", "left = {n, plural, one {# item} other {# items}}")]);
    assert_eq!(english.text("left", "fr", &[("n", 0.into())]).unwrap(), "0 items");
}

#[derive(Bindable)]
struct Note {
    text: String,
}

fn rejected_with(template: &'static str, typed: &str) -> String {
    let mut bound = Binder::<Note>::new().construct([("text", typed)]);
    bound
        .result_mut()
        .reject_value("text", Rejection::new("x").argument("min", 3).message(template));
    bound.result().field_error("text").unwrap().message()
}

#[test]
fn submitted_text_is_never_a_template() {
    let typed = "{min} {label} {min, plural, other {#}}";
    assert_eq!(rejected_with("{rejected} < {min}", typed), format!("{typed} < 3"));
}

#[test]
fn faulty_braces_in_a_default_message_are_shown() {
    assert_eq!(rejected_with("{label}: [a-z]{2,3} } {min} {", ""), "Text: [a-z]{2,3} } 3 {");
}
