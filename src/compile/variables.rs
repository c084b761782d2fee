//! The first pass: spelling each variable in bits, with the way to read it back.
//!
//! A variable's *spelling* is a polynomial in bits that has its value. For example, an integer in
//! 2..=8 is spelled `2 + b0 + 2·b1 + 3·b2`.

use super::Origin;
use super::bits::Bits;
use super::code::Code;
use super::error::CompileError;
use super::penalty::{enforce, truth};
use super::row::Row;
use crate::model::{
    Algebra, Condition, Discrete, Domain, Encoding, Model, Polynomial, Role, Var, Variable, Vartype,
};
use crate::text::Diagnostic;

/// The steps of the grid that a continuous variable is put on: eight bits.
const GRID_STEPS: f64 = 255.0;
/// Beyond this many values, f64 cannot count a variable's steps exactly.
const MOST_VALUES: u64 = 1 << 53;

/// A model's variables in bits.
#[derive(Default)]
pub(super) struct Encoded {
    /// The spelling of each variable.
    pub spellings: Vec<Polynomial>,
    pub decoder: Decoder,
}

/// Gives every variable its bits, in the order of declaration.
pub(super) fn encode_variables(model: &Model, bits: &mut Bits) -> Result<Encoded, CompileError> {
    let pinned = model.pinned();
    let mut encoded = Encoded::default();
    for (index, variable) in model.variables().iter().enumerate() {
        bits.current_origin = Origin::Variable(model.var(index));
        match (&variable.role, pinned[index]) {
            (Role::Declared, Some(value)) => encoded.push(value.into(), Source::Constant(value)),
            (Role::Declared, None) => encoded.add_declared(variable, bits)?,
            (Role::Indicator(condition), _) => encoded.add_indicator(variable, condition, bits)?,
            // All the cases of a discrete variable were added with its first.
            (Role::Case(_), _) if index < encoded.spellings.len() => {}
            (Role::Case(position), _) => {
                bits.current_origin = Origin::Discrete(*position);
                encoded.add_discrete(model, &model.discretes()[*position], bits)?;
            }
        }
    }
    Ok(encoded)
}

impl Encoded {
    fn push(&mut self, spelling: Polynomial, source: Source) {
        self.spellings.push(spelling);
        self.decoder.sources.push(source);
    }

    /// Adds a declared variable that has more than one value.
    fn add_declared(&mut self, variable: &Variable, bits: &mut Bits) -> Result<(), CompileError> {
        let source = match variable.domain {
            Domain::Binary => Source::Bit(bits.new_bit()?, Vartype::Binary),
            Domain::Spin => Source::Bit(bits.new_bit()?, Vartype::Spin),
            Domain::Integer { .. } | Domain::Real { .. } => {
                Source::Grid(Box::new(Grid::new(variable, bits)?))
            }
        };
        self.push(self.decoder.spelling(&source), source);
        Ok(())
    }

    fn add_indicator(
        &mut self,
        variable: &Variable,
        condition: &Condition,
        bits: &mut Bits,
    ) -> Result<(), CompileError> {
        let body = bits.substitute(&condition.body, &self.spellings)?;
        let in_bits = Condition { body, relation: condition.relation };
        let row = bits.row(&variable.label.to_string(), &in_bits);
        let holds = truth(&row, bits)?;
        if let Some(value) = variable.fixed {
            enforce(Row::between(holds.clone(), value, value), bits)?;
        }
        // `Model::complete` gives it its value after decoding.
        self.push(holds, Source::Constant(0.0));
        Ok(())
    }

    /// Adds every case of a discrete variable. Only the open ones, which are not fixed to 0, get bits.
    fn add_discrete(
        &mut self,
        model: &Model,
        discrete: &Discrete,
        bits: &mut Bits,
    ) -> Result<(), CompileError> {
        let encoding = discrete.encoding.unwrap_or(Encoding::OneHot);
        if !matches!(encoding, Encoding::OneHot | Encoding::DomainWall) {
            let message = format!("the cases of `{}` are not numbers to add", discrete.label);
            return Err(Diagnostic::new(message)
                .with_hint("encode it one-hot or as a domain wall")
                .into());
        }
        let is_open = |case: Var| model.variables()[case.index()].fixed != Some(0.0);
        let open_cases = discrete.bits().filter(|&case| is_open(case)).count();
        let position = self.decoder.discretes.len();
        self.decoder.discretes.push(Code::new(open_cases as u64 - 1, encoding, bits)?);
        let mut number = 0;
        for case in discrete.bits() {
            let mut source = Source::Constant(0.0);
            if is_open(case) {
                source = Source::Case { discrete: position, number };
                number += 1;
            }
            self.push(self.decoder.spelling(&source), source);
        }
        Ok(())
    }
}

/// An integer or a real, as a number of steps above its lower bound.
#[derive(Clone, Debug)]
struct Grid {
    lower: f64,
    step: f64,
    /// The values, by their number of steps.
    values: Domain,
    steps: Code,
}

impl Grid {
    fn new(variable: &Variable, bits: &mut Bits) -> Result<Self, CompileError> {
        let label = &variable.label;
        let (lower, upper) = variable.bounds();
        let step = variable.domain.step().unwrap_or((upper - lower) / GRID_STEPS);
        let values = Domain::Real { lower, upper, step: Some(step) };
        let Some(size) = values.size().filter(|&size| size <= MOST_VALUES) else {
            let error = Diagnostic::new(format!("`{label}` has too many values to spell in bits"));
            return Err(error.with_hint("give it a lower and an upper bound").into());
        };
        if variable.domain.step().is_none() {
            let warning = format!("`{label}` is continuous, and was put on a grid of step {step}.");
            bits.warnings.push(warning);
        }
        let steps = Code::new(size - 1, variable.encoding.unwrap_or(Encoding::Binary), bits)?;
        Ok(Self { lower, step, values, steps })
    }
}

/// Where one variable's value comes from.
#[derive(Clone, Debug)]
enum Source {
    Constant(f64),
    /// One bit of the QUBO, read as a bit or as a spin.
    Bit(Var, Vartype),
    Grid(Box<Grid>),
    /// Whether the discrete variable at this position takes the open case with this number.
    Case {
        discrete: usize,
        number: u64,
    },
}

/// The way from the bits of a QUBO back to a model's variables.
#[derive(Clone, Debug, Default)]
pub(super) struct Decoder {
    sources: Vec<Source>,
    /// For each discrete variable, the number of the open case that it takes.
    discretes: Vec<Code>,
}

impl Decoder {
    /// For a model whose variables are the QUBO's own.
    pub fn one_bit_each(count: usize, vartype: Vartype) -> Self {
        let source = |index| Source::Bit(Var::new(index, Algebra::Bit), vartype);
        Self { sources: (0..count).map(source).collect(), discretes: Vec::new() }
    }

    /// The point at a state of the QUBO, with every indicator 0.
    pub fn decode(&self, state: &[bool]) -> Vec<f64> {
        let taken: Vec<u64> = self.discretes.iter().map(|code| code.read(state)).collect();
        let value = |source: &Source| match source {
            Source::Constant(value) => *value,
            Source::Bit(bit, vartype) => vartype.value(state[bit.index()]),
            Source::Grid(grid) => grid.values.nth(grid.steps.read(state)),
            Source::Case { discrete, number } => f64::from(taken[*discrete] == *number),
        };
        self.sources.iter().map(value).collect()
    }

    /// The bits that spell a point, among `count` bits of which the others are left open.
    pub fn spell(&self, point: &[f64], count: usize) -> Vec<Option<bool>> {
        let mut state = vec![None; count];
        for (source, &value) in self.sources.iter().zip(point) {
            match source {
                Source::Bit(bit, _) => state[bit.index()] = Some(value == 1.0),
                Source::Grid(grid) => {
                    let steps = ((value - grid.lower) / grid.step).round();
                    grid.steps.write(steps as u64, &mut state);
                }
                Source::Case { discrete, number } if value == 1.0 => {
                    self.discretes[*discrete].write(*number, &mut state);
                }
                Source::Case { .. } | Source::Constant(_) => {}
            }
        }
        state
    }

    /// The spelling of each variable, with 0 for an indicator.
    pub fn spellings(&self) -> Vec<Polynomial> {
        self.sources.iter().map(|source| self.spelling(source)).collect()
    }

    fn spelling(&self, source: &Source) -> Polynomial {
        match source {
            Source::Constant(value) => (*value).into(),
            Source::Bit(bit, Vartype::Binary) => (*bit).into(),
            Source::Bit(bit, Vartype::Spin) => 2.0 * *bit - 1.0,
            Source::Grid(grid) => grid.step * grid.steps.spelling() + grid.lower,
            Source::Case { discrete, number } => self.discretes[*discrete].equals(*number as usize),
        }
    }
}
