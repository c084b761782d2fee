//! Sorting where speed does not matter.
//!
//! The standard sort is compiled afresh for each item type and comparison, at about 8 kB of wasm
//! each. This one sorts a list of numbers, so all its callers share a single copy.

/// Sorts by a number, and keeps ties in their order.
pub fn sort_by<T>(items: &mut Vec<T>, key: impl FnMut(&T) -> f64) {
    let order = ascending_order(items.iter().map(key).collect());
    let mut unsorted: Vec<Option<T>> = items.drain(..).map(Some).collect();
    items.extend(order.into_iter().filter_map(|place| unsorted[place].take()));
}

/// The positions of the keys, from that of the least to that of the greatest.
fn ascending_order(keys: Vec<f64>) -> Vec<usize> {
    let mut order: Vec<usize> = (0..keys.len()).collect();
    order.sort_by(|&a, &b| keys[a].total_cmp(&keys[b]));
    order
}
