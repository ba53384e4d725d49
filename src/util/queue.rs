//! The front of a search, cheapest first.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::util::math::sort_key;

/// One integer to an entry compares faster than a pair would.
#[derive(Default)]
pub(crate) struct Queue(BinaryHeap<Reverse<u64>>);

impl Queue {
    #[inline]
    pub fn push(&mut self, cost: f32, index: usize) {
        self.0.push(Reverse(sort_key(cost, index as u32)));
    }

    /// Skips the entries that are no longer at their `present` cost.
    #[inline]
    pub fn pop(&mut self, present: impl Fn(usize) -> f32) -> Option<usize> {
        loop {
            let Reverse(key) = self.0.pop()?;
            let index = key as u32;
            if key == sort_key(present(index as usize), index) {
                return Some(index as usize);
            }
        }
    }
}
