//! Sparse binary quadratic models: a QUBO over bits, or an Ising model over spins.

use annealab_kernels::order;
use indexmap::IndexSet;
use serde::{Deserialize, Serialize};

use super::polynomial::accurate_sum;
use super::{Domain, Label, Limit, LimitExceeded, Model, ModelError, Polynomial, Term};

/// The two values of a [`Bqm`]'s variables. Bit x and spin s are related by s = 2x − 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Vartype {
    /// 0 and 1.
    #[default]
    Binary,
    /// −1 and +1.
    Spin,
}

impl Vartype {
    /// The higher value for `true`, the lower for `false`.
    pub fn value(self, high: bool) -> f64 {
        match self {
            Self::Binary => f64::from(high),
            Self::Spin => 2.0 * f64::from(high) - 1.0,
        }
    }

    /// The domain of one such variable.
    pub fn domain(self) -> Domain {
        match self {
            Self::Binary => Domain::Binary,
            Self::Spin => Domain::Spin,
        }
    }
}

/// The term `bias · v[u] · v[v]`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Coupling {
    /// The position of one variable.
    pub u: u32,
    /// The position of the other.
    pub v: u32,
    /// The coefficient.
    pub bias: f64,
}

impl Coupling {
    /// What couplings are sorted by.
    #[inline(always)]
    fn key(&self) -> u64 {
        u64::from(self.u) << 32 | u64::from(self.v)
    }
}

/// Sorts the couplings and adds those of one pair. Zeros and those with `u == v` are dropped.
fn merge_couplings(couplings: &mut Vec<Coupling>) {
    couplings.retain(|coupling| coupling.u != coupling.v);
    order::sort_by_whole(couplings, Coupling::key);
    couplings.dedup_by(|coupling, kept| {
        let is_repeat = coupling.key() == kept.key();
        if is_repeat {
            kept.bias += coupling.bias;
        }
        is_repeat
    });
    couplings.retain(|coupling| coupling.bias != 0.0);
}

/// The energy `offset + Σ linear[i]·v[i] + Σ bias·v[u]·v[v]`, to be minimised.
///
/// ```
/// use annealab::model::{Bqm, Vartype};
///
/// let qubo = Bqm::qubo([("a", "a", -1.0), ("b", "b", -1.0), ("a", "b", 3.0)], 0.5);
/// let ising = qubo.to_vartype(Vartype::Spin);
/// assert_eq!(qubo.energy(&[true, false]), -0.5);
/// assert_eq!(ising.energy(&[true, false]), -0.5);
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bqm {
    vartype: Vartype,
    labels: Vec<Label>,
    linear: Vec<f64>,
    couplings: Vec<Coupling>,
    offset: f64,
}

impl Bqm {
    /// Builds from positions. Repeated and mirrored couplings add; one with `u == v` is linear
    /// for bits and constant for spins.
    ///
    /// # Panics
    /// If `labels` and `linear` differ in length, or a coupling names a position beyond them.
    pub fn new(
        vartype: Vartype,
        labels: Vec<Label>,
        mut linear: Vec<f64>,
        mut couplings: Vec<Coupling>,
        mut offset: f64,
    ) -> Self {
        assert_eq!(labels.len(), linear.len(), "each label has one linear bias");
        for Coupling { u, v, bias } in &mut couplings {
            if u > v {
                std::mem::swap(u, v);
            }
            assert!((*v as usize) < labels.len(), "a coupling names an unknown variable");
            if u == v {
                match vartype {
                    Vartype::Binary => linear[*u as usize] += *bias,
                    Vartype::Spin => offset += *bias,
                }
            }
        }
        let is_kept = |coupling: &Coupling| coupling.u != coupling.v && coupling.bias != 0.0;
        let is_in_order = |pair: &[Coupling]| pair[0].key() < pair[1].key();
        if !(couplings.iter().all(is_kept) && couplings.windows(2).all(is_in_order)) {
            merge_couplings(&mut couplings);
        }
        Self { vartype, labels, linear, couplings, offset }
    }

    /// A QUBO from `(label, label, bias)` entries; an entry on the diagonal is linear.
    pub fn qubo<L: Into<Label>>(
        entries: impl IntoIterator<Item = (L, L, f64)>,
        offset: f64,
    ) -> Self {
        Self::labelled(Vartype::Binary, [], entries, offset)
    }

    /// An Ising model `offset + Σ h·s + Σ J·s·s` from its fields h and couplings J.
    pub fn ising<L: Into<Label>>(
        fields: impl IntoIterator<Item = (L, f64)>,
        couplings: impl IntoIterator<Item = (L, L, f64)>,
        offset: f64,
    ) -> Self {
        Self::labelled(Vartype::Spin, fields, couplings, offset)
    }

    /// The energy vᵀQv of a square matrix, so both triangles add. With spins the diagonal is the
    /// field h.
    pub fn from_matrix(vartype: Vartype, matrix: &[impl AsRef<[f64]>]) -> Result<Self, ModelError> {
        let mut linear = Vec::new();
        let mut couplings = Vec::new();
        for (row, u) in matrix.iter().map(AsRef::as_ref).zip(0..) {
            if row.len() != matrix.len() {
                return Err(ModelError::Malformed("the matrix is not square"));
            }
            linear.push(row[u as usize]);
            let entries = row.iter().zip(0..).filter(|&(&bias, v)| bias != 0.0 && v != u);
            couplings.extend(entries.map(|(&bias, v)| Coupling { u, v, bias }));
        }
        Ok(Self::new(vartype, (0..matrix.len()).map(Label::from).collect(), linear, couplings, 0.0))
    }

    /// The upper triangular matrix of the biases, without the offset.
    pub fn to_matrix(&self) -> Result<Vec<Vec<f64>>, LimitExceeded> {
        Limit::TERMS.check((self.len() as u64).pow(2))?;
        let mut matrix = vec![vec![0.0; self.len()]; self.len()];
        for (u, &bias) in self.linear.iter().enumerate() {
            matrix[u][u] = bias;
        }
        for &Coupling { u, v, bias } in &self.couplings {
            matrix[u as usize][v as usize] = bias;
        }
        Ok(matrix)
    }

    /// Builds from labels, which are numbered in the order they first appear.
    fn labelled<L: Into<Label>>(
        vartype: Vartype,
        singles: impl IntoIterator<Item = (L, f64)>,
        pairs: impl IntoIterator<Item = (L, L, f64)>,
        offset: f64,
    ) -> Self {
        let mut labels = IndexSet::<Label>::new();
        let mut position = |label: L| {
            let (index, _) = labels.insert_full(label.into());
            index as u32
        };
        let singles: Vec<_> = singles.into_iter().map(|(u, bias)| (position(u), bias)).collect();
        let coupling = |(u, v, bias)| Coupling { u: position(u), v: position(v), bias };
        let couplings = pairs.into_iter().map(coupling).collect();
        let mut linear = vec![0.0; labels.len()];
        for (u, bias) in singles {
            linear[u as usize] += bias;
        }
        Self::new(vartype, labels.into_iter().collect(), linear, couplings, offset)
    }

    /// Whether the variables are bits or spins.
    pub fn vartype(&self) -> Vartype {
        self.vartype
    }

    /// The number of variables.
    pub fn len(&self) -> usize {
        self.labels.len()
    }

    /// Whether there are no variables.
    pub fn is_empty(&self) -> bool {
        self.labels.is_empty()
    }

    /// The label of each variable.
    pub fn labels(&self) -> &[Label] {
        &self.labels
    }

    /// The linear bias of each variable.
    pub fn linear(&self) -> &[f64] {
        &self.linear
    }

    /// The non-zero couplings, each pair once with `u < v`, sorted.
    pub fn couplings(&self) -> &[Coupling] {
        &self.couplings
    }

    /// The constant.
    pub fn offset(&self) -> f64 {
        self.offset
    }

    /// The energy of a state, where `true` is bit 1 or spin +1.
    pub fn energy(&self, state: &[bool]) -> f64 {
        let value = |position: u32| self.vartype.value(state[position as usize]);
        let singles = self.linear.iter().zip(0..).map(|(bias, u)| bias * value(u));
        let pairs = self.couplings.iter().map(|pair| pair.bias * value(pair.u) * value(pair.v));
        accurate_sum(singles.chain(pairs).chain([self.offset]))
    }

    /// The same energies over bits or over spins.
    pub fn to_vartype(&self, vartype: Vartype) -> Self {
        // Each old variable is `scale * new + shift`.
        let (scale, shift) = match (self.vartype, vartype) {
            (Vartype::Binary, Vartype::Spin) => (0.5, 0.5),
            (Vartype::Spin, Vartype::Binary) => (2.0, -1.0),
            (Vartype::Binary, Vartype::Binary) | (Vartype::Spin, Vartype::Spin) => {
                return self.clone();
            }
        };
        let mut linear: Vec<f64> = self.linear.iter().map(|bias| bias * scale).collect();
        let mut couplings = Vec::with_capacity(self.couplings.len());
        for &Coupling { u, v, bias } in &self.couplings {
            linear[u as usize] += bias * scale * shift;
            linear[v as usize] += bias * scale * shift;
            couplings.push(Coupling { u, v, bias: bias * scale * scale });
        }
        let singles = self.linear.iter().map(|bias| bias * shift);
        let pairs = self.couplings.iter().map(|coupling| coupling.bias * shift * shift);
        let offset = accurate_sum(singles.chain(pairs).chain([self.offset]));
        Self { vartype, labels: self.labels.clone(), linear, couplings, offset }
    }

    /// The model that minimises this energy.
    pub fn to_model(&self) -> Result<Model, ModelError> {
        let mut model = Model::new();
        let vars = (self.labels.iter())
            .map(|label| model.variable(label.clone(), self.vartype.domain()))
            .collect::<Result<Vec<_>, _>>()?;
        let singles = self.linear.iter().zip(&vars).map(|(&bias, &var)| Term::new(bias, [var]));
        let pairs = (self.couplings.iter())
            .map(|pair| Term::of_pair(pair.bias, vars[pair.u as usize], vars[pair.v as usize]));
        let terms = [Term::new(self.offset, [])].into_iter().chain(singles).chain(pairs);
        model.minimize(terms.collect::<Polynomial>())?;
        Ok(model)
    }
}
