//! The calls that make a model of a script's tables, such as `sampler.sample_ising(h, J)`. The call
//! says what each table is and what the variables are, whatever the tables are called.

use super::literal::{Call, Literal};
use super::parser::NEVER_RUN;
use super::parts::Parts;
use super::script::Script;
use crate::formats::comments::Topic;
use crate::formats::content::roles::Role;
use crate::model::{Sense, Vartype};
use crate::text::Diagnostic;

const OFFSET: Role = Role::Fact(Topic::Offset);
const VARTYPE: Role = Role::Fact(Topic::Vartype);

/// What a function's arguments are by their position, and the variables that it implies.
struct Signature {
    roles: &'static [Role],
    vartype: Option<Vartype>,
}

fn signature(name: &str) -> Option<Signature> {
    let (roles, vartype): (&[Role], _) = match name {
        "sample_ising" | "from_ising" => {
            (&[Role::Linear, Role::Quadratic, OFFSET], Some(Vartype::Spin))
        }
        "sample_hising" | "from_hising" => {
            (&[Role::Linear, Role::Terms, OFFSET], Some(Vartype::Spin))
        }
        "sample_qubo" | "from_qubo" | "from_numpy_matrix" | "from_hubo" | "QUBO" | "PUBO"
        | "QUBOMatrix" | "PUBOMatrix" => (&[Role::Terms, OFFSET], Some(Vartype::Binary)),
        "QUSO" | "PUSO" | "QUSOMatrix" | "PUSOMatrix" => (&[Role::Terms], Some(Vartype::Spin)),
        "BinaryPolynomial" | "sample_hubo" => (&[Role::Terms, VARTYPE], None),
        "BinaryQuadraticModel" | "BQM" | "AdjVectorBQM" => {
            (&[Role::Linear, Role::Quadratic, OFFSET, VARTYPE], None)
        }
        // These take a model that another call made.
        "sample" | "sample_poly" => (&[], None),
        _ => return None,
    };
    Some(Signature { roles, vartype })
}

/// Whether a function of this name makes a sampler, which changes nothing about the problem.
pub(super) fn makes_sampler(name: &str) -> bool {
    ["Sampler", "Solver", "Composite", "QBSolv"].iter().any(|ending| name.ends_with(ending))
}

pub(super) fn is_sampling(call: &Call) -> bool {
    call.name.starts_with("sample")
}

/// The call in a statement that builds or samples a model. What is done with a sampler's results,
/// as in `print(sampler.sample(bqm).first)`, does not matter.
pub(super) fn find<'l, 'a>(literal: &'l Literal<'a>) -> Option<&'l Literal<'a>> {
    let call = literal.call()?;
    if signature(call.name).is_some() || super::pauli::is_operator(call) {
        return Some(literal);
    }
    let inner = call.receiver.iter().chain(call.arguments.iter().map(|argument| &argument.value));
    inner.filter_map(find).find(|found| found.call().is_some_and(is_sampling))
}

/// Gives the arguments of a call their roles among the parts.
pub(super) fn fill<'s, 'a>(
    parts: &mut Parts<'s, 'a>,
    script: &'s Script<'a>,
    literal: &'s Literal<'a>,
) -> Result<(), Diagnostic> {
    let source = parts.source;
    let unknown = |literal: &Literal| {
        source.expected(literal.text, "a model that is given by its values").with_hint(NEVER_RUN)
    };
    let call = literal.call().ok_or_else(|| unknown(literal))?;
    if super::pauli::is_operator(call) {
        return parts.set(Role::Terms, literal);
    }
    let Signature { mut roles, vartype } = signature(call.name).ok_or_else(|| unknown(literal))?;
    if roles.is_empty() {
        let model = parts.look_up(
            script,
            call.argument(0, &["bqm", "polynomial"]).ok_or_else(|| unknown(literal))?,
        );
        if model.call().is_some_and(is_sampling) {
            return Err(unknown(model));
        }
        return fill(parts, script, model);
    }
    // `BQM(Q, "BINARY")` has one table, where `BQM(h, J, 0, "SPIN")` has two.
    let has_one_table = call
        .argument(1, &["quadratic"])
        .is_none_or(|second| !script.resolve(second).is_collection());
    if roles.len() == 4 && has_one_table {
        roles = &[Role::Terms, VARTYPE];
    }
    for (position, argument) in call.arguments.iter().enumerate() {
        let value = parts.look_up(script, &argument.value);
        let role = match (argument.keyword, Role::named(argument.keyword)) {
            ("", _) if value.word().is_some() && roles.contains(&VARTYPE) => VARTYPE,
            ("", _) => *roles.get(position).ok_or_else(|| unknown(value))?,
            // QBSolv can maximise.
            ("find_max", _) if value.number() == Some(1.0) => {
                parts.sense = Some(Sense::Maximize);
                continue;
            }
            ("J", _) if roles.contains(&Role::Terms) => Role::Terms,
            (_, Some(role @ (Role::Linear | Role::Quadratic | Role::Terms | OFFSET | VARTYPE))) => {
                role
            }
            // Any other argument of a sampler is a setting.
            _ if is_sampling(call) => continue,
            (_, role) => role.ok_or_else(|| unknown(value))?,
        };
        parts.set(role, value)?;
    }
    parts.vartype = vartype.or(parts.vartype);
    parts.has_keys_of_letters = call.name == "BinaryPolynomial";
    Ok(())
}
