//! Buttons that add, move and remove rows, and which of them would work.

use std::collections::HashMap;
use std::sync::{Arc, PoisonError};

use super::edits::BadKey;
use super::{FormField, names};
use crate::input::{NEW_KEY, PRESS, Press, RowAction, RowMark, STATE};
use crate::model::{Kind, Layout, ScalarKind, Shape};
use crate::path::{Cursor, OwnedStep};
use crate::plan::{Access, SubtreeCache};

/// A submit button that changes the rows of a list or map, and never saves.
///
/// Draw it with `formnovalidate`, since the page need not be valid yet. Its label is up to you.
///
/// ```
/// use binder_core::{Bindable, Binder, RowAction, Values};
///
/// #[derive(Bindable)]
/// struct Post {
///     tags: Vec<String>,
/// }
///
/// let binder = Binder::<Post>::new();
/// let add = binder.blank_form().field("tags")?.row_buttons().remove(0);
/// assert_eq!(add.action(), RowAction::Add);
///
/// let bound = binder.construct(Values::from([(add.name(), add.value())]).into_form());
/// assert!(bound.result().is_row_press());
/// assert_eq!(bound.form().field("tags")?.rows().len(), 1);
/// # Ok::<(), binder_core::PathError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RowButton {
    action: RowAction,
    value: String,
}

impl RowButton {
    /// What it does.
    pub fn action(&self) -> RowAction {
        self.action
    }

    /// The `name` attribute.
    pub fn name(&self) -> &str {
        PRESS
    }

    /// The `value` attribute.
    pub fn value(&self) -> &str {
        &self.value
    }
}

/// An input that is no field's own: a collection's [state](FormField::row_state), the
/// [key of a new entry](FormField::new_key), or a [reminder](FormField::reminder).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RowInput {
    name: String,
    id: String,
    value: String,
    message: Option<String>,
}

impl RowInput {
    /// The `name` attribute.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The `id` attribute, which no field has.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The `value` attribute.
    pub fn value(&self) -> &str {
        &self.value
    }

    /// What to tell the user beside it, such as why `Add` did nothing. It is not among the errors.
    pub fn message(&self) -> Option<&str> {
        self.message.as_deref()
    }
}

/// What each row of a collection needs to know of the others. A page works it out once.
#[derive(Default)]
pub(super) struct Siblings {
    /// By index or key.
    positions: HashMap<String, usize>,
    is_stored: Vec<bool>,
    is_sequence: bool,
    is_map: bool,
}

impl FormField {
    /// The buttons that would work here: `Add` for a list or map, and `MoveUp`, `MoveDown` and
    /// `Remove` for one of its rows. A row that is itself a collection has both kinds.
    ///
    /// Wherever you draw them, draw the collection's [`row_state`](Self::row_state) too.
    pub fn row_buttons(&self) -> Vec<RowButton> {
        let button = |action, row: String, path: &str| {
            let collection = &names::name(&self.form.prefix, path);
            RowButton { action, value: Press { action, row, collection }.to_string() }
        };
        let mut buttons = Vec::new();
        if self.may_add() && self.has_room_for_row() {
            buttons.push(button(RowAction::Add, String::new(), &self.path));
        }
        if let Some(path) = self.path_of_collection() {
            let actions = self.row_actions(&path).into_iter();
            buttons.extend(actions.map(|action| button(action, self.key(), &path)));
        }
        buttons
    }

    /// The hidden input that carries what buttons have done to a list or map until it is saved.
    /// There is none before the first press.
    pub fn row_state(&self) -> Option<RowInput> {
        Some(self.row_input(STATE, self.collection()?.edited_rows()?.state.to_string(), None))
    }

    /// For a map that has an `Add` button, the text input for the key of the new entry.
    pub fn new_key(&self) -> Option<RowInput> {
        let is_offered = self.collection()?.is_map() && self.may_add() && self.has_room_for_row();
        is_offered.then(|| {
            let is_refused = self.form.page.edits.is_add_refused && self.has_focus();
            let why = is_refused.then(|| self.new_entry().err()).flatten();
            self.row_input(NEW_KEY, self.typed_key().to_owned(), why.map(BadKey::sentence))
        })
    }

    /// Whether the user should be here after a press: at the row that was added or moved, beside
    /// the one that was removed, or else at the collection. Give it `autofocus`.
    pub fn has_focus(&self) -> bool {
        self.form.page.edits.focus.as_deref() == Some(&self.path)
            && !self.shared.as_ref().is_some_and(|it| it.is_input_of_group())
    }

    pub(super) fn row_input(&self, start: &str, value: String, sentence: Option<&str>) -> RowInput {
        let name = [start, &names::name(&self.form.prefix, &self.path)].concat();
        let message = sentence.and_then(|code| self.form.text(code, &[]));
        RowInput { id: names::id(&name), name, value, message }
    }

    /// The list or map whose rows it has, if buttons may change them.
    pub(super) fn collection(&self) -> Option<Self> {
        if let Some(shared) = &self.shared {
            return shared.editable_collection()?.collection();
        }
        if let Some((_, field)) = self.innermost().field_with_entries() {
            return self.enter_one(OwnedStep::Field(field), field.shape()).collection();
        }
        let page = &self.form.page;
        let settings = &page.settings;
        let takes_nothing =
            page.is_stored && settings.declarative && !settings.policy.has_allow_list;
        let has_rows = matches!(self.innermost().kind(), Kind::List | Kind::Set | Kind::Map)
            && !(takes_nothing || self.is_secret() || self.is_read_only())
            && !(self.is_one_text() || self.is_file())
            && !(self.is_plain_list() && self.separator().is_some());
        has_rows.then(|| self.clone())
    }

    pub(super) fn is_map(&self) -> bool {
        self.innermost().kind() == Kind::Map
    }

    /// If it is a row, the path of its collection.
    fn path_of_collection(&self) -> Option<String> {
        let is_input = self.shared.as_ref().is_some_and(|it| it.is_input_of_group());
        let is_row = matches!(self.own_step()?, OwnedStep::Index(_) | OwnedStep::Key(_));
        (is_row && !is_input && !self.is_unnameable)
            .then(|| self.resolved.with_cursor(|at| Some(row_of(at)?.parent?.path())))?
    }

    pub(super) fn may_add(&self) -> bool {
        let Some(collection) = self.collection() else { return false };
        let (settings, shape) = (&self.form.page.settings, collection.innermost());
        let Some(element) = shape.element() else { return false };
        let levels = if element.innermost().fields().is_empty() { 1 } else { 2 };
        let takes_row = |row: Self| !row.is_read_only() && row.fits_a_name();
        let new_row = || match settings.policy.names_positions {
            true => collection.child(&collection.row_keys().len().to_string()),
            false => collection.new_row(),
        };
        // To policy, a set without keys is replaced as a whole.
        let is_replaced = shape.kind() == Kind::Set && !element.has_key();
        settings.auto_grow
            && self.resolved.components().count() + levels <= settings.limits.depth
            && (collection.is_map() || new_row().is_some_and(takes_row))
            && (!is_replaced
                || collection.stored_rows().is_empty()
                || collection.resolved.with_cursor(|at| self.may_replace(at)))
    }

    pub(super) fn fits_a_name(&self) -> bool {
        self.path.len() <= self.form.page.settings.limits.name_length
    }

    /// Whether the page would still be within `max_values`, as far as can be told without drawing it.
    fn has_room_for_row(&self) -> bool {
        let page = &self.form.page;
        let Some(element) = self.collection().and_then(|it| it.innermost().element()) else {
            return false;
        };
        let (per_row, sent) = (most_values(element, 0), self.submitted().map(|it| it.rows().len()));
        let others = page.edits.values_sent.saturating_sub(sent.unwrap_or(0) * per_row);
        // Its marker and state, and the button that is pressed.
        let own = usize::from(sent.is_none()) + usize::from(self.row_state().is_none()) + 1;
        others + own + (self.row_keys().len() + 1) * per_row <= page.settings.limits.values
    }

    /// What may be done to this row of the collection at `path`.
    pub(super) fn row_actions(&self, path: &str) -> Vec<RowAction> {
        let siblings = self.siblings(path);
        let Some(&position) = siblings.positions.get(&self.key()) else { return Vec::new() };
        let policy = &self.form.page.settings.policy;
        let (may_move, may_remove) = self.resolved.with_cursor(|at| {
            let row = row_of(at).unwrap_or(at);
            let list = row.parent.unwrap_or(row);
            let may_remove = self.may_replace(if siblings.is_map { row } else { list });
            (
                may_remove || (!policy.names_positions && Access::at(policy, list).permits()),
                may_remove,
            )
        });
        // A row that is not stored loses nothing, unless a pattern tells rows apart by position.
        let is_free = |position: usize| {
            !siblings.is_stored[position] && (siblings.is_map || !policy.names_positions)
        };
        let is_last_and_new = siblings.is_stored[position..] == [false];
        let may_swap = |other: usize| {
            siblings.is_sequence
                && other < siblings.is_stored.len()
                && (may_move || (is_free(position) && is_free(other)))
        };
        let actions = [
            (RowAction::MoveUp, position.checked_sub(1).is_some_and(may_swap)),
            (RowAction::MoveDown, may_swap(position + 1)),
            (RowAction::Remove, may_remove || is_free(position) || is_last_and_new),
        ];
        actions
            .into_iter()
            .filter(|(_, is_offered)| *is_offered)
            .map(|(action, _)| action)
            .collect()
    }

    fn may_replace(&self, at: &Cursor<'_>) -> bool {
        let access = Access::at(&self.form.page.settings.policy, at);
        access.is_unrestricted()
            || (access.permits() && !access.denies_part(at, &mut SubtreeCache::default()))
    }

    fn siblings(&self, path: &str) -> Arc<Siblings> {
        let known = || self.form.page.edits.siblings.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(siblings) = known().get(path) {
            return Arc::clone(siblings);
        }
        let collection = self.form.field(path).ok().and_then(|field| field.collection());
        let siblings = Arc::new(collection.map(|it| it.rows_as_siblings()).unwrap_or_default());
        known().insert(path.to_owned(), Arc::clone(&siblings));
        siblings
    }

    fn rows_as_siblings(&self) -> Siblings {
        let rows = self.marked_rows();
        let is_stored = |(mark, _): &(RowMark, _)| *mark == RowMark::Kept && self.may_be_stored();
        Siblings {
            is_stored: rows.iter().map(is_stored).collect(),
            positions: rows.into_iter().map(|(_, row)| row).zip(0..).collect(),
            is_sequence: self.innermost().kind() == Kind::List,
            is_map: self.is_map(),
        }
    }
}

/// The last step that adds to a path, which for an untagged enum is above its variant's data.
fn row_of<'a>(at: &'a Cursor<'a>) -> Option<&'a Cursor<'a>> {
    at.upwards().find(|at| at.component().is_some())
}

/// About how many values a browser sends for a new `shape`.
fn most_values(shape: &'static Shape, depth: usize) -> usize {
    /// A struct may contain itself.
    const MAX_DEPTH: usize = 3;
    let shape = shape.innermost();
    match (&shape.layout, shape.as_record()) {
        // A box has a marker.
        _ if shape.scalar_kind() == Some(ScalarKind::Bool) => 2,
        (Layout::Map(_), _) => 2,
        (layout, Some(record)) if depth < MAX_DEPTH => {
            let parts = record.all_fields().map(|field| most_values(field.shape(), depth + 1));
            let own = usize::from(!matches!(layout, Layout::Struct(_) | Layout::Tuple(_)));
            (own + parts.sum::<usize>()).max(1)
        }
        _ => 1,
    }
}
