//! From a model to the tables that the walk works on.

use std::ops::Bound::{self, Excluded, Included};

use annealab_kernels::walk::tables::{Lists, NONE, Price, Product, Purpose, Range, Row, Tables};

use super::groups::groups;
use crate::model::{
    Condition, Domain, Model, Polynomial, Relation, Role, SoftCost, Strength, Term,
};

/// Up to this many variables, the objective's couplings are also kept as a matrix.
const DENSE: usize = 1200;

fn product(term: &Term, sign: f64) -> Product {
    Product {
        coefficient: sign * term.coefficient,
        vars: term.vars().iter().map(|var| var.index() as u32).collect(),
    }
}

fn price(strength: Strength) -> Price {
    Price([SoftCost::Flat, SoftCost::Linear, SoftCost::Quadratic].map(|kind| match strength {
        Strength::Soft { weight, cost } if cost == kind => weight,
        _ => 0.0,
    }))
}

fn range(domain: Domain) -> Range {
    let (lower, upper) = domain.bounds();
    Range {
        lower,
        upper: if upper.is_finite() { domain.nearest(upper) } else { upper },
        step: domain.step(),
    }
}

pub(crate) fn tables(model: &Model) -> Tables {
    let (variables, sign) = (model.variables(), model.sense().sign());
    let count = variables.len();
    let fixed = model.pinned();
    let (groups, keeps) = groups(model, &fixed);
    let is_free = |index: usize| {
        fixed[index].is_none() && !matches!(variables[index].role, Role::Indicator(_))
    };

    let (mut rows, mut columns, mut products) = (Vec::new(), Vec::new(), Vec::new());
    let mut add_row = |condition: &Condition, purpose| {
        let (row, mut entries) = (rows.len() as u32, Vec::new());
        let terms = &condition.body.terms()[usize::from(condition.body.constant() != 0.0)..];
        for term in terms {
            if let [var] = term.vars() {
                columns.push((var.index(), (row, term.coefficient)));
            } else {
                products.push((row, product(term, 1.0)));
            }
            let slope = if condition.body.degree() == 1 { term.coefficient } else { f64::NAN };
            let movable = term.vars().iter().filter(|var| is_free(var.index()));
            entries.extend(movable.map(|var| (var.index() as u32, slope)));
        }
        let size: f64 = terms.iter().map(|term| term.coefficient.abs()).sum();
        let scale = if terms.is_empty() { 1.0 } else { terms.len() as f64 / size };
        let (lower, upper) = inclusive_limits(model, condition);
        let is_negated = matches!(condition.relation, Relation::Not(_));
        rows.push(Row { lower, upper, is_negated, purpose, scale, entries });
    };
    for (index, variable) in variables.iter().enumerate() {
        if let Role::Indicator(condition) = &variable.role {
            add_row(condition, Purpose::Defines(index as u32));
            if let Some(value) = variable.fixed {
                add_row(&Polynomial::from(model.var(index)).equals(value), Purpose::Hard);
            }
        }
    }
    for (constraint, _) in model.constraints().iter().zip(&keeps).filter(|pair| !pair.1) {
        let purpose = if constraint.is_hard() {
            Purpose::Hard
        } else {
            Purpose::Soft(price(constraint.strength))
        };
        add_row(&constraint.condition, purpose);
    }

    let (mut linear, terms) = (vec![0.0; count], model.objective().terms());
    let pair = |term: &Term| match *term.vars() {
        [u, v] if u != v => Some((u.index(), v.index(), sign * term.coefficient)),
        _ => None,
    };
    for term in terms.iter().filter(|term| pair(term).is_none()) {
        match term.vars() {
            [] => {}
            [var] => linear[var.index()] = sign * term.coefficient,
            _ => products.push((NONE, product(term, sign))),
        }
    }
    let pairs = terms
        .iter()
        .filter_map(pair)
        .flat_map(|(u, v, bias)| [(u, (v as u32, bias)), (v, (u as u32, bias))]);
    let mut matrix =
        vec![0.0; if count <= DENSE && model.objective().degree() > 1 { count * count } else { 0 }];
    if !matrix.is_empty() {
        pairs.clone().for_each(|(u, (v, bias))| matrix[u * count + v as usize] = bias);
    }
    let uses = products.iter().zip(0..).flat_map(|((_, term), position)| {
        term.vars.chunk_by(PartialEq::eq).map(move |power| (power[0] as usize, position))
    });
    let sizes =
        terms.iter().filter(|term| !term.vars().is_empty()).map(|term| term.coefficient.abs());
    let prices = model.constraints().iter().map(|constraint| constraint.strength.price(1.0));
    let free: Vec<u32> =
        (0..count).filter(|&index| is_free(index)).map(|index| index as u32).collect();
    Tables {
        domains: variables.iter().map(|variable| range(variable.domain)).collect(),
        sweep: free.len().max(rows.len() / 8).max(32),
        finest: sizes.chain(prices).filter(|&size| size > 0.0).reduce(f64::min).unwrap_or(1.0),
        couplings: Lists::new(count, pairs),
        columns: Lists::new(count, columns.iter().copied()),
        products_of: Lists::new(count, uses),
        fixed,
        free,
        groups,
        linear,
        matrix,
        rows,
        products,
    }
}

/// Inclusive limits on the body without its constant, widened by what rounding may add up to.
pub(crate) fn inclusive_limits(model: &Model, condition: &Condition) -> (f64, f64) {
    let size: f64 = condition.body.terms().iter().map(|term| term.coefficient.abs()).sum();
    let is_whole = model.is_whole(&condition.body);
    let edge = |bound: Bound<f64>, sign: f64| {
        let (Included(limit) | Excluded(limit)) = bound else { return -sign * f64::INFINITY };
        let (inner, is_strict) =
            (sign * (limit - condition.body.constant()), bound != Included(limit));
        let noise = 1e-13 * (size + inner.abs());
        sign * match (is_whole, is_strict) {
            (true, false) => (inner - noise.min(1e-3)).ceil(),
            (true, true) => (inner + noise.min(1e-3)).floor() + 1.0,
            (false, false) => inner - noise,
            (false, true) => inner + 1e5 * noise,
        }
    };
    let (lower, upper) = match condition.relation {
        Relation::Within(lower, upper) => (lower, upper),
        Relation::Not(value) => (Included(value), Included(value)),
    };
    (edge(lower, 1.0), edge(upper, -1.0))
}
