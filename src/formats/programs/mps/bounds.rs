//! The BOUNDS section, and the bounds that a file leaves unsaid, on which readers disagree.

use crate::formats::content::program::{Limits, Program};
use crate::model::Var;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Upper,
    Lower,
    IntegerUpper,
    IntegerLower,
    Fixed,
    Free,
    NoLower,
    NoUpper,
    Binary,
    SemiContinuous,
}

pub(super) const KINDS: [(&str, Kind); 11] = [
    ("UP", Kind::Upper),
    ("UI", Kind::IntegerUpper),
    ("LO", Kind::Lower),
    ("LI", Kind::IntegerLower),
    ("FX", Kind::Fixed),
    ("FR", Kind::Free),
    ("MI", Kind::NoLower),
    ("PL", Kind::NoUpper),
    ("BV", Kind::Binary),
    ("SC", Kind::SemiContinuous),
    ("SI", Kind::SemiContinuous),
];

impl Kind {
    pub fn needs_value(self) -> bool {
        matches!(
            self,
            Self::Upper | Self::Lower | Self::IntegerUpper | Self::IntegerLower | Self::Fixed
        )
    }
}

/// Which bounds a column was given.
#[derive(Clone, Copy, Default)]
struct Given {
    any: bool,
    lower: bool,
}

#[derive(Default)]
pub(super) struct Bounds {
    given: Vec<Given>,
}

impl Bounds {
    pub fn set(&mut self, program: &mut Program, var: Var, kind: Kind, value: f64) {
        self.given.resize(program.columns.len(), Given::default());
        let given = &mut self.given[var.index()];
        given.any = true;
        given.lower |= !matches!(kind, Kind::Upper | Kind::IntegerUpper | Kind::NoUpper);

        let column = program.column(var);
        column.is_integer |= matches!(kind, Kind::IntegerUpper | Kind::IntegerLower);
        match kind {
            Kind::Upper | Kind::IntegerUpper | Kind::SemiContinuous => column.bounds.upper = value,
            Kind::Lower | Kind::IntegerLower => column.bounds.lower = value,
            Kind::Fixed => column.bounds = Limits::exactly(value),
            Kind::Free => column.bounds = Limits::NONE,
            Kind::NoLower => column.bounds.lower = f64::NEG_INFINITY,
            Kind::NoUpper => column.bounds.upper = f64::INFINITY,
            Kind::Binary => column.is_binary = true,
        }
    }

    /// Fills in what the file left unsaid, and returns a warning for each kind of guess.
    pub fn complete(mut self, program: &mut Program) -> Vec<String> {
        self.given.resize(program.columns.len(), Given::default());
        let mut has_bare_integer = false;
        let mut has_bare_negative_upper = false;
        for (column, given) in program.columns.values_mut().zip(self.given) {
            if column.is_integer && !given.any {
                column.is_binary = true;
                has_bare_integer = true;
            } else if column.bounds.upper < 0.0 && !given.lower {
                column.bounds.lower = f64::NEG_INFINITY;
                has_bare_negative_upper = true;
            }
        }
        let mut warnings = Vec::new();
        if has_bare_integer {
            let warning = "Integers without a bound were read as 0 or 1, as HiGHS does; some readers \
                           leave them unbounded.";
            warnings.push(warning.to_owned());
        }
        if has_bare_negative_upper {
            let warning = "A negative upper bound with no lower one was read as unbounded below; \
                           HiGHS would keep the lower bound 0.";
            warnings.push(warning.to_owned());
        }
        warnings
    }
}
