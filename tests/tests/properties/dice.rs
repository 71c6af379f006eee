//! The source of every choice that a generator makes.

/// Reads choices from bytes, which come from a seed or from a fuzzer.
pub(crate) struct Dice<'a>(Box<dyn Iterator<Item = u8> + 'a>);

impl<'a> Dice<'a> {
    /// Once the bytes run out, every choice is the first, and nothing happens by chance.
    pub(crate) fn new(bytes: impl Iterator<Item = u8> + 'a) -> Self {
        Self(Box::new(bytes))
    }

    pub(crate) fn below(&mut self, end: usize) -> usize {
        usize::from(self.0.next().unwrap_or(0)) % end
    }

    pub(crate) fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == odds - 1
    }

    pub(crate) fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    pub(crate) fn up_to<T, C: FromIterator<T>>(
        &mut self,
        most: usize,
        mut make: impl FnMut(&mut Self) -> T,
    ) -> C {
        (0..self.below(most + 1)).map(|_| make(self)).collect()
    }

    pub(crate) fn maybe<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> Option<T> {
        self.one_in(2).then(|| make(self))
    }
}
