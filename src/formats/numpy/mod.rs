//! NumPy's `.npy` files, and `.npz` archives of dense or SciPy sparse matrices.

pub(super) mod array;
pub(super) mod npz;
