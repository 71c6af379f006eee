use binder_core::{Bindable, Binder, Converters, Values};
use jiff::civil::{Date, DateTime, Time, date};

/// A function from text to `(the value in RFC 3339, the value in the format)`.
macro_rules! reader {
    ($type:ty, $format:literal) => {{
        #[derive(Bindable)]
        struct Holder {
            #[bind(format = $format)]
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
