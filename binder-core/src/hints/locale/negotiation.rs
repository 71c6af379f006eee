//! Choosing a locale by an `Accept-Language` header.

use std::borrow::Cow;
use std::cmp::min_by_key;

use super::Separators;
use super::tag::{Subtags, canonical, fallbacks, prefixes, share_language};

const ANY: &str = "*";

/// The header's ranges with their weights, most wanted first.
#[derive(Debug)]
pub(crate) struct AcceptLanguage(Vec<(String, f32)>);

/// A locale that there are messages for.
#[derive(Debug)]
pub(crate) struct Offer<'a> {
    pub(crate) tag: Cow<'a, str>,
    /// Whether the built-in sentences are all that it has.
    pub(crate) is_built_in: bool,
}

impl AcceptLanguage {
    pub(crate) fn parse(header: &str) -> Self {
        let mut ranges: Vec<_> = header.split(',').filter_map(weighted_range).collect();
        ranges.sort_by(|(_, a), (_, b)| b.total_cmp(a));
        Self(ranges)
    }

    /// The client's own locale.
    pub(crate) fn into_first(self) -> Option<String> {
        let (range, weight) = self.0.into_iter().next()?;
        (weight > 0.0 && range != ANY).then_some(range)
    }

    /// The offer for the first range that has one. Earlier offers win a `*` or a tie.
    pub(crate) fn choose<'o>(&self, offers: &'o [Offer<'_>], default: &str) -> Option<&'o str> {
        let (wanted, refused) =
            self.0.split_at(self.0.partition_point(|(_, weight)| *weight > 0.0));
        let is_among = |ranges: &[(String, f32)], tag: &str| ranges.iter().any(|(r, _)| r == tag);
        let is_acceptable = |offer: &&Offer<'_>| {
            !prefixes(&offer.tag).any(|tag| is_among(refused, tag)) || is_among(wanted, &offer.tag)
        };
        let offers: Vec<_> = offers.iter().filter(is_acceptable).collect();
        let chosen = wanted.iter().find_map(|(range, _)| {
            let mut offers = offers.iter().copied();
            if range == ANY {
                return offers.next();
            }
            // Unlike `min_by_key`, this ranks nothing for a language with one offer.
            (offers.filter(|offer| share_language(range, &offer.tag))).reduce(|best, next| {
                min_by_key(best, next, |offer| distance(range, offer, default))
            })
        });
        Some(&chosen?.tag)
    }
}

/// How badly an offer serves a range in the same language. The gravest difference comes first.
fn distance(range: &str, offer: &Offer<'_>, default: &str) -> impl Ord + use<> {
    let (wanted, offered) = (Subtags::of(range), Subtags::of(&offer.tag));
    let (chain, offers_chain) = (fallbacks(range), fallbacks(&offer.tag));
    let steps_to = |tags: &[String]| chain.iter().position(|tag| tags.contains(tag));
    let own_steps = steps_to(&[offer.tag.to_string()]);

    // The chosen tag may be used for numbers too.
    let numbers = Separators::of(wanted).zip(Separators::of(offered));
    let misreads = numbers.is_some_and(|(a, b)| a.decimal() != b.decimal());
    let groups_otherwise = numbers.is_some_and(|(a, b)| a != b);

    // In the default language, a region's catalogue holds only what is special to that region.
    let takes_likely_region = wanted.region.is_empty() || !share_language(range, default);
    let stands_for_language = offered.script == wanted.script
        && (offered.region.is_empty()
            || !wanted.unusual_script().is_empty()
            || (takes_likely_region && offered.region == wanted.likely_region()));
    let is_near = prefixes(range).any(|tag| tag == offer.tag)
        || (!misreads && (own_steps.is_some() || stands_for_language));
    (
        !is_near,
        misreads,
        offered.script != wanted.script,
        groups_otherwise,
        offer.is_built_in,
        own_steps.unwrap_or(usize::MAX),
        steps_to(&offers_chain).unwrap_or(usize::MAX),
        offered.region != wanted.likely_region(),
    )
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
    let range = canonical(range);
    (!range.is_empty() && (0.0..=1.0).contains(&weight)).then_some((range, weight))
}
