//! Tables from Unicode's CLDR. `scripts/cldr.mjs` writes the files beside this one.

pub(super) mod numbers;
pub(super) mod plurals;
pub(super) mod tags;

/// The value for the tag that has these subtags. The table is sorted by tag.
pub(super) fn find<T: Copy>(table: &[(&str, T)], subtags: &[&str]) -> Option<T> {
    let wanted = || subtags.iter().copied().filter(|subtag| !subtag.is_empty());
    let position = table.binary_search_by(|(tag, _)| tag.split('-').cmp(wanted())).ok()?;
    Some(table[position].1)
}
