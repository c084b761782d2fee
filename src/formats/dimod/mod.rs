//! dimod's binary BQM, QM, CQM and DQM files, and its JSON.

pub(super) mod json;
mod parts;
pub(crate) mod write;

use parts::{Input, count, damaged};

use super::{Parsed, ReadOptions, npy};
use crate::model::{
    Constraint, Domain, Label, Limit, Model, Polynomial, SoftCost, Strength, Term, Var, Vartype,
};
use crate::text::{Diagnostic, archive};

pub(crate) fn vartype_name(vartype: Vartype) -> &'static str {
    if vartype == Vartype::Spin { "SPIN" } else { "BINARY" }
}

fn vartype(name: &str) -> Result<Vartype, Diagnostic> {
    let known = [Vartype::Binary, Vartype::Spin]
        .into_iter()
        .find(|&vartype| vartype_name(vartype).eq_ignore_ascii_case(name));
    known.ok_or_else(|| {
        Diagnostic::new(format!("expected the vartype SPIN or BINARY, found `{name}`"))
    })
}

pub(super) fn recognise(bytes: &[u8]) -> bool {
    bytes.starts_with(b"DIMOD")
}

pub(super) fn read(bytes: &[u8], _: &ReadOptions) -> Result<Parsed, Diagnostic> {
    match bytes.get(5) {
        Some(b'B') => Ok(Parsed::of_binary("dimod BQM", read_bqm(bytes)?)),
        Some(b'Q') => Ok(Parsed::of_model("dimod QM", read_qm(bytes)?)),
        Some(b'C') => Ok(Parsed::of_model("dimod CQM", read_cqm(bytes)?)),
        _ => Ok(Parsed::of_model("dimod DQM", read_dqm(bytes)?)),
    }
}

fn declare(labels: Vec<Label>, domains: &[Domain]) -> Result<(Model, Vec<Var>), Diagnostic> {
    let mut model = Model::new();
    let vars = labels
        .into_iter()
        .zip(domains)
        .map(|(label, &domain)| model.variable(label, domain))
        .collect::<Result<_, _>>()?;
    Ok((model, vars))
}

fn handles(domains: &[Domain]) -> Vec<Var> {
    domains.iter().enumerate().map(|(index, domain)| Var::new(index, domain.algebra())).collect()
}

fn read_bqm(bytes: &[u8]) -> Result<Model, Diagnostic> {
    let (_, header, mut input) = Input::open(bytes, "DIMODBQM")?;
    let (size, pairs) =
        (count(&header["shape"][0], Limit::VARIABLES)?, count(&header["shape"][1], Limit::TERMS)?);
    let domains = vec![vartype(header["vartype"].as_str().unwrap_or_default())?.domain(); size];
    let (vars, mut terms, mut starts) =
        (handles(&domains), vec![Term::new(input.bias()?, [])], Vec::new());
    for &var in &vars {
        starts.push(input.index()?);
        terms.push(Term::new(input.bias()?, [var]));
    }
    starts.push(2 * pairs);
    if !starts.is_sorted() || starts[0] != 0 {
        return Err(damaged("its neighbour lists"));
    }
    // Each pair is listed under both its ends.
    for (&var, range) in vars.iter().zip(starts.windows(2)) {
        for _ in range[0]..range[1] {
            let (other, bias) = (input.pick(&vars)?, input.bias()?);
            terms.extend((var < other).then(|| Term::new(bias, [var, other])));
        }
    }
    let (mut model, _) = declare(input.labels(&header, size)?, &domains)?;
    model.minimize(Polynomial::from(terms))?;
    Ok(model)
}

/// The sections of the offset and the linear biases.
fn linear_terms(input: &mut Input, vars: &[Var]) -> Result<Vec<Term>, Diagnostic> {
    let (offset, mut linear) = (input.section("OFFS")?.bias()?, input.section("LINB")?);
    let singles = vars.iter().map(|&var| Ok(Term::new(linear.bias()?, [var])));
    singles.chain([Ok(Term::new(offset, []))]).collect()
}

fn read_qm(bytes: &[u8]) -> Result<Model, Diagnostic> {
    let (_, header, mut input) = Input::open(bytes, "DIMODQM")?;
    let domains = input.domains(count(&header["shape"][0], Limit::VARIABLES)?)?;
    let vars = handles(&domains);
    let mut terms = linear_terms(&mut input, &vars)?;
    for &var in &vars {
        let mut section = input.section("NEIG")?;
        for _ in 0..u64::from_le_bytes(section.array()?) {
            let other = section.pick(&vars)?;
            terms.push(Term::new(section.bias()?, [var, other]));
        }
    }
    let (mut model, _) = declare(input.labels(&header, vars.len())?, &domains)?;
    model.minimize(Polynomial::from(terms))?;
    Ok(model)
}

fn read_expression(bytes: &[u8], all: &[Var]) -> Result<Polynomial, Diagnostic> {
    let (_, header, mut input) = Input::open(bytes, "DIMODEXPR")?;
    let mut indices = input.section("INDX")?;
    let vars = (0..count(&header["shape"][0], Limit::VARIABLES)?)
        .map(|_| indices.pick(all))
        .collect::<Result<Vec<_>, _>>()?;
    let (mut terms, mut pairs) = (linear_terms(&mut input, &vars)?, input.section("QUAD")?);
    for _ in 0..count(&header["shape"][1], Limit::TERMS)? {
        let ends = [pairs.pick(&vars)?, pairs.pick(&vars)?];
        terms.push(Term::new(pairs.bias()?, ends));
    }
    Ok(terms.into())
}

fn read_cqm(bytes: &[u8]) -> Result<Model, Diagnostic> {
    let (major, header, _) = Input::open(bytes, "DIMODCQM")?;
    if major < 2 {
        return Err(Diagnostic::new("CQM files of version 1 are not supported")
            .with_hint("load and save it with dimod 0.12.4 or later"));
    }
    let (members, size) =
        (archive::members(bytes)?, count(&header["num_variables"], Limit::VARIABLES)?);
    let member = |name: &str| {
        members
            .get(name)
            .map(|bytes| Input { rest: bytes, is_single: false })
            .ok_or_else(|| damaged(name))
    };
    let labels = parts::labels(members.get("variable_labels.json").map(Vec::as_slice), size)?;
    let (mut model, vars) = declare(labels, &member("varinfo")?.domains(size)?)?;
    model.minimize(read_expression(member("objective")?.rest, &vars)?)?;
    for label in
        members.keys().filter_map(|name| name.strip_prefix("constraints/")?.strip_suffix("/lhs"))
    {
        let part = |name: &str| member(&format!("constraints/{label}/{name}"));
        let (body, limit) = (read_expression(part("lhs")?.rest, &vars)?, part("rhs")?.bias()?);
        let condition = match part("sense")?.rest {
            b"<=" => body.at_most(limit),
            b">=" => body.at_least(limit),
            b"==" => body.equals(limit),
            _ => return Err(damaged("a constraint's sense")),
        };
        let strength = match part("weight") {
            Ok(mut weight) => {
                let cost = if part("penalty")?.rest == b"linear" {
                    SoftCost::Linear
                } else {
                    SoftCost::Quadratic
                };
                Strength::Soft { weight: weight.bias()?, cost }
            }
            Err(_) => Strength::Hard { penalty: None },
        };
        let name = serde_json::from_str::<Label>(label)
            .map_or_else(|_| label.to_owned(), |label| label.to_string());
        model.add_constraint(Constraint { name, condition, strength })?;
    }
    if header["num_constraints"] == model.constraints().len() {
        Ok(model)
    } else {
        Err(damaged("its constraints"))
    }
}

fn read_dqm(bytes: &[u8]) -> Result<Model, Diagnostic> {
    let (_, header, mut input) = Input::open(bytes, "DIMODDQM")?;
    // The archive's offsets may count from the start of the whole file.
    input.section("BIAS")?;
    let members = archive::members(&bytes[..bytes.len() - input.rest.len()])?;
    let [starts, linear, rows, columns, biases] = [
        "case_starts",
        "linear_biases",
        "quadratic_row_indices",
        "quadratic_col_indices",
        "quadratic_biases",
    ]
    .map(|name| npy::member(&members, name));
    let (mut starts, linear, rows, columns, biases) = (starts?, linear?, rows?, columns?, biases?);
    Limit::VARIABLES.check(linear.len().max(starts.len()))?;
    let labels = input.labels(&header, starts.len())?;
    starts.push(linear.len() as f64);
    let is_case = |case: &f64| (0.0..linear.len() as f64).contains(case);
    if starts[0] != 0.0
        || !starts.is_sorted()
        || [rows.len(), columns.len()] != [biases.len(); 2]
        || !rows.iter().chain(&columns).all(is_case)
    {
        return Err(damaged("its cases"));
    }
    let (mut model, mut cases) = (Model::new(), Vec::new());
    for (label, range) in labels.into_iter().zip(starts.windows(2)) {
        cases.extend(model.discrete(label, 0..range[1] as usize - range[0] as usize)?);
    }
    let offset = npy::member(&members, "offset")
        .unwrap_or_default()
        .into_iter()
        .map(|offset| Term::new(offset, []));
    let singles = linear.iter().zip(&cases).map(|(&bias, &case)| Term::new(bias, [case]));
    let pairs = (0..biases.len()).map(|pair| {
        Term::new(biases[pair], [cases[rows[pair] as usize], cases[columns[pair] as usize]])
    });
    model.minimize(offset.chain(singles).chain(pairs).collect::<Polynomial>())?;
    Ok(model)
}
