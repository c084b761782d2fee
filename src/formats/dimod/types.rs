//! The types of variables, as dimod names and numbers them.

use crate::model::{Domain, Vartype};
use crate::text::Diagnostic;

pub(crate) fn vartype_name(vartype: Vartype) -> &'static str {
    match vartype {
        Vartype::Binary => "BINARY",
        Vartype::Spin => "SPIN",
    }
}

pub(super) fn vartype_named(name: &str) -> Result<Vartype, Diagnostic> {
    let mut vartypes = [Vartype::Binary, Vartype::Spin].into_iter();
    vartypes.find(|&vartype| vartype_name(vartype).eq_ignore_ascii_case(name)).ok_or_else(|| {
        Diagnostic::new(format!("expected the vartype SPIN or BINARY, found `{name}`"))
    })
}

/// A variable's type, with its code in a file.
#[derive(Clone, Copy)]
pub(crate) enum VariableType {
    Binary = 0,
    Spin = 1,
    Integer = 2,
    Real = 3,
}

impl VariableType {
    pub fn of(domain: Domain) -> Self {
        match domain {
            Domain::Binary => Self::Binary,
            Domain::Spin => Self::Spin,
            Domain::Integer { .. } => Self::Integer,
            Domain::Real { .. } => Self::Real,
        }
    }

    pub fn with_code(code: u8) -> Option<Self> {
        let kinds = [Self::Binary, Self::Spin, Self::Integer, Self::Real];
        kinds.into_iter().find(|&kind| kind as u8 == code)
    }

    /// dimod's default bound for this type, which stands for no bound.
    pub fn widest_bound(self) -> f64 {
        match self {
            Self::Binary | Self::Spin | Self::Integer => 9_007_199_254_740_991.0,
            Self::Real => 1e30,
        }
    }

    pub fn domain(self, lower: f64, upper: f64) -> Domain {
        let [lower, upper] = [lower, upper].map(|bound| {
            if bound.abs() >= self.widest_bound() { bound * f64::INFINITY } else { bound }
        });
        match self {
            Self::Binary => Domain::Binary,
            Self::Spin => Domain::Spin,
            Self::Integer => Domain::Integer { lower, upper },
            Self::Real => Domain::Real { lower, upper, step: None },
        }
    }
}
