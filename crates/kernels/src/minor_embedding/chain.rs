//! The qubits that stand for one variable.

/// A tree of qubits. A *place* is a position in its two lists.
#[derive(Clone, Default)]
pub(super) struct Chain {
    pub qubits: Vec<u32>,
    /// The place of the qubit that each one hangs from. The root has its own place.
    parents: Vec<usize>,
}

impl Chain {
    pub fn rooted_at(qubit: u32) -> Self {
        Self { qubits: vec![qubit], parents: vec![0] }
    }

    /// From qubits of which each but the first is coupled to an earlier one.
    pub fn from_qubits(qubits: &[u32], chip: &[Vec<u32>]) -> Self {
        let parent = |place: usize| {
            let coupled = &chip[qubits[place] as usize];
            qubits[..place].iter().position(|earlier| coupled.contains(earlier)).unwrap_or(place)
        };
        Self { qubits: qubits.to_vec(), parents: (0..qubits.len()).map(parent).collect() }
    }

    /// Hangs a qubit from the one at the place `parent`, and returns its own place.
    pub fn attach(&mut self, qubit: u32, parent: usize) -> usize {
        self.qubits.push(qubit);
        self.parents.push(parent);
        self.qubits.len() - 1
    }

    /// Removes and returns the last leaf that is not among the `needed` qubits, if there is one.
    pub fn remove_spare_leaf(&mut self, needed: &[u32]) -> Option<u32> {
        let is_spare =
            |&place: &usize| self.is_leaf(place) && !needed.contains(&self.qubits[place]);
        let removed = (0..self.qubits.len()).rev().find(is_spare)?;
        self.parents.remove(removed);
        for (child, parent) in self.parents.iter_mut().enumerate() {
            if *parent == removed {
                // The leaf was the root, so its only child takes over.
                *parent = child;
            } else if *parent > removed {
                *parent -= 1;
            }
        }
        Some(self.qubits.remove(removed))
    }

    /// Whether exactly one edge of the tree ends at this place.
    fn is_leaf(&self, place: usize) -> bool {
        let edges = self.parents.iter().enumerate();
        let children = edges.filter(|&(child, &parent)| parent == place && child != place).count();
        let has_parent = self.parents[place] != place;
        children + usize::from(has_parent) == 1
    }
}
