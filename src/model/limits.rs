//! The sizes beyond which input is refused. Check them before allocating.

/// A named ceiling on the size of a problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limit {
    /// What is counted, as refusals name it.
    pub name: &'static str,
    /// The largest count allowed.
    pub most: u64,
}

impl Limit {
    /// Bytes of one input, after decompression.
    pub const INPUT: Self = Self { name: "input size", most: 256 << 20 };
    /// Variables of a model, and bits of its QUBO.
    pub const VARIABLES: Self = Self { name: "variables", most: 1_000_000 };
    /// Terms after expansion.
    pub const TERMS: Self = Self { name: "terms", most: 20_000_000 };
    /// Passes of all the loops in a model's text.
    pub const LOOP_STEPS: Self = Self { name: "loop steps", most: 100_000_000 };
    /// Depth of brackets and other nested forms.
    pub const NESTING: Self = Self { name: "nesting", most: 200 };

    /// Qubits of a state vector.
    pub const QUBITS: Self = Self { name: "qubits", most: 24 };
    /// Atoms that are emulated.
    pub const ATOMS: Self = Self { name: "atoms", most: 20 };
    /// Shots of a simulation.
    pub const SHOTS: Self = Self { name: "shots", most: 10_000_000 };
    /// Layers of QAOA.
    pub const LAYERS: Self = Self { name: "layers", most: 100 };
    /// Layers on the infinite tree.
    pub const TREE_LAYERS: Self = Self { name: "tree layers", most: 10 };
    /// Layers whose angles are optimised on the tree.
    pub const TRAINED_TREE_LAYERS: Self = Self { name: "trained tree layers", most: 7 };
    /// The length of a pulse sequence.
    pub const NANOSECONDS: Self = Self { name: "nanoseconds", most: 1_000_000 };

    /// Points that brute force tries.
    pub const POINTS: Self = Self { name: "brute-force points", most: 1 << 26 };

    /// Passes when `count` is within the limit.
    pub fn check(self, count: impl TryInto<u64>) -> Result<(), LimitExceeded> {
        let count = count.try_into().unwrap_or(u64::MAX);
        if count <= self.most { Ok(()) } else { Err(LimitExceeded { limit: self, count }) }
    }
}

/// A count that is over its [`Limit`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("over the {} limit: {count} where at most {} are allowed", limit.name, limit.most)]
pub struct LimitExceeded {
    /// The limit that was passed.
    pub limit: Limit,
    /// The count that was asked for, or reached when counting stopped.
    pub count: u64,
}
