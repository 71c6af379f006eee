//! What a policy says of one path.

use super::automaton::{Automaton, State};
use super::{Policy, SubtreeCache};
use crate::model::{Document, Token, Variant};
use crate::path::{Component, Cursor, Step};

/// How far a policy's patterns have matched at one path. It follows a cursor down, step by step.
#[derive(Clone, Copy)]
pub(crate) struct Access<'p> {
    policy: &'p Policy,
    /// For the path as it was sent.
    sent: States,
    /// For the path where the value lands, which differs once gaps are closed. Both must pass.
    landed: States,
    is_root: bool,
    /// Set below an allowed collection of plain values.
    inherits: bool,
}

/// An [`Access`] apart from its policy, so that a tree can keep it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct AccessState {
    sent: States,
    landed: States,
    is_root: bool,
    inherits: bool,
}

impl AccessState {
    pub(crate) const UNRESTRICTED: Self =
        Self { sent: OPEN_STATES, landed: OPEN_STATES, is_root: false, inherits: false };

    pub(crate) fn resume(self, policy: &Policy) -> Access<'_> {
        let Self { sent, landed, is_root, inherits } = self;
        Access { policy, sent, landed, is_root, inherits }
    }
}

const OPEN_STATES: States = States { allow: State::ALWAYS, deny: State::NEVER };

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct States {
    allow: State,
    deny: State,
}

impl<'p> Access<'p> {
    #[inline]
    pub(crate) fn root(policy: &'p Policy) -> Self {
        let states = States { allow: policy.allow.start(), deny: policy.deny.start() };
        Self { policy, sent: states, landed: states, is_root: true, inherits: false }
    }

    pub(crate) fn state(self) -> AccessState {
        let Self { sent, landed, is_root, inherits, .. } = self;
        AccessState { sent, landed, is_root, inherits }
    }

    /// The access at any cursor, from the root down.
    pub(crate) fn at(policy: &'p Policy, at: &Cursor<'_>) -> Self {
        at.parent
            .map_or(Self::root(policy), |above| Self::at(policy, above).inside(above).enter(at))
    }

    /// The access at `at`, if this is its parent's.
    #[inline]
    pub(crate) fn enter(self, at: &Cursor<'_>) -> Self {
        at.component().map_or(self, |component| self.step(component, None))
    }

    /// The access at a row that was sent under `index` and lands at `position`.
    #[inline]
    pub(crate) fn enter_row(self, index: u64, position: u64) -> Self {
        self.step(Component::Index(index), (position != index).then_some(position))
    }

    /// The access at a map's entry. It is denied if it would be under any of its `other` spellings.
    #[inline]
    pub(crate) fn enter_entry(self, at: &Cursor<'_>, other: &[String]) -> Self {
        let mut access = self.enter(at);
        if other.is_empty() {
            return access;
        }
        let spelled = other.iter().map(|key| self.enter(&Cursor { step: Step::Key(key), ..*at }));
        let mut states: Vec<_> = (spelled.chain([access]))
            .flat_map(|access| [access.sent.deny, access.landed.deny])
            .filter(|state| *state != State::NEVER)
            .collect();
        states.sort_unstable();
        states.dedup();
        (access.sent.deny, access.landed.deny) = match states[..] {
            [] => (State::NEVER, State::NEVER),
            [only] => (only, only),
            [first, second] => (first, second),
            // Only two can be followed, and to drop one would let its patterns be passed.
            _ => (State::ALWAYS, State::ALWAYS),
        };
        access
    }

    /// Whether a deny pattern may match here or below.
    #[inline]
    pub(crate) fn may_deny(&self) -> bool {
        self.sent.deny != State::NEVER || self.landed.deny != State::NEVER
    }

    #[inline(always)]
    fn step(self, component: Component<'_>, moved_to: Option<u64>) -> Self {
        if self.is_unrestricted() {
            return self;
        }
        let read = |states: States, component| States {
            allow: self.policy.allow.component(states.allow, component, self.is_root),
            deny: self.policy.deny.component(states.deny, component, self.is_root),
        };
        let sent = read(self.sent, component);
        let landed = match moved_to {
            None if self.landed == self.sent => sent,
            _ => read(self.landed, moved_to.map_or(component, Component::Index)),
        };
        Self { sent, landed, is_root: false, ..self }
    }

    /// The access for the parts of `at`: allowing a collection of plain values allows each of them.
    #[inline]
    pub(crate) fn inside(self, at: &Cursor<'_>) -> Self {
        // A flattened map has its parent's path, which says nothing about the map.
        let inherits =
            !self.is_unrestricted() && self.allows() && !at.has_bare_keys() && at.shape.is_plain();
        Self { inherits, ..self }
    }

    /// Whether everything here and below is permitted.
    #[inline]
    pub(crate) fn is_unrestricted(&self) -> bool {
        self.sent == OPEN_STATES && self.landed == OPEN_STATES
    }

    /// Whether the two say the same of every path below them.
    #[inline]
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        (self.sent, self.landed, self.inherits) == (other.sent, other.landed, other.inherits)
    }

    #[inline]
    fn allows(&self) -> bool {
        let allow = &self.policy.allow;
        self.inherits || (allow.accepts(self.sent.allow) && allow.accepts(self.landed.allow))
    }

    #[inline]
    pub(crate) fn denies(&self) -> bool {
        self.policy.deny.accepts(self.sent.deny) || self.policy.deny.accepts(self.landed.deny)
    }

    /// Whether the path itself may be written.
    #[inline]
    pub(crate) fn permits(&self) -> bool {
        self.allows() && !self.denies()
    }

    /// Whether the path, or anything below it, may be written.
    pub(crate) fn permits_part(&self, at: &Cursor<'_>, cache: &mut SubtreeCache) -> bool {
        let mut below = |state| cache.below(&self.policy.allow, state, at, self.is_root);
        !self.denies() && (self.allows() || (below(self.sent.allow) && below(self.landed.allow)))
    }

    /// Whether a variant of the externally tagged enum at `at` may be chosen. It is allowed with its
    /// enum, by its own path, or by any of its fields.
    pub(crate) fn permits_variant(
        &self,
        at: &Cursor<'_>,
        variant: &Variant,
        cache: &mut SubtreeCache,
    ) -> bool {
        let at =
            &variant.fields().first().map_or(at.tag(variant.name()), |content| at.field(content));
        let access = self.enter(at);
        !access.denies() && (self.permits() || access.permits_part(at, cache))
    }

    /// Whether a path inside `document` is denied, if this is the access at the document.
    ///
    /// The type that reads it is unknown, so a key counts both as a field's name and as a map's key.
    pub(crate) fn denies_inside(&self, document: &Document<'_>) -> bool {
        let mut states = vec![self.sent.deny, self.landed.deny];
        states.dedup();
        self.may_deny() && denies_inside(&self.policy.deny, &states, self.is_root, document)
    }

    /// Whether some field that the type can have below the path is denied.
    pub(crate) fn denies_part(&self, at: &Cursor<'_>, cache: &mut SubtreeCache) -> bool {
        let mut below = |state| cache.below(&self.policy.deny, state, at, self.is_root);
        below(self.sent.deny) || below(self.landed.deny)
    }
}

fn denies_inside(
    deny: &Automaton,
    states: &[State],
    is_root: bool,
    document: &Document<'_>,
) -> bool {
    (0..).zip(document.parts()).any(|(index, (key, part))| {
        let spellings = match document.token {
            Token::List(_) => [Component::Index(index); 2],
            _ => [Component::Name(key), Component::Key(key)],
        };
        let after = |&state| spellings.map(|step| deny.component(state, step, is_root));
        let mut states: Vec<_> =
            states.iter().flat_map(after).filter(|it| *it != State::NEVER).collect();
        states.sort_unstable();
        states.dedup();
        states.iter().any(|state| deny.accepts(*state))
            || (!states.is_empty() && denies_inside(deny, &states, false, &part))
    })
}
