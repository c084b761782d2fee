//! Small containers that several searches keep their state in.

use crate::{Random, below};

/// In an array of positions: no position.
pub const NONE: u32 = u32::MAX;

/// Lists of varying length, stored end to end (compressed sparse rows).
#[derive(Default)]
pub struct Lists<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default> Lists<T> {
    /// `count` lists, from entries that each name their list. Each list keeps the entries' order.
    pub fn new(count: usize, entries: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut starts = vec![0; count + 1];
        for (list, _) in entries.clone() {
            starts[list + 1] += 1;
        }
        for list in 0..count {
            starts[list + 1] += starts[list];
        }
        let mut items = vec![T::default(); starts[count] as usize];
        let mut ends = starts.clone();
        for (list, item) in entries {
            items[ends[list] as usize] = item;
            ends[list] += 1;
        }
        Self { starts, items }
    }

    /// No lists yet.
    pub fn empty() -> Self {
        Self { starts: vec![0], items: Vec::new() }
    }

    /// Adds a list at the end.
    pub fn push(&mut self, list: &[T]) {
        self.items.extend_from_slice(list);
        self.starts.push(self.items.len() as u32);
    }

    /// The number of lists.
    pub fn count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of items in all lists together.
    pub fn item_count(&self) -> usize {
        self.items.len()
    }

    #[inline(always)]
    pub fn get(&self, list: usize) -> &[T] {
        &self.items[self.starts[list] as usize..self.starts[list + 1] as usize]
    }
}

/// A set of small numbers that adds, removes and draws a member in constant time.
#[derive(Clone)]
pub struct SparseSet {
    members: Vec<u32>,
    /// Each number's position among the members, or [`NONE`].
    positions: Vec<u32>,
}

impl SparseSet {
    /// An empty set for numbers below `limit`.
    pub fn new(limit: usize) -> Self {
        Self { members: Vec::new(), positions: vec![NONE; limit] }
    }

    /// The set of all numbers below `limit`.
    pub fn full(limit: usize) -> Self {
        let members: Vec<u32> = (0..limit as u32).collect();
        Self { positions: members.clone(), members }
    }

    #[inline(always)]
    pub fn members(&self) -> &[u32] {
        &self.members
    }

    #[inline(always)]
    pub fn is_empty(&self) -> bool {
        self.members.is_empty()
    }

    #[inline(always)]
    pub fn contains(&self, number: u32) -> bool {
        self.positions[number as usize] != NONE
    }

    #[inline(always)]
    pub fn insert(&mut self, number: u32) {
        if !self.contains(number) {
            self.positions[number as usize] = self.members.len() as u32;
            self.members.push(number);
        }
    }

    #[inline(always)]
    pub fn remove(&mut self, number: u32) {
        let position = std::mem::replace(&mut self.positions[number as usize], NONE);
        if position == NONE {
            return;
        }
        self.members.swap_remove(position as usize);
        if let Some(&moved) = self.members.get(position as usize) {
            self.positions[moved as usize] = position;
        }
    }

    /// Adds the number or removes it.
    #[inline(always)]
    pub fn set(&mut self, number: u32, is_member: bool) {
        if is_member { self.insert(number) } else { self.remove(number) }
    }

    /// A random member of a set that is not empty.
    #[inline(always)]
    pub fn draw(&self, rng: &mut Random) -> u32 {
        self.members[below(rng, self.members.len())]
    }
}

/// Each pair of numbers below `count`, the lower first.
pub fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> + Clone {
    (0..count).flat_map(move |first| (first + 1..count).map(move |second| (first, second)))
}

/// The numbers below `count` in a random order, the same on 32 and 64 bits.
pub fn shuffled(count: usize, rng: &mut Random) -> Vec<u32> {
    let mut numbers: Vec<u32> = (0..count as u32).collect();
    shuffle(&mut numbers, rng);
    numbers
}

/// Puts items in a random order, the same on 32 and 64 bits.
pub fn shuffle<T>(items: &mut [T], rng: &mut Random) {
    for last in (1..items.len()).rev() {
        items.swap(last, below(rng, last + 1));
    }
}
