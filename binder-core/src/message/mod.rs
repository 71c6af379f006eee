//! Turning errors into sentences.

mod label;
mod template;

use std::fmt;

use crate::error::{FieldError, GlobalError, Rejection};

const ENGLISH: &str = concat!(
    include_str!("catalogues/binding.en.properties"),
    include_str!("catalogues/rules.en.properties"),
    include_str!("catalogues/web.en.properties"),
);

fn sentence(rejection: &Rejection, label: &str, rejected: Option<&str>) -> String {
    let built_in =
        |key: &str| ENGLISH.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix(" = "));
    let template = (rejection.message.as_deref())
        .or_else(|| built_in(rejection.sentence.unwrap_or(&rejection.code)))
        .or_else(|| built_in("invalid"));
    template::render(template.unwrap_or_default(), |name| {
        let argument = rejection.arguments.iter().find(|(known, _)| known == name);
        match (argument, name) {
            (Some((_, value)), _) => Some(value.to_string()),
            (None, "label") => Some(label.to_owned()),
            (None, "rejected") => Some(rejected.unwrap_or_default().to_owned()),
            _ => None,
        }
    })
}

impl FieldError {
    /// A sentence for the person who filled in the field.
    pub fn message(&self) -> String {
        sentence(&self.rejection, &label::of_site(&self.site), self.rejected())
    }
}

impl GlobalError {
    /// A sentence for the person who filled in the form.
    pub fn message(&self) -> String {
        sentence(&self.rejection, label::WHOLE_INPUT, None)
    }
}

/// Control characters are escaped, so that submitted text cannot forge lines in a log.
impl fmt::Display for FieldError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_escaped(f, &self.message())?;
        if self.field().is_empty() && self.rejected().is_none() {
            return Ok(());
        }
        f.write_str(" (")?;
        write_escaped(f, self.field())?;
        if let Some(rejected) = self.rejected() {
            write!(f, "{}{rejected:?}", if self.field().is_empty() { "" } else { " = " })?;
        }
        f.write_str(")")
    }
}

impl fmt::Display for GlobalError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_escaped(f, &self.message())
    }
}

fn write_escaped(f: &mut fmt::Formatter<'_>, text: &str) -> fmt::Result {
    text.chars().try_for_each(|c| match c.is_control() {
        true => write!(f, "{}", c.escape_default()),
        false => write!(f, "{c}"),
    })
}
