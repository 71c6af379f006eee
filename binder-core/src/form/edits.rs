//! The rows that buttons have left on a page, and what one more press does to them.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::sync::{Arc, Mutex};

use super::buttons::Siblings;
use super::{Form, FormField};
use crate::convert::{as_parsed, trim};
use crate::input::{Press, Reserved, RowAction, RowMark, RowState};
use crate::path::{OwnedStep, Segment, Segments};
use crate::result::{BindingResult, RowKey};

/// What a submission has sent under the reserved names, by the path of each collection.
#[derive(Default)]
pub(super) struct Edits {
    collections: HashMap<String, EditedRows>,
    typed_keys: HashMap<String, String>,
    /// The fields that an earlier page has asked for again.
    pub(super) reminders: HashSet<String>,
    pub(super) focus: Option<Box<str>>,
    /// Whether `Add` was pressed at `focus`, and did nothing.
    pub(super) is_add_refused: bool,
    /// How many values the page has, if the rows are still those that were sent.
    pub(super) values_sent: usize,
    pub(super) siblings: Mutex<HashMap<String, Arc<Siblings>>>,
}

pub(super) struct EditedRows {
    pub(super) state: RowState,
    added: HashSet<String>,
    /// The row that this very submission has removed, and so has still sent.
    just_removed: Option<String>,
}

impl EditedRows {
    pub(super) fn lists_rows(&self) -> bool {
        !self.added.is_empty() || self.state.marked(RowMark::Kept).next().is_some()
    }
}

impl Edits {
    pub(super) fn of(result: &BindingResult) -> Self {
        let values = &result.submission.values;
        let mut edits = Self::default();
        // A call that was refused as a whole may list any number of rows.
        for (name, text) in values.reserved().filter(|_| result.submission.tree.is_some()) {
            match name {
                Reserved::State(name)
                    if let (Some(path), Some(state)) =
                        (values.path_of(name), RowState::parse(text)) =>
                {
                    let added = state.marked(RowMark::Added).map(str::to_owned).collect();
                    let edited = EditedRows { state, added, just_removed: None };
                    edits.collections.insert(path.to_owned(), edited);
                }
                Reserved::NewKey(name) if let Some(path) = values.path_of(name) => {
                    edits.typed_keys.insert(path.to_owned(), text.to_owned());
                }
                Reserved::Reminder(name) if let Some(path) = values.path_of(name) => {
                    edits.reminders.insert(path.to_owned());
                }
                _ => {}
            }
        }
        let press = values.press().and_then(Press::parse);
        edits.focus.clone_from(&result.report.focus);
        edits.is_add_refused = !result.report.is_press_applied
            && press.as_ref().is_some_and(|it| it.action == RowAction::Add);
        if let Some(press) = press
            && (result.report.is_press_applied && press.action == RowAction::Remove)
            && let Some(path) = values.path_of(press.collection)
            && let Some(edited) = edits.collections.get_mut(path)
        {
            edited.just_removed = Some(press.row);
        }
        let reserved = edits.collections.len() + edits.typed_keys.len() + edits.reminders.len();
        edits.values_sent = values.size().saturating_sub(values.reserved().count()) + reserved;
        edits
    }
}

impl Form {
    /// The field whose path a browser sends back as `path`.
    pub(crate) fn field_as_sent(&self, path: &str) -> Option<FormField> {
        let step = |above: FormField, next: Result<_, _>| above.step_as_sent(next.ok()?);
        let field = Segments::relative(path).try_fold(FormField::root(self), step)?;
        (field.sent_path() == path).then_some(field)
    }
}

impl FormField {
    pub(crate) fn path(&self) -> &str {
        &self.path
    }

    /// The state of this collection after a press, if the page has such a button, and the row at
    /// which that leaves the user. `digest` hashes the stored list at a path.
    pub(crate) fn after_press(
        &self,
        press: &Press<'_>,
        digest: impl FnOnce(&str) -> Option<u32>,
    ) -> Option<(RowState, Option<Self>)> {
        let collection = self.collection()?;
        let mut state = collection.current_state(|| digest(&self.path));
        if press.action == RowAction::Add {
            let row = match collection.is_map() {
                true => self.new_entry().ok()?,
                false => collection.new_row()?,
            };
            state.rows.push((RowMark::Added, row.key()));
            return self.may_add().then_some((state, Some(row)));
        }

        let row = self.row(&RowKey::Key(press.row.clone()))?;
        let key = row.key();
        let is_offered = !row.is_unnameable && row.row_actions(&self.path).contains(&press.action);
        (is_offered && key == press.row).then_some(())?;
        let focus = match press.action {
            RowAction::Remove => collection.neighbour_of(&key).and_then(|key| self.row(&key)),
            _ => Some(row),
        };
        let position =
            state.rows.iter().position(|(mark, row)| *mark != RowMark::Removed && *row == key);
        match (press.action, position) {
            (RowAction::MoveUp, Some(position)) => state.rows.swap(position - 1, position),
            (RowAction::MoveDown, Some(position)) => state.rows.swap(position, position + 1),
            (_, Some(position)) => _ = state.rows.remove(position),
            (_, None) => state.rows.push((RowMark::Removed, key)),
        }
        Some((state, focus))
    }

    /// The row after `key`, or else the one before it.
    fn neighbour_of(&self, key: &str) -> Option<RowKey> {
        let rows = self.row_keys();
        let position = rows.iter().position(|row| row.text() == key)?;
        rows.get(position + 1).or(rows[..position].last()).cloned()
    }

    /// As [`step`](Self::step), where a browser may have rewritten the line ends in a key.
    fn step_as_sent(&self, segment: Segment<'_>) -> Option<Self> {
        let may_be_rewritten = segment.text.contains(['\n', '\u{fffd}']);
        let keys = if may_be_rewritten { self.row_keys() } else { Vec::new() };
        let alike = keys.iter().filter(|key| as_parsed(&key.text()) == segment.text);
        let mut drawn = alike.filter_map(|key| self.row(key)).filter(|row| !row.is_unnameable);
        drawn.next().or_else(|| self.step(segment))
    }

    /// Its path as a browser sends it back.
    pub(super) fn sent_path(&self) -> Cow<'_, str> {
        match self.path.contains(['\r', '\0']) {
            true => as_parsed(&self.path).into(),
            false => self.path.as_str().into(),
        }
    }

    /// What buttons have done to the rows at its path.
    #[inline]
    pub(super) fn edited_rows(&self) -> Option<&EditedRows> {
        let collections = &self.form.page.edits.collections;
        let edited = (!collections.is_empty()).then(|| collections.get(&*self.sent_path()))??;
        self.collection().map(|_| edited)
    }

    pub(super) fn typed_key(&self) -> &str {
        self.form.page.edits.typed_keys.get(&*self.sent_path()).map_or("", String::as_str)
    }

    /// Whether `step` leads to a row that a button added, which shows nothing of any stored one.
    pub(super) fn is_added_row(&self, step: &OwnedStep) -> bool {
        match step {
            OwnedStep::Index(index) => {
                self.edited_rows().is_some_and(|it| it.added.contains(&index.to_string()))
            }
            OwnedStep::Key(key) => self.edited_rows().is_some_and(|it| it.added.contains(key)),
            _ => false,
        }
    }

    /// The rows of a collection that buttons have changed, or `None` if they have not.
    pub(super) fn edited_row_keys(&self) -> Option<Vec<RowKey>> {
        let EditedRows { state, added, just_removed } = self.edited_rows()?;
        let sent = self.submitted().map(|sent| sent.rows()).unwrap_or_default();
        let sent = sent.into_iter().filter(|(_, is_accepted)| *is_accepted).map(|(key, _)| key);
        let mut keys: Vec<_> = if self.collection()?.is_map() {
            let mut last: HashSet<_> = state.marked(RowMark::Removed).collect();
            last.extend(added.iter().map(String::as_str));
            let unmarked = self.stored_rows().into_iter().chain(sent);
            let added = state.marked(RowMark::Added).map(|key| RowKey::Key(key.to_owned()));
            unmarked.filter(|key| !last.contains(&*key.text())).chain(added).collect()
        } else {
            let listed = state.rows.iter().filter_map(|(_, row)| row.parse().ok());
            listed.map(RowKey::Index).chain(sent).collect()
        };
        let mut seen = HashSet::new();
        keys.retain(|key| just_removed.as_deref() != Some(&key.text()) && seen.insert(key.clone()));
        Some(keys)
    }

    /// The rows of the stored value, which leaves out those of a default.
    pub(super) fn stored_rows(&self) -> Vec<RowKey> {
        let stored = self.printed().filter(|_| self.form.page.is_stored && !self.shows_defaults());
        stored.map(|printed| printed.rows()).unwrap_or_default()
    }

    /// Whether a row that no button added could be a stored one.
    pub(super) fn may_be_stored(&self) -> bool {
        self.form.page.is_stored
            || self.edited_rows().is_some_and(|it| it.state.stored_len.is_some_and(|len| len > 0))
    }

    /// The rows on the page, and whether each is new.
    pub(super) fn marked_rows(&self) -> Vec<(RowMark, String)> {
        let stored: HashSet<_> = self.stored_rows().into_iter().collect();
        let edited = self.edited_rows();
        let kept: HashSet<_> =
            edited.iter().flat_map(|it| it.state.marked(RowMark::Kept)).collect();
        let marked = |key: RowKey| {
            let row = key.text().into_owned();
            let is_new = edited.is_some_and(|it| it.added.contains(&row))
                || (self.form.page.is_stored && !stored.contains(&key) && !kept.contains(&*row));
            (if is_new { RowMark::Added } else { RowMark::Kept }, row)
        };
        self.row_keys().into_iter().map(marked).collect()
    }

    /// The state that stands for the rows on the page.
    fn current_state(&self, digest: impl FnOnce() -> Option<u32>) -> RowState {
        let sent = self.edited_rows().map(|it| &it.state);
        if self.is_map() {
            return sent.cloned().unwrap_or_default();
        }
        let stored_len = || self.form.page.is_stored.then(|| self.stored_rows().len());
        RowState {
            stored_len: sent.map_or_else(stored_len, |state| state.stored_len),
            digest: sent.map_or_else(digest, |state| state.digest),
            rows: self.marked_rows(),
        }
    }

    /// The entry for the key that was typed, if it is one that the map may have and lacks.
    pub(super) fn new_entry(&self) -> Result<Self, BadKey> {
        let key =
            Some(self.typed_key()).filter(|key| !trim(key).is_empty()).ok_or(BadKey::Blank)?;
        let entry = self.row(&RowKey::Key(key.to_owned())).ok_or(BadKey::Invalid)?;
        // Beside a flattened map, it is a field's name.
        let Some(OwnedStep::Key(key)) = entry.own_step() else { return Err(BadKey::Taken) };
        if self.row_keys().contains(&RowKey::Key(key.clone())) {
            return Err(BadKey::Taken);
        }
        (!entry.is_read_only() && entry.fits_a_name()).then_some(entry).ok_or(BadKey::Invalid)
    }
}

/// Why `Add` does nothing on a map.
#[derive(Clone, Copy)]
pub(super) enum BadKey {
    Blank,
    Taken,
    Invalid,
}

impl BadKey {
    pub(super) fn sentence(self) -> &'static str {
        match self {
            Self::Blank => "binder.markup.newKey.blank",
            Self::Taken => "binder.markup.newKey.taken",
            Self::Invalid => "binder.markup.newKey.invalid",
        }
    }
}
