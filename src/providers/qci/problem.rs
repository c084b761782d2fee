//! A model written as one of QCi's types of problem.

use serde::{Deserialize, Serialize};

use super::files::File;
use crate::providers::decoder::Decoder;

/// A type of problem, with the settings that belong to it.
#[derive(Clone, Serialize, Deserialize)]
pub(super) enum ProblemType {
    Qubo,
    /// `alpha` is the weight of the equalities.
    Constraint {
        alpha: f64,
    },
    /// `alpha` and `gamma` are the service's weights. Without them it chooses its own.
    Partition {
        alpha: Option<f64>,
        gamma: Option<f64>,
    },
    /// Each variable takes the values from 0 to one less than its number of levels.
    Integer {
        num_levels: Vec<u64>,
    },
    /// The variables are not negative, and add up to `sum_constraint`.
    Continuous {
        sum_constraint: f64,
    },
}

impl ProblemType {
    /// The key in a job's `problem_config`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Qubo => "quadratic_unconstrained_binary_optimization",
            Self::Constraint { .. } => "quadratic_linearly_constrained_binary_optimization",
            Self::Partition { .. } => "graph_partitioning",
            Self::Integer { .. } => "qudit_hamiltonian_optimization",
            Self::Continuous { .. } => "normalized_qudit_hamiltonian_optimization",
        }
    }

    pub fn alpha(&self) -> Option<f64> {
        match *self {
            Self::Constraint { alpha } => Some(alpha),
            Self::Partition { alpha, .. } => alpha,
            Self::Qubo | Self::Integer { .. } | Self::Continuous { .. } => None,
        }
    }

    pub fn gamma(&self) -> Option<f64> {
        if let Self::Partition { gamma, .. } = *self { gamma } else { None }
    }

    pub fn num_levels(&self) -> Option<&[u64]> {
        if let Self::Integer { num_levels } = self { Some(num_levels) } else { None }
    }

    pub fn sum_constraint(&self) -> Option<f64> {
        if let Self::Continuous { sum_constraint } = *self { Some(sum_constraint) } else { None }
    }
}

pub(super) struct Problem {
    pub problem_type: ProblemType,
    pub files: Vec<File>,
    /// The coefficients that the device will see, to judge whether it can resolve them.
    pub coefficients: Vec<f64>,
    pub decoder: Decoder,
    pub warnings: Vec<String>,
}

/// The sizes of the coefficients that are not zero.
pub(super) fn magnitudes(coefficients: &[f64]) -> impl Iterator<Item = f64> {
    coefficients.iter().map(|coefficient| coefficient.abs()).filter(|&magnitude| magnitude > 0.0)
}
