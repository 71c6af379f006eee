//! Whether patterns can match any field below a path, whatever the indexes and keys.

use std::any::TypeId;
use std::collections::{BTreeMap, HashSet};

use super::automaton::{Automaton, State};
use super::pattern::{CLOSE, DOT, OPEN};
use crate::model::{Flags, Layout, Shape, Tagging};
use crate::path::{Component, Cursor};

/// Remembers answers for the length of one call, where many rows ask the same question.
#[derive(Debug, Default)]
pub(crate) struct SubtreeCache(Option<BTreeMap<(usize, SearchState), bool>>);

/// A value's type, and the state after its path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct SearchState {
    shape: TypeId,
    state: State,
    is_root: bool,
    has_bare_keys: bool,
}

impl SubtreeCache {
    pub(super) fn below(
        &mut self,
        automaton: &Automaton,
        state: State,
        at: &Cursor<'_>,
        is_root: bool,
    ) -> bool {
        let shape = inside_of(at.shape);
        if state == State::NEVER || shape.is_leaf() {
            return false;
        }
        let position = SearchState {
            shape: shape.type_id(),
            state,
            is_root,
            has_bare_keys: at.has_bare_keys(),
        };
        *self
            .0
            .get_or_insert_default()
            .entry((std::ptr::from_ref(automaton).addr(), position))
            .or_insert_with(|| {
                Search {
                    automaton,
                    waiting: vec![(shape, position)],
                    seen: HashSet::new(),
                    in_key: HashSet::new(),
                }
                .run()
            })
    }
}

/// A search of the graph whose nodes are pairs of a shape and a state.
struct Search<'a> {
    automaton: &'a Automaton,
    waiting: Vec<(&'static Shape, SearchState)>,
    seen: HashSet<SearchState>,
    /// States already explored in the middle of a key, by the collection and its key's spelling.
    in_key: HashSet<(TypeId, bool, State)>,
}

impl Search<'_> {
    fn run(mut self) -> bool {
        while let Some((shape, position)) = self.waiting.pop() {
            if position.state != State::NEVER
                && !shape.is_leaf()
                && self.seen.insert(position)
                && self.visit(shape, position)
            {
                return true;
            }
        }
        false
    }

    /// Queues what is directly below, and says whether any of it matches.
    fn visit(&mut self, shape: &'static Shape, position: SearchState) -> bool {
        let automaton = self.automaton;
        let after = |segment| automaton.component(position.state, segment, position.is_root);
        let bracket = automaton.token(position.state, OPEN);
        match &shape.layout {
            Layout::Tagged(_, tagging)
                if tagging
                    .tag()
                    .is_some_and(|tag| automaton.accepts(after(Component::declared(tag)))) =>
            {
                true
            }
            Layout::Tagged(record, Tagging::External)
                if record
                    .choices()
                    .any(|name| automaton.accepts(after(Component::declared(name)))) =>
            {
                true
            }
            Layout::Struct(record) | Layout::Tuple(record) | Layout::Tagged(record, _) => {
                record.all_fields().any(|field| match Component::of_field(field) {
                    Some(segment) => self.arrive(field.shape(), after(segment)),
                    None => {
                        let shape = inside_of(field.shape());
                        let has_bare_keys =
                            position.has_bare_keys || !field.flags.has(Flags::UNTAGGED);
                        let position =
                            SearchState { shape: shape.type_id(), has_bare_keys, ..position };
                        self.waiting.push((shape, position));
                        false
                    }
                })
            }
            Layout::List(list) => self.any_key(shape, list.element, bracket, b'0'..=b'9', true),
            Layout::Map(map) => {
                let name = if position.is_root {
                    position.state
                } else {
                    automaton.token(position.state, DOT)
                };
                self.any_key(shape, map.value, bracket, 0..=DOT - 1, true)
                    || (position.has_bare_keys
                        && self.any_key(shape, map.value, name, 0..=DOT - 1, false))
            }
            _ => false,
        }
    }

    fn arrive(&mut self, shape: &'static Shape, state: State) -> bool {
        let shape = inside_of(shape);
        let position =
            SearchState { shape: shape.type_id(), state, is_root: false, has_bare_keys: false };
        self.waiting.push((shape, position));
        self.automaton.accepts(state)
    }

    /// Arrives at `element` by every key of one or more of the bytes in `alphabet`.
    fn any_key(
        &mut self,
        collection: &Shape,
        element: &'static Shape,
        start: State,
        alphabet: std::ops::RangeInclusive<u8>,
        in_brackets: bool,
    ) -> bool {
        let mut states = vec![start];
        while let Some(state) = states.pop() {
            let mut previous = State::NEVER;
            for byte in alphabet.clone() {
                let next = self.automaton.token(state, byte);
                let is_repeat = std::mem::replace(&mut previous, next) == next;
                if is_repeat || !self.in_key.insert((collection.type_id(), in_brackets, next)) {
                    continue;
                }
                states.push(next);
                let end = if in_brackets { self.automaton.token(next, CLOSE) } else { next };
                if self.arrive(element, end) {
                    return true;
                }
            }
        }
        false
    }
}

/// The type that decides which paths are below a value, even if serde reads that whole.
fn inside_of(shape: &'static Shape) -> &'static Shape {
    let innermost = shape.innermost();
    innermost.opaque_content().map_or(innermost, Shape::innermost)
}
