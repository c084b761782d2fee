//! A reading as flat arrays, which one Web Worker hands to the others so that only it reads the file.
//!
//! They hold what a run needs: the model, and what its report says of the reading. A [`Header`] is
//! followed by the terms of the objective and then of each constraint. Only modules of the same
//! release read them, and they are never stored.

use std::ops::Bound;

use annealab_kernels::triples::Triple;
use serde::{Deserialize, Serialize};

use super::Reading;
use crate::model::{
    Condition, Constraint, Domain, Label, Model, Polynomial, Relation, Role, Sense, SoftCost,
    Strength, Term, Var, Variable,
};

/// In a term, the index of an absent factor.
const NO_FACTOR: u32 = u32::MAX;
/// Two indices and a coefficient.
const TERM_BYTES: usize = 16;

#[derive(Serialize, Deserialize)]
struct Header {
    description: String,
    warnings: Vec<String>,
    tolerance: f64,
    sense: Sense,
    objective_terms: usize,
    columns: Vec<Column>,
    rows: Vec<Row>,
}

#[derive(Serialize, Deserialize)]
struct Column {
    #[serde(with = "LabelForm")]
    label: Label,
    #[serde(with = "DomainForm")]
    domain: Domain,
    fixed: Option<f64>,
}

#[derive(Serialize, Deserialize)]
struct Row {
    name: String,
    terms: usize,
    #[serde(with = "RelationForm")]
    relation: Relation,
    #[serde(with = "StrengthForm")]
    strength: Strength,
}

impl Reading {
    /// `None` unless the model is at most quadratic, over plain variables.
    pub(crate) fn to_arrays(&self) -> Option<Vec<u8>> {
        let model = &self.model;
        let bodies = model.constraints().iter().map(|constraint| &constraint.condition.body);
        let polynomials = [model.objective()].into_iter().chain(bodies);
        let is_quadratic = polynomials.clone().all(|polynomial| polynomial.degree() <= 2);
        if !(is_quadratic && self.outline.shown.is_empty()) {
            return None;
        }
        let header = Header {
            description: self.description.clone(),
            warnings: self.warnings.clone(),
            tolerance: model.tolerance(),
            sense: model.sense(),
            objective_terms: model.objective().terms().len(),
            columns: model.variables().iter().map(Column::of).collect::<Option<_>>()?,
            rows: model.constraints().iter().map(Row::of).collect(),
        };
        let mut bytes = postcard::to_allocvec(&header).ok()?;
        for polynomial in polynomials {
            let terms: Vec<_> = polynomial.triples(NO_FACTOR).into_iter().map(term_bytes).collect();
            bytes.extend_from_slice(terms.as_flattened());
        }
        Some(bytes)
    }

    /// The reading that gave these arrays, without its pictures and choices.
    pub(crate) fn from_arrays(bytes: &[u8]) -> Option<Self> {
        let (header, terms): (Header, _) = postcard::take_from_bytes(bytes).ok()?;
        let mut model = Model::new();
        if header.tolerance != model.tolerance() {
            model.set_tolerance(header.tolerance).ok()?;
        }
        let mut vars = Vec::new();
        for Column { label, domain, fixed } in header.columns {
            let var = model.variable(label, domain).ok()?;
            if let Some(value) = fixed {
                model.fix(var, value).ok()?;
            }
            vars.push(var);
        }

        let (mut terms, _) = terms.as_chunks();
        let mut next_polynomial = |count: usize| {
            let own = terms.split_off(..count)?;
            Some(own.iter().map(|bytes| term_of(bytes, &vars)).collect::<Polynomial>())
        };
        model.set_objective(header.sense, next_polynomial(header.objective_terms)?).ok()?;
        for Row { name, terms, relation, strength } in header.rows {
            let condition = Condition { body: next_polynomial(terms)?, relation };
            model.add_constraint(Constraint { name, condition, strength }).ok()?;
        }
        Some(Self { warnings: header.warnings, ..Self::new(model, header.description) })
    }
}

impl Column {
    /// `None` for a variable that is more than its label, its domain and a fixed value.
    fn of(variable: &Variable) -> Option<Self> {
        let Variable { label, domain, fixed, .. } = variable.clone();
        let plain = Variable { fixed, ..Variable::new(label, domain, Role::Declared) };
        (plain == *variable).then_some(Self { label: plain.label, domain, fixed })
    }
}

impl Row {
    fn of(Constraint { name, condition, strength }: &Constraint) -> Self {
        let terms = condition.body.terms().len();
        Self { name: name.clone(), terms, relation: condition.relation, strength: *strength }
    }
}

#[inline(always)]
fn term_bytes(Triple { u, v, value }: Triple) -> [u8; TERM_BYTES] {
    let indices = u64::from(v) << u32::BITS | u64::from(u);
    (u128::from(value.to_bits()) << u64::BITS | u128::from(indices)).to_le_bytes()
}

#[inline(always)]
fn term_of(bytes: &[u8; TERM_BYTES], vars: &[Var]) -> Term {
    let bits = u128::from_le_bytes(*bytes);
    let coefficient = f64::from_bits((bits >> u64::BITS) as u64);
    let first = vars.get(bits as u32 as usize).copied();
    let second = vars.get((bits >> u32::BITS) as u32 as usize).copied();
    match (first, second) {
        (Some(first), Some(second)) => Term::of_pair(coefficient, first, second),
        _ => Term::new(coefficient, first),
    }
}

// The model's own types are public, and have no serialised form that postcard can read. These
// copies give them one without adding to the public API.

#[derive(Serialize, Deserialize)]
#[serde(remote = "Label")]
enum LabelForm {
    Int(i64),
    Text(String),
    Tuple(#[serde(with = "tuple_parts")] Vec<Label>),
}

mod tuple_parts {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use super::{Label, LabelForm};

    #[derive(Serialize, Deserialize)]
    struct Part(#[serde(with = "LabelForm")] Label);

    pub fn serialize<S: Serializer>(parts: &[Label], serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(parts.iter().cloned().map(Part))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(source: D) -> Result<Vec<Label>, D::Error> {
        let parts = Vec::<Part>::deserialize(source)?;
        Ok(parts.into_iter().map(|Part(label)| label).collect())
    }
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Domain")]
enum DomainForm {
    Binary,
    Spin,
    Integer { lower: f64, upper: f64 },
    Real { lower: f64, upper: f64, step: Option<f64> },
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Relation")]
enum RelationForm {
    Within(Bound<f64>, Bound<f64>),
    Not(f64),
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "Strength")]
enum StrengthForm {
    Hard {
        penalty: Option<f64>,
    },
    Soft {
        weight: f64,
        #[serde(with = "SoftCostForm")]
        cost: SoftCost,
    },
}

#[derive(Serialize, Deserialize)]
#[serde(remote = "SoftCost")]
enum SoftCostForm {
    Flat,
    Linear,
    Quadratic,
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::formats::{ReadOptions, read_whole};

    fn read(text: &str) -> Reading {
        read_whole(text.as_bytes(), &ReadOptions { tolerance: Some(1e-4), ..Default::default() })
            .unwrap()
    }

    #[test]
    fn arrays_give_back_the_same_model_and_words() {
        let texts = [
            "3 3\n1 2 0.1\n2 3 -7\n1 3 2\n",
            "h = {(0, 'a'): 1, 7: -2}\nJ = {((0, 'a'), 7): 0.5, ('b', 7): 3}",
            "integer k in [-3, 12]\nreal r in [0, 2.5] step 0.1\nspin s\nbinary x\nfix x = 1\n\
             maximize 4 + k^2 - r * s + x\nrequire band weight 9: 2 < k + r <= 9\n\
             prefer odd weight 3: k != 4",
        ];
        for reading in texts.map(read) {
            let copy = Reading::from_arrays(&reading.to_arrays().unwrap()).unwrap();
            assert_eq!(copy.model, reading.model);
            assert_eq!((copy.description, copy.warnings), (reading.description, reading.warnings));
        }
    }

    #[test]
    fn a_model_that_they_cannot_hold_has_none() {
        let texts = [
            "binary x, y, z\nminimize x * y * z",
            "discrete c in [\"a\", \"b\"]\nminimize (c == \"a\")",
            "integer j, k in [0, 9]\nminimize max(j, 3 - k)",
            "integer k in [0, 9] encoding unary\nminimize k",
            "binary x\nlet twice = 2 * x\nminimize x\nshow twice",
        ];
        for text in texts {
            assert!(read(text).to_arrays().is_none(), "{text}");
        }
    }
}
