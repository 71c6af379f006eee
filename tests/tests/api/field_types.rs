//! Every built-in field type, and those that features add.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};
use std::num::NonZero;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use binder_core::{Bindable, Converters};
use indexmap::{IndexMap, IndexSet};

use crate::support::{Editor, form, json, made, making, mismatches, reads};

#[test]
fn every_integer_reaches_both_its_ends() {
    macro_rules! check {
        ($($int:ty)*) => {$(
            let (min, max) = (<$int>::MIN.to_string(), <$int>::MAX.to_string());
            reads(&[(&min, <$int>::MIN), (&max, <$int>::MAX), (&format!("{max}.0"), <$int>::MAX)]);
            mismatches::<$int>(&[&format!("{max}0"), &format!("-{max}0")]);
            reads(&[(&max, NonZero::<$int>::MAX)]);
            mismatches::<NonZero<$int>>(&["0", "0.0"]);
        )*};
    }
    check!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);
}

#[test]
fn strings_and_paths_are_not_trimmed() {
    let text = " é/b ";
    reads(&[(text, String::from(text))]);
    reads(&[(text, Box::<str>::from(text))]);
    reads(&[(text, Rc::<str>::from(text))]);
    reads(&[(text, Arc::<str>::from(text))]);
    reads(&[(text, Cow::from(text))]);
    reads(&[(text, PathBuf::from(text))]);
}

#[test]
fn addresses() {
    let (v4, v6) = (Ipv4Addr::LOCALHOST, Ipv6Addr::LOCALHOST);
    reads(&[(" 127.0.0.1 ", IpAddr::V4(v4)), ("::1", IpAddr::V6(v6))]);
    reads(&[("127.0.0.1", v4)]);
    reads(&[("0:0::1", v6)]);
    reads(&[("[::1]:80", SocketAddr::from((v6, 80)))]);
    reads(&[("127.0.0.1:80", SocketAddrV4::new(v4, 80))]);
    reads(&[("[::1]:80", SocketAddrV6::new(v6, 80, 0, 0))]);
    mismatches::<IpAddr>(&["localhost", "127.0.0.256"]);
    mismatches::<SocketAddr>(&["127.0.0.1", "127.0.0.1:65536"]);
}

#[test]
fn durations_need_units() {
    reads(&[
        ("0", Duration::ZERO),
        ("90s", Duration::from_secs(90)),
        ("1h 30m", Duration::from_secs(5400)),
        ("1.5ms", Duration::from_micros(1500)),
        ("7us", Duration::from_micros(7)),
        ("P1DT1S", Duration::from_secs(86_401)),
        ("18446744073709551615.999999999s", Duration::MAX),
    ]);
    mismatches::<Duration>(&["90", "-1s", "1s 1h", "0.5ns", "P1M", "P", "PT", "s", "1e3s"]);
}

#[test]
fn options_boxes_and_collections_nest_in_any_way() {
    type Rows = Vec<(u8, [bool; 2])>;

    #[derive(Bindable, Debug, PartialEq)]
    struct Nested {
        boxed: Box<Option<Box<u8>>>,
        queue: VecDeque<Option<u8>>,
        hashed: HashSet<u8>,
        by_flag: HashMap<bool, BTreeSet<char>>,
        deep: Option<BTreeMap<IpAddr, Rows>>,
    }

    let expected = Nested {
        boxed: Box::new(Some(Box::new(1))),
        queue: [Some(2), None].into(),
        hashed: [3, 4].into(),
        by_flag: [(true, ['a', 'b'].into())].into(),
        deep: Some([(Ipv6Addr::LOCALHOST.into(), vec![(5, [false, true])])].into()),
    };
    let as_form = "boxed=1&queue=2&queue=&hashed=3&hashed=4&hashed=3&by_flag[on]=b&by_flag[true]=a\
                   &deep[::1][0][0]=5&deep[0::1][0][1][1]=on";
    let as_json = r#"{"boxed": 1, "queue": [2, null], "hashed": [3, 4],
        "by_flag": {"true": ["a", "b"]}, "deep": {"::1": [[5, [false, true]]]}}"#;
    assert_eq!(made::<Nested>(form(as_form)), expected);
    assert_eq!(made::<Nested>(json(as_json)), expected);
}

#[test]
fn arrays_and_tuples_have_an_exact_length() {
    #[derive(Bindable, Clone, Debug, PartialEq)]
    struct Fixed {
        rgb: [u8; 3],
        pair: (u8, String),
    }

    let fixed = Fixed { rgb: [1, 2, 3], pair: (4, "x".into()) };
    assert_eq!(made::<Fixed>(form("rgb=1&rgb=2&rgb=3&pair=4&pair=x")), fixed);
    assert_eq!(made::<Fixed>(form("rgb[2]=3&rgb[1]=2&rgb[0]=1&pair.1=x&pair[0]=4")), fixed);
    assert_eq!(
        making::<Fixed>(form("rgb=1&rgb=2&pair=4")),
        ["rgb[2]: required", "pair[1]: required"]
    );

    let editor = Editor::new(fixed);
    editor.binds(form("rgb[1]=9&pair[0]=9"), |f| (f.rgb[1], f.pair.0) = (9, 9));
    editor.refuses(form("rgb[3]=1&pair[2]=1"), &["rgb[3]: invalidPath", "pair[2]: invalidPath"]);
    let too_long = ["rgb: typeMismatch", "pair: typeMismatch"];
    editor.refuses(form("rgb=1&rgb=2&rgb=3&rgb=4&pair=1&pair=2&pair=3"), &too_long);
    editor.refuses(json(r#"{"rgb": [1, 2, 3, 4], "pair": [1, "a", 3]}"#), &too_long);
}

#[test]
fn index_maps_and_sets_keep_the_order_that_was_sent() {
    let map: IndexMap<String, IndexSet<u8>> = made(form("z=3&a=1&z=2&m=1"));
    assert_eq!(map.keys().collect::<Vec<_>>(), ["z", "a", "m"]);
    assert_eq!(map["z"].iter().collect::<Vec<_>>(), [&3, &2]);
}

/// What no library's date, time, local time or instant may accept.
const BAD_DATES: &[&str] = &["2031-02-29", "2031-3-9", "09.03.2031", "2031-03-09T14:30"];
const BAD_TIMES: &[&str] = &["24:00", "14:60", "14", "23:59:60", "2:30 PM"];
const BAD_LOCALS: &[&str] = &["2031-03-09", "2031-03-09T14:30Z", "2031-03-09T14:30+01:00"];
const BAD_INSTANTS: &[&str] = &["2031-03-09T14:30", "2031-03-09", "1930833000"];

/// Checks one library's types, given 2031-03-09, 14:30, 14:30:15.5, their first combination, and
/// that at +01:00.
macro_rules! check_dates {
    ($date:expr, $time:expr, $precise:expr, $local:expr, $instant:expr $(,)?) => {
        check_type(&[" 2031-03-09 "], $date, BAD_DATES);
        check_type(&["14:30", "14:30:00"], $time, BAD_TIMES);
        check_type(&["14:30:15.5", "14:30:15.500"], $precise, &[]);
        check_type(&["2031-03-09T14:30", "2031-03-09 14:30:00"], $local, BAD_LOCALS);
        check_type(&["2031-03-09T14:30+01:00", "2031-03-09T13:30:00Z"], $instant, BAD_INSTANTS);
    };
}

#[track_caller]
fn check_type<T: Bindable + Copy + std::fmt::Debug + PartialEq>(
    good: &[&str],
    value: T,
    bad: &[&str],
) {
    good.iter().for_each(|text| reads(&[(text, value)]));
    mismatches::<T>(bad);
}

#[test]
fn jiff_types() {
    use jiff::civil::{date, time};

    let local = date(2031, 3, 9).at(14, 30, 0, 0);
    let instant = jiff::tz::offset(1).to_timestamp(local).unwrap();
    check_dates!(local.date(), local.time(), time(14, 30, 15, 500_000_000), local, instant);
    reads(&[("-PT90S", jiff::SignedDuration::from_secs(-90))]);
    let span = Converters::new().convert::<jiff::Span>("P1Y2M").unwrap();
    assert_eq!((span.get_years(), span.get_months()), (1, 2));
}

#[test]
fn chrono_types() {
    let local =
        chrono::NaiveDate::from_ymd_opt(2031, 3, 9).unwrap().and_hms_opt(14, 30, 0).unwrap();
    let precise = chrono::NaiveTime::from_hms_milli_opt(14, 30, 15, 500).unwrap();
    let instant = local.and_local_timezone(chrono::FixedOffset::east_opt(3600).unwrap()).unwrap();
    check_dates!(local.date(), local.time(), precise, local, instant);
    check_type(&["2031-03-09T14:30+01:00"], instant.to_utc(), BAD_INSTANTS);
}

#[test]
fn time_types() {
    let date = time::Date::from_calendar_date(2031, time::Month::March, 9).unwrap();
    let local = date.with_hms(14, 30, 0).unwrap();
    let precise = time::Time::from_hms_milli(14, 30, 15, 500).unwrap();
    let instant = local.assume_offset(time::UtcOffset::from_hms(1, 0, 0).unwrap());
    check_dates!(date, local.time(), precise, local, instant);
    check_type(&["2031-03-09T14:30+01:00"], instant.to_utc(), BAD_INSTANTS);
}

#[test]
fn decimals_are_exact_and_keep_their_scale() {
    use rust_decimal::Decimal;

    reads(&[("19.90", Decimal::new(199, 1)), ("-1e-2", Decimal::new(-1, 2))]);
    reads(&[("79228162514264337593543950335", Decimal::MAX)]);
    mismatches::<Decimal>(&["1_000", "1,5", "1e29", "0.00000000000000000000000000001", "NaN"]);
    let converters = Converters::new();
    assert_eq!(converters.convert::<Decimal>("19.90").unwrap().to_string(), "19.90");
    assert_eq!(converters.convert::<Decimal>(0.1).unwrap(), Decimal::new(1, 1));
}

#[test]
fn uuids_and_urls() {
    reads(&[("00000000-0000-0000-0000-0000000000FF", uuid::Uuid::from_u128(255))]);
    mismatches::<uuid::Uuid>(&["255"]);
    reads(&[(" https://example.com/a?b ", url::Url::parse("https://example.com/a?b").unwrap())]);
    mismatches::<url::Url>(&["example.com"]);
}
