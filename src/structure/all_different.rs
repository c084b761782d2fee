//! Sets of choices of which no two may take the same option.
//!
//! Integers say so by `all_different` or `!=`. One-hot groups say so by *columns*: exclusions that
//! hold one bit of each group, and together all of their bits. Nothing says that the groups list
//! their options in the same order, so the columns also tell which bits stand for the same option.

use annealab_kernels::order::sort_by;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use smallvec::SmallVec;

use super::choices::{Choice, Choices};
use super::exclusions::{Exclusion, holds_at};
use super::rows::hard_conditions;
use super::union_find::UnionFind;
use crate::model::{Condition, Definition, Model, Polynomial, Relation};

pub(super) struct AllDifferent {
    /// The positions of the choices, which all have the same options in the same order.
    pub choices: SmallVec<[usize; 2]>,
    /// The constraints that say nothing else.
    pub constraints: Vec<usize>,
}

/// One-hot groups that differ, before their options are put in the same order.
struct Candidate {
    all_different: AllDifferent,
    columns: Vec<SmallVec<[u32; 4]>>,
}

impl AllDifferent {
    /// Also adds the integers to `choices`, and reorders the options of the one-hot groups.
    pub fn find(model: &Model, choices: &mut Choices, exclusions: &[Exclusion]) -> Vec<Self> {
        let mut candidates = from_exclusions(model, choices, exclusions);
        let mut found = Vec::new();
        for (position, condition) in hard_conditions(model) {
            if let Some(arguments) = required_to_differ(model, condition) {
                match of_integers(model, choices, arguments, position) {
                    Some(integers) => found.push(integers),
                    None => candidates.extend(of_groups(choices, arguments, position)),
                }
            } else if let Some(pair) = unequal_pair(condition) {
                found.extend(of_integers(model, choices, &pair, position));
            }
        }
        found.extend(align(choices, candidates, model.variables().len()));
        found
    }
}

/// The definition that a condition requires to be 0, where it is never below 0.
pub(super) fn required_zero<'a>(model: &'a Model, condition: &Condition) -> Option<&'a Definition> {
    let [term] = condition.body.variable_terms() else { return None };
    let [var] = term.vars() else { return None };
    let admits_only_zero = matches!(condition.relation, Relation::Within(..))
        && holds_at(condition, 0.0)
        && !holds_at(condition, term.coefficient / 2.0);
    model.variables()[var.index()].definition.as_deref().filter(|_| admits_only_zero)
}

fn required_to_differ<'a>(model: &'a Model, condition: &Condition) -> Option<&'a [Polynomial]> {
    match required_zero(model, condition)? {
        Definition::Repeats(arguments) => Some(arguments),
        _ => None,
    }
}

/// The two sides of `x != y`.
fn unequal_pair(condition: &Condition) -> Option<[Polynomial; 2]> {
    let [left, right] = condition.body.variable_terms() else { return None };
    let ([x], [y]) = (left.vars(), right.vars()) else { return None };
    let is_difference = left.coefficient == -right.coefficient;
    (is_difference && condition.relation == Relation::Not(condition.body.constant()))
        .then(|| [Polynomial::from(*x), Polynomial::from(*y)])
}

/// Arguments that are each another integer of the same domain, all scaled and shifted alike.
fn of_integers(
    model: &Model,
    choices: &mut Choices,
    arguments: &[Polynomial],
    constraint: usize,
) -> Option<AllDifferent> {
    let read = |argument: &Polynomial| {
        let [term] = argument.variable_terms() else { return None };
        let [var] = term.vars() else { return None };
        let domain = model.variables()[var.index()].domain;
        Some((var.index(), (domain, term.coefficient, argument.constant())))
    };
    let (vars, shapes): (Vec<_>, Vec<_>) = arguments.iter().map(read).collect::<Option<_>>()?;
    if shapes.iter().any(|shape| *shape != shapes[0]) || !are_distinct(&vars) {
        return None;
    }
    let members = vars.into_iter().map(|var| choices.of_integer(model, var));
    Some(AllDifferent { choices: members.collect::<Option<_>>()?, constraints: vec![constraint] })
}

fn are_distinct(positions: &[usize]) -> bool {
    positions.len() >= 2 && positions.iter().collect::<FxHashSet<_>>().len() == positions.len()
}

/// Arguments that are each the value of another one-hot group, with the same distinct values.
fn of_groups(choices: &Choices, arguments: &[Polynomial], constraint: usize) -> Option<Candidate> {
    let mut members = SmallVec::new();
    let mut shared_values = None;
    let mut columns: Vec<SmallVec<[u32; 4]>> = Vec::new();
    for argument in arguments.iter().filter(|argument| argument.degree() == 1) {
        let terms = argument.variable_terms();
        let owner = choices.owner(terms[0].vars()[0].index())?;
        let Choice::Bits(bits) = &choices.list[owner] else { return None };
        if terms.iter().any(|term| choices.owner(term.vars()[0].index()) != Some(owner)) {
            return None;
        }
        let value_at = |bit: usize| {
            let term = terms.binary_search_by_key(&bit, |term| term.vars()[0].index());
            argument.constant() + term.map_or(0.0, |position| terms[position].coefficient)
        };
        let mut options: Vec<(f64, usize)> = bits.iter().map(|&bit| (value_at(bit), bit)).collect();
        sort_by(&mut options, |&(value, _)| value);
        let values: Vec<f64> = options.iter().map(|&(value, _)| value).collect();
        if !values.is_sorted_by(|a, b| a < b)
            || *shared_values.get_or_insert(values.clone()) != values
        {
            return None;
        }
        columns.resize(values.len(), SmallVec::new());
        for (column, (_, bit)) in columns.iter_mut().zip(options) {
            column.push(bit as u32);
        }
        members.push(owner);
    }
    (members.len() == arguments.len() && are_distinct(&members)).then(|| Candidate {
        all_different: AllDifferent { choices: members, constraints: vec![constraint] },
        columns,
    })
}

/// Sorts the exclusions by the groups that they cross, and keeps the sets that have all columns.
fn from_exclusions(model: &Model, choices: &Choices, exclusions: &[Exclusion]) -> Vec<Candidate> {
    let mut crossing = IndexMap::<SmallVec<[usize; 2]>, Vec<&Exclusion>, FxBuildHasher>::default();
    for exclusion in exclusions {
        let owners = exclusion.bits.iter().map(|&bit| choices.owner(bit as usize));
        let Some(mut groups) = owners.collect::<Option<SmallVec<[usize; 2]>>>() else { continue };
        groups.sort_unstable();
        if groups.is_sorted_by(|a, b| a < b) {
            crossing.entry(groups).or_default().push(exclusion);
        }
    }
    let mut is_taken = vec![false; model.variables().len()];
    let mut candidates = Vec::new();
    for (groups, mut exclusions) in crossing {
        // The diagonals of a board cross all of its rows too, but need no bit set.
        sort_by(&mut exclusions, |exclusion| f64::from(!exclusion.is_exact));
        let columns = disjoint(&exclusions, &mut is_taken);
        if groups.iter().any(|&group| choices.list[group].options() != columns.len()) {
            continue;
        }
        let fills_columns = groups.len() == columns.len();
        let mut constraints = Vec::new();
        for run in columns.chunk_by(|a, b| a.constraint == b.constraint) {
            let body = &model.constraints()[run[0].constraint].condition.body;
            let is_whole_constraint =
                body.degree() == 1 || body.variable_terms().len() == run.len();
            if is_whole_constraint && !run[0].is_implied && (fills_columns || !run[0].is_exact) {
                constraints.push(run[0].constraint);
            }
        }
        candidates.push(Candidate {
            all_different: AllDifferent { choices: groups, constraints },
            columns: columns.iter().map(|column| column.bits.clone()).collect(),
        });
    }
    candidates
}

/// Each exclusion that shares no bit with an earlier one. `is_taken` is clear before and after.
fn disjoint<'a>(exclusions: &[&'a Exclusion], is_taken: &mut [bool]) -> Vec<&'a Exclusion> {
    let mut taken = Vec::new();
    for &exclusion in exclusions {
        if exclusion.bits.iter().all(|&bit| !is_taken[bit as usize]) {
            for &bit in &exclusion.bits {
                is_taken[bit as usize] = true;
            }
            taken.push(exclusion);
        }
    }
    for &bit in taken.iter().flat_map(|exclusion| &exclusion.bits) {
        is_taken[bit as usize] = false;
    }
    taken
}

/// Orders each group's bits so that the bits of a column stand at the same position, and returns
/// the candidates for which that worked.
fn align(choices: &mut Choices, candidates: Vec<Candidate>, variables: usize) -> Vec<AllDifferent> {
    if candidates.is_empty() {
        return Vec::new();
    }
    let mut same_option = UnionFind::new(variables);
    for column in candidates.iter().flat_map(|candidate| &candidate.columns) {
        for &bit in &column[1..] {
            same_option.join(column[0] as usize, bit as usize);
        }
    }
    let mut is_aligned = vec![true; choices.list.len()];
    for (choice, is_aligned) in choices.list.iter_mut().zip(&mut is_aligned) {
        if let Choice::Bits(bits) = choice {
            sort_by(bits, |&bit| same_option.root(bit) as f64);
            *is_aligned =
                bits.windows(2).all(|two| same_option.root(two[0]) != same_option.root(two[1]));
        }
    }
    (candidates.into_iter())
        .map(|candidate| candidate.all_different)
        .filter(|found| found.choices.iter().all(|&choice| is_aligned[choice]))
        .collect()
}
