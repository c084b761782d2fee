//! Qiskit's Pauli operators. A string such as `IZZ` is the product of the spins that have a `Z`,
//! and its last letter is qubit 0.

use super::literal::{Call, Literal, Value};
use super::parser::NEVER_RUN;
use super::script::Script;
use super::terms::{Monomial, Terms};
use crate::formats::source::Source;
use crate::model::{Label, Limit};
use crate::text::Diagnostic;

pub(super) fn is_operator(call: &Call) -> bool {
    matches!(call.name, "SparsePauliOp" | "PauliSumOp" | "from_list" | "from_sparse_list")
}

/// Whether these are Pauli strings and no names: equally long, and mostly of `I` and `Z`.
pub(super) fn are_strings<'k>(words: impl Iterator<Item = &'k str> + Clone) -> bool {
    let length = words.clone().next().map_or(0, str::len);
    let is_string =
        |word: &str| word.len() == length && word.bytes().all(|letter| b"IXYZ".contains(&letter));
    length > 1
        && words.clone().all(is_string)
        && words.clone().any(|word| word.contains('I') || word.contains("ZZ"))
}

/// The qubits that a string has a `Z` on. `qubit_of` gives the qubit of each letter's position.
fn z_qubits(
    source: Source,
    text: &str,
    letters: &str,
    qubit_of: impl Fn(usize) -> Option<usize>,
) -> Result<Vec<usize>, Diagnostic> {
    let mut qubits = Vec::new();
    for (position, letter) in letters.chars().enumerate() {
        match (letter, qubit_of(position)) {
            ('I', Some(_)) => {}
            ('Z', Some(qubit)) => qubits.push(qubit),
            _ => {
                let hint = "an operator with X or Y is not diagonal, and is no optimisation problem over spins";
                return Err(source
                    .expected(text, "a Pauli string of I and Z, with a letter for each qubit")
                    .with_hint(hint));
            }
        }
    }
    Ok(qubits)
}

/// The qubits with a `Z` in a string that has a letter for each of `width` qubits.
pub(super) fn qubits(
    source: Source,
    text: &str,
    letters: &str,
    width: usize,
) -> Result<Vec<usize>, Diagnostic> {
    Limit::VARIABLES.check(width)?;
    z_qubits(source, text, letters, |position| {
        (letters.len() == width).then(|| width - 1 - position)
    })
}

/// The terms of strings and their coefficients. Every qubit is a variable.
pub(super) fn terms(source: Source, strings: &[(&Literal, f64)]) -> Result<Terms, Diagnostic> {
    let width = strings.first().and_then(|(string, _)| string.string()).map_or(0, str::len);
    let mut monomials = Vec::new();
    for &(string, coefficient) in strings {
        let letters =
            string.string().ok_or_else(|| source.expected(string.text, "a Pauli string"))?;
        monomials.push(monomial(qubits(source, string.text, letters, width)?, coefficient));
    }
    Ok(Terms::of_operator(width, monomials))
}

fn monomial(qubits: Vec<usize>, coefficient: f64) -> Monomial {
    Monomial { factors: qubits.into_iter().map(Label::from).collect(), coefficient }
}

/// The terms of `SparsePauliOp(strings, coeffs)`, `from_list` or `from_sparse_list`.
pub(super) fn operator_terms(
    source: Source,
    script: &Script,
    call: &Call,
) -> Result<Terms, Diagnostic> {
    let malformed = |text: &str| {
        source.expected(text, "a list of Pauli strings and their coefficients").with_hint(NEVER_RUN)
    };
    let number =
        |literal: &Literal| script.resolve(literal).number().ok_or_else(|| malformed(literal.text));
    let first =
        call.argument(0, &["data", "obj", "primitive"]).ok_or_else(|| malformed(call.name))?;
    let first = script.resolve(first);
    if let (Value::Call(inner), "PauliSumOp") = (&first.value, call.name)
        && inner.name != call.name
    {
        let mut terms = operator_terms(source, script, inner)?;
        let factor = call.argument(1, &["coeff"]).map_or(Ok(1.0), number)?;
        for monomial in &mut terms.monomials {
            monomial.coefficient *= factor;
        }
        return Ok(terms);
    }
    let items = first.items().unwrap_or(std::slice::from_ref(first));
    if call.name == "from_sparse_list" {
        let width = number(call.argument(1, &["num_qubits"]).ok_or_else(|| malformed(call.name))?)?
            as usize;
        return sparse_terms(source, items, width);
    }
    let mut strings = Vec::new();
    if call.name == "from_list" {
        for item in items {
            let Some([string, coefficient]) = item.items() else {
                return Err(malformed(item.text));
            };
            strings.push((string, number(coefficient)?));
        }
    } else if let Some(given) = call.argument(1, &["coeffs"]).map(|given| script.resolve(given)) {
        let coefficients = given.numbers().or_else(|| Some(vec![given.number()?]));
        let coefficients = coefficients
            .filter(|all| all.len() == items.len())
            .ok_or_else(|| malformed(given.text))?;
        strings.extend(items.iter().zip(coefficients));
    } else {
        strings.extend(items.iter().map(|string| (string, 1.0)));
    }
    terms(source, &strings)
}

/// Items such as `("ZZ", [0, 3], 1.5)`.
fn sparse_terms(source: Source, items: &[Literal], width: usize) -> Result<Terms, Diagnostic> {
    Limit::VARIABLES.check(width)?;
    let mut monomials = Vec::new();
    for item in items {
        let malformed =
            || source.expected(item.text, "letters, a qubit for each, and a coefficient");
        let Some([letters, places, coefficient]) = item.items() else { return Err(malformed()) };
        let letters = letters.string().ok_or_else(malformed)?;
        let places = places
            .numbers()
            .filter(|places| places.len() == letters.len())
            .ok_or_else(malformed)?;
        let is_qubit = |place: &f64| place.fract() == 0.0 && (0.0..width as f64).contains(place);
        let qubit_of = |position: usize| {
            places.get(position).copied().filter(is_qubit).map(|place| place as usize)
        };
        monomials.push(monomial(
            z_qubits(source, item.text, letters, qubit_of)?,
            coefficient.number().ok_or_else(malformed)?,
        ));
    }
    Ok(Terms::of_operator(width, monomials))
}
