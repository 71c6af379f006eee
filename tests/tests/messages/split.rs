//! Lists in one text, whose elements have separators of their own.

use binder_core::{Bindable, Binder, Values};
use jiff::civil::{Date, date};

use crate::{locale, localizing};

#[derive(Bindable, Clone, Debug, Default, PartialEq)]
#[bind(default)]
struct Lists {
    #[bind(split = ',')]
    sizes: Vec<f64>,
    #[bind(split = ',')]
    counts: Vec<u32>,
    #[bind(split = '.')]
    dotted: Vec<u32>,
    #[bind(split = ' ')]
    spaced: Vec<f64>,
    #[bind(split = ';')]
    rates: Vec<f64>,
    #[bind(split = ',')]
    point: (f64, Option<f64>),
    #[bind(split = ',', format = "%b %d, %Y")]
    days: Vec<Date>,
    #[bind(split = ',', format = "%d.%m.%Y")]
    dates: Vec<Date>,
}

fn read(tag: &str, query: &str) -> Option<Lists> {
    let binder = localizing::<Lists>().build().unwrap();
    binder.construct_with(Values::from_urlencoded(query), &locale(tag)).into_result().ok()
}

#[test]
fn parts_are_drawn_without_grouping() {
    let (whole, halves) = (vec![1200, 80], vec![1200.5, 80.0]);
    let lists = Lists {
        sizes: halves.clone(),
        counts: whole.clone(),
        dotted: whole,
        spaced: halves,
        ..Lists::default()
    };
    let binder = localizing::<Lists>().build().unwrap();
    for (tag, name, text) in [
        ("en", "sizes", "1200.5,80"),
        ("en", "counts", "1200,80"),
        ("de", "counts", "1200,80"),
        ("de", "dotted", "1200.80"),
        ("fr", "spaced", "1200,5 80"),
    ] {
        let field = binder.form_with(Some(&lists), &locale(tag)).field(name).unwrap();
        assert_eq!((&*field.input_type(), &*field.text()), ("text", text));
        let mut copy = lists.clone();
        binder.apply_with(&mut copy, [(name, text)], &locale(tag)).unwrap();
        assert_eq!(copy, lists);
    }
    let whole_list = Binder::<Vec<Vec<u32>>>::builder()
        .convert::<u32>(binder_core::NumberFormat::localized())
        .split_lists(',');
    let form = whole_list.build().unwrap().form_with(Some(&vec![vec![1200, 80]]), &locale("en"));
    assert_eq!(form.field("[0]").unwrap().text(), "1200,80");
}

#[test]
fn numbers_with_the_separator_in_them_are_split_at_a_semicolon() {
    assert_eq!(read("de", "sizes=10,20").unwrap().sizes, [10.0, 20.0]);
    assert_eq!(read("de", "sizes=1,5;2,25").unwrap().sizes, [1.5, 2.25]);
    assert_eq!(read("de", "point=52,5;1").unwrap().point, (52.5, Some(1.0)));
    assert_eq!(read("en", "sizes=1;5"), None);

    let binder = localizing::<Lists>().build().unwrap();
    for (sizes, text) in [(vec![1.0, 5.0], "1,5"), (vec![1.5], "1,5;"), (vec![1.5, 2.0], "1,5;2")] {
        let lists = Lists { sizes, ..Lists::default() };
        let field = binder.form_with(Some(&lists), &locale("de")).field("sizes").unwrap();
        assert_eq!((&*field.input_type(), field.rows().len()), ("group", lists.sizes.len()));
        // A template may draw one input all the same.
        assert_eq!(field.text(), text);
        assert_eq!(read("de", &format!("sizes={text}")), Some(lists));
    }
}

#[test]
fn a_character_of_the_pattern_splits_nothing() {
    let lists = read("en", "days=Mar 09, 2031&dates=9.3.2031, 10.3.2031").unwrap();
    assert_eq!(lists.days, [date(2031, 3, 9)]);
    assert_eq!(lists.dates, [date(2031, 3, 9), date(2031, 3, 10)]);
    assert_eq!(Binder::<Lists>::new().form(&lists).field("days").unwrap().input_type(), "group");
}

#[test]
fn a_redrawn_list_reads_back_as_it_was_accepted() {
    let binder = localizing::<Lists>().build().unwrap();
    for (tag, json, name, text) in [
        ("de", r#"{"rates": 1.125}"#, "rates", "1,125"),
        ("en", r#"{"counts": ["1,200", "80"]}"#, "counts", "1200,80"),
    ] {
        let values: Values = serde_json::from_str(json).unwrap();
        let bound = binder.construct_with(values, &locale(tag));
        assert_eq!(bound.form().field(name).unwrap().text(), text);
        assert_eq!(binder.construct_with([(name, text)], &locale(tag)).value(), bound.value());
    }
}
