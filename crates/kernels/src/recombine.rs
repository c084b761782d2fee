//! Partition crossover (Tinós, Whitley and Chicano 2015).
//!
//! The spins on which two states differ fall into clusters with no coupling between them, so each
//! cluster can be taken from whichever state is lower on it. On sparse models the child is far
//! better than either parent, and a model's separate components are each kept at their best.

use super::ising::Ising;

/// Improves `state` with the better clusters of `other`, and of its mirror image.
pub fn recombine(ising: &Ising, state: &mut [bool], other: &[bool]) {
    let (mut cluster, mut marks) = (Vec::new(), vec![Mark::Same; state.len()]);
    for mirror in [false, true] {
        for (mark, (ours, theirs)) in marks.iter_mut().zip(state.iter().zip(other)) {
            *mark = if *ours == *theirs ^ mirror { Mark::Same } else { Mark::Different };
        }
        for first in 0..state.len() {
            if marks[first] != Mark::Different {
                continue;
            }
            let (mut gain, mut next) = (0.0, 0);
            cluster.clear();
            cluster.push(first);
            marks[first] = Mark::Seen;
            while let Some(&spin) = cluster.get(next) {
                // Couplings inside the cluster keep their energy when it flips as a whole.
                let mut field = ising.fields[spin];
                for entry in ising.entries(spin) {
                    let neighbour = ising.neighbours[entry] as usize;
                    match marks[neighbour] {
                        Mark::Same => {
                            field += if state[neighbour] {
                                ising.couplings[entry]
                            } else {
                                -ising.couplings[entry]
                            }
                        }
                        Mark::Different => {
                            marks[neighbour] = Mark::Seen;
                            cluster.push(neighbour);
                        }
                        Mark::Seen => {}
                    }
                }
                (gain, next) = (if state[spin] { gain + field } else { gain - field }, next + 1);
            }
            // Taking ties lets the state drift along its plateau.
            if gain >= 0.0 {
                cluster.iter().for_each(|&spin| state[spin] ^= true);
            }
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Same,
    Different,
    Seen,
}
