//! Every type that Binder has a shape for.

use std::borrow::Cow;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};
use std::num::{NonZeroI64, NonZeroU8};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use binder_core::Bindable;
use bytes::{Bytes, BytesMut};
use chrono::{DateTime, FixedOffset, NaiveDate, NaiveDateTime, NaiveTime, Utc};
use indexmap::{IndexMap, IndexSet};
use rust_decimal::Decimal;
use secrecy::{ExposeSecret, SecretBox, SecretString};
use serde::{Deserialize, Serialize, Serializer};
use serde_json::{Map, Value};
use url::Url;
use uuid::Uuid;

use crate::sample::any;

macro_rules! parsed_samples {
    ($($type:ty: $texts:expr,)*) => {
        samples!($(type $type = |dice| dice.pick(&$texts).parse().unwrap();)*);
    };
}

const INSTANTS: [&str; 2] = ["2031-03-09T14:30:00+01:00", "1969-07-20T20:17:40.000000001Z"];
const DATES: [&str; 3] = ["2032-02-29", "0001-01-01", "9999-12-31"];
const TIMES: [&str; 2] = ["00:00:00", "23:59:59.5"];
const DATE_TIMES: [&str; 2] = ["2031-03-09T14:30:00", "1900-01-01T00:00:00.123456789"];

parsed_samples! {
    NonZeroU8: ["1", "255"],
    NonZeroI64: ["-1", "9223372036854775807"],
    IpAddr: ["127.0.0.1", "::1"],
    Ipv4Addr: ["127.0.0.1", "10.0.0.25"],
    Ipv6Addr: ["::1", "2001:db8::a"],
    SocketAddr: ["127.0.0.1:80", "[::1]:8080"],
    SocketAddrV4: ["127.0.0.1:80"],
    SocketAddrV6: ["[::1]:80"],
    Url: ["https://example.com/a?b=c#d", "mailto:a@example.com"],
    Uuid: ["67e55044-10b1-426f-9247-bb680e5fe0c8"],
    Decimal: ["0", "19.90", "-0.001", "79228162514264337593543950335"],
    NaiveDate: DATES,
    NaiveTime: TIMES,
    NaiveDateTime: DATE_TIMES,
    DateTime<Utc>: INSTANTS,
    DateTime<FixedOffset>: INSTANTS,
    jiff::civil::Date: DATES,
    jiff::civil::Time: TIMES,
    jiff::civil::DateTime: DATE_TIMES,
    jiff::Timestamp: INSTANTS,
    jiff::ZonedDateTime: ["2031-03-09T14:30:00+01:00[+01:00]", "2031-03-09T14:30:00-08:00[-08:00]"],
    jiff::SignedDuration: ["PT0S", "-PT1H30M", "PT0.5S"],
}

/// The types that lack `PartialEq` or `Serialize`.
#[derive(Bindable, Clone, Debug, Deserialize)]
struct Awkward {
    text: SecretString,
    number: SecretBox<u8>,
    span: jiff::Span,
}

impl Awkward {
    fn exposed(&self) -> Value {
        let (text, number) = (self.text.expose_secret(), self.number.expose_secret());
        serde_json::json!({"text": text, "number": number, "span": self.span})
    }
}

impl PartialEq for Awkward {
    fn eq(&self, other: &Self) -> bool {
        self.exposed() == other.exposed()
    }
}

impl Serialize for Awkward {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        self.exposed().serialize(out)
    }
}

/// Its two kinds of nothing are equal, since serde has one where Binder has both.
#[derive(Bindable, Clone, Debug, Deserialize, Serialize)]
struct Patch {
    v: Option<Option<u8>>,
}

impl PartialEq for Patch {
    fn eq(&self, other: &Self) -> bool {
        self.v.flatten() == other.v.flatten()
    }
}

samples! {
    type Box<str> = |dice| any::<String>(dice).into();
    type Rc<str> = |dice| any::<String>(dice).into();
    type Arc<str> = |dice| any::<String>(dice).into();
    type Cow<'static, str> = |dice| any::<String>(dice).into();
    type PathBuf = |dice| any::<String>(dice).into();
    type Bytes = |dice| any::<Vec<u8>>(dice).into();
    type BytesMut = |dice| any::<Bytes>(dice).into();
    type Duration = |dice| Self::new(any::<u32>(dice).into(), any::<u16>(dice).into());
    type SystemTime = |dice| Self::UNIX_EPOCH + any::<Duration>(dice);
    type time::UtcDateTime = |dice| any::<SystemTime>(dice).into();
    type time::OffsetDateTime = |dice| any::<SystemTime>(dice).into();
    type time::Date = |dice| any::<time::UtcDateTime>(dice).date();
    type time::Time = |dice| any::<time::UtcDateTime>(dice).time();
    type time::PrimitiveDateTime = |dice| Self::new(any(dice), any(dice));
    type Map<String, Value> = |dice| dice.up_to(2, any);
    type Value = |dice| match dice.below(8) {
        0 => Self::Null,
        1 => any::<bool>(dice).into(),
        2 => any::<i64>(dice).into(),
        3 => any::<u64>(dice).into(),
        4 => any::<f64>(dice).into(),
        5 => any::<String>(dice).into(),
        6 => Self::Array(any(dice)),
        _ => Self::Object(any(dice)),
    };
    type Patch = |dice| Self { v: any(dice) };
    type Awkward = |dice| Self {
        text: any::<String>(dice).into(),
        number: SecretBox::new(any(dice)),
        span: dice.pick(&["P1Y2M", "-PT90M"]).parse().unwrap(),
    };
}

types! {
    struct Unsigned(u8, u16, u32, u64, u128, usize);
    struct Signed(i8, i16, i32, i64, i128, isize);
    struct Texts(String, Box<str>, Rc<str>, Arc<str>, Cow<'static, str>, PathBuf);
    struct Addresses(IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6);
    struct Chrono(NaiveDate, NaiveTime, NaiveDateTime, DateTime<Utc>, DateTime<FixedOffset>);
    struct JiffCivil(jiff::civil::Date, jiff::civil::Time, jiff::civil::DateTime);
    struct Jiff(jiff::Timestamp, jiff::ZonedDateTime, jiff::SignedDuration);
    struct TimeCivil(time::Date, time::Time, time::PrimitiveDateTime);
    struct TimeInstants(time::OffsetDateTime, time::UtcDateTime);
    struct Pointers { boxed: Box<Option<u8>>, rc: Rc<Option<bool>>, arc: Arc<Vec<u8>> }
    struct Lists { deque: VecDeque<i8>, boxed: Box<[u8]>, rc: Rc<[bool]>, arc: Arc<[String]> }
    struct Sets { sorted: BTreeSet<String>, ordered: IndexSet<u8>, nullable: BTreeSet<Option<u8>> }
    struct JsonFields { any: Value, option: Option<Value>, map: BTreeMap<String, Vec<Value>> }
    struct Keys {
        flag: BTreeMap<bool, u8>,
        letter: BTreeMap<char, u8>,
        number: BTreeMap<i128, u8>,
        id: BTreeMap<Uuid, u8>,
        address: BTreeMap<IpAddr, u8>,
    }
}

agree! {
    in Field;
    unit: (),
    boolean: bool,
    character: char,
    byte: u8,
    unsigned: Unsigned,
    signed: Signed,
    non_zero: (NonZeroU8, NonZeroI64),
    floats: (f32, f64),
    string: String,
    texts: Texts,
    addresses: Addresses,
    url: Url,
    uuid: Uuid,
    decimal: Decimal => Digits,
    duration: Duration,
    system_time: SystemTime,
    chrono_types: Chrono,
    jiff_civil_types: JiffCivil,
    jiff_types: Jiff,
    time_civil_types: TimeCivil,
    time_instants: TimeInstants,
    secrets_and_span: Awkward,
    byte_buffers: (Bytes, BytesMut),
    optional_text: Option<String>,
    nested_option: Patch => Nulls,
    pointers: Pointers,
    lists: Lists,
    nested_lists: Vec<Vec<Option<String>>>,
    sets: Sets,
    hash_set: HashSet<u8>,
    arrays: ([Option<u8>; 2], [u8; 0]),
    tuples: ((Option<u8>,), ((), Vec<u8>)),
    sorted_map: BTreeMap<String, Vec<u8>> => PathKeys,
    hash_map: HashMap<String, String>,
    ordered_map: IndexMap<u8, BTreeMap<String, bool>>,
    map_of_options: BTreeMap<String, Option<u8>> => Nulls,
    keys: Keys,
    json_values: (Value, Vec<Value>),
    json_fields: JsonFields,
    optional_unit: (Option<()>, Option<Vec<()>>),
    json_map: Map<String, Value>,
}
