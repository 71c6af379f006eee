//! Names that lead to no node: ignored, suppressed or reported.

use super::policy::SubtreeCache;
use super::resolve::Item;
use super::suggest::nearest;
use super::{Mode, NodeId, Planner, Status};
use crate::error::{Limit, Location, PathFault, Rejection};
use crate::input::Role;
use crate::model::{BoxError, Field, Layout, Shape, Source};
use crate::path::{CanonicalSegment, Cursor, Segments};

/// Why a name was not followed to its end.
#[derive(Debug)]
pub(super) enum Stray {
    Unknown,
    Invalid(PathFault),
    /// The text is no key of this type.
    BadKey(&'static Shape, BoxError),
    Beyond(Limit),
    /// The field is pinned to another part of the request.
    WrongSource,
    Undecodable,
}

/// How much of an overlong name an error shows.
const SHOWN_OF_LONG_NAME: usize = 64;

impl Planner<'_> {
    /// Deals with an item that got as far as the node `id`, with `unread` left of its name.
    #[cold]
    pub(super) fn stray(&mut self, id: NodeId, unread: Segments<'_>, item: &Item, why: Stray) {
        let settings = self.call.settings;
        let why = match why {
            Stray::Undecodable | Stray::Beyond(Limit::NameLength) => why,
            _ if !unread.is_well_formed() => Stray::Unknown,
            _ => why,
        };
        // Nobody aimed a marker, a header or a path variable at this type in particular.
        let is_ambient = matches!(item.sent.source, Some(Source::Header | Source::Path));
        let is_incidental = item.sent.role != Role::Value || is_ambient;
        if !is_ambient {
            // A row that was sent, under whatever name, must not count as deleted.
            self.tree.raise(id, Status::Refused);
        }
        let is_ignored = match why {
            Stray::Unknown if is_incidental => return,
            Stray::WrongSource if item.sent.source == Some(Source::Header) => return,
            _ if self.call.mode == Mode::Set => false,
            Stray::Unknown => settings.ignore_unknown,
            Stray::Invalid(_) => settings.ignore_invalid || item.sent.role == Role::Marker,
            _ => false,
        };
        if is_ignored && settings.policy.root().is_open() {
            return;
        }

        let mut location = self.with_cursor(id, |at| Location {
            is_secret: at.is_secret(),
            ..Location::unresolved(spell_out(at, unread))
        });
        if matches!(why, Stray::Beyond(Limit::NameLength)) {
            let shown = &location.path[..location.path.floor_char_boundary(SHOWN_OF_LONG_NAME)];
            location.path = format!("{shown}\u{2026}").into();
        } else if matches!(why, Stray::WrongSource) || !settings.policy.permits_text(&location.path)
        {
            return self.report.suppressed.push(location.path.into_owned());
        }
        if is_ignored {
            return;
        }

        // The rest of a broken name cannot be followed, so any secret that it might mean counts.
        let shape = self.tree[id].shape;
        let may_be_secret = || shape.has_secret_part();
        let mut rejected = self.call.values.text_of(&item.sent);
        let rejection = match why {
            Stray::Unknown | Stray::WrongSource => {
                let (suggestion, is_near_secret) = self.suggest(id, unread);
                location.is_secret |= is_near_secret;
                Rejection::unknown_field(suggestion)
            }
            Stray::BadKey(key, source) => {
                rejected = { unread }.next().and_then(Result::ok).map(|segment| segment.text);
                location.type_name = Some(key.code_name());
                Rejection::mismatch(key, rejected).caused_by(source)
            }
            Stray::Invalid(fault) => {
                location.is_secret |= may_be_secret();
                Rejection::invalid_path(fault)
            }
            Stray::Undecodable => {
                location.is_secret |= may_be_secret();
                Rejection::invalid_encoding()
            }
            Stray::Beyond(limit) => {
                location.is_secret |= may_be_secret();
                self.beyond(limit)
            }
        };
        self.reject(location, rejection, rejected.map(str::to_owned));
    }

    pub(super) fn too_deep(&mut self, id: NodeId, item: &Item) {
        self.stray(id, Segments::none(), item, Stray::Beyond(Limit::Depth));
    }

    pub(super) fn beyond(&self, limit: Limit) -> Rejection {
        let limits = self.call.settings.limits;
        let max = match limit {
            Limit::Depth => limits.depth,
            Limit::NameLength => limits.name_length,
            Limit::Growth => limits.growth,
            Limit::Values | Limit::Text | Limit::Errors => limits.values,
        };
        Rejection::limit_exceeded(limit, max)
    }

    /// The path of the nearest field that input may set, and whether the name was likely meant
    /// for a secret.
    fn suggest(&self, id: NodeId, unread: Segments<'_>) -> (Option<String>, bool) {
        let node = &self.tree[id];
        let Some(Ok(segment)) = { unread }.next().filter(|_| unread.is_well_formed()) else {
            return (None, node.shape.has_secret_part());
        };
        let names = |variant| {
            let mut names = Vec::new();
            collect_names(node.shape, variant, false, &mut names);
            names
        };
        let policy = &self.call.settings.policy;
        let suggestion = nearest(segment.text, names(node.variant), |known| known.name)
            .filter(|known| known.field.is_writable())
            .and_then(|known| {
                self.with_cursor(id, |at| {
                    let at = at.field(known.field);
                    policy
                        .permits_part(policy.state_at(&at), &at, &mut SubtreeCache::default())
                        .then(|| at.path())
                })
            });
        // A field of another variant is unknown here, and may be a secret there.
        let is_near_secret = |known: Known| {
            nearest(segment.text, [&known], |known| known.name).is_some_and(Known::is_secret)
        };
        (suggestion, names(None).into_iter().any(is_near_secret))
    }
}

/// A name or alias that a record answers to.
struct Known {
    name: &'static str,
    field: &'static Field,
    is_in_secret: bool,
}

impl Known {
    fn is_secret(&self) -> bool {
        self.is_in_secret || self.field.is_secret() || self.field.shape().has_secret_part()
    }
}

fn collect_names(shape: &Shape, variant: Option<u16>, is_in_secret: bool, names: &mut Vec<Known>) {
    let Some(record) = shape.as_record() else { return };
    let is_chosen = |(index, _): &(u16, _)| variant.is_none_or(|variant| variant == *index);
    for field in (0..).zip(record.variants).filter(is_chosen).flat_map(|(_, v)| v.fields()) {
        if field.is_flattened() {
            collect_names(
                field.shape().innermost(),
                None,
                is_in_secret || field.is_secret(),
                names,
            );
        } else {
            let spellings = [field.name()].into_iter().chain(field.aliases().iter().copied());
            names.extend(spellings.map(|name| Known { name, field, is_in_secret }));
        }
    }
}

/// The canonical path of `at`, followed by what could not be resolved.
pub(super) fn spell_out(at: &Cursor<'_>, mut unread: Segments<'_>) -> String {
    let mut path = at.path();
    if unread.is_well_formed()
        && let Some(Ok(segment)) = { unread }.next()
        && !segment.is_append()
    {
        let segment = match at.shape.innermost().layout {
            Layout::Struct(_) | Layout::Tagged(..)
                if !unread.rest().starts_with("[") || !path.is_empty() =>
            {
                Some(CanonicalSegment::name_or_key(segment.text))
            }
            Layout::Map(_) if at.has_bare_keys() => {
                Some(CanonicalSegment::name_or_key(segment.text))
            }
            Layout::List(_) | Layout::Map(_) | Layout::Tuple(_) => {
                Some(CanonicalSegment::Key(segment.text))
            }
            _ => None,
        };
        if let Some(segment) = segment {
            segment.write(&mut path);
            unread.next();
        }
    }
    path + unread.rest()
}
