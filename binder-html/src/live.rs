//! The htmx attributes with which a field asks to be checked.
//!
//! The answer replaces the field, input and all. So it must arrive only while the user is elsewhere:
//! coming back cancels a request that has not started, and aborts one that has.
//!
//! htmx 2 and 4 read a trigger alike only if its selectors have no spaces.

use crate::control::Control;
use crate::ids;
use crate::tag::Tag;

/// htmx keeps one timer for an element, so these triggers, which wait for a week, cancel a request
/// that has not started: when focus comes back, and when a button is held down.
const CANCELLING: &str = "focusin delay:9999m, focusin from:body target:button:active delay:9999m";

/// A date that is half typed is sent as a blank, so the answer would empty it.
const UNLESS_UNFINISHED: &str = " target::not(:invalid:not(:out-of-range))";

/// One field's request.
pub(crate) struct LiveRequest<'a> {
    url: &'a str,
    id: &'a str,
    /// The selector of the field's wrapper.
    wrapper: String,
}

impl<'a> LiveRequest<'a> {
    pub(crate) fn new(url: &'a str, id: &'a str) -> Self {
        Self { url, id, wrapper: selector(&ids::wrapper(id)) }
    }

    /// For the field's wrapper. It is swapped out of band, so an answer without it, such as a login
    /// page, changes nothing.
    pub(crate) fn attributes(&self, control: &Control) -> Vec<(&'static str, String)> {
        let condition = if is_typed_in_parts(control) { UNLESS_UNFINISHED } else { "" };
        // The delay lets a click end before a message moves what is under the pointer.
        let trigger = format!("focusout{condition} delay:300ms, {CANCELLING}");
        let wrapper = &self.wrapper;
        // While the request is under way, these have the class `htmx-request`.
        self.request(&trigger, wrapper, &format!("{wrapper}, {wrapper} *"))
    }

    /// For inside the wrapper. Without a script, only another request can abort one.
    pub(crate) fn write_aborter(&self, html: &mut String) {
        let in_flight = format!("from:{} target:.htmx-request", self.wrapper);
        // Autofill changes an input without giving it the focus.
        let trigger = format!("focusin {in_flight}, input {in_flight}");
        let attributes = self.request(&trigger, "unset", "unset");
        Tag::new(html, "span").flag("hidden", true).attrs(&attributes).text("");
    }

    fn request(&self, trigger: &str, swapped: &str, marked: &str) -> Vec<(&'static str, String)> {
        vec![
            ("hx-post", self.url.to_owned()),
            ("hx-trigger", trigger.to_owned()),
            // An id has nothing that JSON escapes.
            ("hx-headers", format!(r#"{{"Binder-Validate":"{}"}}"#, header_value(self.id))),
            ("hx-sync", format!("{}:replace", self.wrapper)),
            ("hx-swap", "none ignoreTitle:true".to_owned()),
            ("hx-select-oob", swapped.to_owned()),
            ("hx-indicator", marked.to_owned()),
        ]
    }
}

fn is_typed_in_parts(control: &Control) -> bool {
    let Control::Line(input_type) = control else { return false };
    matches!(input_type.as_str(), "date" | "datetime-local" | "month" | "time" | "week")
}

/// Percent-encodes what is not ASCII, which a browser refuses in a header.
fn header_value(id: &str) -> String {
    let escape = |byte: u8| match byte.is_ascii() {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    id.bytes().map(escape).collect()
}

/// A CSS selector for an id, with no colon, at which htmx would split it.
fn selector(id: &str) -> String {
    let escape = |(position, c): (usize, char)| match c {
        _ if c == ':' || (position == 0 && !c.is_alphabetic()) => format!("\\{:06x}", u32::from(c)),
        _ => c.to_string(),
    };
    std::iter::once("#".to_owned()).chain(id.chars().enumerate().map(escape)).collect()
}
