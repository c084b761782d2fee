//! A model in the form that LP files and MILP solvers take: plain variables and rows, low degree.

use rustc_hash::FxHashMap;

use super::row::Row;
use crate::model::{
    Algebra, Condition, Constraint, Domain, Label, Model, Polynomial, Role, SoftCost, Strength,
    Term, Var,
};

/// What the receiver can hold beyond bits, integers, continuous variables and hard `<=`, `>=`
/// and `==` rows.
#[derive(Clone, Copy)]
pub(crate) struct Dialect {
    /// 1 or 2.
    pub degree: usize,
    /// Spins, and soft rows with a linear cost, as in dimod.
    pub is_dimod: bool,
}

/// A model with the same optima. Its first variables stand for the original's, in order.
pub(crate) struct Standard {
    pub model: Model,
    /// Each original variable in terms of the new ones.
    pub spellings: Vec<Polynomial>,
    dialect: Dialect,
    products: FxHashMap<[Var; 2], Var>,
}

impl Standard {
    /// `None` where no exact rewriting is known, as for `<` on a continuous variable.
    pub fn new(original: &Model, dialect: Dialect) -> Option<Self> {
        let (model, spellings, products) = Default::default();
        let mut this = Self { model, spellings, dialect, products };
        for variable in original.variables() {
            let (lower, upper) = variable.bounds();
            let (domain, scale, shift) = match variable.domain {
                Domain::Spin if dialect.is_dimod && lower < upper => (Domain::Spin, 1.0, 0.0),
                Domain::Spin => {
                    (Domain::Integer { lower: lower.max(0.0), upper: upper.max(0.0) }, 2.0, -1.0)
                }
                Domain::Binary | Domain::Integer { .. } => {
                    (Domain::Integer { lower, upper }, 1.0, 0.0)
                }
                grid @ Domain::Real { step: Some(step), .. } if lower < upper => (
                    Domain::Integer {
                        lower: 0.0,
                        upper: grid.size().map_or(f64::INFINITY, |size| (size - 1) as f64),
                    },
                    step,
                    lower,
                ),
                Domain::Real { .. } => (Domain::Real { lower, upper, step: None }, 1.0, 0.0),
            };
            let label = if let Role::Indicator(_) = variable.role {
                "test".into()
            } else {
                variable.label.clone()
            };
            let var =
                this.declare(label, domain, (variable.role != Role::Declared).then_some(original))?;
            this.spellings.push(scale * var + shift);
        }
        for discrete in original.discretes() {
            let taken: Polynomial =
                discrete.cases.iter().map(|case| &this.spellings[case.1.index()]).sum();
            this.model.require(discrete.label.to_string(), taken.equals(1.0)).ok()?;
        }
        for (index, variable) in original.variables().iter().enumerate() {
            if let Role::Indicator(condition) = &variable.role {
                let (name, truth) = (format!("test.{index}"), this.spellings[index].clone());
                let condition = this.lowered(condition)?;
                this.decide(&name, &condition, &truth)?;
            }
        }
        let mut prices = Vec::new();
        for constraint in original.constraints() {
            prices.push(this.constrain(constraint)? * original.sense().sign());
        }
        prices.push(original.objective().compose(&this.spellings).ok()?);
        let objective = this.reduce(prices.into_iter().sum())?;
        this.model.set_objective(original.sense(), objective).ok()?;
        Some(this)
    }

    /// Declares a variable. One that is not the author's avoids the labels in `taken` too.
    fn declare(&mut self, mut label: Label, domain: Domain, taken: Option<&Model>) -> Option<Var> {
        while self.model.find(&label).or_else(|| taken?.find(&label)).is_some() {
            label = format!("{label}.{}", self.model.variables().len()).into();
        }
        let is_bit = domain == Domain::Integer { lower: 0.0, upper: 1.0 };
        self.model.variable(label, if is_bit { Domain::Binary } else { domain }).ok()
    }

    fn lowered(&mut self, condition: &Condition) -> Option<Condition> {
        let body = self.reduce(condition.body.compose(&self.spellings).ok()?)?;
        Some(Condition { body, relation: condition.relation })
    }

    /// Adds a constraint, and returns its price.
    fn constrain(
        &mut self,
        Constraint { name, condition, strength }: &Constraint,
    ) -> Option<Polynomial> {
        let mut condition = self.lowered(condition)?;
        let (mut lower, mut upper) = condition.relation.limits();
        if condition != condition.body.clone().between(lower, upper) {
            let row = self.whole(&condition)?;
            if row.is_negated || matches!(strength, Strength::Soft { .. }) {
                let truth = if let Strength::Hard { .. } = strength {
                    1.0.into()
                } else {
                    self.declare("kept".into(), Domain::Binary, None)?.into()
                };
                self.decide(name, &condition, &truth)?;
                return matches!(
                    strength,
                    Strength::Hard { .. } | Strength::Soft { cost: SoftCost::Flat, .. }
                )
                .then(|| strength.price(1.0) * (1.0 - truth));
            }
            (lower, upper) = (row.lower, row.upper);
            condition = row.body.between(lower, upper);
        }
        let Strength::Soft { weight, cost } = *strength else {
            return self.model.require(name, condition).ok().map(|()| Polynomial::default());
        };
        let ((least, most), body) = (self.model.range(&condition.body), &condition.body);
        let (excess, sizes) = match cost {
            SoftCost::Linear if self.dialect.is_dimod => {
                let constraint = Constraint { name: name.clone(), condition, strength: *strength };
                return self.model.add_constraint(constraint).ok().map(|()| Polynomial::default());
            }
            SoftCost::Flat => (
                self.declare("broken".into(), Domain::Binary, None)?,
                [lower - least, most - upper],
            ),
            _ => {
                let (lower, upper) = (0.0, (lower - least).max(most - upper).max(0.0));
                let is_whole = self.model.is_whole(body)
                    && [
                        body.constant(),
                        condition.relation.limits().0,
                        condition.relation.limits().1,
                    ]
                    .iter()
                    .all(|number| number.round() == *number);
                let domain = if is_whole {
                    Domain::Integer { lower, upper }
                } else {
                    Domain::Real { lower, upper, step: None }
                };
                (self.declare("excess".into(), domain, None)?, [1.0; 2])
            }
        };
        if lower > least {
            self.model.require(name, (body + sizes[0] * excess).at_least(lower)).ok()?;
        }
        if upper < most {
            self.model.require(name, (body - sizes[1] * excess).at_most(upper)).ok()?;
        }
        Some(weight * Polynomial::from(excess).pow(if cost == SoftCost::Quadratic { 2 } else { 1 }))
    }

    fn whole(&self, condition: &Condition) -> Option<Row> {
        let is_whole = |var: &Var| self.model.variables()[var.index()].domain.step().is_some();
        let (row, is_exact) = Row::unclamped(&condition.body, condition.relation);
        (is_exact && condition.body.vars().iter().all(is_whole)).then_some(row)
    }

    /// Makes `truth`, which is 0 or 1, tell whether the condition holds.
    fn decide(&mut self, name: &str, condition: &Condition, truth: &Polynomial) -> Option<()> {
        let Row { body, lower, upper, is_negated } = self.whole(condition)?;
        let (least, most) = self.model.range(&body);
        let inside = if is_negated { 1.0 - truth } else { truth.clone() };
        if lower.max(least) > upper.min(most) {
            return self.model.require(name, inside.equals(0.0)).ok();
        }
        // Whether the body reaches the lower limit, and whether it passes the upper.
        let (reaches, passes) = match (lower > least, upper < most) {
            (true, true) => {
                let passes = self.declare("above".into(), Domain::Binary, None)?;
                self.model.require(name, (&inside + passes).at_most(1.0)).ok()?;
                (inside + passes, passes.into())
            }
            (true, false) => (inside, Polynomial::default()),
            (false, true) => (1.0.into(), 1.0 - inside),
            (false, false) => return self.model.require(name, inside.equals(1.0)).ok(),
        };
        for (bit, level) in [(reaches, lower), (passes, upper + 1.0)] {
            if least < level && level <= most {
                self.model.require(name, (&body - (level - least) * &bit).at_least(least)).ok()?;
                self.model
                    .require(name, (&body - (most - level + 1.0) * bit).at_most(level - 1.0))
                    .ok()?;
            }
        }
        Some(())
    }

    /// Lowers the degree with a new variable for each product of a bit and a bounded variable.
    fn reduce(&mut self, polynomial: Polynomial) -> Option<Polynomial> {
        let mut terms = polynomial.into_terms();
        for term in &mut terms {
            while term.vars().len() > self.dialect.degree {
                let mut vars = term.vars().to_vec();
                let bit = vars.remove(vars.iter().position(|var| var.algebra() == Algebra::Bit)?);
                let other = vars.remove(
                    vars.iter().position(|var| var.algebra() == Algebra::Number).unwrap_or(0),
                );
                vars.push(self.product(bit, other)?);
                *term = Term::new(term.coefficient, vars);
            }
        }
        Some(terms.into())
    }

    fn product(&mut self, bit: Var, other: Var) -> Option<Var> {
        if let Some(&known) = self.products.get(&[bit, other]) {
            return Some(known);
        }
        let domain = self.model.variables()[other.index()].domain;
        let (least, most) = domain.bounds();
        let (lower, upper) = (least.min(0.0), most.max(0.0));
        let domain = if domain.step().is_some() {
            Domain::Integer { lower, upper }
        } else {
            Domain::Real { lower, upper, step: None }
        };
        let product = self.declare("product".into(), domain, None)?;
        // McCormick's four rows, of which those that the bounds imply are left out.
        let rest = other - product;
        for body in [
            product - least * bit,
            most * bit - product,
            &rest - least * (1.0 - bit),
            most * (1.0 - bit) - &rest,
        ] {
            if self.model.range(&body).0 < 0.0 {
                self.model.require("product", body.at_least(0.0)).ok()?;
            }
        }
        self.products.insert([bit, other], product);
        Some(product)
    }
}
