//! Finding the name that a misspelled one was meant to be.

/// The candidate whose name is fewest edits away, if that is about a third of it or less.
pub(crate) fn nearest<T>(
    asked: &str,
    candidates: impl IntoIterator<Item = T>,
    name: impl Fn(&T) -> &str,
) -> Option<T> {
    let asked = letters(asked);
    let scored = candidates.into_iter().filter_map(|candidate| {
        let known = letters(name(&candidate));
        let most = (known.len().max(asked.len()) / 3).max(1);
        let edits =
            (known.len().abs_diff(asked.len()) <= most).then(|| distance(&asked, &known))?;
        (edits <= most && edits < known.len()).then_some((edits, candidate))
    });
    scored.min_by_key(|(edits, _)| *edits).map(|(_, candidate)| candidate)
}

/// Letter case and word separators cost nothing, so `first_name` finds `firstName`.
fn letters(name: &str) -> Vec<char> {
    name.chars().filter(|c| !matches!(c, '_' | '-')).flat_map(char::to_lowercase).collect()
}

/// The insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`.
fn distance(a: &[char], b: &[char]) -> usize {
    let mut two_back = vec![0; b.len() + 1];
    let mut previous: Vec<usize> = (0..=b.len()).collect();
    let mut row = two_back.clone();
    for i in 0..a.len() {
        row[0] = i + 1;
        for j in 0..b.len() {
            let replace = previous[j] + usize::from(a[i] != b[j]);
            row[j + 1] = replace.min(previous[j + 1] + 1).min(row[j] + 1);
            if i > 0 && j > 0 && a[i] == b[j - 1] && a[i - 1] == b[j] {
                row[j + 1] = row[j + 1].min(two_back[j - 1] + 1);
            }
        }
        std::mem::swap(&mut two_back, &mut previous);
        std::mem::swap(&mut previous, &mut row);
    }
    previous[b.len()]
}
