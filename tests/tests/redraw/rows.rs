use std::collections::{BTreeSet, HashMap, HashSet};

use binder_core::{Bindable, Binder, Form, FormField};

use crate::{at, names, redrawn, sent};

#[derive(Bindable, Clone)]
struct Item {
    #[bind(read_only)]
    id: u32,
    qty: u8,
}

#[derive(Bindable, Clone, Default)]
struct Order {
    #[bind(gaps = "close")]
    items: Vec<Item>,
    spares: Vec<Item>,
    notes: HashMap<String, u8>,
    sizes: BTreeSet<u8>,
    #[bind(split = ';')]
    codes: Vec<u8>,
    #[bind(default)]
    corner: [u8; 2],
}

fn stored() -> Order {
    let items: Vec<_> = (0..3).map(|n| Item { id: 100 + n, qty: 1 }).collect();
    Order { spares: items.clone(), items, ..Order::default() }
}

/// Each row as `index: id x qty`.
fn table(form: &Form, list: &str) -> Vec<String> {
    let text = |row: &FormField, name| row.field(name).unwrap().text();
    let rows = at(form, list).rows();
    rows.iter()
        .map(|row| format!("{}: {} x {}", row.key(), text(row, "id"), text(row, "qty")))
        .collect()
}

#[test]
fn rows_keep_the_indexes_that_were_sent() {
    let form = redrawn::<Order>("items[9].qty=2&items.3.qty=x&items[5][qty]=7");
    assert_eq!(table(&form, "items"), ["3: 0 x x", "5: 0 x 7", "9: 0 x 2"]);
    assert_eq!(table(&redrawn::<Order>("items[9].qty=2"), "items"), ["9: 0 x 2"]);
}

#[test]
fn a_deleted_row_stays_deleted_and_the_others_keep_their_content() {
    let (binder, body) = (Binder::new(), "items[0].qty=x&items[2].qty=5&items[6].qty=6");
    let mut order = stored();
    let form = binder.apply(&mut order, sent(body)).unwrap_err().result().form(&order);
    assert_eq!(table(&form, "items"), ["0: 100 x x", "2: 102 x 5", "6: 0 x 6"]);

    let form = binder.bind(&mut order, sent(body)).form(&order);
    assert_eq!(table(&form, "items"), ["0: 100 x x", "2: 102 x 5", "6: 0 x 6"]);
}

#[test]
fn a_new_row_never_takes_the_index_of_a_deleted_one() {
    let mut order = stored();
    let error = Binder::new().apply(&mut order, sent("items[0].qty=x")).unwrap_err();
    assert_eq!(at(&error.result().form(&order), "items").new_row().unwrap().name(), "items[3]");

    let form = Binder::new().bind(&mut order, sent("items[0].qty=x")).form(&order);
    assert_eq!(table(&form, "items"), ["0: 100 x x"]);
    assert_eq!(at(&form, "items").new_row().unwrap().name(), "items[3]");
    assert_eq!(
        at(&Binder::<Order>::new().blank_form(), "items").new_row().unwrap().name(),
        "items[0]"
    );
    assert!(
        at(&redrawn::<Order>("items[18446744073709551615].qty=1"), "items").new_row().is_none()
    );
}

#[test]
fn rows_that_were_not_sent_remain_where_gaps_are_kept() {
    let mut order = stored();
    let form = Binder::new()
        .bind(&mut order, sent("spares[1].qty=x&spares[3].qty=y&spares[999].qty=1"))
        .form(&order);
    assert_eq!(table(&form, "spares"), ["0: 100 x 1", "1: 101 x x", "2: 102 x 1", "3: 0 x y"]);
    assert_eq!(form.messages().len(), 1, "the row past the limit has no place for its error");
}

#[test]
fn sets_arrays_and_split_text() {
    let form = redrawn::<Order>("sizes=3&sizes=x&codes=1;+y&corner=1&corner=2&corner=3");
    assert_eq!(at(&form, "sizes").values(), ["3", "x"]);
    assert_eq!(at(&form, "codes").text(), "1; y");
    assert_eq!(at(&form, "codes").values(), ["1", "y"]);
    assert_eq!(at(&form, "corner").values(), ["1", "2", "3"]);

    let form = Binder::new().form(&Order { codes: vec![1, 2], corner: [4, 5], ..stored() });
    assert_eq!(
        (at(&form, "codes").text(), at(&form, "codes").input_type()),
        ("1;2".into(), "text".into())
    );
    assert_eq!(names(&at(&form, "corner").rows()), ["corner[0]", "corner[1]"]);
}

#[test]
fn sent_rows_replace_a_default_list() {
    #[derive(Bindable)]
    struct Tagged {
        #[bind(default = vec![1, 2])]
        tags: Vec<u8>,
    }
    assert_eq!(at(&Binder::<Tagged>::new().blank_form(), "tags").values(), ["1", "2"]);
    assert_eq!(at(&redrawn::<Tagged>("tags[1]=x&tags=y"), "tags").values(), ["y", "x"]);
}

#[test]
fn odd_keys_give_names_that_bind_and_ids_that_differ() {
    let keys = ["", "a b", "a-b", "a.b", "a_b", "a:2d:b", "a]", "'a'", "é", "*"];
    let notes: HashMap<_, _> = keys.iter().map(|key| (key.to_string(), 1)).collect();
    let binder = Binder::new();
    let rows = at(&binder.form(&Order { notes: notes.clone(), ..stored() }), "notes").rows();

    let ids: HashSet<_> = rows.iter().map(|row| row.id()).collect();
    assert_eq!(ids.len(), keys.len());
    assert!(ids.iter().all(|id| !id.contains([' ', '\'', ']'])));
    assert!(rows.iter().map(|row| row.key()).is_sorted());
    let pairs: Vec<_> = rows.iter().map(|row| (row.name(), row.text())).collect();
    assert_eq!(binder.construct(pairs).into_result().unwrap().notes, notes);
}

#[test]
fn every_row_of_a_large_form_has_its_own_error() {
    let body: Vec<_> = (0..5000).map(|n| format!("items[{}].qty=x{n}", n * 2)).collect();
    let rows = at(&redrawn::<Order>(&body.join("&")), "items").rows();
    assert_eq!(rows.len(), 5000);
    for (n, row) in rows.iter().enumerate() {
        let qty = row.field("qty").unwrap();
        assert_eq!((qty.text(), qty.messages().len()), (format!("x{n}"), 1));
    }
}
