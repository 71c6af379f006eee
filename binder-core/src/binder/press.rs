//! The end of a call whose input is the press of a row button: nothing is written or checked.

use std::any::Any;

use crate::error::{Rejection, Report};
use crate::form::{Backing, Form};
use crate::input::{NEW_KEY, Press, RowAction, STATE};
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
    if let Some(state) = form.after_press(path, &press, digest) {
        let values = &mut result.submission.values;
        values.push_reserved(&[STATE, press.collection].concat(), &state.to_string());
        if press.action == RowAction::Add {
            values.push_reserved(&[NEW_KEY, press.collection].concat(), "");
        }
        result.report.is_press_applied = true;
    }
    result
}
