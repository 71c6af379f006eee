//! The end of a call whose input is the press of a row button, or should have been.

use std::any::Any;
use std::collections::BTreeMap;

use crate::convert::trim;
use crate::error::{Location, Rejection, Report};
use crate::form::{Backing, Form};
use crate::input::{NEW_KEY, Press, Reserved, RowAction, STATE};
use crate::plan::digest_of_rows;
use crate::result::BindingResult;

/// Leaves the one error that keeps a handler from saving, and applies the press to the form view.
/// That is done now, since the form may later be drawn without the stored value.
#[cold]
#[inline(never)]
pub(super) fn finish(mut result: BindingResult, stored: Option<&dyn Any>) -> BindingResult {
    result.report = Report::of_press(std::mem::take(&mut result.report));
    result.reject(Rejection::row_press());

    let values = &result.submission.values;
    let text = values.press().unwrap_or_default().to_owned();
    let Some(press) = Press::parse(&text) else { return result };
    let Some(path) = values.path_of(press.collection) else { return result };
    let backing = stored.map_or(Backing::None, Backing::Stored);
    let form = Form::new(&result.settings, result.hints.clone(), backing, Some(&result));
    let digest = |path: &str| {
        let list = result.find(stored, path)?;
        list.shape().with_opened(list.value?, |rows| {
            list.with_cursor(|at| digest_of_rows(&result.settings, &at.opened(), rows?))
        })
    };
    let Some(field) = form.field_as_sent(path) else { return result };
    let outcome = field.after_press(&press, digest);
    let focus = outcome.as_ref().and_then(|(_, row)| row.as_ref()).unwrap_or(&field);
    result.report.focus = Some(focus.path().into());
    if let Some((state, _)) = outcome {
        let values = &mut result.submission.values;
        values.push_reserved(&[STATE, press.collection].concat(), &state.to_string());
        if press.action == RowAction::Add {
            values.push_reserved(&[NEW_KEY, press.collection].concat(), "");
        }
        result.report.is_press_applied = true;
    }
    result
}

/// Reports each map for which a key was typed with no press of `Add`, since saving would lose it.
#[cold]
#[inline(never)]
pub(super) fn reject_new_keys(result: &mut BindingResult) {
    let (values, limits) = (&result.submission.values, &result.settings.limits);
    let typed = values.reserved().filter_map(|(name, text)| match name {
        Reserved::NewKey(map) if !trim(text).is_empty() => values.path_of(map),
        _ => None,
    });
    // A path that leads nowhere is for another struct of the request.
    let found = typed
        .filter(|path| path.len() <= limits.name_length)
        .filter_map(|it| result.find(None, it));
    let mut maps: BTreeMap<_, _> =
        found.map(|it| (it.path(), it.with_cursor(Location::of))).collect();
    if !maps.is_empty() {
        // A page hides the inputs of a variant that is not chosen, so the user could not clear it.
        let form = result.submitted_form();
        maps.retain(|path, _| !form.field(path).is_ok_and(|map| map.is_in_other_variant()));
    }
    for (path, location) in maps {
        match path.is_empty() {
            true => result.reject(Rejection::not_added()),
            false => result.add_error(location, Rejection::not_added(), None),
        }
    }
}
