//! Removing the spins whose best value follows from a few others.
//!
//! A field is a coupling to a *ghost* spin that is always up, so one set of rules serves both.
//!
//! - A spin with at most three neighbours is replaced by couplings among them (star to triangle).
//! - A spin whose strongest coupling outweighs its others follows that neighbour. Where the
//!   neighbour is the ghost, that is a persistency.

use std::collections::BTreeMap;

use super::ising::Ising;

const MOST_PASSES: usize = 40;

/// The way back from a reduced model.
#[derive(Default)]
pub struct Presolve {
    /// The original position of each remaining spin.
    pub kept: Vec<u32>,
    /// Each removed spin, with the couplings that it had then.
    removed: Vec<(u32, Vec<(u32, f64)>)>,
}

impl Presolve {
    /// A smaller model whose ground states extend to ground states of this one, if there is one.
    pub fn new(ising: &Ising) -> Option<(Self, Ising)> {
        let ghost = ising.len() as u32;
        let links = |spin: usize| {
            let couplings =
                ising.entries(spin).map(|entry| (ising.neighbours[entry], ising.couplings[entry]));
            couplings.chain([(ghost, ising.fields[spin])]).filter(|link| link.1 != 0.0)
        };
        // Rewriting a large dense model for a few spins costs more than it saves.
        let removable = (0..ising.len()).filter(|&spin| rule(links(spin)).is_some()).count();
        if removable == 0 || (ising.neighbours.len() > 100_000 && 50 * removable < ising.len()) {
            return None;
        }
        let mut graph: Vec<BTreeMap<u32, f64>> =
            (0..ising.len()).map(|spin| links(spin).collect()).collect();
        let (mut this, mut is_gone, mut is_due) =
            (Self::default(), vec![false; ising.len()], vec![true; ising.len() + 1]);
        for _ in 0..MOST_PASSES {
            for spin in 0..ising.len() {
                let pairs = graph[spin].iter().map(|(&other, &bias)| (other, bias));
                let Some(rule) = (std::mem::take(&mut is_due[spin]) && !is_gone[spin])
                    .then(|| rule(pairs))
                    .flatten()
                else {
                    continue;
                };
                let star = Vec::from_iter(std::mem::take(&mut graph[spin]));
                for &(other, _) in &star {
                    graph.get_mut(other as usize).map(|links| links.remove(&(spin as u32)));
                    is_due[other as usize] = true;
                }
                for (u, v, bias) in replacement(&star, rule) {
                    for (from, to) in
                        [(u, v), (v, u)].into_iter().filter(|pair| pair.0 != ghost && bias != 0.0)
                    {
                        let links = &mut graph[from as usize];
                        if *links.entry(to).and_modify(|sum| *sum += bias).or_insert(bias) == 0.0 {
                            links.remove(&to);
                        }
                    }
                }
                is_gone[spin] = true;
                this.removed.push((spin as u32, star));
            }
        }
        this.kept = (0..ghost).filter(|&spin| !is_gone[spin as usize]).collect();
        let (mut fields, mut couplings) = (vec![0.0; this.kept.len()], Vec::new());
        for (u, &spin) in this.kept.iter().enumerate() {
            for (other, &bias) in graph[spin as usize].range(spin..) {
                match this.kept.binary_search(other) {
                    Ok(v) => couplings.push((u as u32, v as u32, bias)),
                    Err(_) => fields[u] = bias,
                }
            }
        }
        Some((this, Ising::new(&fields, &couplings)))
    }

    /// Gives each removed spin its best value, the last one first.
    pub fn restore(&self, reduced: &[bool]) -> Vec<bool> {
        let mut state = vec![true; self.kept.len() + self.removed.len() + 1];
        self.kept.iter().zip(reduced).for_each(|(&spin, &is_up)| state[spin as usize] = is_up);
        for (spin, star) in self.removed.iter().rev() {
            let field: f64 = star
                .iter()
                .map(|&(other, bias)| if state[other as usize] { bias } else { -bias })
                .sum();
            state[*spin as usize] = field < 0.0;
        }
        state.pop();
        state
    }
}

#[derive(Clone, Copy)]
enum Rule {
    Triangle,
    Follow(u32, f64),
}

fn rule(links: impl Iterator<Item = (u32, f64)>) -> Option<Rule> {
    let (mut count, mut total, mut strongest) = (0, 0.0, (0, 0.0_f64));
    for link in links {
        (count, total) = (count + 1, total + link.1.abs());
        strongest = if link.1.abs() > strongest.1.abs() { link } else { strongest };
    }
    if 2.0 * strongest.1.abs() >= total {
        Some(Rule::Follow(strongest.0, strongest.1))
    } else {
        (count <= 3).then_some(Rule::Triangle)
    }
}

/// The couplings that stand in for a spin's.
fn replacement(star: &[(u32, f64)], rule: Rule) -> Vec<(u32, u32, f64)> {
    match (rule, star) {
        (Rule::Follow(leader, bias), _) => star
            .iter()
            .filter(|link| link.0 != leader)
            .map(|&(other, own)| (leader, other, -bias.signum() * own))
            .collect(),
        // The spin's least energy, −|a·s + b·t + c·u|, is even in the three, so pairs describe it.
        (Rule::Triangle, &[(s, a), (t, b), (u, c)]) => {
            let [all, odd_s, odd_t, odd_u] =
                [a + b + c, b + c - a, a + c - b, a + b - c].map(|field| -field.abs() / 4.0);
            vec![
                (s, t, all + odd_u - odd_s - odd_t),
                (s, u, all + odd_t - odd_s - odd_u),
                (t, u, all + odd_s - odd_t - odd_u),
            ]
        }
        (Rule::Triangle, _) => unreachable!("of two couplings, one outweighs the other"),
    }
}
