//! The local search. It looks only at *active* cities: those beside a leg that has just changed.

use std::collections::VecDeque;

use super::cycle::Cycle;
use super::distances::Distances;
use crate::tolerance;

/// How many alternatives a Lin-Kernighan chain tries for its first moves. Later it tries one.
const BREADTH: [usize; 2] = [5, 3];
const MOST_BREADTH: usize = 5;
const LONGEST_CHAIN: usize = 12;

/// One 2-opt move of a chain: the loose end is joined to `joined`, whose leg to `freed` is cut.
#[derive(Clone, Copy, Default)]
struct Link {
    loose: u32,
    joined: u32,
    freed: u32,
    /// The cut leg less the new one.
    gain: f64,
}

/// The best place at which to close a chain.
#[derive(Clone, Copy, Default)]
struct Closing {
    gain: f64,
    links: usize,
    checkpoint: usize,
}

pub(super) struct Improver {
    pub cycle: Cycle,
    pub length: f64,
    active: VecDeque<u32>,
    is_active: Vec<bool>,
    chain: Vec<Link>,
    closing: Closing,
}

impl Improver {
    /// Starts from a tour, with every city active.
    pub fn new(distances: &Distances, order: Vec<u32>) -> Self {
        Self {
            length: distances.length(&order),
            active: order.iter().copied().collect(),
            is_active: vec![true; order.len()],
            cycle: Cycle::new(order),
            chain: Vec::new(),
            closing: Closing::default(),
        }
    }

    pub fn activate(&mut self, city: u32) {
        if !self.is_active[city as usize] {
            self.is_active[city as usize] = true;
            self.active.push_back(city);
        }
    }

    /// Tries to shorten the tour at one active city; `false` if there is none.
    pub fn improve_next(&mut self, distances: &Distances) -> bool {
        let Some(city) = self.active.pop_front() else { return false };
        self.is_active[city as usize] = false;
        let neighbours = [self.cycle.next(city), self.cycle.previous(city)];
        if !(distances.is_symmetric
            && neighbours.iter().any(|&other| self.lin_kernighan(distances, city, other)))
        {
            self.move_segment(distances, city);
        }
        true
    }

    /// Whether a gain is more than the rounding in the legs that it was summed from.
    fn is_real_gain(gain: f64, legs: f64) -> bool {
        gain > tolerance::RUNNING_COST * legs.abs()
    }

    /// Looks for three legs a→b, c→d and e→f, such that a→d … e→b … c→f is shorter.
    fn move_segment(&mut self, distances: &Distances, a: u32) {
        let b = self.cycle.next(a);
        for &d in distances.candidates(a) {
            self.cycle.work += 4;
            let first_gain = distances.between(a, b) - distances.between(a, d);
            if first_gain <= 0.0 {
                continue;
            }
            let c = self.cycle.previous(d);
            let open_gain = first_gain + distances.between(c, d);
            self.cycle.work += 60;
            for &f in distances.candidates(c) {
                let second_gain = open_gain - distances.between(c, f);
                if second_gain <= 0.0 || self.cycle.legs(b, f) <= self.cycle.legs(b, d) {
                    continue;
                }
                let e = self.cycle.previous(f);
                let gain = second_gain + distances.between(e, f) - distances.between(e, b);
                let cut_legs =
                    [(a, b), (c, d), (e, f)].map(|(from, to)| distances.between(from, to).abs());
                if Self::is_real_gain(gain, cut_legs.iter().sum()) {
                    self.cycle.reorder_segments([b, d, f]);
                    self.length -= gain;
                    for city in [a, b, c, d, e, f] {
                        self.activate(city);
                    }
                    return;
                }
            }
        }
    }

    /// Cuts the leg from `base` to `loose`, and keeps the best chain of moves that starts there.
    fn lin_kernighan(&mut self, distances: &Distances, base: u32, loose: u32) -> bool {
        self.chain.clear();
        self.closing = Closing::default();
        self.extend_chain(distances, base, loose, distances.between(base, loose));
        let Closing { gain, links, checkpoint } = self.closing;
        if links == 0 {
            return false;
        }
        self.cycle.roll_back(checkpoint);
        self.length -= gain;
        self.activate(base);
        for position in 0..links {
            let Link { loose, joined, freed, .. } = self.chain[position];
            for city in [loose, joined, freed] {
                self.activate(city);
            }
        }
        true
    }

    /// Adds moves while `open_gain`, the gain without the leg that closes the tour, stays above 0.
    /// A chain that found no improvement is taken back.
    fn extend_chain(&mut self, distances: &Distances, base: u32, loose: u32, open_gain: f64) {
        let depth = self.chain.len();
        let is_forward = self.cycle.next(base) == loose;
        let (links, count) = self.best_links(distances, base, loose, open_gain);
        for &link in &links[..count] {
            let checkpoint = self.cycle.checkpoint();
            if is_forward {
                self.cycle.flip(loose, link.freed);
            } else {
                self.cycle.flip(link.freed, loose);
            }
            self.chain.push(link);
            let open_gain = open_gain + link.gain;
            let gain = open_gain - distances.between(link.freed, base);
            let legs = open_gain.abs() + distances.between(loose, link.joined).abs();
            if gain > self.closing.gain && Self::is_real_gain(gain, legs + self.length.abs()) {
                self.closing =
                    Closing { gain, links: depth + 1, checkpoint: self.cycle.checkpoint() };
            }
            if depth + 1 < LONGEST_CHAIN {
                self.extend_chain(distances, base, link.freed, open_gain);
            }
            if self.closing.links > 0 {
                return;
            }
            self.chain.pop();
            self.cycle.roll_back(checkpoint);
        }
    }

    /// The moves that may come next, the most gainful first, and how many there are.
    fn best_links(
        &mut self,
        distances: &Distances,
        base: u32,
        loose: u32,
        open_gain: f64,
    ) -> ([Link; MOST_BREADTH], usize) {
        let breadth = BREADTH.get(self.chain.len()).copied().unwrap_or(1);
        let is_forward = self.cycle.next(base) == loose;
        let mut links = [Link::default(); MOST_BREADTH];
        let mut count = 0;
        for &joined in distances.candidates(loose) {
            self.cycle.work += 12;
            let new_leg = distances.between(loose, joined);
            if open_gain - new_leg <= self.closing.gain {
                break;
            }
            let freed =
                if is_forward { self.cycle.previous(joined) } else { self.cycle.next(joined) };
            let was_added = |link: &Link| {
                [link.loose, link.joined] == [joined, freed]
                    || [link.joined, link.loose] == [joined, freed]
            };
            if joined == base || freed == loose || self.chain.iter().any(was_added) {
                continue;
            }
            let gain = distances.between(joined, freed) - new_leg;
            let place = links[..count].partition_point(|better| better.gain >= gain);
            if place < breadth {
                count = (count + 1).min(breadth);
                links.copy_within(place..count - 1, place + 1);
                links[place] = Link { loose, joined, freed, gain };
            }
        }
        (links, count)
    }
}
