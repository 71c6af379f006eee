//! Draw any stored value, send it back as a browser would with one input edited or none, and
//! exactly that input changes.

mod containers;
mod forms;
mod model;
mod sample;
mod scalars;
mod session;
mod variants;
mod whole;

use binder_core::{Bindable, Binder};
use binder_tests::browser::Page;
use binder_tests::faults;

use crate::{Tally, for_seeds};
use model::*;
use sample::{Place, Sample};
use session::{Session, Setup};

/// Drawing costs the most, so each page is used for several edits.
const EDITS_PER_PAGE: usize = 8;

fn only_the_edited_input_changes<T: Bindable + Sample>(seeds: u64) {
    let mut tally = Tally::default();
    for_seeds(seeds, |dice| {
        let stored = T::stored(dice);
        let edit = |_| {
            let mut expected = stored.clone();
            Some((expected.edit(&Place::default(), dice)?, expected))
        };
        let edits: Vec<_> = (0..EDITS_PER_PAGE).filter_map(edit).collect();
        // An allow list has what the first half of the edits need.
        let allowed = &edits[..edits.len().div_ceil(2)];
        let setup = dice.pick(&Setup::ALL);
        let needs = allowed.iter().flat_map(|(edit, _)| edit.needs.clone());
        let session = Session::open(setup, needs, stored, dice);

        session.changes_nothing();
        for (edit, expected) in if setup == Setup::Allowing { allowed } else { &edits } {
            session.changes_only(edit, expected);
            T::editable_fields().into_iter().for_each(|it| tally.note(it, it == edit.field));
        }
        if let Some((edit, expected)) = edits.first() {
            let is_mistyped = edit.mistake.is_some() && dice.one_in(2);
            session.changes_only_after_a_refusal(edit, is_mistyped, expected);
            tally.note("refused for this input", is_mistyped);
            tally.note("refused for another", !is_mistyped);
        }
        session.changes_nothing_after_presses(dice);
        Setup::ALL.into_iter().for_each(|it| tally.note(it.name(), it == setup));
    });
    tally.assert_each_at_least(1);
}

macro_rules! parts {
    ($($test:ident: $part:ty, $seeds:literal;)*) => {$(
        #[test]
        fn $test() {
            only_the_edited_input_changes::<$part>($seeds);
        }
    )*};
}

parts! {
    numbers: Numbers, 30;
    texts: Texts, 40;
    times: Times, 30;
    options: Options, 60;
    lists: Lists, 40;
    gaps: Gaps, 30;
    sets: Sets, 40;
    maps: Maps, 30;
    keyed_rows: Keyed, 30;
    enums: Enums, 30;
    flattened: Flattened, 40;
    flattened_at_the_top: FlattenedAtTheTop, 40;
    only_a_map: OnlyAMap, 40;
    attributes: Attributes, 30;
    lossy_texts: Lossy, 40;
    external_enums: forms::Enums<forms::External>, 40;
    adjacent_enums: forms::Enums<forms::Adjacent>, 40;
    untagged_enums: forms::Enums<forms::Untagged>, 40;
    mixed_enums: forms::Enums<forms::Mixed>, 40;
    flattened_enums: forms::FlattenedEnums, 30;
    whole_values: whole::Whole, 60;
    secrets: Secrets, 40;
    secret_newtypes: Tokens, 30;
    pointers: Pointers, 40;
    setters: Setters, 40;
    everything: Everything, 16;
}

#[test]
fn required_and_the_rules_apply_to_what_is_untouched() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Draft {
        #[bind(required)]
        title: String,
        #[check(range(min = 1))]
        pages: u8,
    }

    let (binder, mut tally) = (Binder::<Vec<Draft>>::new(), Tally::default());
    for_seeds(100, |dice| {
        let stored: Vec<_> =
            dice.up_to(3, |dice| Draft { title: String::stored(dice), pages: u8::stored(dice) });
        let mut expected = Vec::new();
        for (index, Draft { title, pages }) in stored.iter().enumerate() {
            expected.extend(title.trim().is_empty().then(|| format!("[{index}].title: required")));
            expected.extend((*pages == 0).then(|| format!("[{index}].pages: range")));
        }
        let mut value = stored.clone();
        let mut found = faults(&binder.bind(&mut value, Page::of(&binder.form(&stored)).submit()));
        for code in ["required", "range"] {
            tally.note(code, expected.iter().any(|fault| fault.ends_with(code)));
        }
        found.sort();
        expected.sort();
        assert_eq!((found, value), (expected, stored));
    });
    tally.assert_each_at_least(10);
}
