//! What the tabs Explain, Watch and Compare ask of the laboratory, and its replies.

use serde::{Deserialize, Serialize};

use super::Drawing;
use crate::run::Solver;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) enum StudyTask {
    /// Gives an [`Explanation`]. `best` is the best feasible objective that is known.
    Explain { weights: Vec<Weight>, best: Option<f64> },
    /// Gives the [`EnergySplit`] of a state of the QUBO.
    Split { weights: Vec<Weight>, state: Vec<bool> },
    /// Gives a [`Recording`], with the packed samples of its frames.
    Record(Cooling),
    /// Gives a [`Contender`] for every method that could be compared.
    Contenders,
}

/// A weight that the user gave to every penalty of one [`Card`], by the card's position.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(crate) struct Weight {
    pub card: usize,
    pub value: f64,
}

/// How a model became its QUBO.
#[derive(PartialEq, Serialize, Deserialize)]
pub(crate) struct Explanation {
    pub description: String,
    pub warnings: Vec<String>,
    pub cards: Vec<Card>,
    pub matrix: Matrix,
    /// What the lowest state is like, unless the QUBO is too large to search.
    pub verdict: Option<Verdict>,
    /// Every state by its energy, if there are few enough.
    pub spectrum: Option<Drawing>,
    /// The bits of the lowest state, if they are few enough to click.
    pub bits: Vec<Bit>,
}

/// What one statement adds to the QUBO. For a file, it is a family of variables or constraints.
#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Card {
    /// A word or two.
    pub title: String,
    /// The statement as it was written, and its first and last line.
    pub text: Option<String>,
    pub lines: Option<[usize; 2]>,
    pub facts: Vec<Fact>,
    pub weight: Option<WeightFacts>,
}

/// A sentence, and perhaps the LaTeX of a formula that it leads to.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Fact {
    pub text: String,
    pub formula: Option<String>,
}

/// The weight of a card's penalties, before the user changes it.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct WeightFacts {
    /// The largest, where they differ.
    pub value: f64,
    /// Any weight above this is enough, for the reason given.
    pub threshold: f64,
    pub reason: String,
    /// The upper end of a slider for it, and the slider's step.
    pub most: f64,
    pub step: f64,
}

/// The QUBO's upper triangle. In a large one, a cell is a block of several bits each way.
#[derive(PartialEq, Serialize, Deserialize)]
pub(crate) struct Matrix {
    pub drawing: Drawing,
    /// In the drawing's units: its width, where its first cell begins, and a cell's side.
    pub width: f64,
    pub left: f64,
    pub cell_size: f64,
    /// The cells along a side.
    pub side: usize,
    /// Those that something adds to, and the diagonal.
    pub cells: Vec<Cell>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Cell {
    pub row: usize,
    pub column: usize,
    /// Its bits and its coefficient, in words.
    pub text: String,
    pub shares: Vec<Share>,
}

/// What a card adds to a cell. In a block it has no single amount, and nor has a card that only
/// made the cell's bit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Share {
    pub card: usize,
    pub amount: Option<f64>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Verdict {
    pub text: String,
    /// Whether the state in question is a true answer, or a false one. `None` if it is neither, or not the best.
    pub is_sound: Option<bool>,
}

impl Verdict {
    /// The class that colours it.
    pub fn tone(&self) -> Option<&'static str> {
        self.is_sound.map(|is_sound| if is_sound { "sound" } else { "unsound" })
    }
}

#[derive(PartialEq, Serialize, Deserialize)]
pub(crate) struct Bit {
    pub label: String,
    pub card: usize,
    pub is_set: bool,
}

/// A state's energy, as the sum of what the objective and each card's penalties give.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct EnergySplit {
    pub summands: Vec<Summand>,
    pub energy: f64,
    pub verdict: Verdict,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Summand {
    pub name: String,
    pub amount: f64,
    pub is_penalty: bool,
}

/// The schedule of a recorded anneal. What is `None` is left to the annealer.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Cooling {
    pub sweeps: Option<f64>,
    pub hot: Option<f64>,
    pub cold: Option<f64>,
    pub curve: Curve,
    pub seed: u64,
}

impl Cooling {
    const MOST_SWEEPS: f64 = 1e7;

    /// Why no anneal can follow this schedule, if none can.
    pub fn mistake(&self) -> Option<&'static str> {
        let is_temperature = |value: f64| value.is_finite() && value > 0.0;
        let is_length =
            |value: f64| (1.0..=Self::MOST_SWEEPS).contains(&value) && value.fract() == 0.0;
        if !self.hot.into_iter().chain(self.cold).all(is_temperature) {
            Some("a temperature must be a number above zero")
        } else if !self.sweeps.is_none_or(is_length) {
            Some("the length must be from 1 to 10,000,000 whole sweeps")
        } else {
            None
        }
    }
}

/// How the temperature goes from hot to cold.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(crate) enum Curve {
    /// As the annealer has it for this model.
    #[default]
    Automatic,
    Geometric,
    Linear,
}

/// One anneal, in frames that are equally many sweeps apart. The first is the random start.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Recording {
    /// It is the one that ended lowest of so many.
    pub reads: u64,
    pub hot: f64,
    pub cold: f64,
    pub sweeps_per_frame: usize,
    pub frames: Vec<Moment>,
}

impl Recording {
    pub fn sweeps(&self) -> usize {
        (self.frames.len() - 1) * self.sweeps_per_frame
    }
}

/// How an anneal stands after some sweeps.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Moment {
    pub temperature: f64,
    pub energy: f64,
    /// The part of the flips offered since the last frame that were accepted.
    pub acceptance: f64,
    /// Whether the state is feasible, and its objective.
    pub verdict: Verdict,
    /// The state's position among the packed samples, unless they are too large to hold it.
    pub sample: Option<usize>,
    /// The QUBO's bits as 0s and 1s, if they are few.
    pub bits: String,
    /// Each variable with its value, if they are few.
    pub values: Vec<String>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Contender {
    pub solver: Solver,
    /// Why it does not suit the problem, if it does not.
    pub obstacle: Option<String>,
}
