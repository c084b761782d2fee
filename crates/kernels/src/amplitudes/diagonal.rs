//! The diagonal of a cost Hamiltonian: a QUBO's value at every basis state.

/// A QUBO's value at every state, with variable 0 as the top bit of the state's index.
///
/// `coefficient(i, i)` is a linear bias, and `coefficient(i, j)` is asked for with `i < j`. Each
/// variable doubles the table, so the whole takes about two additions for each entry.
pub fn tabulate(size: usize, constant: f64, coefficient: &dyn Fn(usize, usize) -> f64) -> Vec<f64> {
    let variable_at = |bit: usize| size - 1 - bit;
    let mut table = vec![0.0; 1 << size];
    table[0] = constant;
    for bit in 0..size {
        let var = variable_at(bit);
        let (when_clear, when_set) = table[..2 << bit].split_at_mut(1 << bit);
        // First, what setting this bit adds in each state of the lower bits.
        when_set[0] = coefficient(var, var);
        for lower_bit in 0..bit {
            let coupling = coefficient(var, variable_at(lower_bit));
            let (known, next) = when_set.split_at_mut(1 << lower_bit);
            for (next, known) in next.iter_mut().zip(known) {
                *next = *known + coupling;
            }
        }
        for (set, clear) in when_set.iter_mut().zip(when_clear) {
            *set += *clear;
        }
    }
    table
}
