//! Names that lead to no node: ignored, suppressed or reported.

use super::{Item, Resolver};
use crate::error::{Limit, Location, PathFault, Rejection};
use crate::input::{Role, ValueKind};
use crate::model::{BoxError, Field, Flags, Layout, Record, Shape, Source, Tagging, same_name};
use crate::path::{Component, Cursor, Segments, nearest};
use crate::plan::{Access, Key, Mode, NodeId, Status, SubtreeCache};

/// Why a name was not followed to its end.
#[derive(Debug)]
pub(super) enum NameFault {
    Unknown,
    /// To input, a read-only field is an unknown name.
    ReadOnly,
    Invalid(PathFault),
    /// The text is no key of this type.
    BadKey(&'static Shape, BoxError),
    Exceeds(Limit),
    /// The field is pinned to another part of the request.
    WrongSource,
    Undecodable,
}

/// How much of an overlong name an error shows.
const SHOWN_OF_LONG_NAME: usize = 64;

impl<'a> Resolver<'a> {
    /// Deals with an item that got as far as the node `id`, with `unread` left of its name.
    #[cold]
    pub(super) fn unresolved(
        &mut self,
        id: NodeId,
        unread: Segments<'a>,
        item: &Item,
        why: NameFault,
    ) {
        let settings = self.call.settings;
        if !unread.is_literal() && self.try_as_key(id, item, &why) {
            return;
        }
        let why = match why {
            NameFault::ReadOnly => NameFault::Unknown,
            NameFault::Undecodable | NameFault::Exceeds(Limit::NameLength) => why,
            _ if !unread.is_well_formed() => NameFault::Unknown,
            _ => why,
        };
        // Every request has headers and path variables, and a page may have markers for other
        // types. That they match no field is no error.
        let is_from_route = matches!(item.sent.source, Some(Source::Header | Source::Path));
        let is_optional = item.sent.role != Role::Value || is_from_route;
        if !is_from_route {
            // A row that was sent, under whatever name, must not count as deleted.
            self.tree.raise(id, Status::Refused);
            // A page may hold a blank row for a script to copy, under a name such as `rows[__i__]`.
            let is_blank = self.tree[id].is_blank(&item.sent, self.call.values);
            let is_collection =
                matches!(self.tree[id].shape.layout, Layout::List(_) | Layout::Map(_));
            self.tree[id].has_bad_name |= is_collection && !is_optional && !is_blank;
        }
        let is_dropped = matches!(why, NameFault::Unknown)
            && !is_optional
            && !self.tree[id].is_blank(&item.sent, self.call.values);
        if is_dropped {
            self.call.note_dropped(self.report, &item.sent);
        }
        let is_ignored = match why {
            NameFault::Unknown if is_optional => return,
            NameFault::WrongSource if item.sent.source == Some(Source::Header) => return,
            _ if self.call.mode == Mode::Set => false,
            NameFault::Unknown => settings.ignore_unknown && !self.denies_unknown(id, unread, item),
            NameFault::Invalid(_) => settings.ignore_invalid || item.sent.role == Role::Marker,
            _ => false,
        };
        let most = settings.limits.errors();
        let asks_policy =
            !Access::root(&settings.policy).is_unrestricted() && self.report.may_match_path(most);
        if is_ignored && (self.call.trial.is_some() || !asks_policy) {
            return;
        }
        if !asks_policy && !matches!(why, NameFault::WrongSource) && !self.report.has_room(most) {
            return;
        }

        let (path, mut location) = self.tree.with_cursor(id, self.call, &mut |at| {
            let location = Location::unresolved(shown_name(at, unread));
            let is_secret = at.is_secret() || at.secret_map().is_some();
            (spell_out(at, unread), Location { is_secret, ..location })
        });
        self.report.note_matched_path(&path);
        if matches!(why, NameFault::Exceeds(Limit::NameLength)) {
            let shown = &location.path[..location.path.floor_char_boundary(SHOWN_OF_LONG_NAME)];
            location.path = format!("{shown}\u{2026}").into();
        } else if matches!(why, NameFault::WrongSource)
            || (asks_policy && !settings.policy.permits_text(&path))
        {
            return self.call.suppress(self.report, || location.path.into_owned());
        }
        if is_ignored || !self.report.has_room(most) {
            return;
        }

        let mut rejected = self.call.values.text_of(&item.sent);
        // The rest of a broken name cannot be followed, so any secret that it might mean counts.
        let may_be_secret = || self.tree[id].shape.has_secret_part();
        let (rejection, is_secret) = match why {
            NameFault::Unknown | NameFault::ReadOnly | NameFault::WrongSource => {
                let (suggestion, is_near_secret) = self.suggest(id, unread);
                (Rejection::unknown_field(suggestion), is_near_secret)
            }
            NameFault::BadKey(key, source) => {
                rejected = { unread }.next().and_then(Result::ok).map(|segment| segment.text);
                location.type_name = Some(key.code_name());
                match self.call.hints.lacks_choices(key.innermost()) {
                    true => (Rejection::missing_choices(key.innermost()), false),
                    false => (Rejection::mismatch(key, rejected).caused_by(source), false),
                }
            }
            NameFault::Invalid(fault) => (Rejection::invalid_path(fault), may_be_secret()),
            NameFault::Undecodable => (Rejection::invalid_encoding(), may_be_secret()),
            NameFault::Exceeds(limit) => (settings.limits.exceeded(limit), may_be_secret()),
        };
        location.is_secret |= is_secret;
        self.call.report(self.report, location, rejection, rejected.map(str::to_owned));
    }

    /// Whether the type at a node takes no name that it does not know.
    fn denies_unknown(&self, id: NodeId, unread: Segments<'_>, item: &Item) -> bool {
        let node = &self.tree[id];
        let Some(record) = node.shape.as_record() else { return false };
        let variant = &record.variants[node.variant().unwrap_or(0)];
        // A variant without data has no content either.
        let ignore_case = self.call.settings.ignore_case;
        let is_content = matches!(node.shape.tagging(), Some(Tagging::Adjacent { content, .. }) if same_name(content, unread.rest(), ignore_case));
        (variant.denies_unknown_fields()
            && (node.variant().is_some() || node.shape.tagging().is_none()))
            || (self.call.is_strict(&item.sent)
                && (is_content || (item.sent.kind != ValueKind::Null && self.is_beside_a_map(id))))
    }

    /// Whether a node is flattened beside a map, which serde would give a name of another variant.
    fn is_beside_a_map(&self, id: NodeId) -> bool {
        let node = &self.tree[id];
        let (Key::Field(index, field), Some(parent)) = (node.key, node.parent) else {
            return false;
        };
        let is_map = |(other, it): (u32, &Field)| {
            other != index && it.is_flattened() && it.shape().takes_any_name()
        };
        field.is_flattened()
            && ((0..).zip(self.tree[parent].shape.fields()).any(is_map)
                || self.is_beside_a_map(parent))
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
        let suggestion = nearest(segment.text, names(node.variant()), |known| known.name)
            .filter(|known| known.field.is_writable())
            .and_then(|known| {
                self.tree.with_cursor(id, self.call, &mut |at| {
                    let at = at.field(known.field);
                    Access::at(policy, &at)
                        .permits_part(&at, &mut SubtreeCache::default())
                        .then(|| at.shown_path())
                })
            });
        // A field of another variant is unknown here, and may be a secret there.
        let is_near_secret = |known: KnownName| {
            nearest(segment.text, [&known], |known| known.name).is_some_and(KnownName::is_secret)
        };
        (suggestion, names(None).into_iter().any(is_near_secret))
    }
}

/// A name or alias that a record answers to.
struct KnownName {
    name: &'static str,
    field: &'static Field,
    is_in_secret: bool,
}

impl KnownName {
    fn is_secret(&self) -> bool {
        self.is_in_secret || self.field.is_secret() || self.field.shape().has_secret_part()
    }
}

fn collect_names(
    shape: &Shape,
    variant: Option<usize>,
    is_in_secret: bool,
    names: &mut Vec<KnownName>,
) {
    let Some(record) = shape.as_record() else { return };
    let is_chosen = |(index, _): &(usize, _)| variant.is_none_or(|variant| variant == *index);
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
            names.extend(spellings.map(|name| KnownName { name, field, is_in_secret }));
        }
    }
}

/// As [`spell_out`], without any part that may be the key of a secret map.
pub(super) fn shown_name(at: &Cursor<'_>, unread: Segments<'_>) -> String {
    let (opened, shape) = (at.opened(), at.shape.innermost());
    let is_secret_map =
        |at: &Cursor<'_>| at.shape.innermost().key().is_some() && at.opened().has_secret_keys();
    let has_secret_catch_all =
        shape.as_record().into_iter().flat_map(Record::all_fields).any(|field| {
            field.is_flattened()
                && field.shape().takes_any_name()
                && opened.field(field).is_secret()
        });
    let is_secret_document = shape.as_opaque().is_some() && opened.flags.has(Flags::SECRET);
    if at.secret_map().is_some() || is_secret_map(at) || has_secret_catch_all || is_secret_document
    {
        return at.shown_path();
    }
    // Only the first name is sure to be no key.
    let rest = unread.rest();
    let end = rest.char_indices().skip(1).find(|(_, c)| matches!(c, '.' | '[')).map(|(end, _)| end);
    let may_have_key =
        || (opened.flags.has(Flags::SECRET) && shape.has_map()) || shape.has_secret_keys();
    match end.filter(|_| !unread.is_literal() && may_have_key()) {
        Some(end) => spell_out(at, unread.truncated(end)),
        None => spell_out(at, unread),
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
            _ if !segment.is_plain_name() && at.shape.declares(segment.text, false) => {
                Some(Component::Quoted(segment.text))
            }
            Layout::Struct(_) | Layout::Tagged(..)
                if !unread.rest().starts_with("[") || !path.is_empty() =>
            {
                Some(Component::name_or_key(segment.text))
            }
            Layout::Map(_) if at.has_bare_keys() => Some(Component::name_or_key(segment.text)),
            Layout::List(_) | Layout::Map(_) | Layout::Tuple(_) => {
                Some(Component::Key(segment.text))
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
