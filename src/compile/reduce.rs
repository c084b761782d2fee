//! The last pass, degree reduction: a new bit stands for the product of two others.
//!
//! Rosenberg's penalty `ab − 2ay − 2by + 3y` is 0 for y = ab and at least 1 otherwise. Wrong
//! products change a term by at most its coefficient, so it is enough to weigh each product
//! with the coefficients of the terms that rely on it.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::Origin;
use super::bits::Bits;
use crate::model::{LimitExceeded, Polynomial, Term, Var};

type Pair = [Var; 2];

/// The bit that stands for a pair, and the weight of its penalty.
struct Product {
    bit: Var,
    weight: f64,
}

/// Rewrites an energy as terms of degree 2 or less. At every state of the old bits, its least
/// value over the new ones stays the same.
pub(super) fn reduce_degree(
    energy: Polynomial,
    bits: &mut Bits,
) -> Result<Vec<Term>, LimitExceeded> {
    let mut terms = energy.into_terms();
    let uses = count_pairs(&terms, bits)?;
    let mut products = IndexMap::<Pair, Product, FxBuildHasher>::default();
    for term in &mut terms {
        // A product that exists is free; otherwise take the pair that most terms share.
        while term.vars().len() > 2
            && let Some(pair) =
                pairs(term.vars()).max_by_key(|pair| (products.contains_key(pair), uses.get(pair)))
        {
            if !products.contains_key(&pair) {
                bits.current_origin = Origin::Product(pair[0].index(), pair[1].index());
                products.insert(pair, Product { bit: bits.new_bit()?, weight: 0.0 });
            }
            let product = &mut products[&pair];
            product.weight += term.coefficient.abs();
            let others = term.vars().iter().copied().filter(|var| !pair.contains(var));
            *term = Term::new(term.coefficient, others.chain([product.bit]));
        }
    }
    for ([a, b], Product { bit: y, weight }) in products {
        terms.extend([
            Term::new(weight, [a, b]),
            Term::new(-2.0 * weight, [a, y]),
            Term::new(-2.0 * weight, [b, y]),
            Term::new(3.0 * weight, [y]),
        ]);
    }
    Ok(terms)
}

/// How many terms above degree 2 each pair of bits is in.
fn count_pairs(terms: &[Term], bits: &mut Bits) -> Result<FxHashMap<Pair, u32>, LimitExceeded> {
    let mut uses = FxHashMap::default();
    for term in terms.iter().filter(|term| term.vars().len() > 2) {
        // Reducing a term of degree d looks at about d³/6 pairs.
        bits.reserve((term.vars().len() as u64).saturating_pow(3) / 6)?;
        for pair in pairs(term.vars()) {
            *uses.entry(pair).or_default() += 1;
        }
    }
    Ok(uses)
}

fn pairs(vars: &[Var]) -> impl Iterator<Item = Pair> {
    (0..vars.len())
        .flat_map(move |second| (0..second).map(move |first| [vars[first], vars[second]]))
}
