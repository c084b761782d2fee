//! A polynomial from tables of coefficients: a QUBO dictionary, `h` and `J`, or qubovert's keys.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::keys::{Degree, KeyReader, name_in_text};
use super::literal::Literal;
use super::parser::NEVER_RUN;
use crate::formats::content::matrix::Matrix;
use crate::formats::content::pairs::{Hint, Pairs};
use crate::formats::source::{Source, label};
use crate::model::{Label, Model, Polynomial, Term, Vartype};
use crate::text::{Diagnostic, shown};

pub(super) struct Monomial {
    pub factors: Vec<Label>,
    pub coefficient: f64,
}

/// A key and its coefficient, as a dictionary or a list of items has them.
pub(super) type Item<'s, 'a> = (&'s Literal<'a>, &'s Literal<'a>);

#[derive(Default)]
pub(super) struct Terms {
    /// The variables that come first, whether or not a term has them.
    pub variables: Vec<Label>,
    pub monomials: Vec<Monomial>,
    /// Whether they are those of a Pauli operator, and so over spins.
    pub is_operator: bool,
    pub warnings: Vec<String>,
}

/// A coefficient. Some programs write their numbers in quotes.
pub(super) fn finite(source: Source, literal: &Literal) -> Result<f64, Diagnostic> {
    let quoted = || literal.string()?.parse().ok().filter(|number: &f64| number.is_finite());
    literal
        .number()
        .or_else(quoted)
        .ok_or_else(|| source.expected(literal.text, "a finite number").with_hint(NEVER_RUN))
}

fn key_label(source: Source, key: &Literal) -> Result<Label, Diagnostic> {
    key.label().ok_or_else(|| {
        source.expected(key.text, "a label or a tuple of labels").with_hint(NEVER_RUN)
    })
}

/// As in Python, the very same key written twice in a dictionary keeps its last value.
pub(super) fn without_overwritten<'s, 'a>(
    items: impl Iterator<Item = Item<'s, 'a>>,
    warnings: &mut Vec<String>,
    source: Source,
) -> Vec<Item<'s, 'a>> {
    let mut kept: IndexMap<Result<Label, &str>, Item, FxBuildHasher> = IndexMap::default();
    for item @ (key, value) in items {
        let earlier = kept.insert(key.label().ok_or(key.text), item);
        if warnings.is_empty()
            && earlier.is_some_and(|(_, earlier)| earlier.number() != value.number())
        {
            let message = format!(
                "the key `{}` is given twice; as in Python, the last value counts.",
                shown(key.text)
            );
            warnings.push(source.warning(key.text, &message));
        }
    }
    kept.into_values().collect()
}

impl Terms {
    pub fn of_operator(qubits: usize, monomials: Vec<Monomial>) -> Self {
        Self {
            variables: (0..qubits).map(Label::from).collect(),
            monomials,
            is_operator: true,
            warnings: Vec::new(),
        }
    }

    pub fn of_matrix(Matrix { labels, entries }: Matrix) -> Self {
        let monomials = entries.iter().map(|entry| Monomial {
            factors: vec![labels[entry.u as usize].clone(), labels[entry.v as usize].clone()],
            coefficient: entry.bias,
        });
        Self { monomials: monomials.collect(), variables: labels, ..Self::default() }
    }

    /// The terms of keys that list variables. `linear_names` are the variables known so far.
    pub fn of_products(
        source: Source,
        items: &[Item],
        linear_names: &[&str],
        degree: Degree,
    ) -> Result<Self, Diagnostic> {
        let texts: Vec<&str> = items.iter().filter_map(|(key, _)| key.string()).collect();
        // Beside tuples, a text is Python's own name for a variable, and `'1'` is not `1`.
        let has_tuples = texts.len() < items.len();
        let mut reader = KeyReader::new(&texts, linear_names, degree);
        let mut terms = Self::default();
        for &(key, value) in items {
            let factors = match (key.string(), key_label(source, key)?) {
                (Some(text), _) if !has_tuples || degree == Degree::Two => {
                    reader.factors(text).ok_or_else(|| {
                        source
                            .expected(key.text, "a pair of variables")
                            .with_hint("write it as \"a,b\", or as a tuple")
                    })?
                }
                (_, Label::Tuple(factors)) => factors,
                (_, name) => vec![name],
            };
            terms.monomials.push(Monomial { factors, coefficient: finite(source, value)? });
        }
        if let Some(key) = reader.doubtful {
            terms.warnings.push(format!(
                "A key such as `{}` was read as a pair or product of variables. If it is one name, put it \
                 in brackets.",
                shown(key)
            ));
        }
        Ok(terms)
    }

    /// The terms of keys that each name one variable.
    pub fn of_linear(source: Source, items: &[Item]) -> Result<Self, Diagnostic> {
        let mut terms = Self::default();
        for &(key, value) in items {
            terms.monomials.push(Monomial {
                factors: vec![key_label(source, key)?],
                coefficient: finite(source, value)?,
            });
        }
        Ok(terms)
    }

    /// Puts linear terms before these, with their variables named as the products name them.
    pub fn after_linear(mut self, mut linear: Self) -> Self {
        let known: FxHashSet<&Label> =
            self.monomials.iter().flat_map(|term| &term.factors).chain(&self.variables).collect();
        // D-Wave's examples key a linear term as `(a, a)`, which only a model of tuples means as a name.
        let is_diagonal = |name: &Label| matches!(name, Label::Tuple(parts) if parts.len() == 2 && parts[0] == parts[1]);
        let has_tuple_names = known.iter().any(|name| matches!(name, Label::Tuple(_)));
        let is_keyed_by_diagonal =
            linear.monomials.iter().flat_map(|term| &term.factors).all(is_diagonal);
        for name in linear.monomials.iter_mut().flat_map(|term| &mut term.factors) {
            let twin = match &*name {
                _ if known.contains(name) => continue,
                Label::Tuple(parts)
                    if !has_tuple_names && (is_keyed_by_diagonal || parts.len() == 1) =>
                {
                    parts[0].clone()
                }
                Label::Tuple(_) => continue,
                Label::Int(number) if known.contains(&Label::Text(number.to_string())) => {
                    number.to_string().into()
                }
                Label::Int(_) => continue,
                // JSON can only write the variable 0, or the variable (0, 1), as text.
                Label::Text(text) => match name_in_text(text) {
                    Label::Tuple(parts)
                        if parts.len() == 1
                            || (!has_tuple_names && is_diagonal(&Label::Tuple(parts.clone()))) =>
                    {
                        parts[0].clone()
                    }
                    Label::Tuple(_) if !has_tuple_names => continue,
                    other => other,
                },
            };
            *name = twin;
        }
        let is_shared =
            linear.monomials.iter().flat_map(|term| &term.factors).any(|name| known.contains(name));
        if !is_shared && !known.is_empty() && !linear.monomials.is_empty() {
            let warning = "The linear and the quadratic terms have no variable in common. Check that they \
                           name their variables alike.";
            linear.warnings.push(warning.to_owned());
        }
        linear.variables = linear.monomials.iter().flat_map(|term| term.factors.clone()).collect();
        linear.variables.append(&mut self.variables);
        linear.monomials.append(&mut self.monomials);
        linear.warnings.append(&mut self.warnings);
        linear
    }

    /// Gives the variables 0, 1, 2, … these names, unless the terms use names of their own.
    pub fn name_variables(&mut self, names: &[Label]) {
        let position = |name: &Label| match name {
            Label::Int(number) => {
                usize::try_from(*number).ok().filter(|&position| position < names.len())
            }
            _ => None,
        };
        let is_numbered = self
            .monomials
            .iter()
            .flat_map(|term| &term.factors)
            .all(|name| position(name).is_some());
        let are_numbers = names.iter().all(|name| matches!(name, Label::Int(_)));
        if is_numbered && (!are_numbers || self.variables.len() == names.len()) {
            for name in self.monomials.iter_mut().flat_map(|term| &mut term.factors) {
                *name = names[position(name).unwrap_or_default()].clone();
            }
            self.variables.clear();
        }
        let as_in_text =
            |name: &Label| if let Label::Text(text) = name { label(text) } else { name.clone() };
        let used: FxHashSet<&Label> =
            self.monomials.iter().flat_map(|term| &term.factors).collect();
        let names = names
            .iter()
            .map(|name| if used.contains(name) { name.clone() } else { as_in_text(name) });
        self.variables.splice(..0, names.collect::<Vec<_>>());
    }

    pub fn are_pairs(&self) -> bool {
        self.monomials.iter().all(|term| term.factors.len() == 2)
    }

    /// The terms as a graph's edges, if each is a pair.
    pub fn into_pairs(self) -> Result<Pairs, Diagnostic> {
        let mut pairs = Pairs::new(Hint::Edges);
        for variable in self.variables {
            pairs.add_label(variable)?;
        }
        for Monomial { factors, coefficient } in self.monomials {
            let Ok([u, v]) = <[Label; 2]>::try_from(factors) else {
                return Err(Diagnostic::new(
                    "only a graph or a matrix can be taken as another problem",
                ));
            };
            pairs.add(u, v, Some(coefficient))?;
        }
        Ok(pairs)
    }

    /// Whether some term has a variable twice.
    pub fn has_square(&self) -> bool {
        let has_repeat =
            |factors: &[Label]| factors.iter().collect::<FxHashSet<_>>().len() < factors.len();
        self.monomials.iter().any(|term| term.coefficient != 0.0 && has_repeat(&term.factors))
    }

    /// The model that minimises the sum, with its variables in the order of their first use.
    pub fn into_model(self, vartype: Vartype) -> Result<Model, Diagnostic> {
        let mut model = Model::new();
        let mut var = |name: Label| match model.find(&name) {
            Some(var) => Ok(var),
            None => model.variable(name, vartype.domain()),
        };
        for name in self.variables {
            var(name)?;
        }
        let mut terms = Vec::with_capacity(self.monomials.len());
        for Monomial { factors, coefficient } in self.monomials {
            let vars = factors.into_iter().map(&mut var).collect::<Result<Vec<_>, _>>()?;
            terms.push(Term::new(coefficient, vars));
        }
        model.minimize(Polynomial::from(terms))?;
        Ok(model)
    }
}
