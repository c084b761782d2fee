//! Degree reduction: a new bit stands for the product of two others.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Origin;
use super::bits::Bits;
use crate::model::{LimitExceeded, Term, Var};

fn pairs(vars: &[Var]) -> impl Iterator<Item = [Var; 2]> {
    (0..vars.len())
        .flat_map(move |second| (0..second).map(move |first| [vars[first], vars[second]]))
}

/// Rewrites terms to degree 2, keeping the least value over the new bits at every state.
///
/// Rosenberg's penalty `ab − 2ay − 2by + 3y` is 0 for y = ab and at least 1 otherwise. Wrong
/// products change a term by at most its coefficient, so it is enough to weigh each product
/// with the coefficients of the terms that rely on it.
pub(super) fn reduce_degree(terms: &mut Vec<Term>, bits: &mut Bits) -> Result<(), LimitExceeded> {
    let mut uses = FxHashMap::<[Var; 2], u32>::default();
    for term in terms.iter().filter(|term| term.vars().len() > 2) {
        bits.reserve((term.vars().len() as u64).saturating_pow(3) / 6)?;
        pairs(term.vars()).for_each(|pair| *uses.entry(pair).or_default() += 1);
    }
    let mut products = IndexMap::<[Var; 2], (Var, f64), FxBuildHasher>::default();
    for term in terms.iter_mut() {
        // A product that exists is free; otherwise take the pair that most terms share.
        while term.vars().len() > 2
            && let Some(pair) =
                pairs(term.vars()).max_by_key(|pair| (products.contains_key(pair), uses.get(pair)))
        {
            if !products.contains_key(&pair) {
                bits.making = Origin::Product(pair[0].index(), pair[1].index());
                products.insert(pair, (bits.fresh(1)?[0], 0.0));
            }
            let (product, weight) = &mut products[&pair];
            *weight += term.coefficient.abs();
            let others = term.vars().iter().copied().filter(|var| !pair.contains(var));
            *term = Term::new(term.coefficient, others.chain([*product]));
        }
    }
    for ([a, b], (y, weight)) in products {
        let rosenberg = [(1.0, [a, b]), (-2.0, [a, y]), (-2.0, [b, y]), (3.0, [y, y])];
        terms.extend(rosenberg.map(|(factor, vars)| Term::new(factor * weight, vars)));
    }
    Ok(())
}
