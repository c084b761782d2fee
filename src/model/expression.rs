//! Polynomials that carry their own labels: PUBO, PUSO, QUBO and QUSO without a [`Model`].

use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

use indexmap::IndexSet;

use super::{
    Algebra, Bqm, Label, LimitExceeded, Model, ModelError, Polynomial, Term, Var, Vartype,
};

/// A polynomial of any degree over labelled bits and spins, whose coefficients may be symbols.
///
/// Variables are numbered in the order they first appear; see [`Expression::labels`].
///
/// ```
/// use annealab::model::Expression;
///
/// let [x, y] = ["x", "y"].map(Expression::bit);
/// let energy = &x - Expression::symbol("w") * (&x + &y - 1.0).pow(2);
/// assert_eq!(energy.substitute([("w", 2.0)]).to_string(), "-2 + 3 x + 2 y - 4 x y");
/// ```
#[derive(Clone, Debug, Default)]
pub struct Expression {
    /// A symbol has [`Algebra::Number`].
    names: IndexSet<(Label, Algebra)>,
    polynomial: Polynomial,
}

impl Expression {
    /// A variable that is 0 or 1.
    pub fn bit(label: impl Into<Label>) -> Self {
        Self::from_terms(Vartype::Binary, [([label], 1.0)])
    }

    /// A variable that is −1 or +1.
    pub fn spin(label: impl Into<Label>) -> Self {
        Self::from_terms(Vartype::Spin, [([label], 1.0)])
    }

    /// A coefficient that [`Expression::substitute`] fills in later.
    pub fn symbol(name: &str) -> Self {
        let mut this = Self::default();
        this.polynomial = this.var(name.into(), Algebra::Number).into();
        this
    }

    /// The sum of products, each given as its labels and its coefficient.
    pub fn from_terms<L: Into<Label>>(
        vartype: Vartype,
        terms: impl IntoIterator<Item = (impl IntoIterator<Item = L>, f64)>,
    ) -> Self {
        let mut this = Self::default();
        let algebra = vartype.domain().algebra();
        let terms = terms.into_iter().map(|(labels, coefficient)| {
            Term::new(coefficient, labels.into_iter().map(|label| this.var(label.into(), algebra)))
        });
        this.polynomial = terms.collect();
        this
    }

    /// The label of each variable and symbol, by its number.
    pub fn labels(&self) -> impl Iterator<Item = &Label> {
        self.names.iter().map(|(label, _)| label)
    }

    /// The number of the variable with this label.
    pub fn position(&self, label: impl Into<Label>) -> Option<usize> {
        self.find(label.into()).map(Var::index)
    }

    /// The same expression with these labels numbered first, in this order.
    pub fn numbered(&self, labels: impl IntoIterator<Item = impl Into<Label>>) -> Self {
        let known = labels.into_iter().filter_map(|label| self.find(label.into()));
        let names = known.map(|var| self.names[var.index()].clone()).collect();
        Self { names, polynomial: Polynomial::default() } + self
    }

    /// The polynomial over the variables' numbers.
    pub fn polynomial(&self) -> &Polynomial {
        &self.polynomial
    }

    /// The terms, each as its labels and its coefficient. None is zero.
    pub fn terms(&self) -> impl Iterator<Item = (Vec<&Label>, f64)> {
        let labels = |term: &Term| term.vars().iter().map(|&var| self.label(var)).collect();
        self.polynomial.terms().iter().map(move |term| (labels(term), term.coefficient))
    }

    /// The coefficient of a product; 0 where there is none.
    pub fn coefficient(&self, labels: impl IntoIterator<Item = impl Into<Label>>) -> f64 {
        let vars: Option<Vec<Var>> =
            labels.into_iter().map(|label| self.find(label.into())).collect();
        let Some(wanted) = vars.map(|vars| Term::new(1.0, vars)) else { return 0.0 };
        let mut terms = self.polynomial.terms().iter();
        terms.find(|term| term.vars() == wanted.vars()).map_or(0.0, |term| term.coefficient)
    }

    /// The expression multiplied by itself `exponent` times.
    pub fn pow(&self, exponent: u32) -> Self {
        self.with(self.polynomial.pow(exponent))
    }

    /// Scaled so that the largest coefficient has this size.
    pub fn normalized(&self, size: f64) -> Self {
        let sizes = self.polynomial.terms().iter().map(|term| term.coefficient.abs());
        sizes.reduce(f64::max).map_or_else(|| self.clone(), |most| self / most * size)
    }

    /// Puts in values for some variables or symbols, and keeps the others.
    pub fn substitute(&self, values: impl IntoIterator<Item = (impl Into<Label>, f64)>) -> Self {
        let values = self.by_number(values);
        self.with(self.polynomial.substitute(|var| values[var.index()]))
    }

    /// The part on the variables `inside`, without the constant. Every other variable takes its
    /// value in `outside`, or else 0.
    pub fn subgraph<L: Into<Label>>(
        &self,
        inside: impl IntoIterator<Item = L>,
        outside: impl IntoIterator<Item = (L, f64)>,
    ) -> Self {
        let kept = self.by_number(inside.into_iter().map(|label| (label, 1.0)));
        let values = self.by_number(outside);
        let value = |var: Var| {
            let is_symbol = var.algebra() == Algebra::Number;
            match values[var.index()] {
                _ if kept[var.index()].is_some() => None,
                None if is_symbol => None,
                given => Some(given.unwrap_or(0.0)),
            }
        };
        self.with((&self.polynomial - self.polynomial.constant()).substitute(value))
    }

    /// The same values over bits or over spins, where s = 2x − 1.
    pub fn to_vartype(&self, vartype: Vartype) -> Result<Self, LimitExceeded> {
        let mut this = Self::default();
        let wanted = vartype.domain().algebra();
        let spell = |(label, algebra): &(Label, Algebra)| match (*algebra, wanted) {
            (Algebra::Bit, Algebra::Spin) => (this.var(label.clone(), wanted) + 1.0) / 2.0,
            (Algebra::Spin, Algebra::Bit) => 2.0 * this.var(label.clone(), wanted) - 1.0,
            (same, _) => this.var(label.clone(), same).into(),
        };
        let spellings: Vec<Polynomial> = self.names.iter().map(spell).collect();
        this.polynomial = self.polynomial.compose(&spellings)?;
        Ok(this)
    }

    /// The model that minimises the expression. [`compile`](crate::compile) makes a QUBO of it,
    /// whatever its degree, with the way back for solutions.
    pub fn to_model(&self) -> Result<Model, ModelError> {
        let mut model = Model::new();
        let mut spellings = vec![Polynomial::default(); self.names.len()];
        for var in self.polynomial.vars() {
            let label = self.label(var).clone();
            spellings[var.index()] = match var.algebra() {
                Algebra::Bit => model.binary(label)?.into(),
                Algebra::Spin => model.spin(label)?.into(),
                Algebra::Number => return Err(ModelError::UnfilledSymbol(label)),
            };
        }
        model.minimize(self.polynomial.compose(&spellings)?)?;
        Ok(model)
    }

    fn label(&self, var: Var) -> &Label {
        let (label, _) = &self.names[var.index()];
        label
    }

    /// The variable with this label and algebra, which gets the next number if it is new.
    fn var(&mut self, label: Label, algebra: Algebra) -> Var {
        let (index, _) = self.names.insert_full((label, algebra));
        Var::new(index, algebra)
    }

    fn find(&self, label: Label) -> Option<Var> {
        [Algebra::Bit, Algebra::Spin, Algebra::Number].into_iter().find_map(|algebra| {
            Some(Var::new(self.names.get_index_of(&(label.clone(), algebra))?, algebra))
        })
    }

    /// For each variable, the value that is given for its label, if any.
    fn by_number(
        &self,
        values: impl IntoIterator<Item = (impl Into<Label>, f64)>,
    ) -> Vec<Option<f64>> {
        let mut numbered = vec![None; self.names.len()];
        for (label, value) in values {
            if let Some(var) = self.find(label.into()) {
                numbered[var.index()] = Some(value);
            }
        }
        numbered
    }

    /// Another polynomial over the same names.
    fn with(&self, polynomial: Polynomial) -> Self {
        Self { names: self.names.clone(), polynomial }
    }

    /// Another expression's polynomial in this one's numbers.
    fn adopt(&mut self, other: Self) -> Polynomial {
        let vars: Vec<Var> =
            other.names.into_iter().map(|(label, algebra)| self.var(label, algebra)).collect();
        let renumber = |term: &Term| {
            Term::new(term.coefficient, term.vars().iter().map(|var| vars[var.index()]))
        };
        other.polynomial.terms().iter().map(renumber).collect()
    }
}

/// Equal terms make equal expressions, however they are numbered.
impl PartialEq for Expression {
    fn eq(&self, other: &Self) -> bool {
        (self - other).polynomial.terms().is_empty()
    }
}

impl fmt::Display for Expression {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.polynomial.pretty(|var| match self.label(var) {
            Label::Text(text) => text.clone(),
            other if var.algebra() == Algebra::Spin => format!("s[{other}]"),
            other => format!("x[{other}]"),
        }))
    }
}

impl From<f64> for Expression {
    fn from(constant: f64) -> Self {
        Self { names: IndexSet::new(), polynomial: constant.into() }
    }
}

impl From<&Expression> for Expression {
    fn from(expression: &Expression) -> Self {
        expression.clone()
    }
}

impl From<&Bqm> for Expression {
    fn from(bqm: &Bqm) -> Self {
        let label = |position: u32| bqm.labels()[position as usize].clone();
        let singles = bqm.linear().iter().zip(0..).map(|(&bias, u)| (vec![label(u)], bias));
        let pairs =
            bqm.couplings().iter().map(|pair| (vec![label(pair.u), label(pair.v)], pair.bias));
        Self::from_terms(bqm.vartype(), singles.chain(pairs).chain([(Vec::new(), bqm.offset())]))
    }
}

macro_rules! operators {
    ($($name:ident $method:ident),*) => {$(
        impl<T: Into<Expression>> $name<T> for Expression {
            type Output = Expression;

            fn $method(mut self, other: T) -> Expression {
                let other = self.adopt(other.into());
                Expression { polynomial: self.polynomial.$method(other), ..self }
            }
        }

        impl<T: Into<Expression>> $name<T> for &Expression {
            type Output = Expression;

            fn $method(self, other: T) -> Expression {
                self.clone().$method(other)
            }
        }

        impl $name<Expression> for f64 {
            type Output = Expression;

            fn $method(self, other: Expression) -> Expression {
                Expression::from(self).$method(other)
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul);

impl Div<f64> for &Expression {
    type Output = Expression;

    fn div(self, divisor: f64) -> Expression {
        self.with(&self.polynomial / divisor)
    }
}

impl Div<f64> for Expression {
    type Output = Self;

    fn div(self, divisor: f64) -> Self {
        &self / divisor
    }
}

impl Neg for Expression {
    type Output = Self;

    fn neg(self) -> Self {
        self * -1.0
    }
}

impl std::iter::Sum for Expression {
    fn sum<I: Iterator<Item = Self>>(parts: I) -> Self {
        let mut this = Self::default();
        this.polynomial = parts.map(|part| this.adopt(part)).sum();
        this
    }
}
