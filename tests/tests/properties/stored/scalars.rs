//! For each type that has one input: stored values, and texts to type with what they mean.

use std::borrow::Cow;
use std::fmt::{self, Debug};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};
use std::num::{NonZeroI64, NonZeroU8};
use std::path::PathBuf;
use std::rc::Rc;
use std::str::FromStr;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use binder_core::{Bindable, BoxError, Scalar, ScalarKind, Shape};
use jiff::civil;
use rust_decimal::Decimal;
use secrecy::{ExposeSecret, SecretString};

use super::sample::{Edit, Place, Sample, one_of};
use crate::dice::Dice;

pub(super) const TEXTS: &[&str] = &[
    "a",
    "a",
    "b",
    "",
    " ",
    " x ",
    "\t",
    "\n",
    "two\nlines",
    "two\r\nlines",
    "twolines",
    "\rcr",
    "end\n",
    "nul\0",
    "Smith, J",
    ",",
    "a&b=c+d%41",
    "\"><Zoë 中",
    "\u{feff}\u{a0}",
];

/// Reads with the type's own parser.
pub(super) fn read<T: FromStr<Err: Debug>>(text: &str) -> T {
    text.parse().unwrap()
}

macro_rules! texts {
    ($($type:ty),*) => {$(
        impl Sample for $type {
            fn stored(dice: &mut Dice<'_>) -> Self {
                dice.pick(TEXTS).into()
            }

            fn edit(&mut self, at: &Place, dice: &mut Dice<'_>) -> Option<Edit> {
                let text = dice.pick(&["new", " new, too ", "A", ""]);
                (!text.is_empty() || (self.has_text() && !at.is_secret)).then(|| {
                    *self = text.into();
                    at.sends([text])
                })
            }

            fn has_text(&self) -> bool {
                !["", "\n"].map(Self::from).contains(self)
            }

            fn blank() -> Option<Self> {
                Some("".into())
            }
        }
    )*};
}

texts!(String, Box<str>, Rc<str>, Arc<str>, Cow<'static, str>, PathBuf);

impl Sample for SecretString {
    fn stored(dice: &mut Dice<'_>) -> Self {
        dice.pick(TEXTS).into()
    }

    fn edit(&mut self, at: &Place, _: &mut Dice<'_>) -> Option<Edit> {
        *self = " new ".into();
        Some(at.sends([" new "]))
    }

    fn facts(&self) -> Vec<String> {
        vec![self.expose_secret().to_owned()]
    }

    fn blank() -> Option<Self> {
        Some(Self::default())
    }
}

/// `types: [stored values], typed text => its value;`
macro_rules! scalars {
    ($($($type:ty),+: $stored:expr, $text:literal => $value:expr;)*) => {$($(
        impl Sample for $type {
            fn stored(dice: &mut Dice<'_>) -> Self {
                one_of(dice, $stored)
            }

            fn edit(&mut self, at: &Place, _: &mut Dice<'_>) -> Option<Edit> {
                *self = $value;
                Some(at.sends([$text]).refusing("1e999"))
            }

            fn has_text(&self) -> bool {
                true
            }

            fn blank() -> Option<Self> {
                Some($value)
            }
        }
    )+)*};
}

const DATES: [&str; 4] = ["2031-03-09", "0001-01-01", "0000-02-29", "9999-12-31"];
const TIMES: [&str; 6] =
    ["00:00:00", "14:30:00", "14:30:10", "14:30:00.5", "14:30:15.120", "23:59:59.999999999"];
const INSTANTS: [&str; 4] = [
    "1970-01-01T00:00:00Z",
    "2031-03-09T14:30:15.000000001Z",
    "2031-03-09T23:30:00-03:30",
    "0001-01-02T00:00:00.25+14:00",
];

fn local_times() -> [String; 6] {
    std::array::from_fn(|index| format!("{}T{}", DATES[index % DATES.len()], TIMES[index]))
}

fn time_date(year: i32, month: u8, day: u8) -> time::Date {
    time::Date::from_calendar_date(year, month.try_into().unwrap(), day).unwrap()
}

fn time_times() -> [time::Time; 4] {
    [(0, 0), (10, 0), (0, 500_000_000), (59, 1)]
        .map(|(second, nano)| time::Time::from_hms_nano(14, 30, second, nano).unwrap())
}

fn time_local_times() -> [time::PrimitiveDateTime; 4] {
    time_times().map(|time| time_date(2031, 3, 9).with_time(time))
}

scalars! {
    u8, u16, u32, u64, u128, usize: [0, 1, 2, Self::MAX], "007" => 7;
    i8, i16, i32, i64, i128, isize: [0, -1, Self::MIN, Self::MAX], "-7" => -7;
    NonZeroU8, NonZeroI64: [Self::MIN, Self::MAX], "7" => read("7");
    f32, f64: [0.1, -0.0, Self::MAX, Self::MIN_POSITIVE, Self::NAN, Self::NEG_INFINITY], "2.5" => 2.5;
    Decimal: [read("1.5"), read("1.500"), -Self::ZERO, Self::MAX, Self::new(1, 28)],
        "19.90" => Self::new(1990, 2);
    IpAddr: ["127.0.0.1", "::ffff:1.2.3.4"].map(read), "::2" => read("::2");
    Ipv4Addr: [Self::UNSPECIFIED, Self::BROADCAST], "10.0.0.1" => Self::new(10, 0, 0, 1);
    Ipv6Addr: [Self::UNSPECIFIED, Self::LOCALHOST], "::2" => read("::2");
    SocketAddr, SocketAddrV4: ["0.0.0.0:0", "1.2.3.4:80"].map(read), "1.1.1.1:1" => read("1.1.1.1:1");
    // Its flow label is not printed.
    SocketAddrV6: [Self::new(Ipv6Addr::LOCALHOST, 80, 5, 3)], "[::2]:1" => read("[::2]:1");
    Duration: [Self::ZERO, Self::new(90, 1), Self::MAX], "1h 30m" => Self::from_secs(5400);
    SystemTime: [Self::UNIX_EPOCH + Duration::new(90, 100), Self::UNIX_EPOCH - Duration::new(90, 100)],
        "1970-01-01T01:00:00+01:00" => Self::UNIX_EPOCH;
    uuid::Uuid: [Self::nil(), Self::max()], "00000000-0000-0000-0000-000000000007" => Self::from_u128(7);
    url::Url: ["https://a.example/?q=a b#", "data:,a b", "https://ü.example"].map(read),
        "https://new.example/" => read("https://new.example/");

    civil::Date: [read(DATES[0]), read(DATES[2]), Self::MIN, Self::MAX], "2040-01-02" => civil::date(2040, 1, 2);
    civil::Time, chrono::NaiveTime: TIMES.map(read), "09:15" => read("09:15:00");
    civil::DateTime, chrono::NaiveDateTime: local_times().map(|text| read(&text)),
        "2040-01-02T09:15" => read("2040-01-02T09:15:00");
    jiff::Timestamp, chrono::DateTime<chrono::Utc>, chrono::DateTime<chrono::FixedOffset>:
        INSTANTS.map(read), "2040-01-02T09:15:00+01:00" => read("2040-01-02T09:15:00+01:00");
    jiff::ZonedDateTime: ["2031-03-09T14:30:00.5+00:00[+00:00]", "2031-03-09T14:30-03:30[-03:30]"].map(read),
        "2040-01-02T09:15:00+01:00[+01:00]" => read("2040-01-02T09:15:00+01:00[+01:00]");
    jiff::Span: [Self::new(), read("-P1M2D"), Self::new().milliseconds(1500)], "PT3H" => Self::new().hours(3);
    jiff::SignedDuration: [Self::ZERO, Self::MIN, Self::new(-1, -5)], "PT3H" => Self::from_hours(3);
    chrono::NaiveDate: [read(DATES[0]), read(DATES[2]), Self::MIN, Self::MAX], "2040-01-02" => read("2040-01-02");
    time::Date: [time_date(2031, 3, 9), Self::MIN, Self::MAX], "2040-01-02" => time_date(2040, 1, 2);
    time::Time: time_times(), "00:00" => Self::MIDNIGHT;
    time::PrimitiveDateTime: time_local_times(), "2040-01-02T00:00" => time_date(2040, 1, 2).midnight();
    time::UtcDateTime: time_local_times().map(|it| it.as_utc()), "1970-01-01T00:00:00Z" => Self::UNIX_EPOCH;
    // An offset with seconds has no spelling in RFC 3339.
    time::OffsetDateTime:
        time_local_times().map(|it| it.assume_offset(time::UtcOffset::from_hms(1, 2, it.second() as i8).unwrap())),
        "1970-01-01T00:00:00Z" => Self::UNIX_EPOCH;
    Code: ["ab", "AB", " a\nb"].map(|text| Self(text.into())), "xy" => Self("XY".into());
}

impl Sample for char {
    fn stored(dice: &mut Dice<'_>) -> Self {
        dice.pick(&['a', ' ', '\n', '\r', '\0', ',', '中'])
    }

    fn edit(&mut self, at: &Place, _: &mut Dice<'_>) -> Option<Edit> {
        *self = 'z';
        Some(at.sends(["z"]).refusing("zz"))
    }

    fn blank() -> Option<Self> {
        Some(' ')
    }
}

impl Sample for bool {
    fn stored(dice: &mut Dice<'_>) -> Self {
        dice.one_in(2)
    }

    fn edit(&mut self, at: &Place, _: &mut Dice<'_>) -> Option<Edit> {
        *self = !*self;
        // A secret is drawn unticked, so it can only be ticked.
        (*self || !at.is_secret).then(|| at.sends(self.then_some("true")))
    }

    /// It is drawn as a choice of three.
    fn edit_option(option: &mut Option<Self>, at: &Place, dice: &mut Dice<'_>) -> Option<Edit> {
        let (text, new) = dice.pick(&[("", None), ("true", Some(true)), ("false", Some(false))]);
        let is_change = std::mem::replace(option, new) != new;
        (is_change && (new.is_some() || !at.is_secret)).then(|| at.sends([text]))
    }
}

#[derive(Bindable, Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[bind(rename_all = "kebab-case")]
pub(super) enum Colour {
    #[default]
    #[bind(default, label = "Crimson")]
    Red,
    #[bind(alias = "lime")]
    PaleGreen,
    #[bind(rename = "blue, dark")]
    Blue,
    #[bind(read_only)]
    Retired,
    #[bind(skip)]
    Internal,
}

impl Colour {
    /// Those that input can choose, as they are declared.
    pub(super) const CHOICES: [(&str, Self); 3] =
        [("red", Self::Red), ("pale-green", Self::PaleGreen), ("blue, dark", Self::Blue)];
}

impl Sample for Colour {
    fn stored(dice: &mut Dice<'_>) -> Self {
        dice.pick(&[Self::Red, Self::PaleGreen, Self::Blue, Self::Retired, Self::Internal])
    }

    fn edit(&mut self, at: &Place, dice: &mut Dice<'_>) -> Option<Edit> {
        let (text, new) = dice.pick(&Self::CHOICES);
        (std::mem::replace(self, new) != new).then(|| at.sends([text]).refusing("mauve"))
    }

    fn has_text(&self) -> bool {
        true
    }

    fn blank() -> Option<Self> {
        Some(Self::Internal)
    }
}

/// It reads letters only, and as capitals, so most stored codes do not read back.
#[derive(Bindable, Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[bind(from_str)]
pub(super) struct Code(String);

impl FromStr for Code {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let is_code = text.chars().all(char::is_alphabetic);
        is_code.then(|| Self(text.to_uppercase())).ok_or("not a code")
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct File(u8);

impl Scalar for File {
    const KIND: ScalarKind = ScalarKind::File;

    fn parse(_: &str) -> Result<Self, BoxError> {
        Err("text is no file".into())
    }

    fn print(&self) -> String {
        format!("{}.txt", self.0)
    }
}

impl Bindable for File {
    const SHAPE: &'static Shape = &Shape::scalar::<Self>("File");
}

impl Sample for File {
    fn stored(dice: &mut Dice<'_>) -> Self {
        Self(u8::stored(dice))
    }

    fn edit(&mut self, _: &Place, _: &mut Dice<'_>) -> Option<Edit> {
        None
    }
}
