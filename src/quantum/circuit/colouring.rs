//! Ordering two-qubit gates that commute, so that they take few steps.
//!
//! Gates that share no qubit can run at once. So this is edge colouring: each pair gets a colour
//! that no other pair at its qubits has, and each colour is one step.

use annealab_kernels::order::sort_by;
use rustc_hash::FxHashMap;

use crate::model::Coupling;

const COLOURS_PER_WORD: usize = u64::BITS as usize;

struct Coloured {
    colour: usize,
    pair: Coupling,
}

/// The pairs in the order of the better of two greedy colourings. One takes the busiest pairs
/// first. The other follows a round-robin tournament, which is optimal for a complete graph.
pub(crate) fn in_few_steps(pairs: &[Coupling], qubits: usize) -> Vec<Coupling> {
    let mut degrees = vec![0; qubits];
    for pair in pairs {
        degrees[pair.u as usize] += 1;
        degrees[pair.v as usize] += 1;
    }
    let busiest_first =
        colour_greedily(pairs, qubits, &|u, v| 2 * qubits - degrees[u] - degrees[v]);

    // The number of rounds is odd, and u meets v in round u + v. With an even number of qubits, the
    // last one meets whichever would meet itself.
    let rounds = (qubits.max(1) - 1) | 1;
    let round_of = |u: usize, v: usize| if v == rounds { 2 * u % rounds } else { (u + v) % rounds };
    let round_robin = colour_greedily(pairs, qubits, &round_of);

    let last_colour = |colouring: &[Coloured]| colouring.last().map(|entry| entry.colour);
    let best = if last_colour(&round_robin) < last_colour(&busiest_first) {
        round_robin
    } else {
        busiest_first
    };
    best.into_iter().map(|entry| entry.pair).collect()
}

/// Gives each pair, in the order of `rank`, the lowest free colour. The result is sorted by colour.
fn colour_greedily(
    pairs: &[Coupling],
    qubits: usize,
    rank: &dyn Fn(usize, usize) -> usize,
) -> Vec<Coloured> {
    let mut pairs = pairs.to_vec();
    sort_by(&mut pairs, |pair| rank(pair.u as usize, pair.v as usize) as f64);
    let mut used = UsedColours { words: FxHashMap::default(), first_with_room: vec![0; qubits] };
    let mut colouring = Vec::with_capacity(pairs.len());
    for pair in pairs {
        let colour = used.lowest_free(pair.u as usize, pair.v as usize);
        used.insert(pair.u as usize, colour);
        used.insert(pair.v as usize, colour);
        colouring.push(Coloured { colour, pair });
    }
    sort_by(&mut colouring, |entry| entry.colour as f64);
    colouring
}

/// The colours at each qubit, as a sparse bit set. A dense one would be quadratic on a star graph.
struct UsedColours {
    /// By qubit and word number.
    words: FxHashMap<(usize, usize), u64>,
    /// Each qubit's first word that is not full.
    first_with_room: Vec<usize>,
}

impl UsedColours {
    fn word(&self, qubit: usize, number: usize) -> u64 {
        self.words.get(&(qubit, number)).copied().unwrap_or(0)
    }

    fn lowest_free(&self, u: usize, v: usize) -> usize {
        let mut number = self.first_with_room[u].max(self.first_with_room[v]);
        loop {
            let used = self.word(u, number) | self.word(v, number);
            if used != u64::MAX {
                return COLOURS_PER_WORD * number + used.trailing_ones() as usize;
            }
            number += 1;
        }
    }

    fn insert(&mut self, qubit: usize, colour: usize) {
        *self.words.entry((qubit, colour / COLOURS_PER_WORD)).or_default() |=
            1 << (colour % COLOURS_PER_WORD);
        while self.word(qubit, self.first_with_room[qubit]) == u64::MAX {
            self.first_with_room[qubit] += 1;
        }
    }
}
