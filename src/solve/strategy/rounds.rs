//! How many reads of what length come next, and the record that lets a timed run be repeated.

use std::ops::Range;

/// How much a run does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Effort {
    /// Exactly these reads.
    Counted { reads: u64, sweeps: u64 },
    /// Ever longer reads until the time is up.
    Timed,
}

/// The only way in which the clock, or the machine, steers a search.
#[derive(Default)]
pub(crate) struct Pace {
    pub deadline: f64,
    /// Whether the run may end at any moment, because it has a target.
    pub is_racing: bool,
    /// The decisions that departed from their default, each with its number.
    pub departures: Vec<(u64, u64)>,
    pub is_replay: bool,
    pub decisions: u64,
    pub is_wide: Option<bool>,
}

impl Pace {
    /// Whether the machine that first made this run had vectors of 32 bytes.
    pub(super) fn is_wide(&mut self) -> bool {
        let is_wide = self
            .is_wide
            .unwrap_or_else(|| self.decide(16, |_| annealab_kernels::vector_bytes()) > 16);
        *self.is_wide.insert(is_wide)
    }

    /// What `live` decides; in a replay, what it decided then.
    pub(super) fn decide(&mut self, default: u64, live: impl FnOnce(&Self) -> u64) -> u64 {
        self.decisions += 1;
        if self.is_replay {
            let found =
                self.departures.binary_search_by_key(&self.decisions, |departure| departure.0);
            return found.map_or(default, |found| self.departures[found].1.max(1));
        }
        let value = live(self);
        self.departures.extend((value != default).then_some((self.decisions, value)));
        value
    }
}

/// Counted reads are dealt out in multiples of this, the most that a 16-byte vector holds.
const DEAL: u64 = 16;

/// The reads that are one share's.
pub(super) struct Reads {
    all: Range<u64>,
    next: u64,
    in_hand: u64,
}

impl Reads {
    pub fn new(effort: Effort, index: u64, count: u64) -> Self {
        let all = match effort {
            Effort::Counted { reads, .. } => {
                let edge =
                    |index: u64| ((reads.div_ceil(DEAL) * index).div_ceil(count) * DEAL).min(reads);
                edge(index)..edge(index + 1)
            }
            Effort::Timed => index << 40..(index + 1) << 40,
        };
        Self { next: all.start, all, in_hand: 0 }
    }

    /// Up to `most` more reads, which stay within one multiple of it.
    pub fn take(&mut self, most: u64) -> Option<Range<u64>> {
        let reads = self.next..(self.next + 1).next_multiple_of(most).min(self.all.end);
        (self.next, self.in_hand) = (reads.end, reads.end - reads.start);
        (!reads.is_empty()).then_some(reads)
    }

    /// Skips to the next multiple of `most`, so that a timed run's batch is a full one.
    pub fn align(&mut self, most: u64) {
        self.next = self.next.next_multiple_of(most);
    }

    pub fn are_all_taken(&self) -> bool {
        self.next == self.all.end
    }

    /// The share that is done, given that of the reads in hand.
    pub fn progress(&self, in_hand: f64) -> f64 {
        let left = (self.all.end - self.next) as f64 + self.in_hand as f64 * (1.0 - in_hand);
        1.0 - left / (self.all.end - self.all.start).max(1) as f64
    }
}

/// The lengths of one method's reads in a timed run.
#[derive(Clone, Copy)]
pub(super) struct Growth {
    sweeps: u64,
    /// Past this length, restarts pay better.
    longest: u64,
    began: f64,
    seconds: f64,
}

impl Growth {
    pub fn new(first: u64, longest: u64) -> Self {
        Self { sweeps: first / 2, longest: longest.max(first), began: 0.0, seconds: 0.0 }
    }

    /// Lengths double, so that there is always a recent answer. Once a tenth of the time is gone
    /// they are made to fit the `share` of the rest that is this method's.
    pub fn next(&mut self, pace: &mut Pace, now: f64, share: f64) -> u64 {
        let default = (2 * self.sweeps).min(self.longest);
        let sweeps = pace.decide(default, |pace| {
            let fitting =
                0.97 * share * (pace.deadline - now) * self.sweeps as f64 / self.seconds.max(1e-9);
            let is_last =
                !pace.is_racing && now > 0.1 * pace.deadline && self.seconds > 0.02 * pace.deadline;
            match fitting / self.longest as f64 {
                _ if self.seconds == 0.0 => default,
                rounds if rounds < 3.0 && (is_last || fitting < 3.0 * default as f64) => {
                    (fitting / rounds.ceil().max(1.0)) as u64
                }
                _ if is_last => self.longest,
                _ => default,
            }
            .max(self.sweeps / 16)
            .max(8)
        });
        (self.sweeps, self.began) = (sweeps.min(self.longest), now);
        self.sweeps
    }

    pub fn end(&mut self, now: f64) {
        self.seconds = now - self.began;
    }
}
