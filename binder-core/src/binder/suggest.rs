//! Finding the path or pattern that a mistaken one in the settings was meant to be.

use crate::convert::Finder;
use crate::model::{Layout, Shape};
use crate::path::{Component, Lookup, MAX_DEPTH, Notation, Segment, Segments, nearest};

/// `path` with the nearest name in place of each that is unknown, if the setting `accepts` that.
pub(super) fn intended_path(
    root: &'static Shape,
    finder: Finder<'_>,
    path: &str,
    accepts: impl Fn(&str) -> bool,
) -> Option<String> {
    // A converter's path may leave out a list's index, and other settings need `[*]` there.
    let mut respelled = ["", "[*]"].into_iter().filter_map(|row| respell(root, finder, path, row));
    let quoted = finder.with_quotes(root, path).filter(|path| accepts(path));
    quoted.or_else(|| respelled.find(|path| accepts(path)))
}

/// `any_row` is written where a name follows a list with no index between them.
fn respell(root: &'static Shape, finder: Finder<'_>, path: &str, any_row: &str) -> Option<String> {
    const ANY: Segment<'_> = Segment { text: "*", notation: Notation::Bracket };
    let is_list =
        |lookup: &Lookup<'_>| matches!(lookup.shape().innermost().layout, Layout::List(_));

    let mut lookups = vec![Lookup::root(root, None)];
    let (mut segments, mut respelled) = (Segments::new(path), String::new());
    for _ in 0..MAX_DEPTH {
        let mut after = segments;
        let Some(segment) = after.next() else { return Some(respelled) };
        let segment = segment.ok()?;
        let mut name = segment.text;
        let mut next = finder.advance(lookups.clone(), segment);
        if next.is_empty() && name.contains('*') {
            // A wildcard in a name may stand for any number of steps.
            let below = lookups.iter().flat_map(|lookup| lookup.shape().self_and_below());
            let records = below
                .filter(|shape| matches!(shape.layout, Layout::Struct(_) | Layout::Tagged(..)));
            next = records.map(|shape| Lookup::root(shape, None)).collect();
        } else if next.is_empty() {
            let names = lookups.iter().flat_map(|lookup| names_in(lookup.shape()));
            match nearest(name, names, |(spelling, _)| spelling) {
                Some((_, meant)) => name = meant,
                None if lookups.iter().any(is_list) => {
                    lookups = finder.advance(lookups, ANY);
                    respelled += any_row;
                    continue;
                }
                None => return None,
            }
            next = finder.advance(lookups, Segment { text: name, ..segment });
        }
        if segments.is_first() && !respelled.is_empty() && segment.notation == Notation::Dot {
            respelled.push('.');
        }
        let written = segments.rest().strip_suffix(after.rest())?;
        match Component::declared(name) {
            quoted @ Component::Quoted(_) if name != segment.text => {
                respelled.truncate(respelled.trim_end_matches('.').len());
                quoted.write(&mut respelled);
            }
            _ => respelled += &written.replacen(segment.text, name, 1),
        }
        (lookups, segments) = (next, after);
    }
    None
}

/// Each spelling that may be meant for a field or tag of `shape`, with the name that input uses.
fn names_in(shape: &Shape) -> Vec<(&'static str, &'static str)> {
    let shape = shape.innermost();
    let mut names = Vec::from_iter(shape.tag().map(|tag| (tag, tag)));
    for field in shape.as_record().into_iter().flat_map(|record| record.all_fields()) {
        if field.is_flattened() {
            names.extend(names_in(field.shape()));
        } else {
            let own = [field.name(), field.rust_name()];
            names.extend(own.iter().chain(field.aliases()).map(|&other| (other, field.name())));
        }
    }
    names
}
