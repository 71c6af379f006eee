use binder_core::{Bindable, Binder, Form, FormField, Hints, Messages, Value, Values, formatter};

use crate::{at, names, redrawn, sent};

#[derive(Bindable, Clone, Copy, Default)]
#[bind(rename_all = "kebab-case")]
enum Topping {
    #[default]
    #[bind(alias = "formaggio")]
    ExtraCheese,
    #[bind(label = "Black olives")]
    Olives,
    #[bind(read_only)]
    Retired,
}

#[derive(Bindable, Clone)]
#[bind(tag = "kind")]
enum Payment {
    Card {
        number: u64,
        #[bind(secret)]
        code: String,
    },
    Invoice {
        number: u64,
        #[bind(default = 30)]
        days: u8,
    },
}

#[derive(Bindable, Clone, Default)]
struct Pizza {
    name: String,
    #[bind(default = 30)]
    size: u8,
    #[bind(default = true)]
    sliced: bool,
    main: Option<Topping>,
    extras: Vec<Topping>,
    payment: Option<Payment>,
    #[bind(secret)]
    voucher: String,
    #[bind(read_only)]
    version: u32,
}

fn stored() -> Pizza {
    let (name, voucher) = ("Roma".into(), "hush".into());
    Pizza {
        name,
        size: 26,
        sliced: true,
        extras: vec![Topping::Olives],
        voucher,
        version: 3,
        ..Pizza::default()
    }
}

fn selected(field: &FormField) -> Vec<String> {
    field.choices().iter().filter(|c| c.is_selected()).map(|c| c.value().to_owned()).collect()
}

#[test]
fn a_form_can_be_held_across_an_await() {
    fn is_shareable<T: Send + Sync + 'static>(_: &T) {}
    let form: Form = Binder::<Pizza>::new().blank_form();
    is_shareable(&form);
    is_shareable(&at(&form, "name"));
}

#[test]
fn a_blank_form_shows_defaults() {
    let form = Binder::<Pizza>::new().blank_form();
    assert_eq!(at(&form, "name").text(), "");
    assert_eq!(at(&form, "size").text(), "30");
    assert!(at(&form, "sliced").is_checked());
    assert_eq!(at(&form, "payment.days").text(), "", "a default would make the option `Some`");
}

#[test]
fn defaults_come_from_the_field_then_the_struct_at_any_depth() {
    #[derive(Bindable)]
    #[bind(default)]
    struct Margins {
        #[bind(default = 1)]
        top: u8,
        left: u8,
    }
    impl Default for Margins {
        fn default() -> Self {
            Self { top: 7, left: 8 }
        }
    }
    #[derive(Bindable)]
    struct Page {
        #[bind(flatten)]
        own: Margins,
        inner: Margins,
        columns: Vec<Margins>,
    }
    let form = Binder::<Page>::new().blank_form();
    for prefix in ["", "inner.", "columns[0]."] {
        let texts = ["top", "left"].map(|name| at(&form, &format!("{prefix}{name}")).text());
        assert_eq!(texts, ["1", "8"], "{prefix}");
    }
    assert_eq!(names(&form.fields()), ["top", "left", "inner", "columns"]);
}

#[test]
fn a_submission_that_made_no_value_keeps_all_that_was_typed() {
    let form =
        redrawn::<Pizza>("name=+Ro+&size=big&_sliced=&main=formaggio&extras=olives&extras=ham");
    assert_eq!(at(&form, "name").text(), " Ro ");
    assert_eq!(at(&form, "size").text(), "big");
    assert_eq!(at(&form, "size").messages(), ["Size must be a whole number"]);
    assert!(!at(&form, "sliced").is_checked(), "it was unticked, whatever its default");
    assert_eq!(selected(&at(&form, "main")), ["extra-cheese"]);
    assert_eq!(at(&form, "extras").values(), ["olives", "ham"]);
    assert_eq!(selected(&at(&form, "extras")), ["olives"]);
    assert!(at(&form, "extras").has_errors() && !at(&form, "name").has_errors());
}

#[test]
fn a_failed_apply_shows_what_was_sent_over_what_is_stored() {
    let mut pizza = stored();
    let error = Binder::new()
        .apply(&mut pizza, sent("name=Bari&size=&size=x&_extras=&version=9"))
        .unwrap_err();
    let form = error.result().form(&pizza);
    assert_eq!(["name", "size", "version"].map(|path| at(&form, path).text()), ["Bari", "x", "3"]);
    assert!(at(&form, "sliced").is_checked());
    assert!(at(&form, "extras").values().is_empty());
    assert_eq!(at(&error.form(), "version").text(), "0", "with no value, the default");
}

#[test]
fn a_checkbox_is_ticked_as_the_binder_reads_it() {
    #[derive(Bindable)]
    struct Boxes {
        plain: bool,
        #[bind(flag)]
        flag: bool,
        needed: u8,
    }
    let ticks = |body| ["plain", "flag"].map(|path| at(&redrawn::<Boxes>(body), path).is_checked());
    assert_eq!(ticks("plain=false&plain=ON&flag="), [true, true]);
    assert_eq!(ticks("plain=&flag=no"), [false, false]);
    assert_eq!(ticks("_plain=on&_flag=on"), [false, false]);
    assert_eq!(ticks("!plain=yes"), [true, false]);
}

#[test]
fn a_refused_field_shows_its_stored_value() {
    let binder = Binder::<Pizza>::builder().deny(["size", "sliced"]).build().unwrap();
    let mut pizza = stored();
    let form = binder.bind(&mut pizza, sent("size=99")).form(&pizza);
    assert_eq!(at(&form, "size").text(), "26");
    assert!(at(&form, "size").is_read_only() && at(&form, "version").is_read_only());
    assert_eq!(at(&form, "sliced").marker(), None);
}

#[test]
fn a_bad_tag_keeps_the_fields_of_every_variant() {
    let form = redrawn::<Pizza>(
        "name=a&voucher=&payment.number=12&payment.kind=Cash&payment.days=x&payment.code=hush",
    );
    let fields = at(&form, "payment").fields();
    assert_eq!(names(&fields), ["payment.kind", "payment.number", "payment.code", "payment.days"]);
    assert_eq!(fields.iter().map(FormField::text).collect::<Vec<_>>(), ["Cash", "12", "", "x"]);
    assert_eq!(fields[0].messages(), ["Kind must be one of: Card, Invoice"]);
    assert_eq!(
        (fields[1].variants(), fields[3].variants()),
        (&["Card", "Invoice"][..], &["Invoice"][..])
    );
    assert_eq!(selected(&at(&redrawn::<Pizza>("payment.kind=Card"), "payment.kind")), ["Card"]);
}

#[test]
fn secrets_are_in_no_form() {
    let binder = Binder::<Pizza>::new();
    let mut pizza = stored();
    let body = "voucher=hush&payment.kind=Card&payment.number=1&payment.code=hush";
    let result = binder.bind(&mut pizza, sent(body));
    for form in [binder.form(&pizza), result.form(&pizza), redrawn::<Pizza>(body)] {
        assert!(!serde_json::to_string(&form).unwrap().contains("hush"));
        assert_eq!(at(&form, "voucher").input_type(), "password");
    }
}

#[test]
fn text_for_a_whole_that_has_a_secret_part_is_never_shown() {
    #[derive(Bindable)]
    struct Login(String, #[bind(secret)] String);
    #[derive(Bindable)]
    struct Job {
        login: Login,
    }
    let as_one_text = formatter(
        |text| text.split_once(':').map(|(a, b)| Login(a.into(), b.into())).ok_or("no colon"),
        |login| format!("{}:{}", login.0, login.1),
    );
    let binder = Binder::<Job>::builder().convert(as_one_text).build().unwrap();
    let bound = binder.construct(sent("login=ada:hush"));
    let job = bound.value().unwrap();
    for form in [bound.form(), binder.form(job), redrawn::<Job>("login=ada&login=hush")] {
        assert!(!serde_json::to_string(&form).unwrap().contains("hush"));
    }
    assert_eq!(bound.result().submitted("login"), None);
    assert_eq!(binder.to_query(job), "");
}

#[test]
fn choices_are_labelled_by_catalogue_then_attribute_then_name() {
    let labels = |form: &Form| -> Vec<String> {
        at(form, "main").choices().iter().map(|choice| choice.label().to_owned()).collect()
    };
    let binder = Binder::<Pizza>::new();
    assert_eq!(labels(&binder.blank_form()), ["Extra cheese", "Black olives"]);

    let german = "label.Topping.olives = Oliven\nlabel.main = Belag";
    let messages = Messages::new().with_catalogue("de", german).unwrap();
    let form = binder.form_with(None, &Hints::new().with_messages(messages).with_locale("de"));
    assert_eq!(labels(&form), ["Extra cheese", "Oliven"]);
    assert_eq!((at(&form, "main").label().as_str(), form.locale()), ("Belag", "de"));

    let retired = binder.form(&Pizza { main: Some(Topping::Retired), ..stored() });
    assert_eq!(selected(&at(&retired, "main")), ["retired"]);
}

#[test]
fn errors_without_a_field_belong_to_the_form() {
    let binder = Binder::<Pizza>::builder().ignore_unknown(false).build().unwrap();
    let mut bound = binder.construct(sent("name=a&voucher=&size=x&colour=red"));
    bound.result_mut().reject("closed");
    let form = bound.form();
    assert_eq!(form.messages(), ["colour is not a known field", "The input is not valid"]);
    let errors = form.errors();
    assert_eq!(
        errors.iter().map(|error| error.id()).collect::<Vec<_>>(),
        [None, Some("size"), None]
    );
    assert!(form.field("colour").is_err());
}

#[test]
fn names_and_markers_carry_the_prefixes() {
    let binder = Binder::<Pizza>::builder().marker_prefix("has:").build().unwrap();
    let form = binder.construct(sent("left.size=x&has:left.sliced=").narrow("left", ".")).form();
    let sliced = at(&form, "sliced");
    assert_eq!((sliced.name(), sliced.id()), ("left.sliced".into(), "left-sliced".into()));
    assert_eq!((sliced.marker().as_deref(), sliced.is_checked()), (Some("has:left.sliced"), false));
    assert_eq!(form.errors().last().and_then(|error| error.id()), Some("left-voucher"));
    assert_eq!(at(&binder.blank_form().with_prefix("a!"), "size").name(), "a!size");
    assert_eq!(at(&form, "size").marker(), None);
}

#[test]
fn a_finished_value_shows_as_a_stored_one() {
    let values = Values::from([("name", Value::object("Roma".to_owned())), ("voucher", "".into())]);
    assert_eq!(at(&Binder::<Pizza>::new().construct(values).form(), "name").text(), "Roma");
}
