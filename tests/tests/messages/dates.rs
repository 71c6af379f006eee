use binder_core::{Bindable, Binder, Converters, Hints, Messages, Values, formatter};
use jiff::civil::{Date, DateTime, Time, date};

/// A function from text to `(the value in RFC 3339, the value in the format)`.
macro_rules! reader {
    ($type:ty, $($format:literal),+) => {{
        #[derive(Bindable)]
        struct Holder {
            #[bind($(format = $format),+)]
            at: $type,
        }
        |text: &str| {
            let binder = Binder::<Holder>::new();
            let holder = binder.construct([("at", text)]).into_result().ok()?;
            Some((Converters::new().print(&holder.at)?, binder.get_text(&holder, "at").ok()??))
        }
    }};
}

fn both(standard: &str, formatted: &str) -> Option<(String, String)> {
    Some((standard.into(), formatted.into()))
}

#[test]
fn the_three_libraries_read_alike() {
    let readers: [fn(&str) -> _; 3] = [
        reader!(Date, "%d.%m.%Y"),
        reader!(chrono::NaiveDate, "%d.%m.%Y"),
        reader!(time::Date, "%d.%m.%Y"),
    ];
    for read in readers {
        assert_eq!(read("29.02.2032"), both("2032-02-29", "29.02.2032"));
        assert_eq!(read(" 9.3.2031 "), both("2031-03-09", "09.03.2031"));
        for text in [
            "29.02.2100",
            "31.04.2031",
            "00.01.2031",
            "01.13.2031",
            "01.00.2031",
            "09.03.31",
            "2031-03-09",
            "09.03.2031x",
            "٩.3.2031",
        ] {
            assert_eq!(read(text), None, "{text}");
        }
    }
}

#[test]
fn month_and_week_inputs() {
    assert_eq!(reader!(Date, "%Y-%m")("2031-03"), both("2031-03-01", "2031-03"));
    let week = reader!(Date, "%G-W%V");
    assert_eq!(week("2026-W01"), both("2025-12-29", "2026-W01"));
    assert_eq!(week("2026-W53"), both("2026-12-28", "2026-W53"));
    assert_eq!((week("2027-W53"), week("2027-W00")), (None, None));
}

#[test]
fn calendar_arithmetic_agrees_with_jiff() {
    let (by_week, by_day) = (reader!(Date, "%G-W%V-%u"), reader!(Date, "%Y/%j %a"));
    for year in [1, 1899, 1999, 2020, 2099, 9997] {
        for day in
            std::iter::successors(Some(date(year, 1, 1)), |day| day.tomorrow().ok()).take(740)
        {
            let [week, ordinal] =
                ["%G-W%V-%u", "%Y/%j %a"].map(|format| day.strftime(format).to_string());
            assert_eq!(by_week(&week), both(&day.to_string(), &week));
            assert_eq!(by_day(&ordinal), both(&day.to_string(), &ordinal));
        }
    }
}

#[test]
fn names_widths_and_short_years() {
    let long = reader!(Date, "%A, %B %-d, %Y");
    assert_eq!(long("sun,  MAR 09, 2031"), both("2031-03-09", "Sunday, March 9, 2031"));
    assert_eq!(long("Monday, March 9, 2031"), None);
    let packed = reader!(Date, "%Y%m%d");
    assert_eq!((packed("20310309"), packed("2031039")), (both("2031-03-09", "20310309"), None));
    let short = reader!(Date, "%y年%m月");
    assert_eq!(
        (short("69年1月"), short("68年1月")),
        (both("1969-01-01", "69年01月"), both("2068-01-01", "68年01月"))
    );
}

#[test]
fn times_and_offsets() {
    let halves = reader!(Time, "%I:%M %p");
    assert_eq!(halves("12:05 am"), both("00:05:00", "12:05 AM"));
    assert_eq!(halves("12:05 PM"), both("12:05:00", "12:05 PM"));
    assert_eq!((halves("13:05 PM"), halves("0:05 AM"), halves("1:5 AM")), (None, None, None));

    let exact = reader!(DateTime, "%F %T%.f");
    assert_eq!(
        exact("2031-03-09 23:59:59.250"),
        both("2031-03-09T23:59:59.25", "2031-03-09 23:59:59.25")
    );
    assert_eq!((exact("2031-03-09 24:00:00"), exact("2031-03-09 23:59:60")), (None, None));

    let text = "2031-03-09 00:30 +0530";
    assert_eq!(
        reader!(time::OffsetDateTime, "%F %R %z")(text),
        both("2031-03-09T00:30:00+05:30", text)
    );
    assert_eq!(
        reader!(jiff::Timestamp, "%F %R %:z")(text),
        both("2031-03-08T19:00:00Z", "2031-03-08 19:00 +00:00")
    );
}

#[derive(Bindable, Debug, PartialEq)]
struct Trip {
    #[bind(format = "%d/%m/%Y")]
    stops: Vec<Option<Date>>,
    #[bind(format = "%Y-%m")]
    month: Option<Date>,
    #[bind(format = "%F %R")]
    booked: Option<chrono::DateTime<chrono::FixedOffset>>,
}

#[test]
fn a_format_reaches_through_options_and_lists_and_back() {
    let booked = "2031-01-01T00:30:00+01:00".parse().ok();
    let trip =
        Trip { stops: vec![Some(date(2031, 3, 9)), None], month: Some(date(2031, 3, 1)), booked };
    let binder = Binder::new();
    let query = binder.to_query(&trip);
    assert_eq!(
        binder.construct(Values::from_urlencoded(query.as_bytes())).into_result().unwrap(),
        trip
    );

    let form = binder.form(&trip);
    let shown = ["stops[0]", "month", "booked"].map(|path| form.field(path).unwrap());
    let shown = shown.map(|field| format!("{} {}", field.input_type(), field.text()));
    assert_eq!(shown, ["text 09/03/2031", "month 2031-03", "text 2030-12-31 23:30"]);
}

#[test]
fn the_message_shows_the_form() {
    let bound = Binder::<Trip>::new().construct([("stops[0]", "30/02/2031")]);
    let error = bound.result().field_error("stops[0]").unwrap();
    assert_eq!(error.message(), "Stops must be a valid date, written like 24/12/2031");
    assert_eq!(
        std::error::Error::source(error).unwrap().to_string(),
        "there is no such date or time"
    );
}

#[test]
fn patterns_that_cannot_work_are_faults() {
    for (shape, pattern, cause) in [
        (Date::SHAPE, "%Y-%Q", "unknown specifier"),
        (Date::SHAPE, "%Y%", "unknown specifier"),
        (Date::SHAPE, "%é", "unknown specifier"),
        (Date::SHAPE, "dd.MM.yyyy", "does not fix a date"),
        (Date::SHAPE, "%d.%m.", "does not fix a date"),
        (Date::SHAPE, "%Y-W%V", "does not fix a date"),
        (Date::SHAPE, "%Y-%M-%d", "the field is a date"),
        (Time::SHAPE, "%H:%m", "the field is a time"),
        (Time::SHAPE, "%I:%M", "does not fix a time"),
        (DateTime::SHAPE, "%F %R %z", "has none"),
        (jiff::ZonedDateTime::SHAPE, "%F %R %z", "time zone"),
    ] {
        assert!(
            shape.format_fault(pattern).is_some_and(|fault| fault.contains(cause)),
            "{pattern}"
        );
    }
}

/// A reader for each library's instant in UTC.
macro_rules! instant_readers {
    ($($format:literal),+) => {{
        let readers: [fn(&str) -> _; 3] = [
            reader!(jiff::Timestamp, $($format),+),
            reader!(chrono::DateTime<chrono::Utc>, $($format),+),
            reader!(time::UtcDateTime, $($format),+),
        ];
        readers
    }};
}

/// The value that each library makes of a text with no format, in RFC 3339.
fn standard_instants(text: &str) -> [Option<String>; 3] {
    fn read<T: Bindable>(text: &str) -> Option<String> {
        Converters::new().print(&Converters::new().convert::<T>(text).ok()?)
    }
    [read::<jiff::Timestamp>, read::<chrono::DateTime<chrono::Utc>>, read::<time::UtcDateTime>]
        .map(|read| read(text))
}

#[test]
fn an_instant_is_read_with_any_usual_offset() {
    for (offset, utc) in [
        ("+0000", "14:30:00"),
        ("-0000", "14:30:00"),
        ("+02", "12:30:00"),
        ("-02", "16:30:00"),
        ("+0530", "09:00:00"),
        ("-0330", "18:00:00"),
        ("+010203", "13:27:57"),
        (" 02:00", "12:30:00"),
        (" 0530", "09:00:00"),
        (" 14", "00:30:00"),
        (".1234567891Z", "14:30:00.123456789"),
        (".999999999999999999999999+00:00", "14:30:00.999999999"),
    ] {
        let expected = Some(format!("2031-03-09T{utc}Z"));
        let text = format!("2031-03-09T14:30:00{offset}");
        assert_eq!(standard_instants(&text), [(); 3].map(|()| expected.clone()), "{text}");
        for read in instant_readers!("%FT%T%.f%z") {
            assert_eq!(read(&text).map(|(value, _)| value), expected, "{text}");
        }
    }
    for offset in [
        "+2", "+020", "+02:", "+02:0", "+02:0000", "+0200:00", "+0260", "+02000", "02:00", " 2",
        " 16:00", " -02:00", ".Z", " Z",
    ] {
        let text = format!("2031-03-09T14:30:00{offset}");
        assert_eq!(standard_instants(&text), [None, None, None], "{text}");
    }
}

#[test]
fn a_plus_that_a_query_made_a_space_is_read() {
    #[derive(Bindable)]
    struct Range {
        from: jiff::Timestamp,
        #[bind(format = "%F %R %z")]
        to: jiff::Timestamp,
    }
    let query =
        Values::from_urlencoded("from=2031-03-09T14:30+02:00&to=2031-03-09%2016:30%20+0200");
    let Range { from, to } = Binder::new().construct(query).into_result().unwrap();
    assert_eq!(
        [from, to].map(|at| at.to_string()),
        ["2031-03-09T12:30:00Z", "2031-03-09T14:30:00Z"]
    );
    assert_eq!(reader!(jiff::Timestamp, "%F %R %z")("2031-03-09 16:30 0200"), None);
}

#[test]
fn in_a_pattern_a_year_of_more_than_four_digits_needs_a_sign() {
    let dotted = reader!(chrono::NaiveDate, "%d.%m.%Y");
    assert_eq!((dotted("1.1.20311"), dotted("1.1.02031")), (None, None));
    assert_eq!(dotted("1.1.+20311"), both("20311-01-01", "01.01.+20311"));
    assert_eq!(dotted("1.1.-0044"), both("-0044-01-01", "01.01.-0044"));
    assert_eq!(reader!(chrono::NaiveDate, "%G-W%V")("20311-W01"), None);
    assert_eq!(reader!(Date, "%Y/%m/%d")("02031/1/1"), None);
}

#[test]
fn spaces_are_optional_where_nothing_runs_together() {
    let readers: [fn(&str) -> _; 3] = [
        reader!(Time, "%I:%M %p"),
        reader!(chrono::NaiveTime, "%I:%M %p"),
        reader!(time::Time, "%I:%M %p"),
    ];
    for read in readers {
        for text in ["9:30pm", "9:30PM", "9:30\u{202f}PM", "9: 30  pm"] {
            assert_eq!(read(text), both("21:30:00", "09:30 PM"), "{text}");
        }
        assert_eq!((read("9:30"), read("9:30p")), (None, None));
    }
    assert_eq!(reader!(Time, "%-I%p")("9 pm"), both("21:00:00", "9PM"));
    assert_eq!(reader!(Date, "%b %d, %Y")("Mar9,2031"), both("2031-03-09", "Mar 09, 2031"));
    assert_eq!(reader!(Date, "%d.%m.%Y")("9. 3. 2031"), both("2031-03-09", "09.03.2031"));

    assert_eq!(reader!(Date, "%Y %m %d")("2031 111"), None);
    assert_eq!(reader!(Date, "%b %Y")("Mar-2031"), None);
    assert_eq!(reader!(Date, "%Y%m%d")("2031 03 09"), None);
}

#[test]
fn counts_since_1970() {
    let [seconds, exact, milliseconds] =
        [instant_readers!("%s"), instant_readers!("%s%.f"), instant_readers!("%s%3f")];
    for read in seconds {
        assert_eq!(read("0"), both("1970-01-01T00:00:00Z", "0"));
        assert_eq!(read("1000000000"), both("2001-09-09T01:46:40Z", "1000000000"));
        assert_eq!(read("-1"), both("1969-12-31T23:59:59Z", "-1"));
        assert_eq!(read("1.5"), both("1970-01-01T00:00:01.5Z", "1"));
        for text in ["1000000000000", "-1000000000000", &"9".repeat(40), "1,5", "1.", "-", "1 0"] {
            assert_eq!(read(text), None, "{text}");
        }
    }
    for read in exact {
        assert_eq!(read("-0.25"), both("1969-12-31T23:59:59.75Z", "-0.25"));
    }
    for read in milliseconds {
        assert_eq!(read("1000000000123"), both("2001-09-09T01:46:40.123Z", "1000000000123"));
        assert_eq!(read("5"), both("1970-01-01T00:00:00.005Z", "5"));
        assert_eq!(read("-1"), both("1969-12-31T23:59:59.999Z", "-1"));
        assert_eq!(read("1000000000123456"), None);
    }
}

#[test]
fn counts_agree_with_jiff() {
    let [_, read, _] = instant_readers!("%s%3f");
    for count in (-62_000_000_000_000..253_000_000_000_000).step_by(314_159_265_359) {
        let expected = jiff::Timestamp::from_millisecond(count).unwrap().to_string();
        assert_eq!(read(&count.to_string()), both(&expected, &count.to_string()));
    }
}

#[derive(Bindable)]
struct Event {
    #[bind(format = "%s", format = "%+")]
    #[bind(format = "%F")]
    at: time::OffsetDateTime,
}

#[test]
fn a_count_may_be_a_json_number_and_is_the_same_at_any_offset() {
    let binder = Binder::<Event>::new();
    for json in [r#"{"at": 1000000000}"#, r#"{"at": "2001-09-09T03:46:40+02:00"}"#] {
        let values: Values = serde_json::from_str(json).unwrap();
        let event = binder.construct(values).into_result().unwrap();
        assert_eq!(binder.to_query(&event), "at=1000000000");
    }
}

#[test]
fn of_several_formats_any_reads_and_the_first_prints() {
    for read in instant_readers!("%+", "%F") {
        assert_eq!(read("2031-03-09"), both("2031-03-09T00:00:00Z", "2031-03-09T00:00:00Z"));
        assert_eq!(
            read("2031-03-09T14:30+01"),
            both("2031-03-09T13:30:00Z", "2031-03-09T13:30:00Z")
        );
        assert_eq!((read("2031-03-09T14:30"), read("2031-02-30")), (None, None));
    }
    let read = reader!(Date, "%d.%m.%Y", "%d.%m.%y", "%+");
    for text in ["9.3.2031", "9.3.31", "2031-03-09"] {
        assert_eq!(read(text), both("2031-03-09", "09.03.2031"));
    }

    let field = &Event::SHAPE.fields()[0];
    assert_eq!((field.format(), field.formats()), (Some("%s"), &["%s", "%+", "%F"][..]));
    let bound = Binder::<Event>::new().construct([("at", "2031-02-30")]);
    let reason = std::error::Error::source(bound.result().field_error("at").unwrap());
    assert_eq!(reason.unwrap().to_string(), "there is no such date or time");
}

#[test]
fn a_count_stands_alone_and_needs_an_instant() {
    assert!(DateTime::SHAPE.format_fault("%s").unwrap().contains("not an instant"));
    for pattern in ["%s %z", "%F %+", "%T%3f"] {
        assert!(jiff::Timestamp::SHAPE.format_fault(pattern).unwrap().contains("whole pattern"));
    }
}

#[derive(Bindable)]
struct Plain<T> {
    at: T,
}

fn message<T: Bindable>(text: &str, hints: &Hints) -> String {
    let bound = Binder::<Plain<T>>::new().construct_with([("at", text)], hints);
    bound.result().field_error("at").unwrap().message()
}

#[test]
fn with_no_format_the_message_shows_a_spelling_that_is_read() {
    fn check<T: Bindable>(text: &str, what: &str, example: &str) {
        let expected = format!("At must be a valid {what}, written like {example}");
        assert_eq!(message::<T>(text, &Hints::new()), expected);
        assert!(Converters::new().convert::<T>(example).is_ok());
        for locale in ["de", "es", "fr", "zh"] {
            assert!(message::<T>(text, &Hints::new().with_locale(locale)).contains(example));
        }
    }
    for text in ["2031-03-09T00:00:00.000Z", "09/03/2031"] {
        check::<Date>(text, "date", "2031-12-24");
        check::<Option<chrono::NaiveDate>>(text, "date", "2031-12-24");
        check::<time::Date>(text, "date", "2031-12-24");
    }
    check::<Time>("9.30", "time", "18:30");
    check::<DateTime>("2031-03-09", "date and time", "2031-12-24T18:30");
    let instant = "date and time with a time zone";
    check::<jiff::Timestamp>("2031-03-09", instant, "2031-12-24T18:30:45+01:00");

    let zoned = message::<jiff::ZonedDateTime>("2031-03-09T14:30Z", &Hints::new());
    assert!(zoned.ends_with("+01:00[Europe/Paris]"), "{zoned}");
    assert_eq!(message::<Date>("2031-02-30", &Hints::new()), "At must be a valid date");
}

#[test]
fn a_converter_or_a_catalogue_keeps_its_own_message() {
    let slashes = formatter(|text| Date::strptime("%d/%m/%Y", text), Date::to_string);
    let binder = Binder::<Plain<Date>>::builder().convert(slashes).build().unwrap();
    let bound = binder.construct([("at", "soon")]);
    assert_eq!(bound.result().field_error("at").unwrap().message(), "At must be a valid date");

    let messages =
        Messages::new().with_catalogue("it", "binder.typeMismatch.date = Data non valida");
    let hints = Hints::new().with_messages(messages.unwrap()).with_locale("it");
    assert_eq!(message::<Date>("9/3/2031", &hints), "Data non valida");
}

#[test]
fn a_redraw_keeps_text_that_the_first_format_would_cut() {
    #[derive(Bindable)]
    struct Plan {
        #[bind(format = "%Y-%m", format = "%F")]
        start: Date,
        seats: u8,
    }
    for (sent, input, drawn) in
        [("2031-03-09", "text", "2031-03-09"), ("2031-03-01", "month", "2031-03")]
    {
        let bound = Binder::<Plan>::new().construct([("start", sent), ("seats", "x")]);
        let field = bound.form().field("start").unwrap();
        assert_eq!((&*field.input_type(), &*field.text()), (input, drawn));
    }
}

#[test]
fn an_offset_is_less_than_a_day() {
    let readers: [fn(&str) -> _; 3] = [
        reader!(jiff::Timestamp, "%+", "%F %R%z"),
        reader!(chrono::DateTime<chrono::Utc>, "%+", "%F %R%z"),
        reader!(time::UtcDateTime, "%+", "%F %R%z"),
    ];
    for read in readers {
        assert!(read("2031-03-09T14:30+23:59").is_some());
        for offset in ["+24:00", "-2400", "+25:59"] {
            assert_eq!(read(&format!("2031-03-09 14:30{offset}")), None, "{offset}");
        }
    }
    let stored = "2031-03-09T14:30:00+25:00";
    assert_eq!(reader!(time::OffsetDateTime, "%+")(stored), both(stored, stored));
}
