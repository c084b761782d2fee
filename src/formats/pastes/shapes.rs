//! What a pasted table holds, by its shape: a matrix, pairs, terms, neighbours or points.

use super::keys::Degree;
use super::literal::Literal;
use super::pauli;
use super::records::term_fields;
use super::terms::{Item, Monomial, Terms, finite, without_overwritten};
use crate::formats::ReadOptions;
use crate::formats::content::ProblemKind;
use crate::formats::content::attributes::Weights;

use crate::formats::content::matrix::Matrix;
use crate::formats::content::pairs::{Hint, Pairs, ThreeRows};

use crate::formats::content::roles::Role;
use crate::formats::source::Source;
use crate::model::Label;
use crate::text::Diagnostic;

pub(super) enum Content {
    Matrix(Matrix),
    Pairs(Pairs),
    /// Pairs that may name each edge from both of its ends.
    Neighbours(Pairs),
    Terms(Terms),
    Points {
        points: Vec<Vec<f64>>,
        is_geographic: bool,
    },
}

pub(super) struct Shapes<'o, 'a> {
    pub source: Source<'a>,
    pub options: &'o ReadOptions,
    /// The role that the table's name gives it.
    pub role: Option<Role>,
    /// The variables of the linear table, as text.
    pub linear_names: Vec<String>,
    pub has_keys_of_letters: bool,
    pub weights: Weights,
    pub warnings: Vec<String>,
    /// Whether three rows of three numbers were read as pairs, and not as a matrix.
    pub could_be_matrix: bool,
}

impl<'a> Shapes<'_, 'a> {
    pub(super) fn is_tour(&self) -> bool {
        ProblemKind::chosen(self.options) == Some(ProblemKind::Tour)
    }

    pub(super) fn hint(&self) -> Hint {
        match self.role {
            Some(Role::Edges) => Hint::Edges,
            Some(Role::Terms | Role::Quadratic) => Hint::Entries,
            _ => Hint::None,
        }
    }

    pub(super) fn label(&self, literal: &Literal) -> Result<Label, Diagnostic> {
        literal
            .label()
            .ok_or_else(|| self.source.expected(literal.text, "the name of a variable or vertex"))
    }

    /// The keys and values of a dictionary, or of a list of pairs that each end in a number.
    fn items<'s>(&mut self, table: &'s Literal<'a>) -> Option<Vec<Item<'s, 'a>>> {
        if let Some(entries) = table.entries() {
            let items = entries.iter().map(|entry| (&entry.key, &entry.value));
            return Some(without_overwritten(items, &mut self.warnings, self.source));
        }
        let item = |row: &'s Literal<'a>| match row.items()? {
            [key, value] if value.number().is_some() => Some((key, value)),
            _ => None,
        };
        table.items()?.iter().map(item).collect()
    }

    /// A coefficient for each variable: by name, by position, or in records.
    pub fn linear(&mut self, table: &Literal<'a>) -> Result<Terms, Diagnostic> {
        let rows = table.items().unwrap_or_default();
        let items = match (self.items(table), rows) {
            (Some(items), _) => items,
            (None, [first, ..]) if first.entries().is_some() => {
                let (names, rows) = self.records(rows)?;
                let expected =
                    || self.source.expected(first.text, "a variable and its coefficient");
                let [name, coefficient] = term_fields(&names).ok_or_else(expected)?;
                rows.iter().map(|row| (row[name], row[coefficient])).collect()
            }
            (None, _) => {
                let mut terms = Terms::default();
                for (position, value) in rows.iter().enumerate() {
                    terms.monomials.push(Monomial {
                        factors: vec![position.into()],
                        coefficient: finite(self.source, value)?,
                    });
                }
                return Ok(terms);
            }
        };
        Terms::of_linear(self.source, &items)
    }

    pub fn content(&mut self, table: &Literal<'a>) -> Result<Content, Diagnostic> {
        match (table.entries(), table.items().unwrap_or_default()) {
            (Some(entries), _) if entries.iter().any(|entry| entry.value.is_collection()) => {
                self.nested(entries)
            }
            (None, rows @ [first, ..]) if first.entries().is_some() => {
                let (names, rows) = self.records(rows)?;
                self.columns(table, &names, &rows)
            }
            (None, rows @ [first, ..]) if !self.starts_with_key(first, rows) => self.rows(rows),
            _ => {
                let expected =
                    |source: Source| source.expected(table.text, "keys, each with a finite number");
                let items = self.items(table).ok_or_else(|| expected(self.source))?;
                self.terms(&items).map(Content::Terms)
            }
        }
    }

    /// Whether a row is a key and its coefficient, as in `((0, 1), 2.0)` or `('ZZI', 2.0)`.
    fn starts_with_key(&self, first: &Literal, rows: &[Literal]) -> bool {
        let Some([key, value]) = first.items() else { return false };
        let is_weighted = |row: &Literal| matches!(row.items(), Some([key, value]) if key.number().is_none() && value.number().is_some());
        value.number().is_some()
            && (key.is_collection()
                || (self.role != Some(Role::Edges) && rows.iter().all(is_weighted)))
    }

    pub(super) fn terms(&mut self, items: &[Item]) -> Result<Terms, Diagnostic> {
        if pauli::are_strings(items.iter().map(|(key, _)| key.string().unwrap_or_default())) {
            let strings = items.iter().map(|&(key, value)| Ok((key, finite(self.source, value)?)));
            return pauli::terms(self.source, &strings.collect::<Result<Vec<_>, Diagnostic>>()?);
        }
        let are_pairs = matches!(self.role, Some(Role::Quadratic | Role::Edges))
            || ProblemKind::is_other_than_qubo(self.options);
        let known: Vec<&str> = self.linear_names.iter().map(String::as_str).collect();
        let degree = match (are_pairs, self.has_keys_of_letters) {
            (true, _) => Degree::Two,
            (false, true) => Degree::Letters,
            (false, false) => Degree::Any,
        };
        Terms::of_products(self.source, items, &known, degree)
    }

    /// A list of lists: a matrix, pairs with or without numbers, or points.
    fn rows(&mut self, rows: &[Literal<'a>]) -> Result<Content, Diagnostic> {
        let first = rows[0].items().unwrap_or_default();
        let ends_are_labels = first
            .iter()
            .take(2)
            .all(|end| end.number().is_none_or(|number| number >= 0.0 && number.fract() == 0.0));
        let is_numeric = first.iter().take(2).all(|end| end.number().is_some())
            && first.iter().all(|cell| !cell.is_collection());
        if self.is_tour() && is_numeric && first.len() == 2 && rows.len() > 2 {
            return self.points(rows.iter());
        }
        let is_pairs = match (first.len(), rows.len()) {
            (2 | 3, _) if !is_numeric => true,
            (3, 3) => self.are_three_pairs(rows),
            (2, 2) => self.role == Some(Role::Edges) || self.names_pairs(),
            // Rows of other numbers are a matrix that is not square.
            (2 | 3, _) => {
                ends_are_labels
                    && (rows[0].text.starts_with('(')
                        || self.role.is_some()
                        || has_recurring_end(rows))
            }
            _ => false,
        };
        if !is_pairs {
            return self.matrix(rows).map(Content::Matrix);
        }
        let mut pairs = Pairs::new(self.hint());
        for row in rows {
            let malformed = || self.source.expected(row.text, "a pair like the first");
            let (u, v, weight) = match row.items().ok_or_else(malformed)? {
                [u, v] if first.get(2).is_none_or(Literal::is_collection) => (u, v, None),
                [u, v, weight] if first.len() == 3 || weight.is_collection() => {
                    (u, v, Some(weight))
                }
                _ => return Err(malformed()),
            };
            self.add_pair(&mut pairs, [self.label(u)?, self.label(v)?], weight)?;
        }
        Ok(Content::Pairs(pairs))
    }

    /// Whether the user named a format of pairs.
    fn names_pairs(&self) -> bool {
        self.options
            .format
            .as_deref()
            .is_some_and(|name| ["pairs", "edges", "edgelist", "coo"].contains(&name))
    }

    fn are_three_pairs(&mut self, rows: &[Literal]) -> bool {
        let numbers: Option<Vec<[f64; 3]>> =
            rows.iter().map(|row| row.numbers()?.try_into().ok()).collect();
        let Some(Ok(numbers)) = numbers.map(<[_; 3]>::try_from) else { return false };
        let names_matrix = self
            .options
            .format
            .as_deref()
            .is_some_and(|name| ["matrix", "csv", "tsv"].contains(&name));
        match ThreeRows::of(numbers) {
            ThreeRows::OnlyMatrix => false,
            _ if names_matrix || self.names_pairs() => !names_matrix,
            ThreeRows::LikelyMatrix | ThreeRows::Unclear => {
                self.role == Some(Role::Edges) && rows[0].text.starts_with('(')
            }
            ThreeRows::LikelyPairs => {
                self.could_be_matrix = self.role != Some(Role::Edges);
                true
            }
        }
    }

    /// The weight is a number or a dictionary of attributes.
    pub(super) fn add_pair(
        &mut self,
        pairs: &mut Pairs,
        [u, v]: [Label; 2],
        weight: Option<&Literal>,
    ) -> Result<(), Diagnostic> {
        let weight = match weight.map(|weight| (weight, weight.attributes())) {
            Some((literal, Some(attributes))) => {
                pairs.hint = Hint::Edges;
                self.weights
                    .of(&attributes)
                    .map_err(|error| error.at_slice(self.source.text, literal.text))?
            }
            Some((literal, None)) => Some(finite(self.source, literal)?),
            None => None,
        };
        Ok(pairs.add(u, v, weight)?)
    }

    fn matrix(&self, rows: &[Literal]) -> Result<Matrix, Diagnostic> {
        let size = rows.len();
        let mut matrix = Matrix::new(size, size)?;
        for (u, row) in rows.iter().enumerate() {
            let expected = || {
                self.source
                    .expected(row.text, &format!("a row of {size} numbers, for a square matrix"))
            };
            for (v, cell) in row
                .items()
                .filter(|cells| cells.len() == size)
                .ok_or_else(expected)?
                .iter()
                .enumerate()
            {
                matrix.add(u, v, finite(self.source, cell)?)?;
            }
        }
        Ok(matrix)
    }

    pub(super) fn points<'s>(
        &self,
        rows: impl Iterator<Item = &'s Literal<'s>>,
    ) -> Result<Content, Diagnostic> {
        let point = |row: &Literal| {
            row.numbers()
                .filter(|point| point.len() == 2)
                .ok_or_else(|| self.source.expected(row.text, "two coordinates"))
        };
        Ok(Content::Points {
            points: rows.map(point).collect::<Result<_, _>>()?,
            is_geographic: false,
        })
    }
}

fn has_recurring_end(rows: &[Literal]) -> bool {
    let mut seen = rustc_hash::FxHashSet::default();
    let ends = rows.iter().flat_map(|row| row.items().into_iter().flatten().take(2));
    ends.into_iter().any(|end| !seen.insert(end.label()))
}
