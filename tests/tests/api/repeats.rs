//! A repeated name fills a list, or competes for one value.

use crate::model::order;
use crate::support::{form, pairs, texts};

#[test]
fn a_repeated_name_replaces_what_the_list_held() {
    order().binds(form("scores=9&count=7&scores=8&scores=9"), |o| o.scores = vec![9, 8, 9]);
    order().binds(form("scores=9"), |o| o.scores = vec![9]);
}

#[test]
fn into_one_value_the_first_that_is_not_blank_wins() {
    order().binds(pairs("count=&count=1&count=2"), |o| o.count = 1);
    order().binds(pairs("title= &title=x&title=y"), |o| o.title = "x".into());
    order().binds(pairs("memo=x&giftNote=y"), |o| o.gift_note = Some("x".into()));
    order().binds(pairs("stock.07=1&stock[7]=2"), |o| o.stock = [(7, 1)].into());
    order().refuses(pairs("count=x&count=1"), &["count: typeMismatch"]);
}

#[test]
fn a_bool_is_true_if_any_is_true() {
    for body in ["paid=false&paid=on", "paid=1&paid=0", "paid=&paid=no&paid=yes"] {
        order().ignores(form(body));
    }
    order().binds(form("paid=false&paid=0"), |o| o.paid = false);
}

#[test]
fn text_is_split_only_on_request() {
    order().binds(form("tags=x,y"), |o| o.tags = texts(&["x,y"]));
    order().refuses(form("scores=1,2"), &["scores: typeMismatch"]);
    let editor = order().with(|binder| binder.split_lists(';'));
    editor.binds(form("tags=x,y;+z&title=a;b"), |o| {
        (o.tags, o.title) = (texts(&["x,y", "z"]), "a;b".into());
    });
    editor.binds(form("tags=x;y&tags=z"), |o| o.tags = texts(&["x;y", "z"]));
}
