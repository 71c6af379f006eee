//! Catalogues that were written for Spring, read as Spring reads them.

mod codes;
mod interpolation;
mod number_style;

use std::collections::{BTreeMap, HashMap};

pub(super) use codes::{Constraint, SpringError};
pub(super) use interpolation::{Interpolator, placeholders};

use self::number_style::NumberStyle;
use super::properties::{self, Catalogue, CatalogueError, Fault};

/// The entries that can be used, and why each of the others cannot.
pub(super) fn parse(
    locale: &str,
    bytes: &[u8],
) -> Result<(Catalogue, Vec<CatalogueError>), CatalogueError> {
    // As in Java, the last of a repeated key wins.
    let entries: HashMap<_, _> = (properties::java_entries(locale, bytes)?.into_iter())
        .map(|entry| (entry.key, (entry.line, entry.text)))
        .collect();
    let (mut catalogue, mut skipped) = (Catalogue::new(), BTreeMap::new());
    for (key, (line, text)) in entries {
        match unsupported(&text) {
            None => _ = catalogue.insert(key, text),
            Some(feature) => {
                let fault = Fault::Unsupported { key, feature };
                skipped.insert(line, CatalogueError::new(locale, line, fault));
            }
        }
    }
    Ok((catalogue, skipped.into_values().collect()))
}

/// What a message uses that cannot be filled in here.
fn unsupported(text: &str) -> Option<&'static str> {
    text.match_indices('{').zip(text.split('{').skip(1)).find_map(|((at, _), after)| {
        let (before, inside) = (&text[..at], after.split('}').next()?);
        // In `${0}`, the dollar is only a dollar.
        if !inside.starts_with(|c: char| c.is_ascii_digit()) {
            let is_expression = before.ends_with('$') && !before.ends_with(r"\$");
            return is_expression.then_some("an expression, `${...}`");
        }
        let (_, kind, style) = interpolation::split_placeholder(inside);
        (kind.eq_ignore_ascii_case("number") && NumberStyle::parse(style).is_none())
            .then_some("a number style other than `integer` or a pattern such as `#,##0.00`")
    })
}
