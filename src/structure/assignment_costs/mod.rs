//! What the objective charges for a permutation: for each item in each slot, and for each pair.
//!
//! `sum(flow[i][j] * distance[site[i]][site[j]])`, the same sum over products of bits, and
//! `sum(abs(place[u] - place[v]))` over the edges of a graph all come out as flows times distances.
//! Constraints on one or two items become costs too, high enough to be avoided. Whatever involves
//! more items, or other variables, is left out.

mod collect;
mod costs;
mod factor;
mod tabulate;

pub(crate) use costs::AssignmentCosts;
pub(crate) use factor::Factors;
