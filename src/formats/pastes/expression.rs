//! A polynomial written out, such as `H = 2*a*b - 3*a`, or a sum of Pauli operators.

use super::algebra::{self, Kind, Token};

use super::pauli;
use super::statements::without_prompt;
use crate::formats::comments::Topic;
use crate::formats::detect::Fit;
use crate::formats::source::Source;
use crate::formats::{ReadOptions, Reading};
use crate::model::{Label, Model, Polynomial, Term, Vartype};
use crate::text::Diagnostic;

/// A polynomial's text, and the offset that Qiskit's tutorials print on a line before or after it.
struct Paste<'a> {
    body: &'a str,
    offset: f64,
}

fn stated_offset(line: &str) -> Option<f64> {
    let (name, value) = line.split_once([':', '='])?;
    value.trim().parse().ok().filter(|_| Topic::named(name) == Some(Topic::Offset))
}

impl<'a> Paste<'a> {
    fn of(source: Source<'a>) -> Self {
        let mut text = source.text.trim();
        while text.starts_with('#') {
            text = text.split_once('\n').map_or("", |(_, below)| below.trim_start());
        }
        let mut offset = 0.0;
        if let Some((first, below)) = text.split_once('\n')
            && let Some(stated) = stated_offset(first)
        {
            text = below;
            offset = stated;
        } else if let Some((above, last)) = text.rsplit_once('\n')
            && let Some(stated) = stated_offset(last)
        {
            text = above;
            offset = stated;
        }
        Self { body: without_name(without_prompt(text.trim_start()).trim_start()), offset }
    }
}

/// The text after a name or caption such as `H =`, `f(x, y) =` or `Ising Hamiltonian:`.
fn without_name(text: &str) -> &str {
    let is_in_name = |c: char| c.is_alphanumeric() || " _(),".contains(c);
    let rest = text.trim_start_matches(is_in_name).strip_prefix([':', '=']);
    rest.filter(|_| text.starts_with(char::is_alphabetic)).unwrap_or(text)
}

fn names<'a>(tokens: &[Token<'a>]) -> impl Iterator<Item = &'a str> + Clone {
    tokens.iter().filter(|token| token.kind == Kind::Name).map(|token| token.text)
}

pub fn fit(source: Source, _: &ReadOptions) -> Fit {
    let body = Paste::of(source).body.trim_start();
    if body.starts_with(['{', '[']) {
        return Fit::No;
    }
    // `a b -3` is an edge, and `a-b` may be a name.
    let has_operator =
        |text: &str| text.contains(['*', '+', '^']) || text.contains(" - ") || text.contains("] -");

    match algebra::tokens(source, body) {
        Ok(tokens) if names(&tokens).next().is_some() && has_operator(body) => Fit::Certain,
        Ok(_) => Fit::No,
        Err(_) => {
            let first_line = body.lines().next().unwrap_or_default();
            let is_sum = first_line.contains(" + ")
                || (first_line.contains(['*', '^']) && first_line.contains(['+', '-']));
            if is_sum && !first_line.contains(['{', ',']) { Fit::Start } else { Fit::No }
        }
    }
}

/// The qubit of `Z3`, `Z(3)` or `PauliZ(3)`, and the letter before it.
fn single_qubit_operator(name: &str) -> Option<(char, usize)> {
    let mut letters = name.trim_start_matches("Pauli").chars();
    let letter = letters.next().filter(|letter| "IXYZ".contains(*letter))?;
    Some((letter, letters.as_str().trim_matches(['(', ')', '[', ']', '_']).parse().ok()?))
}

/// The name inside PyQUBO's `Binary('a')` or `Spin('a')`.
fn declared(name: &str) -> Option<(Vartype, &str)> {
    let (kind, rest) = name.split_once('(')?;
    let vartype = match kind {
        "Binary" => Vartype::Binary,
        "Spin" => Vartype::Spin,
        _ => return None,
    };
    Some((vartype, rest.trim_matches([')', '\'', '"'])))
}

pub fn read(source: Source, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let Paste { body, offset } = Paste::of(source);
    let tokens = algebra::tokens(source, body).map_err(|error| {
        error.with_hint(
            "a pasted polynomial has no constraints or functions: write a model for those",
        )
    })?;
    let letters =
        || names(&tokens).map(|name| single_qubit_operator(name).map(|(letter, _)| letter));
    let is_of_single_qubits =
        letters().all(|letter| letter.is_some()) && letters().any(|letter| letter == Some('Z'));
    let is_operator = pauli::are_strings(names(&tokens))
        || (is_of_single_qubits && options.vartype != Some(Vartype::Binary));
    let mut reading = if is_operator {
        operator(source, &tokens, is_of_single_qubits)?
    } else {
        polynomial(source, &tokens, options)?
    };
    reading.add_offset(offset)?;
    Ok(reading)
}

fn polynomial(
    source: Source,
    tokens: &[Token],
    options: &ReadOptions,
) -> Result<Reading, Diagnostic> {
    let mut model = Model::new();
    let mut meaning = |name: &str| {
        let (vartype, name) = declared(name).unwrap_or((options.vartype.unwrap_or_default(), name));
        let label = Label::from(name);
        let var = match model.find(&label) {
            Some(var) => var,
            None => model.variable(label, vartype.domain())?,
        };
        Ok(var.into())
    };
    let objective = algebra::polynomial(source, tokens, &mut meaning)?;
    model.minimize(objective)?;
    let mut reading = Reading::of_binary("polynomial", model);
    if names(tokens).any(|name| declared(name).is_none()) {
        reading.doubt_vartype(options);
    }
    if let Some(name) = names(tokens).find(|name| looks_like_product(name, &reading.model)) {
        let message =
            format!("`{name}` was read as one variable. Write `*` in it if it is a product.");
        reading.warn(source.warning(name, &message));
    }
    reading.offer_sense(options);
    Ok(reading)
}

/// Whether a name is two variables side by side, as `xy` is, which on paper is their product.
fn looks_like_product(name: &str, model: &Model) -> bool {
    const LONGEST_PRODUCT: usize = 20;
    let is_variable = |name: &str| model.find(&name.into()).is_some();
    let mut halves = name.char_indices().skip(1).map(|(middle, _)| name.split_at(middle));
    name.len() <= LONGEST_PRODUCT
        && halves.any(|(first, second)| is_variable(first) && is_variable(second))
}

/// A sum of Pauli strings such as `IZZ`, or of products such as `Z0 Z1`. Each qubit is a spin.
fn operator(
    source: Source,
    tokens: &[Token],
    is_of_single_qubits: bool,
) -> Result<Reading, Diagnostic> {
    let width = names(tokens).next().map_or(0, str::len);
    let mut model = Model::new();
    if !is_of_single_qubits {
        for qubit in 0..width {
            model.spin(qubit)?;
        }
    }
    let mut meaning = |name: &str| {
        let qubits = match single_qubit_operator(name) {
            Some((letter, qubit)) => {
                pauli::qubits(source, name, &letter.to_string(), 1)?.iter().map(|_| qubit).collect()
            }
            None => pauli::qubits(source, name, name, width)?,
        };
        let mut spins = Vec::new();
        for qubit in qubits {
            spins.push(model.find(&qubit.into()).map_or_else(|| model.spin(qubit), Ok)?);
        }
        Ok(Polynomial::from(vec![Term::new(1.0, spins)]))
    };
    let objective = algebra::polynomial(source, tokens, &mut meaning)?;
    model.minimize(objective)?;
    Ok(Reading::of_binary("Pauli operator", model))
}
