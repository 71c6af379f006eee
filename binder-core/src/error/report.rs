//! What the stages of one call have found so far.

use std::collections::BTreeMap;
use std::sync::OnceLock;

use super::{FieldError, GlobalError};
use crate::model::Argument;
use crate::path::{Renumbering, push_entry};

#[derive(Clone, Debug, Default)]
pub(crate) struct Report {
    /// Once the report is in a result, change these only through its methods.
    pub(crate) field_errors: Vec<FieldError>,
    pub(crate) global_errors: Vec<GlobalError>,
    pub(crate) suppressed: Vec<String>,
    pub(crate) changed: Vec<String>,
    pub(crate) renumbering: Renumbering,
    /// How many errors there were when the first had to be left out.
    pub(crate) truncated_at: Option<usize>,
    /// In a trial, the layer of each name with a value that leads nowhere, or came again.
    pub(crate) dropped_names: Vec<u16>,
    /// Whether any error has been left out.
    pub(crate) has_left_out: bool,
    /// Set where the input needs more nodes than a plan may have.
    pub(crate) has_too_many_parts: bool,
    /// Whether the input is the press of a row button.
    pub(crate) is_press: bool,
    /// Whether the page has that button, so that the input now has the state which it leads to.
    pub(crate) is_press_applied: bool,
    /// The path of the row or collection at which that press leaves the user.
    pub(crate) focus: Option<Box<str>>,
    /// Whether the input has a map's input for a new key, be it blank.
    pub(crate) has_new_keys: bool,
    /// The [`weight`] of all field errors.
    bytes: usize,
    /// What `suppressed` holds.
    suppressed_bytes: usize,
    /// The bytes of the paths that lead to no field and were matched against a policy.
    matched_bytes: usize,
    /// Positions in `field_errors`, so that looking up every field is not quadratic.
    by_path: OnceLock<BTreeMap<String, Vec<usize>>>,
}

/// What errors may take on average. Each may have a name of 1 KiB, with its indexes.
const BYTES_PER_ERROR: usize = 1_280;

const BYTES_PER_SUPPRESSED: usize = 400;

/// One huge text, such as that of an upload, must not crowd out the other errors.
const MAX_WEIGHT: usize = 4 << 20;

impl Report {
    /// A report that builds no error, and only tells whether there was one.
    pub(crate) fn without_room() -> Self {
        Self { truncated_at: Some(0), ..Self::default() }
    }

    /// What a press keeps of the report of its plan: the rows that were matched, for the form.
    pub(crate) fn of_press(planned: Self) -> Self {
        Self { is_press: true, renumbering: planned.renumbering, ..Self::default() }
    }

    pub(crate) fn add(&mut self, error: FieldError) {
        self.bytes += weight(&error);
        if let Some(by_path) = self.by_path.get_mut() {
            by_path.entry(error.field().to_owned()).or_default().push(self.field_errors.len());
        }
        self.field_errors.push(error);
    }

    /// Whether another error may be added. If not, it counts as left out.
    pub(crate) fn has_room(&mut self, most: usize) -> bool {
        let count = self.field_errors.len() + self.global_errors.len();
        if count >= most || self.bytes > most.saturating_mul(BYTES_PER_ERROR) {
            self.truncated_at.get_or_insert(count.min(most));
        }
        self.has_left_out = self.truncated_at.is_some();
        !self.has_left_out
    }

    /// Lists a path that was refused, unless the list is full for a call of `most` values.
    pub(crate) fn suppress(&mut self, most: usize, path: impl FnOnce() -> String) {
        if self.suppressed_bytes > most.saturating_mul(BYTES_PER_SUPPRESSED) {
            return;
        }
        let path = path();
        // The rows of a list may all go by its path.
        if self.suppressed.last() != Some(&path) {
            self.suppressed_bytes += size_of::<String>() + path.capacity();
            push_entry(&mut self.suppressed, path);
        }
    }

    /// Whether another path that leads to no field may be matched against a policy. Each takes the
    /// time of all its text, and a document can put 300,000 of them below one long key.
    pub(crate) fn may_match_path(&self, most: usize) -> bool {
        self.matched_bytes <= most.saturating_mul(BYTES_PER_ERROR)
    }

    pub(crate) fn note_matched_path(&mut self, path: &str) {
        self.matched_bytes += path.len();
    }

    /// Takes out the field errors from `start` on.
    pub(crate) fn take_since(&mut self, start: usize) -> Vec<FieldError> {
        let taken = self.field_errors.split_off(start);
        self.bytes = self.bytes.saturating_sub(taken.iter().map(weight).sum());
        if let Some(by_path) = self.by_path.get_mut() {
            for error in &taken {
                by_path.get_mut(error.field()).and_then(Vec::pop);
            }
        }
        taken
    }

    /// The errors at a canonical path.
    pub(crate) fn errors_at(&self, path: &str) -> impl Iterator<Item = &FieldError> + use<'_> {
        let by_path = self.by_path.get_or_init(|| {
            let mut by_path = BTreeMap::<_, Vec<_>>::new();
            for (position, error) in self.field_errors.iter().enumerate() {
                by_path.entry(error.field().to_owned()).or_default().push(position);
            }
            by_path
        });
        by_path.get(path).into_iter().flatten().map(|&position| &self.field_errors[position])
    }
}

/// The bytes of an error that input can make long, as they are once written out.
#[inline]
fn weight(error: &FieldError) -> usize {
    let arguments = error.arguments().filter_map(|(_, argument)| match argument {
        Argument::Text(text) => Some(&**text),
        _ => None,
    });
    let texts = arguments.chain([error.field()]).chain(error.rejected());
    // Short texts cannot reach the bound, so they are not searched for what needs escaping.
    let bytes = |text: &str| if text.len() <= 32 { text.len() } else { escaped_len(text) };
    texts.map(bytes).sum::<usize>().min(MAX_WEIGHT)
}

/// The most bytes that `text` takes in JSON, where a control character is six.
pub(crate) fn escaped_len(text: &str) -> usize {
    let extra = |byte: u8| 5 * usize::from(byte < b' ') + usize::from(matches!(byte, b'"' | b'\\'));
    text.len() + text.bytes().map(extra).sum::<usize>()
}
