//! Many cursors that outlive their walk, with the steps that they have in common stored once.

use super::{Cursor, Step, push_entry, table_position};
use crate::model::{Field, Shape};

/// Unlike a [`PathIndex`](super::PathIndex) it keeps the types on the way, and finds nothing.
#[derive(Debug, Default)]
pub(crate) struct CursorArena {
    links: Vec<Link>,
    keys: Vec<Box<str>>,
    /// The links of the cursor that was saved last, outermost first. A walk moves on from there.
    latest: Vec<SavedCursor>,
}

/// A cursor in a [`CursorArena`].
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SavedCursor {
    /// The number of its steps.
    pub(crate) depth: u32,
    /// Its last step, if it has any.
    link: u32,
}

#[derive(Debug)]
struct Link {
    parent: SavedCursor,
    step: SavedStep,
}

#[derive(Clone, Copy, Debug)]
enum SavedStep {
    Field(&'static Field),
    Tag,
    Index(u64),
    /// A position in `keys`.
    Key(usize),
    Any,
}

impl CursorArena {
    pub(crate) fn save(&mut self, at: &Cursor<'_>) -> SavedCursor {
        let Some(above) = at.parent else { return SavedCursor::default() };
        let parent = self.save(above);
        match self.latest.get(parent.depth as usize) {
            Some(&known) if self.ends_in(known, at.step) => known,
            _ => self.push(parent, at.step),
        }
    }

    #[inline]
    fn ends_in(&self, saved: SavedCursor, step: Step<'_>) -> bool {
        match (self.links[saved.link as usize].step, step) {
            (SavedStep::Field(saved), Step::Field(field)) => std::ptr::eq(saved, field),
            (SavedStep::Index(saved), Step::Index(index)) => saved == index,
            (SavedStep::Key(saved), Step::Key(key)) => *self.keys[saved] == *key,
            _ => false,
        }
    }

    fn push(&mut self, parent: SavedCursor, step: Step<'_>) -> SavedCursor {
        let step = match step {
            Step::Field(field) => SavedStep::Field(field),
            Step::Tag(_) => SavedStep::Tag,
            Step::Index(index) => SavedStep::Index(index),
            Step::Key(key) => {
                self.keys.push(key.into());
                SavedStep::Key(self.keys.len() - 1)
            }
            Step::Root | Step::Any => SavedStep::Any,
        };
        let saved = SavedCursor { depth: parent.depth + 1, link: table_position(self.links.len()) };
        push_entry(&mut self.links, Link { parent, step });
        self.latest.truncate(parent.depth as usize);
        self.latest.push(saved);
        saved
    }

    /// Runs `body` with a cursor that was saved on a walk through `root`.
    pub(crate) fn with_cursor(
        &self,
        root: &'static Shape,
        saved: SavedCursor,
        body: &mut dyn FnMut(&Cursor<'_>),
    ) {
        if saved.depth == 0 {
            return body(&Cursor::root(root));
        }
        let Link { parent, step } = self.links[saved.link as usize];
        self.with_cursor(root, parent, &mut |above| {
            let (above, outer) = (above.opened(), above.shape.innermost());
            let element = |step| above.element(step, outer.element().unwrap_or(outer));
            body(&match step {
                SavedStep::Field(field) => above.field(field),
                SavedStep::Tag => above.tag(outer.tag().unwrap_or_default()),
                SavedStep::Index(index) => element(Step::Index(index)),
                SavedStep::Key(key) => element(Step::Key(&self.keys[key])),
                SavedStep::Any => element(Step::Any),
            });
        });
    }
}
