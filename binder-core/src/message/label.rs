//! What a field is called in a sentence.

use crate::error::Site;

pub(super) const WHOLE_INPUT: &str = "The input";

pub(super) fn of_site(site: &Site) -> String {
    match site.field {
        Some(field) => field.label().map_or_else(|| humanize(field.name()), str::to_owned),
        None if site.path.is_empty() => WHOLE_INPUT.to_owned(),
        None => site.path.clone(),
    }
}

/// `contactEmail` and `contact_email` both become `Contact email`.
fn humanize(name: &str) -> String {
    let mut words = String::new();
    let mut previous = ' ';
    for c in name.trim_matches(['_', '-']).chars() {
        if matches!(c, '_' | '-') || (c.is_uppercase() && previous.is_lowercase()) {
            words.push(' ');
        }
        match c {
            '_' | '-' => {}
            _ if words.is_empty() => words.extend(c.to_uppercase()),
            _ => words.extend(c.to_lowercase()),
        }
        previous = c;
    }
    words
}
