//! Linear equalities folded into a QUBO matrix.

use crate::text::Diagnostic;

/// `O + α(AᵀA − 2·diag(bᵀA))`, whose energy xᵀQx is `xᵀOx + α‖Ax − b‖² − α‖b‖²`.
///
/// Nothing checks that `alpha` is large enough; [`compile`](super::compile) proves its weights.
pub fn penalised_matrix(
    objective: &[impl AsRef<[f64]>],
    rows: &[impl AsRef<[f64]>],
    right_sides: &[f64],
    alpha: f64,
) -> Result<Vec<Vec<f64>>, Diagnostic> {
    let mut matrix: Vec<Vec<f64>> = objective.iter().map(|row| row.as_ref().to_vec()).collect();
    let size = matrix.len();
    if matrix.iter().any(|row| row.len() != size)
        || rows.iter().any(|row| row.as_ref().len() != size)
    {
        return Err(Diagnostic::new(format!("every row of O and A needs {size} entries")));
    }
    if rows.len() != right_sides.len() {
        return Err(Diagnostic::new("b needs one entry for each row of A"));
    }
    for (row, right) in rows.iter().map(AsRef::as_ref).zip(right_sides) {
        for (i, (entries, a)) in matrix.iter_mut().zip(row).enumerate() {
            for (entry, other) in entries.iter_mut().zip(row) {
                *entry += alpha * a * other;
            }
            entries[i] -= 2.0 * alpha * right * a;
        }
    }
    Ok(matrix)
}
