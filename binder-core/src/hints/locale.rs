//! Language tags: their one spelling, their fallbacks, and choosing among them.

/// Longer text is no language tag, and would make a long chain of fallbacks.
const LONGEST_TAG: usize = 64;

/// The usual spelling of a tag: `de_ch` and `de_CH.UTF-8` become `de-CH`.
pub(crate) fn canonical(tag: &str) -> String {
    let tag = tag.trim().split(['.', '@']).next().unwrap_or_default();
    let subtags = tag[..tag.floor_char_boundary(LONGEST_TAG)].split(['-', '_']).enumerate();
    let spelled = subtags.map(|(position, subtag)| {
        let mut subtag = subtag.to_ascii_lowercase();
        let capitals = match (position, subtag.len()) {
            (1.., 2) => 2,
            (1.., 4) => 1,
            _ => 0,
        };
        subtag.get_mut(..capitals).map(str::make_ascii_uppercase);
        subtag
    });
    spelled.collect::<Vec<_>>().join("-")
}

/// A canonical tag, and then each shorter one: `zh-Hans-CN`, `zh-Hans`, `zh`.
pub(crate) fn fallbacks(tag: &str) -> impl Iterator<Item = &str> {
    std::iter::successors(Some(tag), |tag| Some(tag.rsplit_once('-')?.0))
        .filter(|tag| !tag.is_empty())
}

pub(crate) fn language(tag: &str) -> &str {
    tag.split('-').next().unwrap_or_default()
}

/// The best of `offered` for an `Accept-Language` header. Earlier offers win a `*`.
pub(crate) fn negotiate<'o>(header: &str, offered: &'o [String]) -> Option<&'o str> {
    let mut ranges: Vec<(String, f32)> = header.split(',').filter_map(weighted_range).collect();
    ranges.sort_by(|(_, a), (_, b)| b.total_cmp(a));
    let (wanted, refused) = ranges.split_at(ranges.partition_point(|(_, weight)| *weight > 0.0));

    let is_among = |ranges: &[(String, f32)], tag: &str| ranges.iter().any(|(r, _)| r == tag);
    let is_acceptable = |offer: &&str| {
        is_among(wanted, offer) || !fallbacks(offer).any(|tag| is_among(refused, tag))
    };
    let offered: Vec<&str> = offered.iter().map(String::as_str).filter(is_acceptable).collect();
    let find = |test: &dyn Fn(&str) -> bool| offered.iter().copied().find(|offer| test(offer));
    wanted.iter().find_map(|(range, _)| {
        (fallbacks(range).find_map(|tag| find(&|offer| offer == tag)))
            .or_else(|| find(&|offer| range == "*" || language(offer) == language(range)))
    })
}

/// Reads `de-CH;q=0.8`. A malformed entry counts as not sent.
fn weighted_range(entry: &str) -> Option<(String, f32)> {
    let (range, weight) = match entry.split_once(';') {
        Some((range, parameter)) => {
            let weight = parameter.trim().strip_prefix(['q', 'Q'])?.strip_prefix('=')?;
            (range, weight.parse().ok()?)
        }
        None => (entry, 1.0),
    };
    (0.0..=1.0).contains(&weight).then(|| (canonical(range), weight))
}
