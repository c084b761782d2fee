//! Sorting where speed does not matter. Each kind of sort is 8 kB of download, and this is one kind.

/// Sorts by a number, and keeps ties in their order.
pub fn sort_by<T>(items: &mut Vec<T>, key: impl FnMut(&T) -> f64) {
    let (order, mut old) =
        (ranks(items.iter().map(key).collect()), Vec::from_iter(items.drain(..).map(Some)));
    items.extend(order.into_iter().filter_map(|place| old[place].take()));
}

fn ranks(keys: Vec<f64>) -> Vec<usize> {
    let mut order: Vec<usize> = (0..keys.len()).collect();
    order.sort_by(|&a, &b| keys[a].total_cmp(&keys[b]));
    order
}
