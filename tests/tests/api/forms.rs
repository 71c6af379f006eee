//! Input from a form follows HTML's habits, and other input does not.

use binder_core::Bindable;

use crate::model::{Address, Order, Payment, address, order};
use crate::support::{Editor, form, made, pairs, texts};

#[test]
fn a_marker_makes_absence_a_blank() {
    order().binds(form("_paid=on"), |o| o.paid = false);
    order().binds(form("_tags=1&_labels="), |o| (o.tags, o.labels) = Default::default());
    order().binds(form("_memo=on"), |o| o.gift_note = None);
    order().binds(form("_copies=on"), |o| o.copies = 1);
    order().binds(form("_shipping[verified]=on"), |o| o.ship().verified = false);
    order().binds(form("_payment.save=on"), |o| {
        o.payment = Some(Payment::Card { number: 4111, save: false });
    });
    order().refuses(form("_count=on"), &["count: required"]);
}

#[test]
fn a_default_is_the_value_in_absence_and_beats_a_marker() {
    order().binds(form("!count=5"), |o| o.count = 5);
    order().binds(form("!tags=x&!tags=y"), |o| o.tags = texts(&["x", "y"]));
    order().binds(form("_count=on&!count=5"), |o| o.count = 5);
    order().binds(form("!count=5&_count=on"), |o| o.count = 5);
}

#[test]
fn neither_overrides_what_was_sent_for_or_below_the_field() {
    for weak in ["_count=on&_tags=on&_shipping=on&_scores=on", "!count=5&!tags=x&!scores=5"] {
        let sent = "count=1&tags[1]=z&shipping.city=Lima&scores[]=9";
        for body in [format!("{weak}&{sent}"), format!("{sent}&{weak}")] {
            order().binds(form(&body), |o| {
                (o.count, o.tags, o.scores) = (1, texts(&["a", "z"]), vec![9]);
                o.ship().city = "Lima".into();
            });
        }
    }
    order().binds(form("!title=x&title="), |o| o.title.clear());
}

#[test]
fn a_marker_for_no_field_is_not_an_unknown_field() {
    let strict = order().with(|binder| binder.ignore_unknown(false));
    strict.ignores(form("_csrf=abc&_method=put&_version=on&_=1"));
}

#[test]
fn both_prefixes_can_be_changed_or_turned_off() {
    let editor = order().with(|binder| binder.marker_prefix("seen-").default_prefix("else-"));
    editor.binds(form("seen-paid=1&else-count=5"), |o| (o.paid, o.count) = (false, 5));
    editor.ignores(form("_paid=1&!count=5"));
    let off = order().with(|binder| binder.marker_prefix("").default_prefix(""));
    off.binds(form("_paid=1&!copies=5&count=2"), |o| o.count = 2);
}

#[test]
fn a_real_field_wins_over_a_marker() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Document {
        #[bind(rename = "_id")]
        key: u32,
        id: Option<u32>,
    }

    Editor::new(Document { key: 1, id: Some(2) }).binds(form("_id=5"), |d| d.key = 5);
}

#[test]
fn a_blank_optional_text_is_none() {
    order().binds(form("giftNote="), |o| o.gift_note = None);
    order().binds(form("giftNote=+"), |o| o.gift_note = None);
}

#[test]
fn an_absent_struct_whose_inputs_are_all_blank_stays_absent() {
    let blanks = "billing.city=&billing.zip=+&_billing.verified=on";
    order().ignores(form(blanks));
    assert_eq!(made::<Order>(form(&format!("title=t&count=1&{blanks}"))).billing, None);
    order().binds(form("billing.city=&billing.zip=1"), |o| {
        o.billing = Some(Address { zip: Some(1), ..address("") });
    });
    order().binds(form("shipping.city="), |o| o.ship().city.clear());
}

#[test]
fn blanks_among_repeats_are_dropped_unless_the_element_is_optional() {
    #[derive(Bindable)]
    struct Marks {
        marks: Vec<Option<u8>>,
    }

    order().binds(form("scores=&scores=5&scores=+"), |o| o.scores = vec![5]);
    order().binds(form("tags[]=&tags[]=z"), |o| o.tags = texts(&["z"]));
    order().binds(form("tags=&tags="), |o| o.tags.clear());
    assert_eq!(made::<Marks>(form("marks=&marks=5&marks=")).marks, [None, Some(5), None]);
    assert_eq!(made::<Marks>(form("marks=&marks=")).marks, [None, None]);
}

#[test]
fn crlf_becomes_lf() {
    order().binds(form("attrs[a%0D%0Ab]=x"), |o| o.attr("a\nb", "x"));
    order().binds(form("title=a%0D%0Ab%0Dc%0A"), |o| o.title = "a\nb\rc\n".into());
    order().binds(pairs("title=a\r\nb").into_form(), |o| o.title = "a\nb".into());
}

#[test]
fn other_input_has_none_of_these_habits() {
    order().ignores(pairs("_paid=on&!count=5"));
    order().binds(pairs("title=a\r\nb"), |o| o.title = "a\r\nb".into());
    order().binds(pairs("giftNote="), |o| o.gift_note = Some(String::new()));
    order().binds(pairs("billing.city="), |o| o.billing = Some(address("")));
    order().binds(pairs("tags=&tags=z"), |o| o.tags = texts(&["", "z"]));
}

#[derive(Bindable, Clone, Debug, Default, PartialEq)]
struct Optional {
    agreed: Option<bool>,
    sizes: Option<Vec<u8>>,
    point: Option<(u8, u8)>,
    stops: Vec<Option<Address>>,
}

#[test]
fn an_unticked_optional_box_is_false_and_a_blank_one_is_none() {
    assert_eq!(made::<Optional>(form("_agreed=on")).agreed, Some(false));
    assert_eq!(made::<Optional>(form("agreed=")).agreed, None);
    assert_eq!(made::<Optional>(form("agreed=no&agreed=yes")).agreed, Some(true));
}

#[test]
fn optional_collections_and_rows_left_blank_are_none() {
    for body in ["_sizes=on&point=&point=", "sizes=&sizes=&point[0]=&point[1]=", "sizes[0]="] {
        assert_eq!(made::<Optional>(form(body)), Optional::default(), "{body}");
    }
    let stops = made::<Optional>(form("stops[0].city=&stops[1].city=Oslo")).stops;
    assert_eq!(stops, [None, Some(address("Oslo"))]);
}

#[test]
fn a_tag_takes_defaults_and_repeats_like_any_field() {
    for body in ["!type=cash", "!type=bank&type=cash", "type=&type=cash&type=bank"] {
        assert_eq!(made::<Payment>(form(body)), Payment::Cash, "{body}");
    }
}
