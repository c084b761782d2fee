//! Sorting by a number.
//!
//! The standard sort is compiled afresh for each item type and comparison, at about 8 kB of wasm
//! each. This one sorts a list of numbers, so all its callers share a single copy. It is a radix
//! sort, which is also several times as quick on the terms of a large model.

/// Up to this many keys are sorted by insertion.
const FEW_KEYS: usize = 48;
/// The values of one digit of the radix sort.
const DIGITS: usize = 1 << u8::BITS;
const SIGN_BIT: u64 = 1 << 63;

/// Sorts by a number, as [`f64::total_cmp`] does, and keeps ties in their order.
pub fn sort_by<T>(items: &mut Vec<T>, mut key: impl FnMut(&T) -> f64) {
    sort_by_whole(items, |item| ordered_bits(key(item)));
}

/// The same by a whole number.
pub fn sort_by_whole<T>(items: &mut Vec<T>, key: impl FnMut(&T) -> u64) {
    let order = ascending_order(items.iter().map(key).collect());
    let mut unsorted: Vec<Option<T>> = items.drain(..).map(Some).collect();
    items.extend(order.into_iter().filter_map(|place| unsorted[place as usize].take()));
}

/// Bits that are in the order of the numbers: a negative number's are reversed, and lie below.
fn ordered_bits(number: f64) -> u64 {
    let bits = number.to_bits();
    if number.is_sign_negative() { !bits } else { bits | SIGN_BIT }
}

/// The positions of the keys, from that of the least to that of the greatest.
#[inline(never)]
pub fn ascending_order(mut keys: Vec<u64>) -> Vec<u32> {
    let mut order: Vec<u32> = Vec::with_capacity(keys.len());
    if keys.len() <= FEW_KEYS {
        for (position, &key) in keys.iter().enumerate() {
            let place = order.partition_point(|&earlier| keys[earlier as usize] <= key);
            order.insert(place, position as u32);
        }
        return order;
    }
    order.extend(0..keys.len() as u32);
    let varying_bits = keys.iter().fold(0, |bits, key| bits | (key ^ keys[0]));
    let mut sorted_keys = vec![0; keys.len()];
    let mut sorted_order = vec![0; keys.len()];
    let mut shift = varying_bits.trailing_zeros();
    while shift < u64::BITS {
        sort_by_digit(shift, (&keys, &order), (&mut sorted_keys, &mut sorted_order));
        std::mem::swap(&mut keys, &mut sorted_keys);
        std::mem::swap(&mut order, &mut sorted_order);
        // Bits in which no two keys differ need no pass.
        shift += u8::BITS;
        shift += varying_bits.unbounded_shr(shift).trailing_zeros();
    }
    order
}

/// A counting sort of keys and their positions, by the byte that starts at bit `shift`.
#[inline(never)]
fn sort_by_digit(shift: u32, (keys, order): (&[u64], &[u32]), sorted: (&mut [u64], &mut [u32])) {
    let (sorted_keys, sorted_order) = sorted;
    let digit = |key: u64| usize::from((key >> shift) as u8);
    let mut next_places = [0; DIGITS];
    for &key in keys {
        next_places[digit(key)] += 1;
    }
    let mut lower_keys = 0;
    for place in &mut next_places {
        lower_keys += std::mem::replace(place, lower_keys);
    }
    for (&key, &position) in keys.iter().zip(order) {
        let place = &mut next_places[digit(key)];
        sorted_keys[*place] = key;
        sorted_order[*place] = position;
        *place += 1;
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::{below, random};

    #[test]
    fn it_sorts_as_the_standard_stable_sort_does() {
        let rng = &mut random(1, 0);
        let special = [0.0, -0.0, 1.0, -1.0, 256.0, f64::INFINITY, f64::NEG_INFINITY, f64::NAN];
        for length in [0, 1, 7, FEW_KEYS, FEW_KEYS + 1, 1000] {
            for kind in 0..4 {
                let mut key = || match kind {
                    0 => 3.0,
                    1 => f64::from(rng.random_range(-9..300)),
                    2 => special[below(rng, special.len())],
                    _ => f64::from_bits(rng.random()),
                };
                let mut ours: Vec<(f64, usize)> = (0..length).map(|item| (key(), item)).collect();
                let mut expected = ours.clone();
                expected.sort_by(|a, b| a.0.total_cmp(&b.0));
                sort_by(&mut ours, |&(key, _)| key);
                assert!(ours.iter().zip(&expected).all(|(a, b)| a.1 == b.1), "{length}, {kind}");
            }
        }
    }
}
