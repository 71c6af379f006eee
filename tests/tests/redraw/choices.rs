//! Selects whose options come from the program.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use binder_core::{Bindable, Binder, Choices, FormField, Hints, RowAction};
use binder_tests::browser::{Page, save_with};
use binder_tests::faults;

use crate::{at, sent};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Product(u32, &'static str);

const TEA: Product = Product(1, "Tea");
const CAKE: Product = Product(2, "{label} & <cake>");
const GONE: Product = Product(9, "Gone");

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Line {
    #[bind(key)]
    id: Option<u8>,
    #[bind(choices)]
    product: Product,
}

#[derive(Bindable, Clone, Debug, Default, PartialEq)]
struct Order {
    #[bind(choices = "product")]
    gift: Option<Product>,
    #[bind(choices = "product")]
    extras: Vec<Product>,
    #[bind(choices = "product")]
    wishes: HashSet<Product>,
    #[bind(choices = "product")]
    by_day: HashMap<String, Product>,
    lines: Vec<Line>,
}

fn hints() -> Hints {
    Hints::new().with_choices("product", Choices::new([TEA, CAKE], |it| it.0, |it| it.1).unwrap())
}

fn binder<T: Bindable>() -> Binder<T> {
    Binder::builder().hints(&hints()).ignore_unknown(false).build().unwrap()
}

fn stored() -> Order {
    Order {
        gift: Some(GONE),
        extras: vec![GONE, CAKE, TEA, CAKE],
        wishes: [GONE, TEA].into(),
        by_day: [("mon".to_owned(), GONE)].into(),
        lines: vec![Line { id: Some(5), product: GONE }, Line { id: Some(6), product: TEA }],
    }
}

/// Each option as `value=label`, with a star if it is selected.
fn options(field: &FormField) -> Vec<String> {
    let star = |is_selected| if is_selected { "*" } else { "" };
    let choices = field.choices().into_iter();
    choices.map(|it| format!("{}{}={}", star(it.is_selected()), it.value(), it.label())).collect()
}

fn selected(field: &FormField) -> Vec<String> {
    options(field).into_iter().filter(|option| option.starts_with('*')).collect()
}

#[test]
fn it_is_drawn_as_an_enum_is() {
    let form = Binder::<Order>::new().form_with(None, &hints());
    let facts = |path| {
        let field = at(&form, path);
        assert_eq!(field.input_type(), "select");
        assert_eq!(options(&field), ["1=Tea", "2={label} & <cake>"]);
        assert!(field.fields().is_empty());
        (Vec::from_iter(field.attributes().into_iter().map(|(name, _)| name)), field.marker())
    };
    assert_eq!(facts("gift"), (vec![], Some("_gift".into())));
    assert_eq!(facts("extras"), (vec!["multiple"], Some("_extras".into())));
    assert_eq!(facts("wishes"), (vec!["multiple"], Some("_wishes".into())));
    assert_eq!(facts("lines[3].product"), (vec!["required"], None));
    assert_eq!(at(&form, "lines[3].product").choices()[1].id(), "lines-3-product--2");
}

#[test]
fn a_submission_shows_what_was_chosen_and_offers_nothing_else() {
    let form = binder::<Order>().construct(sent("gift=+1&extras=1&lines[0].product=9")).form();
    assert_eq!(selected(&at(&form, "gift")), ["*1=Tea"]);
    assert_eq!(selected(&at(&form, "extras")), ["*1=Tea"]);
    let refused = at(&form, "lines[0].product");
    assert_eq!(options(&refused), ["1=Tea", "2={label} & <cake>"]);
    assert_eq!(refused.messages(), ["Product must be one of the available choices"]);
}

#[test]
fn a_stored_value_that_left_the_list_is_shown_only_where_it_is() {
    let form = binder().form(&stored());
    for path in ["gift", "by_day[mon]", "lines[0].product"] {
        assert_eq!(options(&at(&form, path)), ["1=Tea", "2={label} & <cake>", "*9=Gone"]);
    }
    assert_eq!(options(&at(&form, "extras")), ["*1=Tea", "*2={label} & <cake>", "*9=Gone"]);
    assert_eq!(selected(&at(&form, "wishes")), ["*1=Tea", "*9=Gone"]);
    for path in ["lines[1].product", "lines[2].product"] {
        assert_eq!(at(&form, path).choices().len(), 2);
    }
}

#[test]
fn an_untouched_page_changes_nothing() {
    let (order, result) = save_with(&binder(), &stored(), |page| page);
    assert_eq!((order, result.changed().next()), (stored(), None));
}

#[test]
fn an_edit_keeps_the_other_values() {
    let edit =
        |page: Page| page.set("gift", "").set_all("extras", &["1", "9"]).set_all("wishes", &[]);
    let (order, result) = save_with(&binder(), &stored(), edit);
    let expected = Order { gift: None, extras: vec![TEA, GONE], wishes: [].into(), ..stored() };
    assert_eq!(order, expected);
    assert_eq!(result.changed().collect::<Vec<_>>(), ["gift", "extras", "wishes"]);
}

#[test]
fn it_moves_with_its_row_and_to_no_other() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Cart {
        #[bind(gaps = "close")]
        lines: Vec<Line>,
        count: u8,
    }
    let mut cart = Cart { lines: stored().lines, count: 0 };
    let swapped =
        |first| format!("lines[0].id=6&lines[0].product={first}&lines[1].id=5&lines[1].product=9");

    let error = binder().apply(&mut cart, sent(&swapped(9))).unwrap_err();
    assert_eq!(faults(error.result()), ["lines[0].product: typeMismatch"]);

    let error = binder().apply(&mut cart, sent(&(swapped(1) + "&count=x"))).unwrap_err();
    let form = error.result().form(&cart);
    assert_eq!(at(&form, "lines[0].product").choices().len(), 2);
    assert_eq!(selected(&at(&form, "lines[1].product")), ["*9=Gone"]);
    // Without the stored value its label is unknown, but the select must not fall on another option.
    assert_eq!(selected(&at(&error.form(), "lines[1].product")), ["*9=9"]);

    binder().apply(&mut cart, sent(&swapped(1))).unwrap();
    assert_eq!(cart.lines, Vec::from_iter(stored().lines.into_iter().rev()));
}

#[test]
fn a_button_moves_it_with_a_row_that_has_no_key() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Pick {
        #[bind(choices)]
        product: Product,
    }
    let (binder, mut picks) = (binder(), vec![Pick { product: TEA }, Pick { product: GONE }]);
    let form = binder.form(&picks);
    let mut buttons = at(&form, "[1]").row_buttons().into_iter();
    let up = buttons.find(|it| it.action() == RowAction::MoveUp).unwrap();

    let error = binder.apply(&mut picks, Page::of(&form).press(&up)).unwrap_err();
    let form = error.result().form(&picks);
    let shown =
        at(&form, "").rows().into_iter().map(|row| selected(&row.field("product").unwrap()));
    assert_eq!(Vec::from_iter(shown), [["*9=Gone"], ["*1=Tea"]]);

    binder.apply(&mut picks, Page::of(&form).submit()).unwrap();
    assert_eq!(picks, [Pick { product: GONE }, Pick { product: TEA }]);
}

#[test]
fn a_page_that_was_drawn_with_no_list_loses_nothing() {
    let (unaware, mut order) = (Binder::<Order>::new(), stored());
    let page = Page::of(&unaware.form(&order)).submit();
    for (binder, code) in [(unaware, "missingChoices"), (binder(), "typeMismatch")] {
        let result = binder.bind(&mut order, page.clone());
        assert_eq!(order, stored());
        for path in ["gift", "extras", "wishes", "by_day[mon]", "lines[1].product"] {
            assert_eq!(result.field_error(path).map(|it| it.code()), Some(code), "{path}");
        }
    }
}

#[test]
fn a_secret_offers_its_list_and_shows_no_value() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Surprise {
        #[bind(choices, secret)]
        product: Option<Product>,
    }
    let stored = Surprise { product: Some(GONE) };
    assert_eq!(options(&at(&binder().form(&stored), "product")), ["1=Tea", "2={label} & <cake>"]);
    assert_eq!(save_with(&binder(), &stored, |page| page).0, stored);
}

#[test]
fn any_text_comes_back_and_has_its_own_id() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Note {
        #[bind(choices)]
        tag: String,
    }
    let texts = ["a-b", "a b", "a:20:b", " padded ", "two\r\nlines", "\"<é>\""].map(str::to_owned);
    let tags = Choices::new(texts.clone(), String::clone, |_| "").unwrap();
    let binder = Binder::builder().hints(&Hints::new().with_choices("tag", tags)).build().unwrap();
    let ids = at(&binder.blank_form(), "tag").choices().into_iter().map(|it| it.id().to_owned());
    assert_eq!(ids.collect::<HashSet<_>>().len(), texts.len());
    for tag in texts {
        let note = Note { tag };
        let bound = binder.construct(Page::of(&binder.form(&note)).submit());
        assert_eq!(bound.value(), Some(&note));
        assert_eq!(selected(&at(&bound.form(), "tag")), [format!("*{}=", note.tag)]);
    }
}

#[test]
fn a_stored_text_that_only_looks_like_a_listed_one_stays() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Note {
        #[bind(choices)]
        tag: String,
    }
    let tags = Choices::from_pairs(["x", " a", "b"].map(|it| (it.to_owned(), ""))).unwrap();
    let binder = Binder::builder().hints(&Hints::new().with_choices("tag", tags)).build().unwrap();
    for tag in ["a", "b "] {
        let note = Note { tag: tag.into() };
        assert_eq!(save_with(&binder, &note, |page| page).0, note);
    }
}

#[test]
fn a_value_is_written_as_its_text() {
    let order = Order { gift: Some(TEA), extras: vec![CAKE, TEA], ..Order::default() };
    let (binder, hints) = (Binder::<Order>::new(), hints());
    let query = binder.to_query_with(&order, &hints);
    assert_eq!(query, "gift=1&extras=2&extras=1&wishes=&by_day=&lines=");
    for input in [sent(&query), binder.to_values_with(&order, &hints)] {
        assert_eq!(binder.construct_with(input, &hints).value(), Some(&order));
    }
    // What was written with no list is refused, and not read as "none".
    let bound = binder.construct_with(sent(&binder.to_query(&order)), &hints);
    assert_eq!(faults(bound.result())[..2], ["gift: typeMismatch", "extras: typeMismatch"]);
}

#[test]
fn rows_do_not_multiply_the_work_on_the_list() {
    let calls = Arc::new(AtomicUsize::new(0));
    let counter = Arc::clone(&calls);
    let text = move |product: &Product| {
        counter.fetch_add(1, Ordering::Relaxed);
        product.0
    };
    let products = Choices::new((0..1000).map(|id| Product(id, "")), text, |it| it.1).unwrap();
    let hints = Hints::new().with_choices("product", products);
    assert_eq!(calls.swap(0, Ordering::Relaxed), 1000);

    let body: String = (0..50).map(|row| format!("lines[{row}].product={row}&")).collect();
    let form = Binder::<Order>::new().construct_with(sent(&body), &hints).form();
    for row in at(&form, "lines").rows() {
        assert_eq!(row.field("product").unwrap().choices().len(), 1000);
    }
    assert!(calls.load(Ordering::Relaxed) <= 10 * 50);
}
