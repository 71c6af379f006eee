//! Text that programs write means the same in every locale: keys, paths, headers and links.

use std::collections::BTreeMap;

use binder_core::{Bindable, Binder, Source, Values};
use rust_decimal::Decimal;

use crate::{locale, localizing};

const LOCALES: [&str; 7] = ["en", "de", "it", "fr", "de-CH", "bgn", "tlh"];

#[derive(Bindable, Clone, Debug, Default, PartialEq)]
struct Shop {
    names: BTreeMap<u32, String>,
    rates: BTreeMap<Decimal, String>,
    rows: Vec<Row>,
}

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Row {
    #[bind(key)]
    id: u32,
    price: f64,
}

#[test]
fn policy_names_a_key_in_every_locale() {
    for (own, call) in ["", "de"].into_iter().flat_map(|own| LOCALES.map(|call| (own, call))) {
        let (builder, call) = (|| localizing::<Shop>().hints(&locale(own)), locale(call));
        let denying = builder().deny(["names[1500]"]).build().unwrap();
        for name in ["names[1500]", "names[01500]", "names[1.500]", "names[1,500]", "names[1 500]"]
        {
            let mut shop = Shop::default();
            let _ = denying.bind_with(&mut shop, [(name, "x")], &call);
            assert_eq!(shop, Shop::default(), "{name} with {call:?}");
        }
        let strict = builder().allow(["names[1500]"]).require(["names[1500]"]).build().unwrap();
        let shop = strict.construct_with([("names[1500]", "x")], &call).into_result().unwrap();
        assert_eq!(shop.names[&1500], "x");
    }
}

#[test]
fn keys_are_read_and_drawn_alike_in_every_locale() {
    let binder = localizing::<Shop>().build().unwrap();
    for hints in LOCALES.map(locale) {
        let yaml: Values = yaml_serde::from_str("rates: {1.125: a}").unwrap();
        let mut shop = binder.construct_with(yaml, &hints).into_result().unwrap();
        assert_eq!(shop.rates[&Decimal::new(1125, 3)], "a");

        assert!(binder.construct_with([("names[2.000]", "x")], &hints).result().has_errors());

        shop.rows.push(Row { id: 1500, price: 1.0 });
        let form = binder.form_with(Some(&shop), &hints);
        assert_eq!(form.field("rates").unwrap().rows()[0].name(), "rates[1.125]");
        assert_eq!(form.field("rows[0].id").unwrap().text(), "1500");
        let sent = [("rows[0].id", "1500"), ("rows[0].price", "2")];
        binder.apply_with(&mut shop, sent, &hints).unwrap();
        assert_eq!(shop.rows, [Row { id: 1500, price: 2.0 }]);
    }
}

#[derive(Bindable, Clone, Debug, PartialEq)]
struct Search {
    min: f64,
    #[bind(default)]
    price: Decimal,
    #[bind(default)]
    page: u32,
    #[bind(split = ',')]
    sizes: Vec<f64>,
}

#[test]
fn path_variables_and_headers_have_no_locale_until_they_are_drawn() {
    let binder = localizing::<Search>().build().unwrap();
    let path = Values::from([("min", "1.125"), ("sizes", "1.5,2")]).with_source(Source::Path);
    let bound = binder.construct_with(path, &locale("it-IT"));
    let search = bound.value().unwrap();
    assert_eq!((search.min, &search.sizes[..]), (1.125, &[1.5, 2.0][..]));
    assert_eq!(bound.form().field("min").unwrap().text(), "1,125");
    assert_eq!(bound.form().field("sizes").unwrap().values(), ["1,5", "2"]);
}

#[test]
fn a_link_gives_the_same_value_in_every_locale() {
    for (own, min) in [("", 1.125), ("de", -1234.5), ("en", 1500.0)] {
        let binder = localizing::<Search>().hints(&locale(own)).build().unwrap();
        let search = Search { min, price: Decimal::new(1990, 2), page: 2031, sizes: vec![min] };
        let link = binder.to_query(&search);
        for hints in LOCALES.map(locale) {
            for values in [Values::from_urlencoded(&link), binder.to_values(&search)] {
                let read = binder.construct_with(values, &hints).into_result().unwrap();
                assert_eq!((&read, read.price.scale()), (&search, 2), "{link} with {hints:?}");
            }
        }
        let plain = Binder::<Search>::new().construct(Values::from_urlencoded(&link));
        assert_eq!(plain.value(), Some(&search));
    }
}

#[test]
fn a_binders_own_locale_spells_its_map_keys_in_every_call() {
    let binder = localizing::<Shop>().hints(&locale("de")).build().unwrap();
    for hints in LOCALES.map(locale) {
        let link = Values::from_urlencoded("names%5B2.000%5D=a&rates%5B1.500%2C5%5D=b");
        let shop = binder.construct_with(link, &hints).into_result().unwrap();
        assert_eq!(shop.names, [(2000, "a".into())].into());
        assert_eq!(shop.rates, [(Decimal::new(15005, 1), "b".into())].into());
        let again = Values::from_urlencoded(binder.to_query(&shop));
        assert_eq!(binder.construct_with(again, &hints).value(), Some(&shop));
    }
}
