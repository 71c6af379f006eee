//! Finished markup, and how template engines learn that it is escaped already.

use std::fmt;

use crate::tag::push_escaped;

/// A piece of HTML whose text is escaped. `Display` writes it as it is.
#[derive(Clone, Default, PartialEq, Eq)]
#[must_use]
pub struct Fragment(pub(crate) String);

impl Fragment {
    /// The markup.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

/// Escapes text for an element or a quoted attribute, for markup that is written by hand.
///
/// ```
/// assert_eq!(binder_html::escape("<b> & \"c\"").as_str(), "&lt;b&gt; &amp; &quot;c&quot;");
/// ```
pub fn escape(text: &str) -> Fragment {
    let mut html = String::with_capacity(text.len());
    push_escaped(text, &mut html);
    Fragment(html)
}

impl fmt::Display for Fragment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// Leaves out the content, which may be personal.
impl fmt::Debug for Fragment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Fragment").field("len", &self.0.len()).finish_non_exhaustive()
    }
}

impl From<Fragment> for String {
    fn from(fragment: Fragment) -> Self {
        fragment.0
    }
}

#[cfg(feature = "askama")]
impl askama::filters::HtmlSafe for Fragment {}

#[cfg(feature = "maud")]
impl maud::Render for Fragment {
    fn render_to(&self, buffer: &mut String) {
        buffer.push_str(&self.0);
    }
}

#[cfg(feature = "minijinja")]
impl From<Fragment> for minijinja::Value {
    fn from(fragment: Fragment) -> Self {
        Self::from_safe_string(fragment.0)
    }
}
