//! The problems that a file can be taken as, by the option `as`.

use crate::formats::{ReadOptions, Reading};
use crate::text::Diagnostic;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::formats) enum ProblemKind {
    MaxCut,
    Clique,
    IndependentSet,
    VertexCover,
    Colouring,
    Partition,
    Tour,
    Qubo,
    QuadraticAssignment,
    JobShop,
    SetCover,
    Knapsack,
    GeneralisedAssignment,
}

use ProblemKind::*;

/// What a graph or a matrix can be taken as.
const OF_GRAPHS: [ProblemKind; 8] =
    [MaxCut, Clique, IndependentSet, VertexCover, Colouring, Partition, Tour, Qubo];

/// The problems that have a layout of their own.
const OF_LIBRARIES: [ProblemKind; 5] =
    [QuadraticAssignment, JobShop, SetCover, Knapsack, GeneralisedAssignment];

impl ProblemKind {
    /// The usual name first, and then other spellings.
    fn names(self) -> &'static [&'static str] {
        match self {
            MaxCut => &["maxcut", "cut", "weighted-maxcut"],
            Clique => &["clique", "max-clique"],
            IndependentSet => &["independent-set", "mis", "independent", "stable-set"],
            VertexCover => &["vertex-cover", "cover"],
            Colouring => &["colouring", "coloring", "color", "colour"],
            Partition => &["partition", "partitioning", "graph-partitioning", "bisection"],
            Tour => &["tsp", "tour", "atsp"],
            Qubo => &["qubo"],
            QuadraticAssignment => &["qap", "quadratic-assignment", "qaplib"],
            JobShop => &["jobshop", "jsp", "jssp"],
            SetCover => &["setcover", "set-covering", "scp"],
            Knapsack => &["knapsack", "knapsacks", "multiknapsack", "mknap", "mkp"],
            GeneralisedAssignment => {
                &["gap", "assignment", "generalised-assignment", "generalized-assignment"]
            }
        }
    }

    pub fn name(self) -> &'static str {
        self.names()[0]
    }

    /// The problem that a user means, whatever its letter case and hyphens.
    pub fn named(name: &str) -> Result<Self, Diagnostic> {
        let letters = |name: &str| name.to_ascii_lowercase().replace(['-', '_', ' '], "");
        let all = || OF_GRAPHS.into_iter().chain(OF_LIBRARIES);
        let is_meant =
            |kind: &Self| kind.names().iter().any(|known| letters(known) == letters(name));
        all().find(is_meant).ok_or_else(|| {
            let names: Vec<&str> = all().map(Self::name).collect();
            Diagnostic::new(format!("there is no problem `{name}`"))
                .with_hint(format!("the problems are {}", names.join(", ")))
        })
    }

    /// The problem that the user chose. Detection has refused any unknown name by now.
    pub fn chosen(options: &ReadOptions) -> Option<Self> {
        Self::named(options.problem.as_deref()?).ok()
    }

    /// Whether the user asked for a problem other than a QUBO.
    pub fn is_other_than_qubo(options: &ReadOptions) -> bool {
        Self::chosen(options).is_some_and(|kind| kind != Qubo)
    }

    /// Records that the content was taken as this problem, and could be any problem of a graph.
    pub fn offer_among_graph_problems(self, reading: &mut Reading) {
        reading.offer("as", &OF_GRAPHS.map(Self::name), self.name());
    }

    /// Records that the content is this problem and no other.
    pub fn offer_alone(self, reading: &mut Reading) {
        reading.offer("as", &[self.name()], self.name());
    }
}
