//! Permutations: choices, the *items*, that all take different options, the *slots*.

use annealab_kernels::order::sort_by;
use indexmap::IndexMap;
use rustc_hash::FxHashSet;

use super::all_different::AllDifferent;
use super::choices::{Choice, Choices};
use super::union_find::UnionFind;

#[derive(Clone)]
pub(crate) struct Permutation {
    pub items: Vec<Choice>,
    /// There are at least as many slots as items.
    pub slots: usize,
    /// The slot of each item that the model fixes to one.
    pub(super) pins: Vec<Option<usize>>,
    /// The positions of the items among the model's choices, unless it is transposed.
    pub(super) choices: Vec<usize>,
    /// The constraints that every such permutation keeps.
    pub(super) constraints: Vec<usize>,
}

impl Permutation {
    /// The largest sets of choices that all differ, of which no two share a choice.
    pub(super) fn find(
        choices: &Choices,
        sets: &[AllDifferent],
        pinned: &[Option<f64>],
    ) -> Vec<Self> {
        let (pairs, mut candidates): (Vec<_>, Vec<_>) =
            sets.iter().partition(|set| set.choices.len() == 2);
        let cliques = cliques(&pairs, choices.list.len());
        candidates.extend(&cliques);
        sort_by(&mut candidates, |set| -(set.choices.len() as f64));

        let mut is_taken = vec![false; choices.list.len()];
        let mut permutations = Vec::new();
        for set in candidates {
            if set.choices.iter().all(|&choice| !is_taken[choice])
                && let Some(permutation) = Self::new(choices, set, pinned)
            {
                for &choice in &set.choices {
                    is_taken[choice] = true;
                }
                permutations.push(permutation);
            }
        }
        permutations
    }

    /// `None` if the items cannot all have a slot of their own.
    fn new(choices: &Choices, set: &AllDifferent, pinned: &[Option<f64>]) -> Option<Self> {
        let items: Vec<Choice> =
            set.choices.iter().map(|&choice| choices.list[choice].clone()).collect();
        let slots = items[0].options();
        let pins: Vec<Option<usize>> =
            items.iter().map(|item| item.taken(|var| pinned[var])).collect();
        let mut pinned_slots = FxHashSet::default();
        let is_possible =
            items.len() <= slots && pins.iter().flatten().all(|slot| pinned_slots.insert(slot));
        let one_hots = set.choices.iter().filter_map(|&choice| choices.constraints[choice]);
        let constraints = one_hots.chain(set.constraints.iter().copied()).collect();
        is_possible.then(|| Self { items, slots, pins, choices: set.choices.to_vec(), constraints })
    }

    /// The same bits with the slots as the items; `None` unless they are a square of bits.
    pub(super) fn transposed(&self) -> Option<Self> {
        if self.items.len() != self.slots || !matches!(self.items[0], Choice::Bits(_)) {
            return None;
        }
        let column =
            |slot: usize| Choice::Bits(self.items.iter().map(|item| item.vars()[slot]).collect());
        let holder = |slot: usize| self.pins.iter().position(|&pin| pin == Some(slot));
        Some(Self {
            items: (0..self.slots).map(column).collect(),
            pins: (0..self.slots).map(holder).collect(),
            slots: self.slots,
            choices: Vec::new(),
            constraints: self.constraints.clone(),
        })
    }

    /// The items that are not pinned.
    pub(super) fn free_items(&self) -> Vec<usize> {
        (0..self.items.len()).filter(|&item| self.pins[item].is_none()).collect()
    }

    /// The slots that no item is pinned to.
    pub(super) fn free_slots(&self) -> Vec<usize> {
        let pinned: FxHashSet<usize> = self.pins.iter().flatten().copied().collect();
        (0..self.slots).filter(|slot| !pinned.contains(slot)).collect()
    }
}

/// Where choices differ pair by pair: each connected set of them in which every pair does.
fn cliques(pairs: &[&AllDifferent], choices: usize) -> Vec<AllDifferent> {
    let mut connected = UnionFind::new(choices);
    for pair in pairs {
        connected.join(pair.choices[0], pair.choices[1]);
    }
    let mut components =
        IndexMap::<usize, Vec<&AllDifferent>, rustc_hash::FxBuildHasher>::default();
    for &pair in pairs {
        components.entry(connected.root(pair.choices[0])).or_default().push(pair);
    }
    let mut cliques = Vec::new();
    for pairs in components.values() {
        let ends = |pair: &&AllDifferent| {
            (pair.choices[0].min(pair.choices[1]), pair.choices[0].max(pair.choices[1]))
        };
        let edges = pairs.iter().map(ends).collect::<FxHashSet<_>>().len();
        let mut members: Vec<usize> = pairs.iter().flat_map(|pair| pair.choices.clone()).collect();
        members.sort_unstable();
        members.dedup();
        if 2 * edges as u64 == members.len() as u64 * (members.len() as u64 - 1) {
            let constraints = pairs.iter().flat_map(|pair| pair.constraints.clone()).collect();
            cliques.push(AllDifferent { choices: members.into(), constraints });
        }
    }
    cliques
}
