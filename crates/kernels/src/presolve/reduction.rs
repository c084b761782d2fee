//! Applying the rules until they remove nothing more, and the way back to the full model.

use std::collections::BTreeMap;

use super::rules::{Link, Rule};
use crate::ising::{Ising, sign};

/// The passes over the spins. Removing one spin may make its neighbours removable in the next.
const PASSES: usize = 40;
/// Rewriting a model with more neighbour entries than this costs more than it saves, unless at
/// least one spin in [`WORTHWHILE_SHARE`] can be removed at once.
const LARGE_MODEL: usize = 100_000;
const WORTHWHILE_SHARE: usize = 50;

/// The way back from a reduced model.
#[derive(Default)]
pub struct Presolve {
    /// The original position of each remaining spin.
    pub kept: Vec<u32>,
    /// In the order of their removal.
    removed: Vec<RemovedSpin>,
}

struct RemovedSpin {
    spin: usize,
    /// The couplings that it had when it was removed.
    star: Vec<Link>,
}

impl Presolve {
    /// A smaller model whose ground states extend to ground states of this one, if there is one.
    pub fn new(ising: &Ising) -> Option<(Self, Ising)> {
        if !is_worth_reducing(ising) {
            return None;
        }
        let mut graph = Graph::new(ising);
        let mut removed = Vec::new();
        let mut is_removed = vec![false; ising.len()];
        // Whether a spin's star has changed since the rules were tried on it. The last is the ghost.
        let mut has_changed = vec![true; ising.len() + 1];
        for _ in 0..PASSES {
            for spin in 0..ising.len() {
                if !has_changed[spin] || is_removed[spin] {
                    continue;
                }
                has_changed[spin] = false;
                let Some(rule) = Rule::for_star(graph.star(spin)) else { continue };
                let star = graph.remove(spin, rule);
                for link in &star {
                    has_changed[link.neighbour as usize] = true;
                }
                is_removed[spin] = true;
                removed.push(RemovedSpin { spin, star });
            }
        }
        let kept: Vec<u32> =
            (0..ising.len() as u32).filter(|&spin| !is_removed[spin as usize]).collect();
        let reduced = graph.to_ising(&kept);
        Some((Self { kept, removed }, reduced))
    }

    /// Extends a state of the reduced model: each removed spin takes its best value, the last first.
    pub fn restore(&self, reduced: &[bool]) -> Vec<bool> {
        // The extra spin at the end is the ghost.
        let mut state = vec![true; self.kept.len() + self.removed.len() + 1];
        for (&spin, &is_up) in self.kept.iter().zip(reduced) {
            state[spin as usize] = is_up;
        }
        for RemovedSpin { spin, star } in self.removed.iter().rev() {
            let field: f64 =
                star.iter().map(|link| link.bias * sign(state[link.neighbour as usize])).sum();
            state[*spin] = field < 0.0;
        }
        state.pop();
        state
    }
}

/// A spin's couplings that are not zero, with its field as the coupling to the ghost.
fn star_in(ising: &Ising, spin: usize) -> impl Iterator<Item = Link> {
    let link =
        |entry: usize| Link { neighbour: ising.neighbours[entry], bias: ising.couplings[entry] };
    let to_ghost = Link { neighbour: ising.len() as u32, bias: ising.fields[spin] };
    ising.entries(spin).map(link).chain([to_ghost]).filter(|link| link.bias != 0.0)
}

fn is_worth_reducing(ising: &Ising) -> bool {
    let removable =
        (0..ising.len()).filter(|&spin| Rule::for_star(star_in(ising, spin)).is_some()).count();
    let is_small = ising.neighbours.len() <= LARGE_MODEL;
    removable > 0 && (is_small || WORTHWHILE_SHARE * removable >= ising.len())
}

/// A model whose couplings can be added and removed.
struct Graph {
    /// Each spin's bias towards each neighbour. The ghost comes after the last spin, and has no map.
    stars: Vec<BTreeMap<u32, f64>>,
}

impl Graph {
    fn new(ising: &Ising) -> Self {
        let star = |spin| star_in(ising, spin).map(|link| (link.neighbour, link.bias)).collect();
        Self { stars: (0..ising.len()).map(star).collect() }
    }

    fn star(&self, spin: usize) -> impl Iterator<Item = Link> {
        self.stars[spin].iter().map(|(&neighbour, &bias)| Link { neighbour, bias })
    }

    /// Replaces a spin by what the rule leaves in its place, and returns the star that it had.
    fn remove(&mut self, spin: usize, rule: Rule) -> Vec<Link> {
        let star: Vec<Link> = self.star(spin).collect();
        self.stars[spin].clear();
        for link in &star {
            if let Some(theirs) = self.stars.get_mut(link.neighbour as usize) {
                theirs.remove(&(spin as u32));
            }
        }
        for (u, v, bias) in rule.replacement(&star) {
            self.add_link(u, v, bias);
            self.add_link(v, u, bias);
        }
        star
    }

    /// Adds to the coupling in one direction, and drops it if it comes to zero.
    fn add_link(&mut self, from: u32, to: u32, bias: f64) {
        let Some(star) = self.stars.get_mut(from as usize) else { return };
        let sum = star.entry(to).or_insert(0.0);
        *sum += bias;
        if *sum == 0.0 {
            star.remove(&to);
        }
    }

    /// The model of the spins that remain, which are given in ascending order.
    fn to_ising(&self, kept: &[u32]) -> Ising {
        let mut fields = vec![0.0; kept.len()];
        let mut couplings = Vec::new();
        for (u, &spin) in kept.iter().enumerate() {
            for (neighbour, &bias) in self.stars[spin as usize].range(spin..) {
                match kept.binary_search(neighbour) {
                    Ok(v) => couplings.push((u as u32, v as u32, bias)),
                    // The only neighbour that is not a kept spin is the ghost.
                    Err(_) => fields[u] = bias,
                }
            }
        }
        Ising::new(&fields, &couplings)
    }
}
