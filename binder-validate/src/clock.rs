//! The time that `past` and `future` compare with.

use std::fmt;
use std::sync::Arc;
use std::time::SystemTime;

/// The time that `past` and `future` compare with. Give it to a binder or a call as a context.
///
/// Without one, they use the system's time, and read dates and times that have no offset as UTC.
///
/// ```
/// use std::time::{Duration, SystemTime};
///
/// use binder_core::Hints;
/// use binder_validate::Clock;
///
/// let noon = SystemTime::UNIX_EPOCH + Duration::from_secs(12 * 3600);
/// let in_tokyo = Clock::new(move || noon).with_utc_offset(9 * 3600);
/// let hints = Hints::new().with_context(in_tokyo);
/// assert_eq!(hints.context::<Clock>().map(Clock::now), Some(noon));
/// ```
#[derive(Clone, Default)]
pub struct Clock {
    /// `None` is the system's.
    source: Option<Arc<dyn Fn() -> SystemTime + Send + Sync>>,
    pub(crate) utc_offset: i32,
}

impl Clock {
    /// A clock that asks `now` each time that a rule needs it.
    pub fn new(now: impl Fn() -> SystemTime + Send + Sync + 'static) -> Self {
        Self { source: Some(Arc::new(now)), utc_offset: 0 }
    }

    /// Sets how many seconds east of UTC the dates and times with no offset of their own are.
    #[must_use]
    pub fn with_utc_offset(self, seconds: i32) -> Self {
        Self { utc_offset: seconds, ..self }
    }

    /// The present.
    pub fn now(&self) -> SystemTime {
        self.source.as_ref().map_or_else(SystemTime::now, |now| now())
    }
}

impl fmt::Debug for Clock {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Clock").field("utc_offset", &self.utc_offset).finish_non_exhaustive()
    }
}
