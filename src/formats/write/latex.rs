//! The model as mathematics, in LaTeX that amsmath and `www/page/maths.ts` both take.

use std::ops::Bound::{self, Excluded, Included, Unbounded};

use crate::model::{
    Condition, Domain, Label, Model, Polynomial, Relation, Role, Sense, SoftCost, Strength, Var,
};

/// The terms on one line.
const WIDTH: usize = 4;

fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '\\' => "\\textbackslash{}".to_owned(),
        '^' => "\\textasciicircum{}".to_owned(),
        '~' => "\\textasciitilde{}".to_owned(),
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        _ if c.is_control() => " ".to_owned(),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}

fn word(text: &str) -> String {
    let is_plain = text.bytes().all(|byte| byte.is_ascii_digit())
        || (text.len() == 1 && text.as_bytes()[0].is_ascii_alphabetic());
    if is_plain { text.to_owned() } else { format!("\\text{{{}}}", escaped(text)) }
}

/// `x[1,a]` becomes x with a subscript.
fn symbol(label: &Label) -> String {
    let text = label.to_string();
    match (label, text.strip_suffix(']').and_then(|text| text.split_once('['))) {
        (Label::Text(_), Some((name, indices))) => format!(
            "{}_{{{}}}",
            word(name),
            indices.split(',').map(word).collect::<Vec<_>>().join(",")
        ),
        (Label::Text(_), None) => word(&text),
        _ => format!("x_{{{}}}", word(&text)),
    }
}

fn number(value: f64) -> String {
    if value.is_finite() {
        crate::text::rounded(value).to_string()
    } else {
        format!("{}\\infty", if value < 0.0 { "-" } else { "" })
    }
}

struct Setter<'a> {
    model: &'a Model,
    /// The terms of a sum, and the rows, beyond which the rest is left out.
    most: usize,
}

impl Setter<'_> {
    fn variable(&self, var: Var) -> String {
        let variable = &self.model.variables()[var.index()];
        match variable.role {
            Role::Declared => symbol(&variable.label),
            Role::Case(discrete) => {
                let discrete = &self.model.discretes()[discrete];
                let case = &discrete.cases[var.index() - discrete.cases[0].1.index()].0;
                format!("[{} = {}]", symbol(&discrete.label), word(&case.to_string()))
            }
            Role::Indicator(_) => format!("\\tau_{{{}}}", var.index()),
        }
    }

    fn sum(&self, polynomial: &Polynomial) -> String {
        let mut text = String::new();
        for (place, term) in polynomial.terms().iter().take(self.most).enumerate() {
            text += if place > 0 && place % WIDTH == 0 { " \\\\\n&\\quad {}" } else { "" };
            text += [[" + ", " - "], ["", "-"]][usize::from(place == 0)]
                [usize::from(term.coefficient < 0.0)];
            let size = (term.coefficient.abs() != 1.0 || term.vars().is_empty())
                .then(|| number(term.coefficient.abs()));
            let powers = term.vars().chunk_by(PartialEq::eq).map(|power| match power.len() {
                1 => self.variable(power[0]),
                exponent => format!("{}^{{{exponent}}}", self.variable(power[0])),
            });
            text += &size.into_iter().chain(powers).collect::<Vec<_>>().join("\\,");
        }
        match polynomial.terms().len() {
            0 => "0".to_owned(),
            count if count > self.most => text + " + \\cdots",
            _ => text,
        }
    }

    fn condition(&self, Condition { body, relation }: &Condition) -> String {
        let (sum, limit) =
            (self.sum(&(body - body.constant())), |value: f64| number(value - body.constant()));
        let mark = |bound: Bound<f64>, marks: [&'static str; 2]| {
            marks[usize::from(matches!(bound, Excluded(_)))]
        };
        let (lower, upper) = relation.limits();
        match *relation {
            Relation::Not(value) => format!("{sum} \\ne {}", limit(value)),
            Relation::Within(Included(_), Included(_)) if lower == upper => {
                format!("{sum} = {}", limit(lower))
            }
            Relation::Within(Unbounded, above) => {
                format!("{sum} {} {}", mark(above, ["\\le", "<"]), limit(upper))
            }
            Relation::Within(below, Unbounded) => {
                format!("{sum} {} {}", mark(below, ["\\ge", ">"]), limit(lower))
            }
            Relation::Within(below, above) => format!(
                "{} {} {sum} {} {}",
                limit(lower),
                mark(below, ["\\le", "<"]),
                mark(above, ["\\le", "<"]),
                limit(upper)
            ),
        }
    }

    /// Each run of variables that share a domain, as its first, its last and the domain.
    fn domains(&self) -> Vec<String> {
        let set = |label: &Label| {
            let variable = &self.model.variables()[self.model.find(label).map_or(0, Var::index)];
            let (lower, upper) = variable.bounds();
            match (&variable.role, variable.domain) {
                (Role::Case(discrete), _) => {
                    let open = self.model.discretes()[*discrete]
                        .cases
                        .iter()
                        .filter(|case| self.model.variables()[case.1.index()].fixed != Some(0.0));
                    open.map(|case| word(&case.0.to_string())).collect::<Vec<_>>().join(", ")
                }
                _ if lower == upper => number(lower),
                (_, Domain::Binary | Domain::Spin) => format!("{lower}, {upper}"),
                (_, Domain::Real { step: None, .. }) => {
                    format!("[{}, {}]", number(lower), number(upper))
                }
                (_, Domain::Real { step: Some(step), .. }) => format!(
                    "{}, {}, \\dots, {}",
                    number(lower),
                    number(lower + step),
                    number(upper)
                ),
                _ => format!("{}, \\dots, {}", number(lower), number(upper)),
            }
        };
        let sets: Vec<(&Label, String)> =
            self.model.declared().map(|label| (label, set(label))).collect();
        let run = |run: &[(&Label, String)]| {
            let names = match run {
                [first, _, _, _, .., last] => {
                    format!("{}, \\dots, {}", symbol(first.0), symbol(last.0))
                }
                few => few.iter().map(|entry| symbol(entry.0)).collect::<Vec<_>>().join(", "),
            };
            if run[0].1.starts_with('[') {
                format!("{names} \\in {}", run[0].1)
            } else {
                format!("{names} \\in \\{{{}\\}}", run[0].1)
            }
        };
        sets.chunk_by(|a, b| a.1 == b.1).take(self.most.saturating_add(1)).map(run).collect()
    }
}

/// The body of an `aligned` environment, with at most `most` terms to a sum and rows to a part.
pub(crate) fn aligned(model: &Model, most: usize) -> String {
    let setter = Setter { model, most };
    let constraints = |is_hard: bool| {
        let rows = model
            .constraints()
            .iter()
            .filter(|row| row.is_hard() == is_hard)
            .take(most.saturating_add(1))
            .map(|row| {
                let price = match row.strength {
                    Strength::Soft { weight, cost } => {
                        let per = [
                            (SoftCost::Linear, " a unit"),
                            (SoftCost::Quadratic, " a squared unit"),
                        ]
                        .iter()
                        .find(|per| per.0 == cost)
                        .map_or("", |per| per.1);
                        format!(", else {}{per}", number(weight))
                    }
                    Strength::Hard { .. } => String::new(),
                };
                format!(
                    "{} && \\text{{({}{price})}}",
                    setter.condition(&row.condition),
                    escaped(&crate::text::shown(&row.name))
                )
            });
        rows.collect::<Vec<_>>()
    };
    let tests =
        model.variables().iter().enumerate().filter_map(|(index, variable)| match &variable.role {
            Role::Indicator(condition) => {
                Some(format!("\\tau_{{{index}}} = [{}]", setter.condition(condition)))
            }
            _ => None,
        });
    let parts = [
        (
            if model.sense() == Sense::Maximize { "maximise" } else { "minimise" },
            vec![setter.sum(model.objective())],
        ),
        ("subject to", constraints(true)),
        ("preferring", constraints(false)),
        ("where", tests.take(most.saturating_add(1)).collect()),
        ("with", setter.domains()),
    ];
    let lines = parts.into_iter().flat_map(|(heading, rows)| {
        rows.into_iter().enumerate().map(move |(place, row)| match place {
            0 => format!("\\text{{{heading}}}\\quad & {row}"),
            _ if place == most => "& \\vdots".to_owned(),
            _ => format!("& {row}"),
        })
    });
    lines.collect::<Vec<_>>().join(" \\\\\n")
}

pub(super) fn document(model: &Model) -> String {
    let preamble =
        "\\documentclass{article}\n\\usepackage{amsmath}\n\\allowdisplaybreaks\n\\begin{document}";
    format!(
        "{preamble}\n\\begin{{align*}}\n{}\n\\end{{align*}}\n\\end{{document}}\n",
        aligned(model, usize::MAX)
    )
}
