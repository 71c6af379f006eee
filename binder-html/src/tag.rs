//! Writing tags. Names are constants, and every value and text is escaped here.

/// A start tag that is being written.
#[must_use]
pub(crate) struct Tag<'a> {
    html: &'a mut String,
    name: &'static str,
}

impl<'a> Tag<'a> {
    pub(crate) fn new(html: &'a mut String, name: &'static str) -> Self {
        html.extend(["<", name]);
        Self { html, name }
    }

    pub(crate) fn attr(self, name: &'static str, value: &str) -> Self {
        self.html.extend([" ", name, "=\""]);
        push_escaped(value, self.html);
        self.html.push('"');
        self
    }

    /// An attribute that is left out if it has no value, or an empty one.
    pub(crate) fn optional(self, name: &'static str, value: Option<impl AsRef<str>>) -> Self {
        match value.filter(|value| !value.as_ref().is_empty()) {
            Some(value) => self.attr(name, value.as_ref()),
            None => self,
        }
    }

    /// Attributes of which the boolean ones have an empty value.
    pub(crate) fn attrs(self, attributes: &[(&'static str, String)]) -> Self {
        attributes.iter().fold(self, |tag, (name, value)| tag.attr(name, value))
    }

    pub(crate) fn flag(self, name: &'static str, is_on: bool) -> Self {
        if is_on {
            self.html.extend([" ", name]);
        }
        self
    }

    pub(crate) fn class(self, class: &str) -> Self {
        self.optional("class", Some(class))
    }

    /// Ends the tag of a void element, or of one whose children follow.
    pub(crate) fn open(self) {
        self.html.push_str(">\n");
    }

    /// Ends the element, with `text` as its content.
    pub(crate) fn text(self, text: &str) {
        self.lines([text]);
    }

    pub(crate) fn lines(self, lines: impl IntoIterator<Item = impl AsRef<str>>) {
        // A parser drops the line break that follows this one start tag, and so keeps the text's own.
        self.html.push_str(if self.name == "textarea" { ">\n" } else { ">" });
        for (number, line) in lines.into_iter().enumerate() {
            self.html.push_str(if number == 0 { "" } else { "<br>" });
            push_escaped(line.as_ref(), self.html);
        }
        close(self.html, self.name);
    }
}

pub(crate) fn close(html: &mut String, name: &'static str) {
    html.extend(["</", name, ">\n"]);
}

pub(crate) fn push_escaped(text: &str, html: &mut String) {
    for c in text.chars() {
        match c {
            '&' => html.push_str("&amp;"),
            '<' => html.push_str("&lt;"),
            '>' => html.push_str("&gt;"),
            '"' => html.push_str("&quot;"),
            '\'' => html.push_str("&#39;"),
            // A parser would make a line feed of it.
            '\r' => html.push_str("&#13;"),
            // HTML cannot hold it. A parser replaces it in some places, and drops it in others.
            '\0' => html.push(char::REPLACEMENT_CHARACTER),
            _ => html.push(c),
        }
    }
}
