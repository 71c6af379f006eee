//! One field of a form, and how to reach those below it.

use std::collections::HashSet;
use std::fmt;
use std::sync::Arc;

use super::snapshot::{Fidelity, Printed, Snapshot, may_have_defaults};
use super::variants::SharedPath;
use super::{Form, names};
use crate::error::{Location, PathError};
use crate::message::Localizer;
use crate::model::{Bindable, Kind, Layout, Record, Shape, Tagging, same_name};
use crate::path::{
    Component, Label, MAX_DEPTH, OwnedStep, PathId, ResolvedPath, Segment, Segments,
};
use crate::result::{RowKey, Submitted};

/// One input of a [`Form`], or a group of them: a struct, a list or one of its rows.
///
/// ```
/// use binder_core::{Bindable, Binder, Values};
///
/// #[derive(Bindable)]
/// struct Item {
///     qty: u8,
/// }
///
/// #[derive(Bindable)]
/// struct Order {
///     items: Vec<Item>,
/// }
///
/// let sent = Values::from_urlencoded(b"items[4].qty=2&items[9].qty=300");
/// let items = Binder::<Order>::new().construct(sent).form().field("items")?;
///
/// let qty = items.rows()[1].field("qty")?;
/// assert_eq!((qty.name(), qty.id()), ("items[9].qty".into(), "items-9-qty".into()));
/// assert_eq!(qty.text(), "300");
/// assert!(qty.has_errors());
/// assert_eq!(items.new_row().map(|row| row.name()).as_deref(), Some("items[10]"));
/// # Ok::<(), binder_core::PathError>(())
/// ```
#[derive(Clone)]
pub struct FormField {
    pub(super) form: Form,
    pub(super) resolved: ResolvedPath,
    pub(super) path: String,
    /// Where its value is: the form's value, or defaults where that has none.
    pub(super) snapshot: Arc<Snapshot>,
    /// Its path in `snapshot`, and in what was submitted, if they have it.
    pub(super) printed_at: Option<PathId>,
    pub(super) submitted_at: Option<PathId>,
    /// Whether it is inside an optional struct, which stays `None` only if all of it is blank.
    pub(super) is_in_option: bool,
    /// Whether it is inside a map's entry that no input could name, and so is only shown.
    pub(super) is_unnameable: bool,
    /// The variants of the nearest tagged enum that have it.
    pub(super) variants: Vec<&'static str>,
    /// Set if several variants have this path. The rest then describes the one whose input is drawn.
    pub(super) shared: Option<Arc<SharedPath>>,
}

impl FormField {
    pub(super) fn root(form: &Form) -> Self {
        let root = Self {
            form: form.clone(),
            resolved: ResolvedPath::root(form.page.settings.root),
            path: String::new(),
            snapshot: Arc::clone(&form.page.value),
            printed_at: form.page.value.paths.root(),
            submitted_at: form.page.submitted.paths.root(),
            is_in_option: false,
            is_unnameable: false,
            variants: Vec::new(),
            shared: None,
        };
        root.with_defaults().with_shared_path()
    }

    /// The `name` attribute: the form's prefix and the canonical path. A map's key that would be
    /// read as a field's marker or default is quoted.
    pub fn name(&self) -> String {
        let first = Segments::new(&self.path).next().and_then(Result::ok);
        match first.filter(|_| self.starts_like_a_marker()) {
            Some(Segment { text, .. }) => {
                let path = format!("['{text}']{}", &self.path[text.len()..]);
                names::name(&self.form.prefix, &path)
            }
            None => names::name(&self.form.prefix, &self.form.page.settings.input_name(&self.path)),
        }
    }

    /// The `id` attribute, such as `items-0-qty`. No two fields or choices share one.
    pub fn id(&self) -> String {
        names::id(&self.name())
    }

    /// What messages call it: from the catalogues, `#[bind(label)]`, or else its name in words.
    /// A row has the label of its list.
    pub fn label(&self) -> String {
        let page = &self.form.page;
        Localizer::of(&page.hints)
            .label(&page.settings.codes.object_name, &self.resolved.with_cursor(Location::of))
    }

    /// The last step of its path: a field's name, a row's index or an entry's key.
    pub fn key(&self) -> String {
        let is_named = !self.shared.as_ref().is_some_and(|it| it.is_input_of_group());
        match self.own_step().filter(|_| is_named) {
            Some(OwnedStep::Field(field)) => field.name().to_owned(),
            Some(OwnedStep::Tag(tag, _)) => (*tag).to_owned(),
            Some(OwnedStep::Index(index)) => index.to_string(),
            Some(OwnedStep::Key(key)) => key.clone(),
            Some(OwnedStep::Any) | None => String::new(),
        }
    }

    /// Inside an enum with data, the names of the variants that have it. Otherwise it is empty.
    pub fn variants(&self) -> &[&'static str] {
        &self.variants
    }

    /// The field at `path` below this one.
    pub fn field(&self, path: impl AsRef<str>) -> Result<Self, PathError> {
        let path = path.as_ref();
        let found =
            Segments::relative(path).try_fold(self.clone(), |above, next| above.step(next.ok()?));
        let is_declared = || self.resolved.shape().declares(path, false);
        (found.or_else(|| is_declared().then(|| self.child(path))?))
            .ok_or_else(|| PathError::unknown(path, self.resolved.shape()))
    }

    /// The fields of a struct or tuple as declared, with flattened ones in their place. A tagged
    /// enum gives its tag, and then the fields of all its variants, each name once. An enum with no
    /// tag gives the same, whatever its own [type](Self::input_type) is.
    pub fn fields(&self) -> Vec<Self> {
        if let Some(shared) = &self.shared {
            return shared.fields();
        }
        let mut names = Vec::new();
        if !self.is_one_text() {
            declared_names(self.resolved.shape(), &mut names);
        }
        let mut seen = HashSet::new();
        names.retain(|name| seen.insert(*name));
        names.into_iter().filter_map(|name| self.child(name)).collect()
    }

    /// The elements of a list or the entries of a map, under the indexes that the client sent.
    pub fn rows(&self) -> Vec<Self> {
        self.each_row().collect()
    }

    /// Each row has its whole path, so thousands at once may take megabytes.
    pub(super) fn each_row(&self) -> impl Iterator<Item = Self> {
        self.row_keys().into_iter().filter_map(|key| self.row(&key))
    }

    pub(super) fn row(&self, key: &RowKey) -> Option<Self> {
        if let Some(shared) = &self.shared {
            return shared.collection()?.row(key);
        }
        match key {
            RowKey::Index(index) => self.child(&index.to_string()),
            RowKey::Key(key) => self.child(key),
        }
    }

    /// A blank row after the last one of a list or set: to draw as an extra, or for a script to copy.
    pub fn new_row(&self) -> Option<Self> {
        if let Some(shared) = &self.shared {
            return shared.list()?.new_row();
        }
        if !matches!(self.innermost().kind(), Kind::List | Kind::Set) {
            return None;
        }
        // Past the rows that were removed too, or the new one would take over their content.
        let printed = self.printed().into_iter().flat_map(|printed| printed.rows());
        let sent = self.submitted().into_iter().flat_map(|sent| sent.rows()).map(|(key, _)| key);
        let next = match printed.chain(sent).chain(self.edited_row_keys().unwrap_or_default()).max()
        {
            Some(RowKey::Index(last)) => last.checked_add(1)?,
            _ => 0,
        };
        let mut rows = (next..=u64::MAX).map_while(|index| self.child(&index.to_string()));
        // The rows of a secret are not listed, but they have their indexes.
        let is_stored = |row: &Self| self.is_secret() && self.snapshot.find(&row.path).is_some();
        rows.find(|row| !row.is_changed() && !is_stored(row))
    }

    /// The last step that adds to its path.
    pub(super) fn own_step(&self) -> Option<&OwnedStep> {
        self.resolved.steps().filter(|step| step.component().is_some()).last()
    }

    /// How well its input stands for the stored value.
    pub(super) fn fidelity(&self) -> Fidelity {
        let stored = self.printed().filter(|_| self.form.page.is_stored && !self.shows_defaults());
        stored.map(|printed| printed.fidelity).unwrap_or_default()
    }

    pub(super) fn innermost(&self) -> &'static Shape {
        self.resolved.shape().innermost()
    }

    pub(super) fn printed(&self) -> Option<Printed<'_>> {
        self.snapshot.get(self.printed_at?)
    }

    pub(super) fn submitted(&self) -> Option<Submitted<'_>> {
        self.form.page.submitted.get(self.submitted_at?)
    }

    /// Whether the call listed this very path as changed.
    pub(super) fn is_changed(&self) -> bool {
        let changed = &self.form.page.changed;
        changed.find_text(&self.path).is_some_and(|path| changed[path])
    }

    /// Whether the call listed this path, or one below it, as changed.
    pub(super) fn has_changes(&self) -> bool {
        self.form.page.changed.find_text(&self.path).is_some()
    }

    pub(super) fn is_one_text(&self) -> bool {
        self.resolved.with_cursor(|at| self.form.page.conversion().is_one_text(at))
    }

    pub(super) fn shows_defaults(&self) -> bool {
        !Arc::ptr_eq(&self.snapshot, &self.form.page.value)
    }

    pub(super) fn row_keys(&self) -> Vec<RowKey> {
        if let Some(shared) = &self.shared {
            return shared.collection().map(Self::row_keys).unwrap_or_default();
        }
        if let Kind::Array(len) = self.innermost().kind() {
            return (0..len as u64).map(RowKey::Index).collect();
        }
        if let Some(keys) = self.edited_row_keys() {
            return keys;
        }
        let printed = self.printed().map(|printed| printed.rows()).unwrap_or_default();
        let Some(submitted) = self.submitted() else { return printed };
        let sent = submitted.rows();
        let existing: HashSet<_> = printed.iter().collect();
        let sent = sent.iter().filter(|(key, accepted)| *accepted || existing.contains(key));
        // Rows that were sent replace the rows of a default value.
        let kept = printed.iter().filter(|_| !submitted.replaces && !self.shows_defaults());
        let mut seen = HashSet::new();
        let mut keys: Vec<_> =
            kept.chain(sent.map(|(key, _)| key)).filter(|key| seen.insert(*key)).cloned().collect();
        if matches!(keys.first(), Some(RowKey::Index(_))) {
            keys.sort_unstable();
        }
        keys
    }

    pub(super) fn child(&self, name: &str) -> Option<Self> {
        self.step(Segment::literal(name))
    }

    pub(super) fn step(&self, segment: Segment<'_>) -> Option<Self> {
        if let Some(shared) = &self.shared {
            return shared.step(segment);
        }
        let (innermost, conversion) = (self.innermost(), self.form.page.conversion());
        if self.is_one_text() || self.resolved.steps().count() >= MAX_DEPTH {
            return None;
        }
        match &innermost.layout {
            Layout::Tagged(_, tagging)
                if let Some(tag) = tagging.tag()
                    && same_name(tag, segment.text, conversion.ignore_case) =>
            {
                Some(self.enter(OwnedStep::Tag(tag, innermost), String::SHAPE))
            }
            Layout::Tagged(record, Tagging::External | Tagging::Adjacent { .. }) => {
                self.step_to_content(record, segment)
            }
            Layout::Struct(record) | Layout::Tuple(record) | Layout::Tagged(record, _) => {
                self.step_to_field(record, segment)
            }
            Layout::List(list) => {
                Some(self.enter(OwnedStep::Index(segment.index_in(list)?), list.element))
            }
            Layout::Map(map) if !segment.is_append() => {
                let is_unnameable =
                    self.printed_at.is_some_and(|at| self.snapshot.is_unnameable(at, segment.text));
                let key = match is_unnameable {
                    true => segment.text.into(),
                    false => conversion.canonical_key(map.key, segment.text).ok()?,
                };
                let mut entry = self.enter(OwnedStep::Key(key.into_owned()), map.value);
                entry.is_unnameable |= is_unnameable;
                Some(entry)
            }
            _ => None,
        }
    }

    /// Where variants share a name, the chosen one's field is meant.
    fn step_to_field(&self, record: &Record, segment: Segment<'_>) -> Option<Self> {
        let ignore_case = self.form.page.settings.ignore_case;
        let owners: Vec<_> = (record.variants.iter())
            .filter_map(|variant| {
                Some((variant.name(), &variant.fields()[variant.find(segment.text, ignore_case)?]))
            })
            .collect();
        let chosen = self.innermost().tag().and_then(|tag| self.child(tag)).map(|tag| tag.text());
        let (variant, field) =
            owners.iter().find(|(name, _)| Some(*name) == chosen.as_deref()).or(owners.first())?;
        // The other variants of a stored enum show no defaults, which would come back as input.
        let is_other =
            self.form.page.is_stored && chosen.as_ref().is_some_and(|chosen| chosen != variant);
        let above = Self { is_in_option: self.is_in_option || is_other, ..self.clone() };
        let mut child = above.enter(OwnedStep::Field(field), field.shape());
        if chosen.is_some() {
            child.variants = owners.iter().map(|(name, _)| *name).collect();
        }
        if field.is_flattened() { child.step(segment) } else { Some(child) }
    }

    fn enter(&self, step: OwnedStep, shape: &'static Shape) -> Self {
        self.enter_one(step, shape).with_shared_path()
    }

    /// Takes one step, and none into the variants of an untagged enum.
    pub(super) fn enter_one(&self, step: OwnedStep, shape: &'static Shape) -> Self {
        // A row is only drawn where it exists, whatever is optional around its list.
        let is_row = matches!(step, OwnedStep::Index(_) | OwnedStep::Key(_))
            && !matches!(self.innermost().kind(), Kind::Array(_));
        let is_added = self.is_added_row(&step);
        // A new set has put its rows in an order of its own, so this index is another row's there.
        let is_sorted_away = self.innermost().kind() == Kind::Set
            && !self.form.page.is_stored
            && self.submitted().is_some();
        let resolved = self.resolved.clone().then(step, shape);
        let is_replaced = (is_row && self.shows_defaults() && self.submitted().is_some())
            || is_added
            || is_sorted_away
            || self.is_cleared_enum()
            || self.has_left_stored_variant();
        let may_stay_blank =
            self.resolved.shape().is_optional() || self.fidelity() == Fidelity::Unprintable;
        let label = resolved.last().and_then(OwnedStep::component).map(Label::from);
        let printed_at = self.printed_at.filter(|_| !is_replaced);
        let child = Self {
            printed_at: self.snapshot.paths.step(printed_at, label),
            submitted_at: self.form.page.submitted.paths.step(self.submitted_at, label),
            form: self.form.clone(),
            path: resolved.path(),
            resolved,
            snapshot: if is_replaced { Arc::default() } else { Arc::clone(&self.snapshot) },
            is_in_option: !is_row && (self.is_in_option || may_stay_blank),
            is_unnameable: self.is_unnameable,
            variants: self.variants.clone(),
            shared: None,
        };
        if child.path == self.path { child } else { child.with_defaults() }
    }

    /// Whether it is an optional enum for which only blanks were sent.
    pub(super) fn is_cleared_enum(&self) -> bool {
        let Some(tagging) = self.innermost().tagging() else { return false };
        let has_tag = |tag| {
            let tag = Some(Label::from(Component::declared(tag)));
            self.form.page.submitted.paths.step(self.submitted_at, tag).is_some()
        };
        self.resolved.shape().is_optional()
            && self.submitted().is_some_and(|submitted| submitted.replaces)
            && !tagging.tag().map_or(self.sent_variant().is_some(), has_tag)
            && !self.is_secret()
    }

    /// Defaults inside an absent option would turn it into `Some` on the next submission.
    fn with_defaults(mut self) -> Self {
        if may_have_defaults(self.resolved.shape())
            && !self.is_in_option
            && self.printed().is_none()
        {
            let conversion = self.form.page.conversion();
            self.snapshot =
                Arc::new(self.resolved.with_cursor(|at| Snapshot::of_defaults(conversion, at)));
            self.printed_at = self.snapshot.paths.find_text(&self.path);
        }
        self
    }
}

pub(super) fn declared_names(shape: &Shape, names: &mut Vec<&'static str>) {
    names.extend(shape.innermost().tag());
    for field in shape.innermost().as_record().into_iter().flat_map(Record::all_fields) {
        if field.is_flattened() {
            declared_names(field.shape(), names);
        } else {
            names.push(field.name());
        }
    }
}

impl fmt::Debug for FormField {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FormField").field("name", &self.name()).finish_non_exhaustive()
    }
}
