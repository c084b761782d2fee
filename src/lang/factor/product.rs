//! A sum's element as a flat list of factors, and its loops as a flat list of steps.

use crate::lang::evaluate::Step;
use crate::lang::functions::summed_generator;
use crate::lang::parse::syntax::{Clause, Comprehension, Connective, Expr, ExprKind, Operator};

/// The sum, over the passes of `steps`, of `sign` times the product of `factors`.
pub struct Product<'e, 'a> {
    pub steps: Vec<Step<'e, 'a>>,
    pub factors: Vec<Factor<'e, 'a>>,
    pub sign: f64,
}

#[derive(Clone, Copy)]
pub struct Factor<'e, 'a> {
    pub expr: &'e Expr<'a>,
    /// Whether it multiplies or divides.
    pub operator: Operator,
}

impl<'e, 'a> Product<'e, 'a> {
    pub fn of(generator: &'e Comprehension<'a>) -> Self {
        let mut product = Self { steps: Vec::new(), factors: Vec::new(), sign: 1.0 };
        product.add_sum(generator);
        product
    }

    fn add_sum(&mut self, generator: &'e Comprehension<'a>) {
        for clause in &generator.clauses {
            match clause {
                Clause::For(each) => self.steps.push(Step::For(each)),
                Clause::If(test) => self.add_filter(test),
            }
        }
        self.add_factor(&generator.element);
    }

    /// `if a and b` is `if a if b`, whose halves may then belong to different loops.
    fn add_filter(&mut self, test: &'e Expr<'a>) {
        match &test.kind {
            ExprKind::Logic(chain) if matches!(chain.rest[0], (Connective::And, _)) => {
                for operand in chain.operands() {
                    self.add_filter(operand);
                }
            }
            _ => self.steps.push(Step::If(test)),
        }
    }

    /// A factor that is itself a sum adds its loops, since multiplication distributes.
    fn add_factor(&mut self, expr: &'e Expr<'a>) {
        let is_scaling = |(operator, _): &(Operator, Expr)| {
            matches!(operator, Operator::Multiply | Operator::Divide)
        };
        match &expr.kind {
            ExprKind::Negate(inner) => {
                self.sign = -self.sign;
                self.add_factor(inner);
            }
            ExprKind::Arithmetic(chain) if chain.rest.iter().all(is_scaling) => {
                self.add_factor(&chain.first);
                for (operator, expr) in &chain.rest {
                    match operator {
                        Operator::Multiply => self.add_factor(expr),
                        _ => self.factors.push(Factor { expr, operator: *operator }),
                    }
                }
            }
            _ => match summed_generator(expr) {
                Some(generator) => self.add_sum(generator),
                None => self.factors.push(Factor { expr, operator: Operator::Multiply }),
            },
        }
    }
}
