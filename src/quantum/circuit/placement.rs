//! The distances on a machine, and where on it a circuit's qubits start.
//!
//! A *qubit* here is one of the circuit's, and a *place* is one of the machine's.

use annealab_kernels::order::sort_by;

use super::Circuit;

/// The distance between places that no path joins. Two of it can be added without overflow.
const UNCONNECTED: usize = usize::MAX / 4;

pub(super) struct Machine<'a> {
    pub couplers: &'a [[usize; 2]],
    /// The fewest couplers between each two places.
    distances: Vec<Vec<usize>>,
}

impl<'a> Machine<'a> {
    pub fn new(places: usize, couplers: &'a [[usize; 2]]) -> Self {
        let mut distances = vec![vec![UNCONNECTED; places]; places];
        for (place, row) in distances.iter_mut().enumerate() {
            row[place] = 0;
        }
        for &[a, b] in couplers {
            distances[a][b] = 1;
            distances[b][a] = 1;
        }
        // Floyd and Warshall's algorithm.
        for via in 0..places {
            let from_via = distances[via].clone();
            for row in &mut distances {
                let to_via = row[via];
                for (distance, onward) in row.iter_mut().zip(&from_via) {
                    *distance = (to_via + onward).min(*distance);
                }
            }
        }
        Self { couplers, distances }
    }

    pub fn distance(&self, a: usize, b: usize) -> usize {
        self.distances[a][b]
    }

    /// The places that a path joins to this one, itself included.
    fn connected_to(&self, place: usize) -> impl Iterator<Item = usize> {
        (0..self.distances.len()).filter(move |&other| self.distance(place, other) < UNCONNECTED)
    }

    /// The number of places in the machine's largest connected part.
    pub fn largest_part(&self) -> usize {
        (0..self.distances.len()).map(|place| self.connected_to(place).count()).max().unwrap_or(0)
    }

    /// The places with room for so many qubits around them, the most central first.
    pub fn centres(&self, qubits: usize) -> Vec<usize> {
        let has_room = |&place: &usize| self.connected_to(place).count() >= qubits;
        let mut centres: Vec<usize> = (0..self.distances.len()).filter(has_room).collect();
        sort_by(&mut centres, |&place| {
            self.connected_to(place).map(|other| self.distance(place, other)).sum::<usize>() as f64
        });
        centres
    }

    /// A first place for each qubit. Next comes the qubit with the most gates to those already
    /// placed, at the free place nearest to them, and among equals the nearest to `centre`.
    pub fn place(&self, circuit: &Circuit, centre: usize) -> Vec<usize> {
        let partners = partners(circuit);
        let mut places: Vec<Option<usize>> = vec![None; circuit.qubits()];
        loop {
            let placed_partners =
                |qubit: usize| partners[qubit].iter().filter_map(|&other| places[other]);
            let unplaced = (0..places.len()).filter(|&qubit| places[qubit].is_none());
            let Some(next) = unplaced
                .max_by_key(|&qubit| (placed_partners(qubit).count(), partners[qubit].len()))
            else {
                return places.into_iter().flatten().collect();
            };
            let free = self.connected_to(centre).filter(|&place| !places.contains(&Some(place)));
            let nearest = free.min_by_key(|&place| {
                let to_partners: usize =
                    placed_partners(next).map(|other| self.distance(place, other)).sum();
                (to_partners, self.distance(centre, place))
            });
            places[next] = Some(nearest.unwrap_or(centre));
        }
    }
}

/// For each qubit, the other qubit of each of its two-qubit gates.
fn partners(circuit: &Circuit) -> Vec<Vec<usize>> {
    let mut partners = vec![Vec::new(); circuit.qubits()];
    for gate in circuit.gates() {
        let [a, b] = gate.qubits();
        if a != b {
            partners[a].push(b);
            partners[b].push(a);
        }
    }
    partners
}
