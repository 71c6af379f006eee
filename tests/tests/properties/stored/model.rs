//! Every field type, container and attribute, in parts that are small enough to draw often.

use std::borrow::Cow;
use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet, VecDeque};
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};
use std::num::{NonZeroI64, NonZeroU8};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use bytes::Bytes;
use indexmap::{IndexMap, IndexSet};
use jiff::{Timestamp, civil};
use rust_decimal::Decimal;
use secrecy::SecretString;

use super::containers::{Key, in_a_row, selecting};
use super::sample::{Edit, Place, Sample, facts_of, never, one_of, samples, secretly, typing};
use super::scalars::{Code, Colour, File, read};
use super::variants::{Address, Newtype, Payment, Token, TupleStruct};
use crate::dice::Dice;

samples! {
    struct Numbers {
        a: u8, b: u16, c: u32, d: u64, e: u128, f: usize,
        g: i8, h: i16, i: i32, j: i64, k: i128, l: isize,
        small: NonZeroU8, large: NonZeroI64, single: f32, double: f64, decimal: Decimal,
    }

    struct Texts {
        string: String, boxed: Box<str>, counted: Rc<str>, shared: Arc<str>,
        cow: Cow<'static, str>, path: PathBuf, letter: char, on: bool, colour: Colour, code: Code,
        ip: IpAddr, ip4: Ipv4Addr, ip6: Ipv6Addr,
        socket: SocketAddr, socket4: SocketAddrV4, socket6: SocketAddrV6,
        uuid: uuid::Uuid, url: url::Url, file: File => never,
        #[check(email)] mail: String = |dice| one_of(dice, ["a@b.example", "Zoe+x@B.example"]).into()
            => typing("new@b.example", "new@b.example".into()),
    }

    struct Times {
        duration: Duration, span: jiff::Span, signed: jiff::SignedDuration,
        jiff_date: civil::Date, jiff_time: civil::Time, jiff_local: civil::DateTime,
        jiff_instant: Timestamp, jiff_zoned: jiff::ZonedDateTime,
        chrono_date: chrono::NaiveDate, chrono_time: chrono::NaiveTime,
        chrono_local: chrono::NaiveDateTime, chrono_utc: chrono::DateTime<chrono::Utc>,
        chrono_offset: chrono::DateTime<chrono::FixedOffset>,
        time_date: time::Date, time_time: time::Time, time_local: time::PrimitiveDateTime,
        time_utc: time::UtcDateTime, time_offset: time::OffsetDateTime,
    }

    #[derive(Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
    struct Row {
        #[bind(read_only)] id: u8 => never,
        name: String,
        done: bool,
        #[bind(secret)] pw: String => secretly,
        #[bind(skip)] cache: u8 => never,
    }
    blank: Self::default();

    /// None of its inputs sends anything.
    #[derive(PartialEq, Eq, Hash, PartialOrd, Ord)]
    struct Silent {
        #[bind(read_only)] id: u8 => never,
        #[bind(read_only)] tags: Vec<String> => never,
        file: Option<File> => never,
    }

    struct Options {
        text: Option<String>,
        letter: Option<char>,
        number: Option<f64>,
        local: Option<civil::DateTime>,
        answer: Option<bool>,
        colour: Option<Colour>,
        file: Option<File> => never,
        twice: Option<Option<u8>> => typing("7", Some(Some(7))),
        boxed: Box<Option<String>>,
        address: Option<Address>,
        row: Option<Row>,
        boxed_row: Option<Box<Row>>,
        silent: Option<Silent> => never,
        list: Option<Vec<String>>,
        set: Option<BTreeSet<u8>>,
        map: Option<BTreeMap<String, String>>,
        pair: Option<(String, Option<bool>)>,
        array: Option<[String; 2]>,
        colours: Option<Vec<Colour>> => never,
        files: Option<Vec<File>> => never,
    }

    struct Lists {
        texts: Vec<String>,
        queue: VecDeque<Option<String>>,
        boxes: Vec<bool>,
        answers: Vec<Option<bool>>,
        times: Vec<civil::DateTime>,
        addresses: Vec<Address>,
        rows: Vec<Row>,
        optional_rows: Vec<Option<Row>>,
        silent: Vec<Silent> => never,
        files: Vec<File> => never,
        colours: Vec<Colour> => selecting,
        optional_colours: VecDeque<Option<Colour>> => selecting,
        colour_pair: [Colour; 2] => never,
        array: [f32; 2],
        box_pair: [bool; 2],
        row_pair: [Row; 2],
        tuple: (char, Colour),
        tuple_struct: TupleStruct,
        newtype: Newtype<Vec<Newtype<u8>>>,
    }

    struct Gaps {
        #[bind(gaps = "keep")] kept: Vec<Row>,
        #[bind(gaps = "close")] texts: Vec<String>,
        #[bind(gaps = "close")] boxes: VecDeque<bool>,
        #[bind(gaps = "close")] rows: Vec<Row>,
        #[bind(gaps = "close")] optional_rows: Vec<Option<Row>>,
        #[bind(gaps = "close")] silent: Vec<Silent> => never,
        #[bind(gaps = "close")] optional_silent: Vec<Option<Silent>> => never,
        #[bind(gaps = "close")] grid: Vec<Vec<u8>>,
        #[bind(gaps = "close")] files: Vec<Vec<File>> => never,
        #[bind(gaps = "close")] colours: Vec<Vec<Colour>> => never,
        #[bind(gaps = "close")] maps: Vec<BTreeMap<String, bool>>,
        #[bind(gaps = "close")] pairs: Vec<[bool; 2]>,
    }

    struct Sets {
        hashed: HashSet<String>,
        sorted: BTreeSet<String>,
        ordered: IndexSet<String>,
        numbers: IndexSet<Decimal>,
        letters: BTreeSet<char>,
        times: BTreeSet<civil::DateTime>,
        boxes: BTreeSet<bool>,
        options: BTreeSet<Option<String>>,
        addresses: BTreeSet<Address>,
        colours: BTreeSet<Colour> => selecting,
        ordered_colours: IndexSet<Colour> => selecting,
        hashed_colours: HashSet<Colour> => selecting,
        hashed_rows: HashSet<Row> = distinct_rows,
        sorted_rows: BTreeSet<Row>,
        ordered_rows: IndexSet<Row>,
        silent: BTreeSet<Silent> => never,
        pairs: BTreeSet<(String, bool)>,
        lists: BTreeSet<Vec<u8>>,
        sets: BTreeSet<BTreeSet<String>>,
    }

    struct Maps {
        hashed: HashMap<String, String>,
        sorted: BTreeMap<String, bool>,
        ordered: IndexMap<String, Option<u8>>,
        rows: HashMap<i8, Row>,
        optional_rows: BTreeMap<char, Option<Row>>,
        decimals: BTreeMap<Decimal, Address>,
        paths: IndexMap<PathBuf, Colour>,
        colours: BTreeMap<Colour, u8>,
        codes: HashMap<Code, Line>,
        files: BTreeMap<String, File> => never,
        silent: BTreeMap<String, Silent> => never,
        lists: BTreeMap<String, Vec<String>>,
        sets: IndexMap<String, HashSet<String>>,
        maps: HashMap<String, IndexMap<String, u8>>,
    }

    #[derive(PartialEq, Eq, Hash, PartialOrd, Ord)]
    struct Line {
        #[bind(key)] id: Option<u8> => never,
        #[bind(read_only)] price: u8 => never,
        qty: u8,
        #[bind(secret)] pw: String => secretly,
    }

    struct Section {
        #[bind(key)] name: String => never,
        #[bind(gaps = "close")] lines: Vec<Line>,
    }

    struct Keyed {
        lines: Vec<Line>,
        #[bind(gaps = "close")] closed: VecDeque<Option<Line>>,
        #[bind(gaps = "close")] sections: Vec<Section>,
        set: BTreeSet<Line>,
        pair: [Line; 2],
        by_name: BTreeMap<String, Line>,
        alone: Section,
        optional: Option<Line>,
    }

    struct Enums {
        one: Payment,
        optional: Option<Payment>,
        #[bind(gaps = "close")] list: Vec<Payment>,
        map: BTreeMap<String, Option<Payment>>,
        #[bind(read_only)] fixed: Option<Payment> => never,
    }

    struct Open {
        title: String,
        #[bind(flatten)] rest: BTreeMap<String, String> as "" = rival_keys => beside_title,
    }

    struct OpenBoxes {
        #[bind(flatten)] rest: IndexMap<String, bool> as "" = rival_keys,
    }

    struct OnlyAMap {
        #[bind(flatten)] rest: BTreeMap<String, (bool, u8)> as "" = rival_keys,
    }

    struct Flattened {
        #[bind(flatten)] row: Row as "",
        #[bind(flatten)] payment: Payment as "",
        open: Open,
        #[bind(gaps = "close")] boxes: Vec<OpenBoxes>,
    }

    struct FlattenedAtTheTop {
        title: bool,
        #[bind(flatten)] row: Option<Row> as "",
        #[bind(flatten)] rest: HashMap<String, u8> as "" = rival_keys => beside_title,
    }

    #[derive(Default)]
    #[bind(default)]
    struct Defaults {
        #[bind(default = 5)] count: u8,
        #[bind(default = true)] on: bool,
        #[bind(default = vec![1])] list: Vec<u8>,
        colour: Colour,
    }

    #[bind(rename_all = "camelCase")]
    struct Attributes {
        two_words: String as "twoWords",
        #[bind(rename = "e-mail", alias = "mail", label = "Address")] mail: String as "e-mail",
        #[bind(rename = "_private")] private: bool as "_private",
        #[bind(skip)] skipped: Vec<Row> => never,
        #[bind(read_only)] fixed: BTreeMap<String, Row> => never,
        #[bind(default = "none")] text: String,
        defaults: Defaults,
        optional: Option<Defaults>,
        #[bind(required)] needed: String = |dice| one_of(dice, [" a ", "two\nlines"]).into()
            => typing("new", "new".into()),
        #[bind(required)] upload: File => never,
        #[bind(required)] uploads: Vec<File> = |dice| vec![File::stored(dice)] => never,
        #[bind(flag)] flag: bool,
        #[bind(from = "body")] body: u8,
        #[bind(from = "query")] query: Vec<String>,
    }
    required: ["needed", "upload*"];

    struct Lossy {
        #[bind(trim)] trimmed: String => typing(" new ", "new".into()),
        #[bind(trim)] all_trimmed: BTreeSet<String> => in_a_row(" new ", "new".into()),
        #[bind(clean = str::to_lowercase)] cleaned: String => typing("NEW", "new".into()),
        #[bind(clean = no_spaces)] optional: Option<String> => typing("n e w", Some("new".into())),
        #[bind(clean = no_spaces)] list: Vec<u8>,
        #[bind(clean = no_spaces)] all_cleaned: IndexSet<String> => in_a_row("n e w", "new".into()),
        #[bind(clean = no_spaces)] values: BTreeMap<String, String> => never,
        #[bind(clean = no_spaces, split = ',')] parts: Vec<String> => typing("p q,r", vec!["pq".into(), "r".into()]),
        #[bind(with = rounded)] price: f64 => typing("2.50", 2.5),
        #[bind(with = rounded)] prices: Vec<Option<f64>>,
        #[bind(format = "%F")] day: Timestamp => typing("2040-01-02", read("2040-01-02T00:00Z")),
        #[bind(format = "%F")] days: BTreeSet<Timestamp> => in_a_row("2040-01-02", read("2040-01-02T00:00Z")),
        #[bind(format = "%Y-%m")] month: civil::Date => typing("2040-01", civil::date(2040, 1, 1)),
        #[bind(format = "%G-W%V")] week: civil::Date => typing("2040-W01", civil::date(2040, 1, 2)),
        #[bind(format = "%d.%m.%y", format = "%F")] short: Option<chrono::NaiveDate>,
        #[bind(format = "%H:%M")] minutes: Vec<civil::Time>,
        #[bind(split = ',')] names: Vec<String> => typing("p, q", vec!["p".into(), "q".into()]),
        #[bind(split = ';')] set: HashSet<String> => typing("p,q;r", ["p,q".into(), "r".into()].into()),
        #[bind(split = ' ')] numbers: Option<Vec<Option<u8>>> => typing("7 8", Some(vec![Some(7), Some(8)])),
        #[bind(split = ',')] array: [String; 2] => typing("p,q", ["p".into(), "q".into()]),
        #[bind(split = ',')] pair: (String, u8),
        #[bind(split = ';')] colours: Vec<Colour> => selecting,
    }

    struct Secrets {
        #[bind(secret)] text: String => secretly,
        #[bind(secret, required)] needed: u8 => secretly,
        #[bind(secret, default = 5)] number: u8 => secretly,
        #[bind(secret)] optional: Option<String> => secretly,
        #[bind(secret)] on: bool => secretly,
        #[bind(secret)] answer: Option<bool> => secretly,
        #[bind(secret)] colour: Colour => secretly,
        #[bind(secret)] row: Row => secretly,
        #[bind(secret)] optional_row: Option<Row> => secretly,
        #[bind(secret)] pair: (u8, [String; 2]) => secretly,
        #[bind(secret)] payment: Option<Payment> => secretly,
        #[bind(secret, gaps = "close")] list: Vec<Row> => never,
        #[bind(secret)] colours: Vec<Colour> => never,
        #[bind(secret, split = ',')] split: Vec<String> => never,
        #[bind(secret)] set: HashSet<String> => never,
        #[bind(secret)] map: BTreeMap<String, u8> => never,
    }
    required: ["needed"];

    /// A collection of secrets is a secret, and has no rows on the page.
    struct Tokens {
        one: Token,
        optional: Option<Token>,
        rows: Vec<(u8, Token)>,
        list: Vec<Token> => never,
        #[bind(gaps = "close")] closed: Vec<Token> => never,
        #[bind(split = ',')] split: Vec<Token> => never,
        set: BTreeSet<Token> => never,
        values: BTreeMap<String, Token> => never,
        keys: BTreeMap<Token, u8> => never,
        #[bind(gaps = "close")] maps: Vec<HashMap<Token, Row>> => never,
    }

    struct Pointers {
        text: Arc<String>,
        optional: Rc<Option<u8>>,
        row: Arc<Row>,
        rows: Rc<Vec<Arc<Row>>>,
        map: Arc<BTreeMap<String, String>>,
        boxed: Box<[Row]>,
        #[bind(gaps = "close")] closed: Box<[Address]>,
        slice: Arc<[String]>,
        bytes: Bytes,
        instant: SystemTime,
        secret: SecretString => secretly,
        optional_secret: Option<SecretString> => secretly,
        secret_rows: Vec<(u8, SecretString)> => never,
        secret_values: BTreeMap<String, SecretString> => never,
    }

    struct Setters {
        #[bind(set = Self::set_text)] text: String => by_setter,
        #[bind(set = Self::set_on)] on: bool => by_setter,
        #[bind(set = Self::set_answer)] answer: Option<bool> => by_setter,
        #[bind(set = Self::set_pw, secret)] pw: String => secretly_by_setter,
        #[bind(set = Self::set_row)] row: Option<Row> => by_setter,
        #[bind(set = Self::set_rows, gaps = "close")] rows: Vec<Row> => by_setter,
        #[bind(set = Self::set_lines)] lines: Vec<Line> => by_setter,
        #[bind(set = Self::set_set)] set: BTreeSet<String> => by_setter,
        #[bind(set = Self::set_map)] map: BTreeMap<String, Vec<bool>> => by_setter,
        #[bind(set = Self::set_payment)] payment: Option<Payment> => by_setter,
        #[bind(set = Self::set_silent)] silent: Vec<Silent> => never,
        #[bind(set = Self::set_colours)] colours: Vec<Colour> => never,
    }

    /// The parts inside each other's containers.
    struct Everything {
        numbers: Box<Numbers>,
        texts: Option<Texts>,
        times: (Times, Lossy),
        options: Newtype<Options>,
        lists: Option<Lists>,
        gaps: Option<Gaps>,
        sets: Option<Sets>,
        maps: Maps,
        keyed: Keyed,
        enums: Option<Enums>,
        flattened: BTreeMap<String, Flattened>,
        attributes: Attributes,
        secrets: Vec<Secrets>,
        setters: Option<Setters>,
    }
    required: ["*.needed", "*.upload*"];
}

/// Rows of a hash set that differ only in secret or skipped fields look alike, and no two copies of
/// the set need have them in one order. So an edit to one of them cannot be told from one to another.
fn distinct_rows(dice: &mut Dice<'_>) -> HashSet<Row> {
    dice.up_to(3, |dice| Row { pw: "pw".into(), cache: 1, ..Row::stored(dice) })
}

/// Among its keys are a field's name, and those of its marker and its default.
fn rival_keys<T: Sample, M: FromIterator<(String, T)>>(dice: &mut Dice<'_>) -> M {
    dice.up_to(4, |dice| {
        let rival = dice.maybe(|dice| dice.pick(&["title", "_title", "!title"]).to_owned());
        (rival.unwrap_or_else(|| Key::any(dice)), T::stored(dice))
    })
}

/// An entry that has the name of a field is not on the page.
fn beside_title<M: Sample>(map: &mut M, at: &Place, dice: &mut Dice<'_>) -> Option<Edit> {
    map.edit(at, dice).filter(|edit| edit.at.path != at.entry("title").path)
}

fn no_spaces(text: &str) -> String {
    text.replace(' ', "")
}

mod rounded {
    pub(super) fn parse(text: &str) -> Result<f64, &'static str> {
        text.parse().ok().filter(|number: &f64| number.is_finite()).ok_or("not a price")
    }

    pub(super) fn print(number: &f64) -> String {
        format!("{number:.0}")
    }
}

thread_local! {
    pub(super) static SETTER_CALLS: Cell<usize> = const { Cell::new(0) };
}

macro_rules! setters {
    ($($setter:ident: $field:ident $type:ty,)*) => {
        impl Setters {$(
            fn $setter(&mut self, value: $type) -> Result<(), String> {
                SETTER_CALLS.set(SETTER_CALLS.get() + 1);
                self.$field = value;
                Ok(())
            }
        )*}
    };
}

setters! {
    set_text: text String,
    set_on: on bool,
    set_answer: answer Option<bool>,
    set_pw: pw String,
    set_row: row Option<Row>,
    set_rows: rows Vec<Row>,
    set_lines: lines Vec<Line>,
    set_set: set BTreeSet<String>,
    set_map: map BTreeMap<String, Vec<bool>>,
    set_payment: payment Option<Payment>,
    set_silent: silent Vec<Silent>,
    set_colours: colours Vec<Colour>,
}

/// A setter gets all of its field, so that is what changes.
fn by_setter<T: Sample>(value: &mut T, at: &Place, dice: &mut Dice<'_>) -> Option<Edit> {
    Some(Edit { setter_calls: 1, ..value.edit(at, dice)?.changing(at) })
}

fn secretly_by_setter<T: Sample>(value: &mut T, at: &Place, dice: &mut Dice<'_>) -> Option<Edit> {
    by_setter(value, &Place { is_secret: true, ..at.clone() }, dice)
}
