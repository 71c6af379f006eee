//! The syntax of a message, and filling it in.
//!
//! ```text
//! template    = (text | placeholder | literal | plural)*
//! placeholder = "{" name "}"
//! literal     = '{"{"}' | '{"}"}' | '{"#"}'
//! plural      = "{" name "," "plural" "," (selector "{" (text | "#" | placeholder | literal)* "}")+ "}"
//! selector    = "=" digits | "zero" | "one" | "two" | "few" | "many" | "other"
//! ```

use std::fmt::Write;

use crate::error::Shown;
use crate::hints::locale::Category;

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum TemplateFault {
    #[error(
        r#"a `{{` must start a placeholder such as `{{min}}`; for the character, write `{{"{{"}}`"#
    )]
    StrayOpening,
    #[error(r#"a `}}` closes nothing; for the character, write `{{"}}"}}`"#)]
    StrayClosing,
    #[error("a `{{` is never closed")]
    Unclosed,
    #[error(
        "arguments have names, not numbers; write `{{label}}` for the field, or load Spring's file with `with_spring_catalogue`"
    )]
    Numbered,
    #[error("only `plural,` may follow the name in a placeholder")]
    UnknownType,
    #[error(
        "a plural's branch starts with `zero`, `one`, `two`, `few`, `many`, `other` or `=5`, then `{{`"
    )]
    BadSelector,
    #[error("a plural has the same branch twice")]
    RepeatedSelector,
    #[error("a plural needs an `other` branch")]
    NoOther,
    #[error("a plural cannot be inside another")]
    Nested,
}

#[derive(Debug)]
enum Token<'t> {
    Text(&'t str),
    Placeholder(&'t str),
    Plural(&'t str, Vec<(Selector, Vec<Self>)>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Selector {
    Exactly(u64),
    Category(Category),
}

const OTHER: Selector = Selector::Category(Category::Other);

/// The value of each name.
pub(super) type Arguments<'a> = dyn Fn(&str) -> Option<Shown> + 'a;

/// Finds the first fault in a template.
pub(super) fn check(template: &str) -> Result<(), TemplateFault> {
    let mut parser = Parser(template);
    while !parser.0.is_empty() {
        parser.part(None)?;
    }
    Ok(())
}

/// Fills in a template in one pass: what is filled in is never read again.
///
/// Not every template has been checked, and an error must always have a message. So a faulty
/// brace and an unknown name are shown as they were written.
pub(super) fn render(template: &str, locale: &str, value: &Arguments<'_>) -> String {
    let mut message = String::with_capacity(template.len());
    let mut parser = Parser(template);
    while !parser.0.is_empty() {
        let start = parser.0;
        let part = parser.part(None).unwrap_or_else(|_| {
            parser.0 = start;
            parser.key().unwrap_or_else(|| {
                parser.0 = &start[1..];
                Token::Text(&start[..1])
            })
        });
        part.write(locale, value, &mut message);
    }
    message
}

impl Token<'_> {
    fn write(&self, locale: &str, value: &Arguments<'_>, message: &mut String) {
        match self {
            Self::Text(text) => message.push_str(text),
            Self::Placeholder(name) => match value(name) {
                // Writing to a `String` cannot fail.
                Some(value) => _ = write!(message, "{value}"),
                None => message.extend(["{", name, "}"]),
            },
            Self::Plural(name, branches) => {
                let number = value(name).map(|shown| shown.value.to_string());
                let exact = number.as_ref().and_then(|number| number.parse().ok());
                let category = number.map(|number| Category::of(&number, locale));
                let selectors =
                    [exact.map(Selector::Exactly), category.map(Selector::Category), Some(OTHER)];
                let branch = (selectors.into_iter().flatten())
                    .find_map(|wanted| branches.iter().find(|(selector, _)| *selector == wanted));
                for part in branch.into_iter().flat_map(|(_, parts)| parts) {
                    part.write(locale, value, message);
                }
            }
        }
    }
}

/// The text that is still unread.
struct Parser<'t>(&'t str);

impl<'t> Parser<'t> {
    /// `counted` is the name that `#` stands for, inside a plural. Only a brace can be at fault.
    fn part(&mut self, counted: Option<&'t str>) -> Result<Token<'t>, TemplateFault> {
        let text = self.take(|c| !matches!(c, '{' | '}') && (c != '#' || counted.is_none()));
        if !text.is_empty() {
            return Ok(Token::Text(text));
        }
        if let Some(name) = counted.filter(|_| self.eat("#")) {
            return Ok(Token::Placeholder(name));
        }
        if let Some(literal) = [r#"{"{"}"#, r#"{"}"}"#, r##"{"#"}"##].iter().find(|l| self.eat(l)) {
            return Ok(Token::Text(&literal[2..3]));
        }
        if !self.eat("{") {
            let is_over = self.0.is_empty();
            return Err(if is_over {
                TemplateFault::Unclosed
            } else {
                TemplateFault::StrayClosing
            });
        }
        match self.word() {
            "" => Err(TemplateFault::StrayOpening),
            name if name.starts_with(|c: char| c.is_ascii_digit()) => Err(TemplateFault::Numbered),
            name if self.eat("}") => Ok(Token::Placeholder(name)),
            _ if self.0.is_empty() => Err(TemplateFault::Unclosed),
            _ if !self.eat(",") => Err(TemplateFault::StrayOpening),
            _ if self.word() != "plural" || !self.eat(",") => Err(TemplateFault::UnknownType),
            _ if counted.is_some() => Err(TemplateFault::Nested),
            name => self.plural(name),
        }
    }

    /// Spring's `{0}` or `{owner.name.invalid}`, which a default message may have.
    fn key(&mut self) -> Option<Token<'t>> {
        self.eat("{").then_some(())?;
        let key = self.take(|c| c.is_alphanumeric() || matches!(c, '.' | '-' | '_'));
        self.eat("}").then_some(Token::Placeholder(key))
    }

    fn plural(&mut self, name: &'t str) -> Result<Token<'t>, TemplateFault> {
        let mut branches = Vec::new();
        while let Some(selector) = self.selector()? {
            if branches.iter().any(|(known, _)| *known == selector) {
                return Err(TemplateFault::RepeatedSelector);
            }
            let mut parts = Vec::new();
            while !self.eat("}") {
                parts.push(self.part(Some(name))?);
            }
            branches.push((selector, parts));
        }
        let has_other = branches.iter().any(|(selector, _)| *selector == OTHER);
        has_other.then_some(Token::Plural(name, branches)).ok_or(TemplateFault::NoOther)
    }

    /// Reads up to the text of the next branch. `None` is the end of the plural.
    fn selector(&mut self) -> Result<Option<Selector>, TemplateFault> {
        let selector = match self.word() {
            "" if self.eat("}") => return Ok(None),
            "" if self.0.is_empty() => return Err(TemplateFault::Unclosed),
            "" if self.eat("=") => self.word().parse().ok().map(Selector::Exactly),
            name => Category::named(name).map(Selector::Category),
        };
        selector.filter(|_| self.eat("{")).map(Some).ok_or(TemplateFault::BadSelector)
    }

    /// A name, with any spaces around it.
    fn word(&mut self) -> &'t str {
        self.take(char::is_whitespace);
        let word = self.take(|c| c.is_alphanumeric() || c == '_');
        self.take(char::is_whitespace);
        word
    }

    fn take(&mut self, test: impl Fn(char) -> bool) -> &'t str {
        let taken;
        (taken, self.0) = self.0.split_at(self.0.find(|c| !test(c)).unwrap_or(self.0.len()));
        taken
    }

    fn eat(&mut self, text: &str) -> bool {
        self.0.strip_prefix(text).map(|rest| self.0 = rest).is_some()
    }
}
