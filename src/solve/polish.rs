//! Taking any sample downhill.

use std::sync::Arc;

use annealab_kernels::descent::Descent;
use annealab_kernels::{Search, Step, random};

use crate::compile::own_bqm;
use crate::model::Model;
use crate::search::{tables, tidied};
use annealab_kernels::walk::Anneal;

/// A function that lowers a point of the model: by the steepest flips in a BQM, and otherwise by
/// the constraint-aware moves.
pub(crate) fn polish(model: &Model) -> impl Fn(&[f64]) -> Vec<f64> {
    let method = own_bqm(model)
        .map(|bqm| (Arc::new(super::ising(&bqm)), bqm.vartype()))
        .ok_or_else(|| Arc::new(tables(model)));
    move |point| match &method {
        Ok((ising, vartype)) => {
            let mut descent = Descent::new(ising, ising.adopt(|bit| point[bit] > 0.0));
            while descent.advance() != Step::Ended {}
            ising
                .restore(&descent.states()[0])
                .into_iter()
                .map(|is_up| vartype.value(is_up))
                .collect()
        }
        Err(tables) => {
            let mut anneal = Anneal::new(tables, random(0, 0), 40, Some(point)).frozen();
            while anneal.advance() != Step::Ended {}
            tidied(model, anneal.states().remove(0))
        }
    }
}
