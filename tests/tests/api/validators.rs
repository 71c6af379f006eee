//! Validators run after binding, in order, with the call's hints.

use binder_core::{Binder, BindingResult, Hints, Validator};

use crate::model::{Address, Order, stored};
use crate::support::{form, notes};

struct DeliversTo(&'static str);

impl Validator<Address> for DeliversTo {
    fn validate(&self, address: &Address, result: &mut BindingResult) {
        if address.city != self.0 {
            result.reject_value("city", "noDelivery");
        }
    }
}

#[test]
fn validators_run_in_order_on_the_bound_value_in_every_call() {
    let binder = Binder::<Address>::builder()
        .validator(DeliversTo("Oslo"))
        .validator(|_: &Address, result: &mut BindingResult| {
            if result.field_error("city").is_some() {
                result.reject_value("zip", "second");
            }
        })
        .build()
        .unwrap();

    let expected = ["city: noDelivery", "zip: second"];
    let (made, result) = binder.construct(form("city=Lima")).into_parts();
    let mut address = made.expect("a value that only breaks rules is still made");
    assert_eq!(notes(&result), expected);
    assert_eq!(notes(&binder.validate(&address)), expected);
    assert_eq!(notes(binder.apply(&mut address, form("zip=1")).unwrap_err().result()), expected);
    assert_eq!(notes(&binder.bind(&mut address, form("city=Oslo&zip=x"))), ["zip: typeMismatch"]);
}

#[test]
fn validators_do_not_run_without_a_value() {
    let binder = Binder::<Address>::builder().validator(DeliversTo("Oslo")).build().unwrap();
    assert_eq!(notes(binder.construct(form("city=Lima&zip=x")).result()), ["zip: typeMismatch"]);
}

#[test]
fn a_validator_of_one_type_serves_inside_another() {
    let shipping = |order: &Order, result: &mut BindingResult| {
        if let Some(address) = &order.shipping {
            result.nested("shipping", |result| DeliversTo("Lima").validate(address, result));
        }
    };
    let binder = Binder::builder().validator(shipping).build().unwrap();
    assert_eq!(notes(&binder.validate(&stored())), ["shipping.city: noDelivery"]);
}

#[test]
fn the_hints_of_a_call_lie_over_the_binders_own() {
    let own =
        Hints::new().with_locale("de").with_group("base").with_context(1_u8).with_context('a');
    let describe = |_: &Order, result: &mut BindingResult| {
        let hints = result.hints();
        let groups = ["base", "publish"].map(|group| hints.has_group(group));
        let seen = (hints.locale(), groups, hints.context::<u8>(), hints.context::<char>());
        result.reject(format!("{seen:?}"));
    };
    let binder = Binder::builder().hints(&own).validator(describe).build().unwrap();
    let seen = |result: &BindingResult| result.global_errors().next().unwrap().code().to_owned();

    let plain = r#"(Some("de"), [true, false], Some(1), Some('a'))"#;
    assert_eq!(seen(&binder.validate(&stored())), plain);

    let call = Hints::new().with_locale("fr").with_group("publish").with_context(2_u8);
    for result in [
        binder.validate_with(&stored(), &call),
        binder.bind_with(&mut stored(), form(""), &call),
        binder.apply_with(&mut stored(), form(""), &call).unwrap_err().into(),
        binder.construct_with(form("title=t&count=1"), &call).into_parts().1,
    ] {
        assert_eq!(seen(&result), r#"(Some("fr"), [true, true], Some(2), Some('a'))"#);
    }
}
