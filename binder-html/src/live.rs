//! The htmx attributes with which a field asks to be checked.
//!
//! The answer replaces the field, input and all. So it must arrive only while the user is elsewhere:
//! coming back cancels a request that has not started, and aborts one that has.

use crate::ids;
use crate::tag::Tag;

/// The delay lets a click end before a message moves what is under the pointer. htmx keeps one
/// timer for an element, so the triggers that wait for a week cancel that request: when focus comes
/// back, and when a button is held down.
const ON_LEAVING: &str = "focusout delay:300ms, focusin delay:9999m, \
                          focusin from:(closest form) target:button:active delay:9999m";

/// Fires only while the field's own request is under way.
const ON_RETURNING: &str = "focusin from:(closest [hx-trigger^=focusout]) target:(.htmx-request *)";

/// One field's request.
pub(crate) struct LiveRequest<'a> {
    pub(crate) url: &'a str,
    pub(crate) id: &'a str,
}

impl LiveRequest<'_> {
    /// For the field's wrapper. It is swapped out of band, so an answer without it, such as a login
    /// page, changes nothing.
    pub(crate) fn attributes(&self) -> Vec<(&'static str, String)> {
        let mut attributes = self.request(ON_LEAVING, "this:replace");
        attributes.push(("hx-select-oob", selector(&ids::wrapper(self.id))));
        attributes
    }

    /// For inside the wrapper. Without a script, only another request can abort one.
    pub(crate) fn write_aborter(&self, html: &mut String) {
        let attributes = self.request(ON_RETURNING, "closest [hx-trigger^=focusout]:replace");
        Tag::new(html, "span")
            .flag("hidden", true)
            .attrs(&attributes)
            .attr("hx-select-oob", "unset")
            .text("");
    }

    fn request(&self, trigger: &str, sync: &str) -> Vec<(&'static str, String)> {
        // An id has nothing that JSON escapes. A header is ASCII, though.
        let headers = format!(r#"{{"Binder-Validate":"{}"}}"#, self.id);
        vec![
            ("hx-post", self.url.to_owned()),
            ("hx-trigger", trigger.to_owned()),
            ("hx-headers", headers),
            ("hx-sync", sync.to_owned()),
            ("hx-swap", "none".to_owned()),
        ]
    }
}

/// A CSS selector for an id, with no colon, at which htmx would split it.
fn selector(id: &str) -> String {
    let escape = |(position, c): (usize, char)| match c {
        _ if c == ':' || (position == 0 && !c.is_alphabetic()) => format!("\\{:06x}", u32::from(c)),
        _ => c.to_string(),
    };
    std::iter::once("#".to_owned()).chain(id.chars().enumerate().map(escape)).collect()
}
