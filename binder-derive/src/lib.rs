//! The macros of `binder-core`. Depend on that crate, which re-exports them.
//!
//! The derive works in three stages. `parse` reads the attributes, `check` finds every mistake and
//! gives a model that is free of them, and `expand` writes code from the model and cannot fail.

// Each module imports only those listed before it. The blank lines keep rustfmt from sorting them.
mod case;
mod errors;
mod span;

mod parse;

mod check;

mod expand;

mod path;

use proc_macro::TokenStream;
use syn::{DeriveInput, parse_macro_input};

use crate::errors::Errors;

/// Implements `Bindable`: static metadata, and accessors that take one step each.
///
/// # On a type
///
/// | `#[bind(...)]` | Effect |
/// | --- | --- |
/// | `rename_all = "camelCase"` | Renames fields or variants, with serde's spellings. |
/// | `default` | Missing fields come from the type's `Default`. |
/// | `transparent` | Binds as its one field. Newtypes do so anyway. |
/// | `from_str` | Binds from one text through `FromStr`, and prints through `Display`. |
/// | `try_from = T` | Binds a `T`, and converts that through `TryFrom`. |
/// | `tag = "type"`, `content = "data"`, `untagged` | How input chooses an enum's variant, as in serde. With none, it is tagged externally. |
/// | `schema = expr` | Its own JSON Schema, as text or a `serde_json::json!`, for `binder-schema`. |
/// | `serde` | Honours the type's `#[serde(...)]` attributes. `serde = false` ignores them with no warning. |
/// | `crate = path` | Where `binder_core` is, if it was renamed or re-exported. |
/// | `bound = "T: Trait"` | Replaces the inferred bounds. |
///
/// # On a field
///
/// | `#[bind(...)]` | Effect |
/// | --- | --- |
/// | `rename = "name"`, `alias = "name"` | The name in input and results, and others that input may use. |
/// | `skip` | Neither read nor written. It takes its default. |
/// | `read_only` | Read but never written. It takes its default. |
/// | `key` | Identifies a row, so that input updates the stored row with that key. It is never written. |
/// | `default`, `default = expr` | The value when it is missing. |
/// | `required` | Input must give it a value that is not blank. |
/// | `flatten` | Its own fields are named as if they were siblings. |
/// | `with = module` | Converts through the module's `parse` and `print`. |
/// | `from_str`, `deserialize` | Reads another crate's type through `FromStr` or `Deserialize`, also inside options, lists and maps. |
/// | `choices`, `choices = "name"` | Takes its value from a list of `Choices` in the call's hints, also inside options, lists and maps. The name is the field's unless one is given. |
/// | `json` | Reads its text as a JSON document. |
/// | `format = "%d.%m.%Y"` | The pattern of a date or time. Of several, any may be sent, and the first prints. |
/// | `set = path` | Writes through `fn(&mut Self, F) -> Result<(), impl Display>`. |
/// | `split = ','` | Splits one text into a list. |
/// | `trim` | Trims text. |
/// | `clean = path` | Passes text through `fn(&str) -> String` before it is converted or checked. |
/// | `gaps = "keep"` or `"close"` | Whether an index is a position, or only orders rows. |
/// | `flag` | A `bool` that is true by being present. |
/// | `secret` | Keeps the value out of errors and redrawn forms. |
/// | `label = "..."` | What messages call it. |
/// | `widget = "textarea"`, `"radios"`, `"checkboxes"` or `"hidden"` | The input that a form draws for it. |
/// | `help = "..."`, `placeholder = "..."`, `autocomplete = "..."` | Advice to show with its input, and the HTML attributes of those names. |
/// | `schema = expr` | The JSON Schema of its value, inside any options and collections. |
/// | `from = "path"`, `"query"`, `"header"` or `"body"` | Binds from that part of a request only. |
///
/// A variant takes `rename`, `alias`, `skip`, `read_only`, `label`, and `rename_all` for its fields.
/// One without data can be the `default` for a missing enum, or the `other` for an unknown name.
/// The last ones may be `untagged`.
///
/// # Rules
///
/// `#[check(email, length(max = 80))]` on a field, and `#[check(custom(path))]` on a type, add
/// rules. They need the crate `binder-validate`, whose front page lists them.
#[proc_macro_derive(Bindable, attributes(bind, check, serde))]
pub fn derive_bindable(input: TokenStream) -> TokenStream {
    let input = parse_macro_input!(input as DeriveInput);
    let mut errors = Errors::default();
    let attrs = parse::TypeAttrs::read(&input.attrs, &mut errors);
    let core = attrs.core();
    let model = check::model(&input, attrs, &mut errors);
    match errors.finish() {
        Ok(warnings) => expand::bindable(&model, &warnings),
        Err(error) => expand::stub(&input, &core, error),
    }
    .into()
}

/// The body of `binder_core::path!`.
#[doc(hidden)]
#[proc_macro]
pub fn __path(input: TokenStream) -> TokenStream {
    parse_macro_input!(input as path::PathInput).expand().into()
}
