//! How large a submission may make a serialized form.
//!
//! `{}` sends a row with all its fields, and each field repeats the path above it, so a few
//! kilobytes could otherwise ask for gigabytes.

use std::cell::Cell;

use super::Page;

/// The bytes that one serialization may still write.
pub(super) struct SizeBudget {
    total: Cell<usize>,
    /// For names and ids alone.
    names: Cell<usize>,
    most: usize,
}

#[derive(Debug, thiserror::Error)]
pub(super) enum TooLarge {
    #[error(
        "the form is too large to serialize: what was submitted makes it more than {0} bytes \
         (limit: max_values)"
    )]
    Total(usize),
    #[error(
        "the form is too large to serialize: too many of its fields repeat a long key that was \
         submitted (limit: max_values)"
    )]
    Names,
}

/// A call's share for each value that it may have: 16 MB by default.
const TOTAL_PER_VALUE: usize = 1_600;
const NAMES_PER_VALUE: usize = 200;

/// Each field earns this much for its name and id, so only long ones use up the share.
const ORDINARY_NAMES: usize = 512;

/// A long name that was sent is paid for, along with those of the fields beside it.
const NAMES_PER_INPUT_BYTE: usize = 16;

impl SizeBudget {
    /// `None` if nothing was submitted: the size of its own value is the program's choice.
    pub(super) fn of(page: &Page) -> Option<Self> {
        let values = page.settings.limits.errors();
        let sent = page.input_len?.saturating_mul(NAMES_PER_INPUT_BYTE);
        let names = values.saturating_mul(NAMES_PER_VALUE).saturating_add(sent);
        let most = values.saturating_mul(TOTAL_PER_VALUE);
        Some(Self { total: most.into(), names: names.into(), most })
    }

    pub(super) fn spend(&self, bytes: usize) -> Result<(), TooLarge> {
        self.total.set(self.total.get().checked_sub(bytes).ok_or(TooLarge::Total(self.most))?);
        Ok(())
    }

    /// Spends the bytes of one field's name and id.
    pub(super) fn spend_on_names(&self, bytes: usize) -> Result<(), TooLarge> {
        let left = self.names.get().saturating_add(ORDINARY_NAMES).checked_sub(bytes);
        self.names.set(left.ok_or(TooLarge::Names)?);
        self.spend(bytes)
    }
}
