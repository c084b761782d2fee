//! Arithmetic among numbers, variables and polynomials, so that models read like algebra.

use std::iter::{Product, Sum};
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

use super::{Polynomial, Var};

impl<T: Into<Polynomial>> AddAssign<T> for Polynomial {
    fn add_assign(&mut self, other: T) {
        let mut terms = std::mem::take(self).into_terms();
        terms.extend(other.into().into_terms());
        *self = terms.into();
    }
}

impl<T: Into<Polynomial>> SubAssign<T> for Polynomial {
    fn sub_assign(&mut self, other: T) {
        *self += -other.into();
    }
}

impl<T: Into<Polynomial>> MulAssign<T> for Polynomial {
    fn mul_assign(&mut self, other: T) {
        let other = other.into();
        *self = if other.degree() == 0 {
            let factor = other.constant();
            std::mem::take(self).scaled(|value| value * factor)
        } else if self.degree() == 0 {
            let factor = self.constant();
            other.scaled(|value| value * factor)
        } else {
            self.product(&other)
        };
    }
}

impl DivAssign<f64> for Polynomial {
    fn div_assign(&mut self, divisor: f64) {
        *self = std::mem::take(self).scaled(|value| value / divisor);
    }
}

/// Derives an operator such as `+` from its `+=`, for every mix of numbers, variables and polynomials.
macro_rules! operator {
    ($name:ident, $method:ident, $assign:ident) => {
        operator!($name, $method, $assign, <T> Polynomial, T);
        operator!($name, $method, $assign, <T> &Polynomial, T);
        operator!($name, $method, $assign, <T> Var, T);
        operator!($name, $method, $assign, <> f64, Polynomial);
        operator!($name, $method, $assign, <> f64, &Polynomial);
        operator!($name, $method, $assign, <> f64, Var);
    };
    ($name:ident, $method:ident, $assign:ident, <$($any:ident)?> $left:ty, $right:ty) => {
        impl$(<$any: Into<Polynomial>>)? $name<$right> for $left {
            type Output = Polynomial;

            fn $method(self, other: $right) -> Polynomial {
                let mut result = Polynomial::from(self);
                result.$assign(other);
                result
            }
        }
    };
}
operator!(Add, add, add_assign);
operator!(Sub, sub, sub_assign);
operator!(Mul, mul, mul_assign);
operator!(Div, div, div_assign, <> Polynomial, f64);
operator!(Div, div, div_assign, <> &Polynomial, f64);
operator!(Div, div, div_assign, <> Var, f64);

macro_rules! negation {
    ($($operand:ty),*) => {$(
        impl Neg for $operand {
            type Output = Polynomial;

            fn neg(self) -> Polynomial {
                Polynomial::from(self).scaled(|value| -value)
            }
        }
    )*};
}
negation!(Polynomial, &Polynomial, Var);

impl<T: Into<Polynomial>> Sum<T> for Polynomial {
    fn sum<I: Iterator<Item = T>>(parts: I) -> Self {
        parts.flat_map(|part| part.into().into_terms()).collect()
    }
}

impl<T: Into<Polynomial>> Product<T> for Polynomial {
    fn product<I: Iterator<Item = T>>(factors: I) -> Self {
        factors.fold(Self::from(1.0), |product, factor| product * factor)
    }
}
