//! `SystemTime`. The counts of seconds are those of POSIX.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use binder_core::{Bindable, Binder, Converters};

use crate::support::{form, made, making, mismatches, reads};

fn after(seconds: u64) -> SystemTime {
    UNIX_EPOCH + Duration::from_secs(seconds)
}

#[test]
fn it_reads_and_prints_rfc_3339() {
    let before = |millis| UNIX_EPOCH - Duration::from_millis(millis);
    reads(&[
        ("1970-01-01T01:00+01:00", UNIX_EPOCH),
        ("2001-09-09T01:46:40Z", after(1_000_000_000)),
        ("2000-02-29T00:00:00Z", after(951_782_400)),
        ("1969-12-31T23:59:59.75Z", before(250)),
        ("1900-01-01T00:00:00Z", before(2_208_988_800_000)),
    ]);
    assert_eq!(Converters::new().print(&before(1000)).unwrap(), "1969-12-31T23:59:59Z");
    mismatches::<SystemTime>(&[
        "1900-02-29T00:00:00Z",
        "2031-00-10T00:00:00Z",
        "2031-01-00T00:00:00Z",
        "2031-01-01T00:00:00",
        "2031-01-01T00:00:00+24:00",
        "1000000000",
    ]);
}

#[test]
fn the_furthest_time_prints_as_no_other() {
    let Some(last) = UNIX_EPOCH.checked_add(Duration::from_secs(i64::MAX as u64)) else { return };
    mismatches::<SystemTime>(&[&Converters::new().print(&last).unwrap()]);
}

#[test]
fn it_takes_formats_and_rules() {
    #[derive(Bindable)]
    struct Event {
        #[bind(format = "%s")]
        #[check(past, range(min = after(10)))]
        start: SystemTime,
        #[check(future)]
        end: Option<SystemTime>,
    }

    let event = made::<Event>(form("start=86400"));
    assert_eq!(event.start, after(86_400));
    assert_eq!(Binder::new().to_query(&event), "start=86400&end=");
    assert_eq!(
        making::<Event>(form("start=9&end=1999-01-01T00:00Z")),
        ["start: range", "end: future"]
    );
}
