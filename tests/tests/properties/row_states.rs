//! States and presses that no page has drawn get no further than other input.

use binder_core::Values;

use crate::dice::Dice;
use crate::model::Node;
use crate::promises::{self, ALLOWING, DENYING, OPEN, bind};
use crate::{Tally, for_seeds};

/// The query for `stored` or none, with states for some of its collections.
fn forged(stored: &Node, dice: &mut Dice<'_>) -> Values {
    let mut values =
        Values::from_urlencoded(dice.maybe(|_| OPEN.to_query(stored)).unwrap_or_default());
    for _ in 0..=dice.below(3) {
        let above = dice.pick(&["", "", "", "next.", "children[0]."]);
        let name = format!(
            "{above}{}",
            dice.pick(&["rows", "byId", "attrs", "scores", "children", "payment"])
        );
        let keys = ["0", "0", "1", "1", "2", "7", "locked"];
        let rows: Vec<_> =
            dice.up_to(3, |dice| [dice.pick(&["", "", "+", "-"]), dice.pick(&keys)].concat());
        values.push(format!(".binder.rows.{name}"), format!(":{}", rows.join(",")));
        if dice.one_in(6) {
            let action = dice.pick(&["add", "move_up", "move_down", "remove"]);
            values.push(".binder.press", format!("{action}:{}:{name}", dice.pick(&keys)));
        }
    }
    values
}

#[test]
fn policy_holds_and_results_are_coherent() {
    let mut tally = Tally::default();
    for_seeds(1000, |dice| {
        let stored = Node::random(dice, 1);
        let input = forged(&stored, dice);
        let (open, result) = bind(&OPEN, &stored, &input);
        promises::result_is_coherent(&OPEN, Some(&open), &result);
        assert!(!result.is_row_press() || open == stored);
        promises::apply_is_all_or_nothing(&OPEN, &stored, &input);
        let bound = OPEN.construct(input.clone());
        promises::result_is_coherent(&OPEN, bound.value(), bound.result());

        let before = promises::denied(&stored);
        assert_eq!(promises::denied(&bind(&DENYING, &stored, &input).0), before);
        promises::only_allowed_fields_differ(&stored, &bind(&ALLOWING, &stored, &input).0);
        tally.note("press", result.is_row_press());
        tally.note("attempt", promises::denied(&open) != before);
    });
    tally.assert_each_at_least(10);
}
