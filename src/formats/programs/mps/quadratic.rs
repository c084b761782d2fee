//! The quadratic sections of an MPS file, and whether they list one triangle or both.
//!
//! The objective is ½xᵀQx. QUADOBJ should list one triangle of Q and QMATRIX both, but writers mix
//! them up, so the entries decide. A row's QCMATRIX is xᵀQx, with no ½.

use super::reader::Section;
use crate::model::Var;

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub u: Var,
    pub v: Var,
    pub value: f64,
}

#[derive(Clone, Copy, PartialEq)]
enum Triangles {
    /// There is only a diagonal.
    Neither,
    One,
    Both,
    /// Some entries have a mirror image, and others have none or a different one.
    Unequal,
}

fn triangles(entries: &[Entry]) -> Triangles {
    let sorted = |is_upper: bool| {
        let side =
            entries.iter().filter(|entry| entry.u != entry.v && (entry.u < entry.v) == is_upper);
        let mut side: Vec<([Var; 2], u64)> = side
            .map(|entry| ([entry.u.min(entry.v), entry.u.max(entry.v)], entry.value.to_bits()))
            .collect();
        side.sort_unstable();
        side
    };
    let has_upper = entries.iter().any(|entry| entry.u < entry.v);
    let has_lower = entries.iter().any(|entry| entry.u > entry.v);
    if !has_upper || !has_lower {
        return if has_upper || has_lower { Triangles::One } else { Triangles::Neither };
    }
    let upper = sorted(true);
    let lower = sorted(false);
    let has_mirror = |(place, _): &([Var; 2], u64)| {
        lower.binary_search_by_key(place, |&(other, _)| other).is_ok()
    };
    if upper == lower {
        Triangles::Both
    } else if upper.iter().any(has_mirror) {
        Triangles::Unequal
    } else {
        Triangles::One
    }
}

/// Turns each entry's value into its term's coefficient. Returns a warning if the section is not
/// as its heading promises.
pub(super) fn to_coefficients(section: Section, entries: &mut [Entry]) -> Option<&'static str> {
    let (off_diagonal, warning) = match (section, triangles(entries)) {
        (Section::RowMatrix, Triangles::One | Triangles::Unequal) => {
            (1.0, Some("A QCMATRIX is not symmetric; each entry was read as one term."))
        }
        (Section::RowMatrix, _) => (1.0, None),
        (Section::FullMatrix, Triangles::One) => (
            1.0,
            Some(
                "QMATRIX lists only one triangle; read as a symmetric matrix, with the other mirrored.",
            ),
        ),
        (Section::FullMatrix, Triangles::Unequal) => {
            (0.5, Some("QMATRIX is not symmetric; its two triangles were averaged."))
        }
        (Section::FullMatrix, _) => (0.5, None),
        (_, Triangles::Both) => (
            0.5,
            Some(
                "The quadratic section lists both triangles where one is usual, as Pyomo does; \
                 each pair was counted once. Some solvers count it twice.",
            ),
        ),
        (_, Triangles::Unequal) => (
            1.0,
            Some("The quadratic section lists some pairs in both triangles; they were added."),
        ),
        (_, Triangles::One | Triangles::Neither) => (1.0, None),
    };
    let diagonal = if section == Section::RowMatrix { 1.0 } else { 0.5 };
    for entry in entries {
        entry.value *= if entry.u == entry.v { diagonal } else { off_diagonal };
    }
    warning
}
