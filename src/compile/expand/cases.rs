//! Splitting a polynomial into *cases*: its values, each with a 0 or 1 that tells when it is taken.
//!
//! For an integer k in 0..=2 with the one-hot bits b0, b1 and b2, the cases of `k + 5` are 5 when
//! b0, 6 when b1, and 7 when b2.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Style;
use super::builder::{Builder, Result, RowKind};
use super::plan::Dependence;
use super::point_map::Source;
use crate::model::{Algebra, Encoding, Label, Limit, Polynomial, Term, Var, Variable};

/// One value of a polynomial. At every legal point, exactly one of its cases is taken.
#[derive(Clone)]
pub(super) struct Case {
    pub value: f64,
    /// In the expansion's variables.
    pub is_taken: Polynomial,
    /// The one variable that the polynomial is a function of, if so, and its value in this case.
    pub setting: Option<(Var, f64)>,
}

/// A polynomial's terms in a form that can be hashed: the variables and the coefficient's bits.
type Key = Vec<(Vec<Var>, u64)>;

/// The cases of each polynomial that has been split, so that its bits are made once.
#[derive(Default)]
pub(super) struct KnownCases(FxHashMap<Key, Rc<[Case]>>);

impl KnownCases {
    fn get(&self, polynomial: &Polynomial) -> Option<Rc<[Case]>> {
        self.0.get(&Self::key(polynomial)).cloned()
    }

    fn insert(&mut self, polynomial: &Polynomial, cases: Vec<Case>) -> Rc<[Case]> {
        let cases: Rc<[Case]> = cases.into();
        self.0.insert(Self::key(polynomial), Rc::clone(&cases));
        cases
    }

    fn key(polynomial: &Polynomial) -> Key {
        let key = |term: &Term| (term.vars().to_vec(), term.coefficient.to_bits());
        polynomial.terms().iter().map(key).collect()
    }
}

impl Builder<'_> {
    /// Adds an integer with a bit for each of its values.
    pub fn add_one_hot_integer(&mut self, var: Var, variable: &Variable) -> Result<()> {
        let stays_an_integer = variable.cases.is_none()
            && (self.plan.style == Style::RowsKeepingIntegers || variable.encoding.is_some());
        let mut cases = if stays_an_integer {
            self.copy_variable(var, variable)?;
            self.new_cases(&variable.label.to_string(), &var.into())?
        } else {
            self.replace_by_discrete(var, variable)?
        };
        for case in &mut cases {
            case.setting = Some((var, case.value));
        }
        self.known_cases.insert(&var.into(), cases);
        Ok(())
    }

    fn replace_by_discrete(&mut self, var: Var, variable: &Variable) -> Result<Vec<Case>> {
        let polynomial = Polynomial::from(var);
        let (least, count) = self.whole_values(&polynomial)?;
        let label = |position: usize| match &variable.cases {
            Some(cases) => cases[least as usize + position].clone(),
            None => Label::Int(least as i64 + position as i64),
        };
        let bits = self.model.discrete(variable.label.clone(), (0..count).map(label))?;
        if variable.encoding == Some(Encoding::DomainWall) {
            self.model.set_encoding(bits[0], Encoding::DomainWall)?;
        }
        let cases = numbered_cases(least, bits.into_iter().map(Into::into));
        self.points.sources.push(Source::OneHot { polynomial, least, count });
        self.points.spellings.push(value_of(&cases));
        Ok(cases)
    }

    /// The cases of a whole and bounded polynomial, with new bits only if it has none to use.
    pub fn cases(&mut self, name: &str, polynomial: &Polynomial) -> Result<Rc<[Case]>> {
        if let Some(known) = self.known_cases.get(polynomial) {
            return Ok(known);
        }
        let cases = match self.plan.depends_on(polynomial) {
            Some(Dependence::Nothing) => numbered_cases(polynomial.constant(), [1.0.into()]),
            Some(Dependence::Variable(var)) => self.cases_by_variable(polynomial, var),
            Some(Dependence::Discrete(position)) => self.cases_by_discrete(polynomial, position),
            None => self.new_cases(name, polynomial)?,
        };
        Ok(self.known_cases.insert(polynomial, cases))
    }

    fn cases_by_variable(&self, polynomial: &Polynomial, var: Var) -> Vec<Case> {
        let case = |setting: f64, is_taken: Polynomial| Case {
            value: polynomial.substitute(|_| Some(setting)).constant(),
            is_taken,
            setting: Some((var, setting)),
        };
        let spelling = &self.points.spellings[var.index()];
        let mut cases = match var.algebra() {
            Algebra::Bit => vec![case(0.0, 1.0 - spelling), case(1.0, spelling.clone())],
            Algebra::Spin => {
                vec![case(-1.0, (1.0 - spelling) / 2.0), case(1.0, (1.0 + spelling) / 2.0)]
            }
            Algebra::Number => {
                let own = self.known_cases.get(&var.into()).unwrap_or_default();
                own.iter().map(|own| case(own.value, own.is_taken.clone())).collect()
            }
        };
        cases.retain(|case| self.is_possible(polynomial, case));
        cases
    }

    fn cases_by_discrete(&self, polynomial: &Polynomial, position: usize) -> Vec<Case> {
        let case = |taken: Var| Case {
            value: polynomial.substitute(|bit| Some(f64::from(bit == taken))).constant(),
            is_taken: self.points.spellings[taken.index()].clone(),
            setting: None,
        };
        let cases = self.original.discretes()[position].bits().map(case);
        cases.filter(|case| self.is_possible(polynomial, case)).collect()
    }

    /// False for a value that only a variable against its fixing gives. It may lie outside a table.
    fn is_possible(&self, polynomial: &Polynomial, case: &Case) -> bool {
        let (least, most) = self.original.range(polynomial);
        (least..=most).contains(&case.value)
    }

    /// Makes a bit for each whole number in a polynomial's range.
    fn new_cases(&mut self, name: &str, polynomial: &Polynomial) -> Result<Vec<Case>> {
        let (least, count) = self.whole_values(polynomial)?;
        let spelled = self.spell(polynomial)?;
        if self.plan.style == Style::Indicators {
            let mut truths = Vec::with_capacity(count);
            for position in 0..count {
                truths.push(self.truth(name, spelled.clone().equals(least + position as f64))?);
            }
            return Ok(numbered_cases(least, truths));
        }
        let source = Source::OneHot { polynomial: polynomial.clone(), least, count };
        let bits = self.new_discrete("index", count, source)?;
        let cases = numbered_cases(least, bits.into_iter().map(Into::into));
        self.add_row(RowKind::defining(name), (spelled - value_of(&cases)).equals(0.0))?;
        Ok(cases)
    }

    /// The least value of a whole polynomial, and how many whole numbers its range holds.
    fn whole_values(&self, polynomial: &Polynomial) -> Result<(f64, usize)> {
        let (least, most) = self.original.range(polynomial);
        let count = (most - least + 1.0) as u64;
        Limit::VARIABLES.check(count)?;
        Ok((least, count as usize))
    }
}

/// The cases `least`, `least + 1`, … with these truths.
fn numbered_cases(least: f64, truths: impl IntoIterator<Item = Polynomial>) -> Vec<Case> {
    let case =
        |(position, is_taken)| Case { value: least + position as f64, is_taken, setting: None };
    truths.into_iter().enumerate().map(case).collect()
}

/// The value of whichever case is taken.
fn value_of(cases: &[Case]) -> Polynomial {
    cases.iter().map(|case| case.value * &case.is_taken).sum()
}
