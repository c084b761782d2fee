//! How long work reports its progress, and how it is stopped.

/// How far some work has come.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct Update {
    /// The part of the present stage that is done, from 0 to 1.
    pub fraction: f64,
    /// The value of the trial that an optimiser has just made.
    pub value: Option<f64>,
}

/// A function that is called with each [`Update`]. It returns `false` to have the work end early.
pub type Watch<'a> = &'a mut dyn FnMut(Update) -> bool;
