//! A model as plain data, to pass between two modules of one release.

use std::ops::Bound;

use serde::{Deserialize, Serialize};

use super::{
    Algebra, Condition, Constraint, Discrete, Domain, Encoding, Label, Model, Polynomial, Relation,
    Role, Sense, SoftCost, Strength, Term, Var, Variable,
};

/// Every part is a list of numbers, and labels are kept apart as JSON.
#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Packed {
    numbers: Vec<f64>,
    words: Vec<u32>,
    labels: String,
}

const ENCODINGS: [Option<Encoding>; 5] = [
    None,
    Some(Encoding::Binary),
    Some(Encoding::Unary),
    Some(Encoding::OneHot),
    Some(Encoding::DomainWall),
];

impl Packed {
    fn put(&mut self, words: &[usize], numbers: &[f64]) {
        self.words.extend(words.iter().map(|&word| word as u32));
        self.numbers.extend(numbers);
    }

    fn polynomial(&mut self, polynomial: &Polynomial) {
        self.put(&[polynomial.terms().len()], &[]);
        for term in polynomial.terms() {
            self.put(&[term.vars().len()], &[term.coefficient]);
            term.vars()
                .iter()
                .for_each(|var| self.put(&[var.index() << 2 | var.algebra() as usize], &[]));
        }
    }

    fn condition(&mut self, Condition { body, relation }: &Condition) {
        self.polynomial(body);
        let bounds = match *relation {
            Relation::Not(value) => [(3, value); 2],
            Relation::Within(lower, upper) => [lower, upper].map(|bound| match bound {
                Bound::Unbounded => (0, 0.0),
                Bound::Included(limit) => (1, limit),
                Bound::Excluded(limit) => (2, limit),
            }),
        };
        bounds.into_iter().for_each(|(kind, limit)| self.put(&[kind], &[limit]));
    }

    pub fn of(model: &Model) -> Self {
        let (mut this, mut labels) = (Self::default(), Vec::new());
        let coded = |encoding| ENCODINGS.iter().position(|known| *known == encoding).unwrap_or(0);
        this.put(
            &[
                model.sense() as usize,
                model.variables().len(),
                model.discretes().len(),
                model.constraints().len(),
            ],
            &[],
        );
        for Variable { label, domain, role, encoding, fixed, .. } in model.variables() {
            let kind = match domain {
                Domain::Binary => 0,
                Domain::Spin => 1,
                Domain::Integer { .. } => 2,
                Domain::Real { .. } => 3,
            };
            let role_word = if let Role::Case(discrete) = role {
                2 + discrete
            } else {
                usize::from(*role != Role::Declared)
            };
            this.put(
                &[kind, coded(*encoding), role_word],
                &[
                    domain.bounds().0,
                    domain.bounds().1,
                    domain.step().unwrap_or(f64::NAN),
                    fixed.unwrap_or(f64::NAN),
                ],
            );
            if let Role::Indicator(condition) = role {
                this.condition(condition);
            }
            labels.push(label.clone());
        }
        for Discrete { label, cases, encoding } in model.discretes() {
            this.put(&[coded(*encoding), cases.len(), cases[0].1.index()], &[]);
            labels.extend([label].into_iter().chain(cases.iter().map(|case| &case.0)).cloned());
        }
        this.polynomial(model.objective());
        for Constraint { name, condition, strength } in model.constraints() {
            this.condition(condition);
            match *strength {
                Strength::Hard { penalty } => this.put(&[3], &[penalty.unwrap_or(f64::NAN)]),
                Strength::Soft { weight, cost } => this.put(&[cost as usize], &[weight]),
            }
            labels.push(Label::Text(name.clone()));
        }
        Self { labels: serde_json::to_string(&labels).unwrap_or_default(), ..this }
    }

    /// # Panics
    /// If it did not come from [`Packed::of`].
    pub fn into_model(self) -> Model {
        let labels: Vec<Label> = serde_json::from_str(&self.labels).unwrap_or_default();
        Reader {
            numbers: self.numbers.into_iter(),
            words: self.words.into_iter(),
            labels: labels.into_iter(),
        }
        .model()
    }
}

struct Reader {
    numbers: std::vec::IntoIter<f64>,
    words: std::vec::IntoIter<u32>,
    labels: std::vec::IntoIter<Label>,
}

impl Reader {
    fn word(&mut self) -> usize {
        self.words.next().expect("it was packed whole") as usize
    }

    /// `None` stands for NaN.
    fn optional(&mut self) -> Option<f64> {
        self.numbers.next().filter(|number| !number.is_nan())
    }

    fn number(&mut self) -> f64 {
        self.optional().expect("it was packed whole")
    }

    fn label(&mut self) -> Label {
        self.labels.next().expect("it was packed whole")
    }

    fn polynomial(&mut self) -> Polynomial {
        let var = |word: usize| {
            Var::new(word >> 2, [Algebra::Bit, Algebra::Spin, Algebra::Number][word & 3])
        };
        (0..self.word())
            .map(|_| Term::new(self.number(), (0..self.word()).map(|_| var(self.word()))))
            .collect()
    }

    fn condition(&mut self) -> Condition {
        let (body, [lower, upper]) =
            (self.polynomial(), [(); 2].map(|()| (self.word(), self.number())));
        let bound = |(kind, limit): (usize, f64)| {
            [Bound::Unbounded, Bound::Included(limit), Bound::Excluded(limit)][kind]
        };
        Condition {
            body,
            relation: if lower.0 == 3 {
                Relation::Not(lower.1)
            } else {
                Relation::Within(bound(lower), bound(upper))
            },
        }
    }

    fn variable(&mut self) -> Variable {
        let ([kind, encoding, role], lower, upper, step, fixed) = (
            [(); 3].map(|()| self.word()),
            self.number(),
            self.number(),
            self.optional(),
            self.optional(),
        );
        let role = match role {
            0 => Role::Declared,
            1 => Role::Indicator(Box::new(self.condition())),
            case => Role::Case(case - 2),
        };
        let domain = [
            Domain::Binary,
            Domain::Spin,
            Domain::Integer { lower, upper },
            Domain::Real { lower, upper, step },
        ][kind];
        Variable {
            encoding: ENCODINGS[encoding],
            fixed,
            ..Variable::new(self.label(), domain, role)
        }
    }

    fn discrete(&mut self) -> Discrete {
        let ([encoding, count, first], label) = ([(); 3].map(|()| self.word()), self.label());
        Discrete {
            label,
            cases: (first..first + count)
                .map(|case| (self.label(), Var::new(case, Algebra::Bit)))
                .collect(),
            encoding: ENCODINGS[encoding],
        }
    }

    fn constraint(&mut self) -> Constraint {
        let (condition, cost) = (
            self.condition(),
            [SoftCost::Flat, SoftCost::Linear, SoftCost::Quadratic].get(self.word()).copied(),
        );
        let strength = match cost {
            Some(cost) => Strength::Soft { weight: self.number(), cost },
            None => Strength::Hard { penalty: self.optional() },
        };
        Constraint { name: self.label().to_string(), condition, strength }
    }

    fn model(mut self) -> Model {
        let [sense, variables, discretes, constraints] = [(); 4].map(|()| self.word());
        let (variables, discretes) = (
            (0..variables).map(|_| self.variable()).collect(),
            (0..discretes).map(|_| self.discrete()).collect(),
        );
        let objective = self.polynomial();
        Model::from_parts(
            variables,
            discretes,
            [Sense::Minimize, Sense::Maximize][sense],
            objective,
            (0..constraints).map(|_| self.constraint()).collect(),
        )
    }
}
