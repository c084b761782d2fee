//! Lowering the degree, with a new variable for each product of a bit and a bounded variable.

use super::Standard;
use crate::model::{Algebra, Domain, Polynomial, Term, Var};

impl Standard {
    /// The same polynomial within the dialect's degree. `None` if a term that is too high has no bit.
    pub(super) fn reduce_degree(&mut self, polynomial: Polynomial) -> Option<Polynomial> {
        let first_of = |vars: &[Var], algebra| vars.iter().position(|var| var.algebra() == algebra);
        let mut terms = polynomial.into_terms();
        for term in &mut terms {
            while term.vars().len() > self.dialect.degree {
                let mut vars = term.vars().to_vec();
                let bit = vars.remove(first_of(&vars, Algebra::Bit)?);
                let other = vars.remove(first_of(&vars, Algebra::Number).unwrap_or(0));
                vars.push(self.product(bit, other)?);
                *term = Term::new(term.coefficient, vars);
            }
        }
        Some(terms.into())
    }

    /// A variable that equals `bit * other`.
    fn product(&mut self, bit: Var, other: Var) -> Option<Var> {
        if let Some(&known) = self.products.get(&[bit, other]) {
            return Some(known);
        }
        let others_domain = self.model.variables()[other.index()].domain;
        let (least, most) = others_domain.bounds();
        let lower = least.min(0.0);
        let upper = most.max(0.0);
        let domain = match others_domain.step() {
            Some(_) => Domain::Integer { lower, upper },
            None => Domain::Real { lower, upper, step: None },
        };
        let product = self.declare("product", domain)?;
        // McCormick's four rows: the product is 0 unless the bit is set, and the rest unless it is
        // clear. Those that the bounds imply are left out.
        let rest = other - product;
        let never_negative = [
            product - least * bit,
            most * bit - product,
            &rest - least * (1.0 - bit),
            most * (1.0 - bit) - &rest,
        ];
        for body in never_negative {
            let (lowest, _) = self.model.range(&body);
            if lowest < 0.0 {
                self.require("product", body.at_least(0.0))?;
            }
        }
        self.products.insert([bit, other], product);
        Some(product)
    }
}
