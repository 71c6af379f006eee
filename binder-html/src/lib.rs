//! Draws a binder's [`Form`] as accessible HTML: every input with its label, help and errors.
//!
//! ```
//! use binder_core::{Bindable, Binder, Values};
//!
//! #[derive(Bindable)]
//! struct Review {
//!     stars: u8,
//!     #[bind(widget = "textarea", help = "What did you like?")]
//!     comment: String,
//! }
//!
//! let form = Binder::<Review>::new().construct(Values::from_urlencoded("stars=five")).form();
//! let (summary, fields) = (binder_html::error_summary(&form), binder_html::fields(&form));
//! let page = format!("<form method=post>{summary}{fields}<button>Save</button></form>");
//!
//! assert!(page.contains(r##"href="#stars">Stars must be a whole number</a>"##));
//! assert!(page.contains(r#"aria-invalid="true""#) && page.contains("<textarea"));
//! ```
//!
//! All text is escaped, and there is no inline script or style. A [`Theme`] sets class names,
//! replaces fields and turns on live validation. The features `askama`, `maud` and `minijinja` let
//! those engines write a [`Fragment`] without escaping it again.

mod class;
mod control;
mod fragment;
mod ids;
mod live;
#[cfg(feature = "minijinja")]
pub mod minijinja;
mod render;
mod tag;
mod theme;

use binder_core::{Form, FormField};

pub use class::Element;
pub use fragment::{Fragment, escape};
pub use theme::Theme;

/// CSS for the default class names, in light and dark. Serve it as a file, and link to that.
///
/// It follows the page's `color-scheme`, and styles nothing outside the markup of this crate.
pub const STYLESHEET: &str = include_str!("binder.css");

/// Every field of a form. The page adds its own `<form>` tag and Save button.
pub fn fields(form: &Form) -> Fragment {
    Theme::new().fields(form)
}

/// One field with its label, help and errors, or a group with all that is in it.
pub fn field(field: &FormField) -> Fragment {
    Theme::new().field(field)
}

/// One input and its marker, with no label or errors around it. A group is drawn as by [`field`].
pub fn input(field: &FormField) -> Fragment {
    Theme::new().input(field)
}

/// A list of the form's errors that links to their inputs, or nothing if it has none.
pub fn error_summary(form: &Form) -> Fragment {
    Theme::new().error_summary(form)
}

#[cfg(doctest)]
#[doc = include_str!("../../docs/markup.md")]
mod manual {}
