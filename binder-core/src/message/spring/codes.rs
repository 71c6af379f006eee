//! What Spring would call an error, and the arguments that it would give.

use self::AttributeSource::{Fixed, Given, Limit};
use crate::error::{ErrorKind, Rejection, Shown};
use crate::message::built_in;
use crate::message::template::Arguments;
use crate::model::Argument;

/// An annotation of Bean Validation that does what one of the rules does.
///
/// Its name is Spring's error code. Its attributes are in alphabetical order, in which Spring
/// numbers them from `{1}`.
#[derive(Debug)]
pub(in crate::message) struct Constraint(&'static str, &'static [(&'static str, AttributeSource)]);

#[derive(Debug)]
enum AttributeSource {
    /// The error's argument of this name.
    Given(&'static str),
    /// The argument of the same name, or else the annotation's default.
    Limit(i32),
    Fixed(&'static str),
}

const PACKAGES: [&str; 3] = [
    "jakarta.validation.constraints",
    "javax.validation.constraints",
    "org.hibernate.validator.constraints",
];

const LIMITS: &[(&str, AttributeSource)] = &[("max", Limit(i32::MAX)), ("min", Limit(0))];
const FLAGS: (&str, AttributeSource) = ("flags", Fixed(""));
const ANY_TEXT: (&str, AttributeSource) = ("regexp", Fixed(".*"));
const INCLUSIVE: (&str, AttributeSource) = ("inclusive", Fixed("true"));
const EXCLUSIVE: (&str, AttributeSource) = ("inclusive", Fixed("false"));
const LEAST: (&str, AttributeSource) = ("value", Given("min"));
const MOST: (&str, AttributeSource) = ("value", Given("max"));

const SIZE: Constraint = Constraint("Size", LIMITS);
const LENGTH: Constraint = Constraint("Length", LIMITS);
const MIN: Constraint = Constraint("Min", &[LEAST]);
const MAX: Constraint = Constraint("Max", &[MOST]);
const AT_LEAST: Constraint = Constraint("DecimalMin", &[INCLUSIVE, LEAST]);
const AT_MOST: Constraint = Constraint("DecimalMax", &[INCLUSIVE, MOST]);
const ABOVE: Constraint = Constraint("DecimalMin", &[EXCLUSIVE, LEAST]);
const BELOW: Constraint = Constraint("DecimalMax", &[EXCLUSIVE, MOST]);

/// The annotations that a rule stands for, the closest first.
fn constraints(rejection: &Rejection) -> &'static [Constraint] {
    let argument = |name| rejection.arguments.iter().find(|(known, _)| known == name);
    let is = |name, number: &str| {
        argument(name).is_some_and(|(_, shown)| shown.value.to_string() == number)
    };
    match rejection.sentence.unwrap_or_default() {
        "required" => &[Constraint("NotNull", &[])],
        "not_blank" => &[Constraint("NotBlank", &[])],
        "length.min" | "length.items.min" if is("min", "1") => {
            &[Constraint("NotEmpty", &[]), SIZE, LENGTH]
        }
        length if length.starts_with("length.") => &[SIZE, LENGTH],
        "range.between" => &[Constraint("Range", LIMITS)],
        "range.min" if is("min", "0") => &[MIN, AT_LEAST, Constraint("PositiveOrZero", &[])],
        "range.max" if is("max", "0") => &[MAX, AT_MOST, Constraint("NegativeOrZero", &[])],
        "range.min" => &[MIN, AT_LEAST],
        "range.max" => &[MAX, AT_MOST],
        "range.above" if is("min", "0") => &[Constraint("Positive", &[]), ABOVE],
        "range.below" if is("max", "0") => &[Constraint("Negative", &[]), BELOW],
        "range.above" => &[ABOVE],
        "range.below" => &[BELOW],
        "email" => &[Constraint("Email", &[FLAGS, ANY_TEXT])],
        "pattern" => &[Constraint("Pattern", &[FLAGS, ("regexp", Given("pattern"))])],
        "url" | "url.scheme" => &[Constraint("URL", &[])],
        "credit_card" => &[Constraint("CreditCardNumber", &[])],
        "accepted" => &[Constraint("AssertTrue", &[])],
        "unique" => &[Constraint("UniqueElements", &[])],
        "past" => &[Constraint("Past", &[])],
        "past.or_present" => &[Constraint("PastOrPresent", &[])],
        "future" => &[Constraint("Future", &[])],
        "future.or_present" => &[Constraint("FutureOrPresent", &[])],
        _ => &[],
    }
}

/// The Java types that a field of a Rust type would have, the closest first.
fn java_types(rust: &str) -> &'static [&'static str] {
    match rust {
        "i8" | "u8" => &["byte", "java.lang.Byte", "int", "java.lang.Integer"],
        "i16" | "u16" => &["short", "java.lang.Short", "int", "java.lang.Integer"],
        "i32" | "u32" => &["int", "java.lang.Integer"],
        "i64" | "u64" | "isize" | "usize" => &["long", "java.lang.Long"],
        "i128" | "u128" => &["java.math.BigInteger"],
        "f32" => &["float", "java.lang.Float"],
        "f64" => &["double", "java.lang.Double"],
        "Decimal" => &["java.math.BigDecimal"],
        "bool" => &["boolean", "java.lang.Boolean"],
        "char" => &["char", "java.lang.Character"],
        "String" => &["java.lang.String"],
        "Vec" => &["java.util.List"],
        "Date" | "NaiveDate" => &["java.time.LocalDate", "java.util.Date"],
        "Time" | "NaiveTime" => &["java.time.LocalTime"],
        "DateTime" | "NaiveDateTime" | "PrimitiveDateTime" => {
            &["java.time.LocalDateTime", "java.util.Date"]
        }
        "Timestamp" | "UtcDateTime" => &["java.time.Instant", "java.util.Date"],
        "OffsetDateTime" => &["java.time.OffsetDateTime", "java.util.Date"],
        "Duration" => &["java.time.Duration"],
        "Uuid" => &["java.util.UUID"],
        "Url" => &["java.net.URL"],
        _ => &[],
    }
}

/// An error as Spring would have reported it.
#[derive(Clone, Copy, Debug)]
pub(in crate::message) struct SpringError<'e>(pub(in crate::message) &'e Rejection);

impl<'e> SpringError<'e> {
    /// Its error codes, each with the annotation that supplies the arguments.
    ///
    /// A rule's own code is not among them: in Spring's catalogues, `email` is a label.
    pub(in crate::message) fn codes(self) -> Vec<(&'e str, Option<&'static Constraint>)> {
        let Rejection { code, kind, sentence, .. } = self.0;
        let is_rule = *kind == ErrorKind::Rejected && sentence.is_some() && built_in::is_rule(code);
        let own = (!is_rule).then_some((&**code, self.constraint()));
        let annotations = constraints(self.0).iter().filter(|_| is_rule || code == "required");
        own.into_iter()
            .chain(annotations.map(|constraint| (constraint.0, Some(constraint))))
            .collect()
    }

    /// The names that a field's type has in message codes.
    pub(in crate::message) fn types(rust: Option<&str>) -> impl Iterator<Item = Option<&str>> {
        [rust].into_iter().chain(java_types(rust.unwrap_or_default()).iter().copied().map(Some))
    }

    /// The keys of its annotations' own messages, as in `ValidationMessages.properties`.
    pub(in crate::message) fn default_keys(
        self,
    ) -> impl Iterator<Item = (String, &'static Constraint)> {
        constraints(self.0).iter().flat_map(|constraint| {
            PACKAGES.map(|package| (format!("{package}.{}.message", constraint.0), constraint))
        })
    }

    pub(in crate::message) fn constraint(self) -> Option<&'static Constraint> {
        constraints(self.0).first()
    }

    /// Whether Spring would pass arguments. It passes none for a bare `rejectValue`.
    pub(in crate::message) fn has_arguments(self) -> bool {
        self.0.sentence.is_some() || !self.0.arguments.is_empty()
    }

    /// `{0}`, `{1}` and so on. The label comes first, unless the program gave the arguments.
    pub(in crate::message) fn numbered(
        self,
        constraint: Option<&Constraint>,
        named: &Arguments<'_>,
    ) -> Vec<Shown> {
        let has_label = self.0.sentence.is_some() || self.0.arguments.is_empty();
        let others: Vec<&str> = match constraint {
            Some(constraint) => constraint.1.iter().map(|(name, _)| *name).collect(),
            None => self.0.arguments.iter().map(|(name, _)| &**name).collect(),
        };
        has_label.then_some("label").into_iter().chain(others).map_while(named).collect()
    }
}

impl Constraint {
    /// The value of one of its attributes, given the error's arguments.
    pub(in crate::message) fn attribute(&self, name: &str, given: &Arguments<'_>) -> Option<Shown> {
        match self.1.iter().find(|(known, _)| *known == name)?.1 {
            Given(argument) => given(argument),
            Limit(default) => given(name).or_else(|| Some(Argument::from(default).into())),
            Fixed(text) => Some(text.to_owned().into()),
        }
    }
}
