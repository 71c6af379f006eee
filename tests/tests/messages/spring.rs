//! Catalogues that were written for Spring. The expected texts are Java's.

use binder_core::{Argument, Bindable, Binder, BindingResult, Hints, Messages, Rejection};

fn spring(locale: &str, catalogue: impl AsRef<[u8]>) -> Messages {
    Messages::new().with_spring_catalogue(locale, catalogue).unwrap()
}

#[derive(Bindable)]
#[bind(rename_all = "camelCase")]
struct Owner {
    #[check(length(min = 2, max = 30))]
    first_name: Option<String>,
    #[check(email)]
    email: Option<String>,
    #[check(range(min = 18))]
    age: Option<i32>,
    #[check(range(exclusive_min = 0.5))]
    weight: Option<f64>,
    #[check(pattern("[0-9]+", message = "{telephone.invalid}"))]
    telephone: Option<String>,
    #[check(length(max = 1, code = "tooLong"))]
    initial: Option<String>,
    pets: Vec<Pet>,
}

#[derive(Bindable)]
struct Pet {
    #[check(not_blank)]
    name: String,
}

fn bind(messages: Messages, sent: &[(&str, &str)]) -> BindingResult {
    let binder = Binder::<Owner>::builder().object_name("owner").build().unwrap();
    let hints = Hints::new().with_messages(messages).with_locale("de");
    binder.construct_with(sent.to_vec(), &hints).into_parts().1
}

fn said(messages: Messages, name: &str, value: &str) -> String {
    bind(messages, &[(name, value)]).field_errors().next().unwrap().message()
}

#[test]
fn the_file_is_read_as_java_reads_it() {
    let messages = spring("cs", b"# Jos\xE9\nalone\na=1\na=2 \nb\\ c:\\u010d{\n\x0cd\te = f}\n=g");
    for (key, text) in [("alone", ""), ("a", "2 "), ("b c", "č{"), ("d", "e = f}"), ("", "g")] {
        assert_eq!(messages.text(key, "cs", &[]).unwrap(), text);
    }
    assert_eq!(Messages::new().with_spring_catalogue("", "a\nb=\\u12").unwrap_err().line(), 2);
}

#[test]
fn a_message_with_arguments_is_a_message_format() {
    let arguments: [(_, Argument); 3] =
        [("a", "{1}'".into()), ("b", 1234.5.into()), ("c", 2.into())];
    for (pattern, expected) in [
        ("L''objet {0}", "L'objet {1}'"),
        ("L''objet", "L'objet"),
        ("L'objet {0}", "Lobjet {0}"),
        ("'{'{2}'}' '{0}' ''{2}'' {7} }", "{2} {0} '2' {7} }"),
        ("${2}", "$2"),
        ("{1} {1,number} {1,number,integer}", "1.234,5 1.234,5 1.234"),
        ("{1,number,#} {1,number,0.00} {2,number,#,##0.0#}", "1234 1234,50 2,0"),
        ("{2,choice,0#none|1#one|1<{2,number} of {1}}", "2 of 1.234,5"),
        ("{2,choice,-∞<few|2≤it''s '|' two|2<more}", "it's | two"),
        ("{2,choice,5#first|6#second}", "first"),
    ] {
        let messages = spring("de", format!("key={pattern}"));
        assert_eq!(messages.text("key", "de", &arguments).unwrap(), expected);
        assert_eq!(messages.text("key", "de", &[]).unwrap(), pattern, "with no arguments");
    }
}

#[test]
fn rules_have_springs_codes_and_order_of_arguments() {
    for (catalogue, name, value, expected) in [
        ("Size={0}: {2} bis {1}", "firstName", "x", "First name: 2 bis 30"),
        ("Size=a\nLength.owner.firstName=b", "firstName", "x", "b"),
        ("Size.java.lang.String=a\nSize=b", "firstName", "x", "a"),
        ("Min.age=ab {1}", "age", "1", "ab 18"),
        ("DecimalMin={1} {2}", "age", "1", "true 18"),
        ("Min=a\nDecimalMin={1} {2}", "weight", "0", "false 0.5"),
        ("Pattern={2}", "telephone", "x", "[0-9]+"),
        ("NotBlank.pets.name=l''animal", "pets[0].name", " ", "l'animal"),
        ("typeMismatch.java.lang.Integer={0}?\ntypeMismatch=b", "age", "x", "Age?"),
        ("Size=a\ntooLong={1}", "initial", "xx", "1"),
    ] {
        assert_eq!(said(spring("de", catalogue), name, value), expected, "{catalogue}");
    }
}

#[test]
fn a_missing_value_is_required_or_else_not_null() {
    for (catalogue, expected) in [("NotNull=a", "a"), ("NotNull=a\nrequired=b", "b")] {
        let hints = Hints::new().with_messages(spring("", catalogue));
        let bound = Binder::<Pet>::new().construct_with([("x", "")], &hints);
        assert_eq!(bound.result().field_error("name").unwrap().message(), expected);
    }
}

#[test]
fn a_label_is_under_the_fields_name_and_is_no_message() {
    let label = |entries| said(spring("de", format!("Size={{0}}\n{entries}")), "firstName", "x");
    assert_eq!(label("firstName=L'un"), "L'un");
    assert_eq!(label("firstName=Vorname\nowner.firstName=Rufname"), "Rufname");
    let message = said(spring("de", "email=E-Post"), "email", "x");
    assert!(message.starts_with("„E-Post“ muss"), "{message}");
}

#[test]
fn bean_validations_messages_have_names_keys_and_plain_apostrophes() {
    let size = "jakarta.validation.constraints.Size.message";
    for (catalogue, name, value, expected) in [
        (format!("{size}=d'{{min}} à {{max}}"), "firstName", "x", "d'2 à 30"),
        (format!("{size}=a\nSize=b"), "firstName", "x", "b"),
        (format!("{size}={{0}} d''{{min}}"), "firstName", "x", "First name d'2"),
        (format!(r"{size}=\\{{min\\}} \\${{max}} {{x}}"), "firstName", "x", "{min} $30 {x}"),
        (format!("{size}={{max}}"), "initial", "xx", "1"),
        ("javax.validation.constraints.Min.message=≥ {value}".into(), "age", "1", "≥ 18"),
        (
            "telephone.invalid=n'est {not} {regexp}\nnot=pas".into(),
            "telephone",
            "x",
            "n'est pas [0-9]+",
        ),
        ("telephone.invalid={rejected}\nnot=pas".into(), "telephone", "{not}", "{not}"),
        (String::new(), "telephone", "x", "{telephone.invalid}"),
    ] {
        assert_eq!(said(spring("de", &catalogue), name, value), expected, "{catalogue}");
    }
}

#[test]
fn keys_that_refer_to_each_other_come_to_an_end() {
    let circle = spring("de", "telephone.invalid={a}\na={a}{a}{telephone.invalid}");
    assert!(said(circle, "telephone", "x").len() < 10_000);
}

#[test]
fn a_program_gives_its_own_arguments() {
    let catalogue = "taken=l'autre, l''un\nstock={1} d''{0}\nrequired={0} fehlt\nclosed.owner=zu";
    let mut result = bind(spring("", catalogue), &[]);
    result.reject_value("age", "taken");
    result.reject_value("age", Rejection::new("stock").argument("z", "or").argument("a", 1000));
    result.reject_value("age", "required");
    result.reject("closed");
    let messages: Vec<_> = result.field_errors().map(|error| error.message()).collect();
    assert_eq!(messages, ["l'autre, l''un", "1.000 d'or", "Age fehlt"]);
    assert_eq!(result.global_errors().next().unwrap().message(), "zu");
}

#[test]
fn an_expression_is_named_and_costs_only_its_entry() {
    let messages = spring("de", "Min=a\nMin=ab ${value + 1}\nprice={0,number,currency}\nage=Alter");
    let skipped: Vec<_> =
        messages.skipped_entries().iter().map(|entry| (entry.key(), entry.line())).collect();
    assert_eq!(skipped, [(Some("Min"), 2), (Some("price"), 3)]);
    assert!(
        messages.skipped_entries()[0]
            .to_string()
            .contains("`Min` is skipped, since it has an expression")
    );
    assert_eq!(said(messages, "age", "1"), "„Alter“ muss mindestens 18 sein");
}

#[test]
fn each_kind_of_catalogue_keeps_its_own_keys() {
    let own = |text| spring("", "Size=Spring").with_catalogue("de", text).unwrap();
    assert_eq!(said(own("Size = no\nfirstName = no"), "firstName", "x"), "Spring");
    assert_eq!(said(own("firstName = no\nlength = l''{label}"), "firstName", "x"), "l''First name");
}

#[test]
fn a_message_that_needs_a_skipped_entry_gives_way() {
    let skipped = "telephone.invalid=${validatedValue} ist falsch\n";
    let say = |more: &str| said(spring("de", format!("{skipped}{more}")), "telephone", "x");
    assert!(say("").starts_with("„Telephone“ "), "{}", say(""));
    assert_eq!(say("jakarta.validation.constraints.Pattern.message=falsch"), "falsch");
    assert_eq!(say("Pattern.telephone={via}\nvia={telephone.invalid}\nPattern=nein"), "nein");
}
