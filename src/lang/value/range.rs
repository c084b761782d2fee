//! Evenly spaced whole numbers: Python's `range`, and the positions that a slice takes.

use std::rc::Rc;

use super::Value;
use crate::lang::error::{Error, Result};

/// A `range`, which is never stored in full.
#[derive(Clone, Copy)]
pub struct Range {
    pub start: i64,
    pub step: i64,
    pub len: u64,
}

impl Range {
    /// From `start` up to, but not including, `stop`.
    pub fn new(start: i64, stop: i64, step: i64) -> Result<Self> {
        if step == 0 {
            return Err(Error::new("the step of a range cannot be 0"));
        }
        let distance = ((stop - start) * step.signum()).max(0) as u64;
        Ok(Self { start, step, len: distance.div_ceil(step.unsigned_abs()) })
    }

    pub fn nth(self, position: u64) -> f64 {
        (self.start + position as i64 * self.step) as f64
    }
}

impl From<Range> for Value {
    fn from(range: Range) -> Self {
        Self::Range(Rc::new(range))
    }
}

/// The numbers of a slice, `start:stop:step`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Span {
    pub start: Option<i64>,
    pub stop: Option<i64>,
    pub step: Option<i64>,
}

impl Span {
    /// `:`.
    pub const WHOLE: Self = Self { start: None, stop: None, step: None };

    pub fn is_whole(self) -> bool {
        self == Self::WHOLE
    }

    /// The positions that it takes of `len` items, as in Python.
    pub fn positions(self, len: u64) -> Result<Range> {
        let len = len as i64;
        let step = self.step.unwrap_or(1);
        if step == 0 {
            return Err(Error::new("the step of a slice cannot be 0"));
        }
        let (first, beyond) = if step > 0 { (0, len) } else { (len - 1, -1) };
        let position = |index: i64| {
            let from_start = if index < 0 { index + len } else { index };
            from_start.clamp(first.min(beyond), first.max(beyond))
        };
        Range::new(self.start.map_or(first, position), self.stop.map_or(beyond, position), step)
    }
}
