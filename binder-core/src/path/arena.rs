//! Many cursors that outlive their walk, with the steps that they have in common stored once.

use super::{Cursor, Step, push_entry, table_position};
use crate::model::{Field, Shape};

/// Unlike a [`PathIndex`](super::PathIndex) it keeps the types on the way, and finds nothing.
#[derive(Debug, Default)]
pub(crate) struct CursorArena {
    /// Each step with the number of those above it. The steps below one come right after it.
    steps: Vec<(usize, SavedStep)>,
    keys: Vec<Box<str>>,
    /// The cursor that was saved last and those above it, outermost first, without the root.
    latest: Vec<SavedCursor>,
}

/// A cursor in a [`CursorArena`]: how many steps were stored up to its own. The root has none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct SavedCursor(u32);

#[derive(Clone, Copy, Debug)]
enum SavedStep {
    Field(&'static Field),
    Tag,
    Index(u64),
    /// A position in `keys`.
    Key(usize),
    Any,
}

type Visitor<'v> = dyn FnMut(SavedCursor, &Cursor<'_>) + 'v;

impl CursorArena {
    pub(crate) fn save(&mut self, at: &Cursor<'_>) -> SavedCursor {
        self.follow(at).checked_sub(1).map(|last| self.latest[last]).unwrap_or_default()
    }

    /// Makes `latest` start with the steps of `at`, and returns how many they are.
    fn follow(&mut self, at: &Cursor<'_>) -> usize {
        let Some(parent) = at.parent else { return 0 };
        let above = self.follow(parent);
        if !self.latest.get(above).is_some_and(|known| self.ends_in(*known, at.step)) {
            self.push(above, at.step);
        }
        above + 1
    }

    #[inline]
    fn ends_in(&self, saved: SavedCursor, step: Step<'_>) -> bool {
        match (self.steps[saved.0 as usize - 1].1, step) {
            (SavedStep::Field(saved), Step::Field(field)) => std::ptr::eq(saved, field),
            (SavedStep::Index(saved), Step::Index(index)) => saved == index,
            (SavedStep::Key(saved), Step::Key(key)) => *self.keys[saved] == *key,
            _ => false,
        }
    }

    fn push(&mut self, above: usize, step: Step<'_>) {
        let step = match step {
            Step::Field(field) => SavedStep::Field(field),
            Step::Tag(_) => SavedStep::Tag,
            Step::Index(index) => SavedStep::Index(index),
            Step::Key(key) => {
                push_entry(&mut self.keys, key.into());
                SavedStep::Key(self.keys.len() - 1)
            }
            Step::Root | Step::Any => SavedStep::Any,
        };
        push_entry(&mut self.steps, (above, step));
        self.latest.truncate(above);
        self.latest.push(SavedCursor(table_position(self.steps.len())));
    }

    /// Visits each cursor that was saved on a walk through `root`, and those above them, in
    /// ascending order.
    pub(crate) fn for_each(&self, root: &'static Shape, visit: &mut Visitor<'_>) {
        self.visit_from(&Cursor::root(root), 0, &mut 0, visit);
    }

    fn visit_from(&self, at: &Cursor<'_>, depth: usize, read: &mut u32, visit: &mut Visitor<'_>) {
        visit(SavedCursor(*read), at);
        let (at, outer) = (at.opened(), at.shape.innermost());
        let element = |step| at.element(step, outer.element().unwrap_or(outer));
        while let Some(&(above, step)) = self.steps.get(*read as usize)
            && above == depth
        {
            let below = match step {
                SavedStep::Field(field) => at.field(field),
                SavedStep::Tag => at.tag(outer.tag().unwrap_or_default()),
                SavedStep::Index(index) => element(Step::Index(index)),
                SavedStep::Key(key) => element(Step::Key(&self.keys[key])),
                SavedStep::Any => element(Step::Any),
            };
            *read += 1;
            self.visit_from(&below, depth + 1, read, visit);
        }
    }
}
