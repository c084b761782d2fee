//! QPLIB's positional format. Each quadratic entry adds half its value, and is not mirrored.

use super::builder::{Builder, Row};
use super::source::Source;
use super::{ReadOptions, Reading};
use crate::model::{Limit, Sense, Var};
use crate::text::Diagnostic;

fn lines(text: Source<'_>) -> impl Iterator<Item = &str> {
    text.lines().filter(|line| !line.starts_with(['!', '%']))
}

pub(super) fn recognise(text: Source) -> bool {
    let start: Vec<String> = lines(text)
        .take(3)
        .filter_map(|line| line.split_ascii_whitespace().next())
        .map(str::to_ascii_lowercase)
        .collect();
    let is_type = |word: &str| {
        word.len() == 3
            && word
                .chars()
                .zip(["ldcq", "cbmig", "nbldcq"])
                .all(|(letter, known)| known.contains(letter))
    };
    matches!(&start[..], [_, kind, sense] if is_type(kind) && ["minimize", "maximize"].contains(&sense.as_str()))
}

struct Reader<'a, Lines> {
    text: Source<'a>,
    lines: Lines,
}

impl<'a, Lines: Iterator<Item = &'a str>> Reader<'a, Lines> {
    /// The first words of the next line. The rest is a comment.
    fn fields<const N: usize>(&mut self, what: &str) -> Result<[&'a str; N], Diagnostic> {
        let line = self.lines.next().ok_or_else(|| self.text.cut_short(what))?;
        let mut words = line.split_ascii_whitespace();
        let fields = [(); N].map(|()| words.next().unwrap_or_default());
        if fields[N - 1].is_empty() { Err(self.text.expected(line, what)) } else { Ok(fields) }
    }

    fn count(&mut self, what: &str, limit: Limit) -> Result<usize, Diagnostic> {
        let what = format!("the number of {what}");
        let line = self.lines.next().ok_or_else(|| self.text.cut_short(&what))?;
        self.lone(line, &what).and_then(|word| self.text.size(word, &what, limit))
    }

    /// A line's only number. A second one means that an earlier count was too small.
    fn lone(&self, line: &'a str, what: &str) -> Result<&'a str, Diagnostic> {
        let mut words = line.split_ascii_whitespace();
        let first = words.next().unwrap_or_default();
        if words.next().is_some_and(|word| word.parse::<f64>().is_ok()) {
            Err(self.text.expected(line, what))
        } else {
            Ok(first)
        }
    }

    fn number(&mut self, what: &str) -> Result<f64, Diagnostic> {
        let line = self.lines.next().ok_or_else(|| self.text.cut_short(what))?;
        self.text.limit(self.lone(line, what)?)
    }

    /// A default value, a count, and that many exceptions.
    fn vector(&mut self, what: &str, size: usize) -> Result<Vec<f64>, Diagnostic> {
        let mut values = vec![self.number(&format!("the default of the {what}"))?; size];
        for _ in 0..self.count(what, Limit::TERMS)? {
            let [index, value] = self.fields("`index value`")?;
            values[self.text.index(index, "position", size)?] = self.text.limit(value)?;
        }
        Ok(values)
    }

    fn names(&mut self, what: &str, prefix: char, size: usize) -> Result<Vec<String>, Diagnostic> {
        let mut names: Vec<String> = (1..=size).map(|number| format!("{prefix}{number}")).collect();
        for _ in 0..self.count(what, Limit::TERMS)? {
            let [index, name] = self.fields("`index name`")?;
            name.clone_into(&mut names[self.text.index(index, "position", size)?]);
        }
        Ok(names)
    }
}

pub(super) fn read(text: Source, _: &ReadOptions) -> Result<Reading, Diagnostic> {
    let (mut reader, mut builder) =
        (Reader { text, lines: lines(text).skip(1) }, Builder::default());
    let [kind] = reader.fields("the problem's type")?;
    let [objective, variables @ (b'B' | b'I' | b'C' | b'M' | b'G'), constraints] =
        *kind.to_ascii_uppercase().as_bytes()
    else {
        return Err(text.expected(kind, "a type such as QBL"));
    };
    builder.sense = [Sense::Minimize, Sense::Maximize]
        [text.one_of(reader.fields::<1>("the sense")?[0], &["minimize", "maximize"])?];
    let size = reader.count("variables", Limit::VARIABLES)?;
    let has_rows = !b"NB".contains(&constraints);
    let rows = if has_rows { reader.count("constraints", Limit::VARIABLES)? } else { 0 };
    let var = |word| {
        text.index(word, "variable", size)
            .map(|index| Var::new(index, crate::model::Algebra::Number))
    };
    builder.rows = (0..rows).map(|_| Row::new(String::new(), 0.0, 0.0)).collect();

    for _ in 0..if objective == b'L' { 0 } else { reader.count("quadratic terms", Limit::TERMS)? } {
        let [u, v, value] = reader.fields("`i j value`")?;
        let term = builder.term(text.number(value)? / 2.0, [var(u)?, var(v)?])?;
        builder.objective.push(term);
    }
    let linear = reader.vector("linear costs", size)?.into_iter().enumerate();
    let linear =
        linear.map(|(index, cost)| (cost, Some(Var::new(index, crate::model::Algebra::Number))));
    for (cost, var) in linear.chain([(reader.number("the objective's constant")?, None)]) {
        let term = builder.term(cost, var)?;
        builder.objective.push(term);
    }
    for _ in 0..if b"DCQ".contains(&constraints) {
        reader.count("quadratic terms in constraints", Limit::TERMS)?
    } else {
        0
    } {
        let [row, u, v, value] = reader.fields("`row i j value`")?;
        let term = builder.term(text.number(value)? / 2.0, [var(u)?, var(v)?])?;
        builder.rows[text.index(row, "constraint", rows)?].terms.push(term);
    }
    for _ in
        0..if has_rows { reader.count("linear terms in constraints", Limit::TERMS)? } else { 0 }
    {
        let [row, u, value] = reader.fields("`row j value`")?;
        let term = builder.term(text.number(value)?, [var(u)?])?;
        builder.rows[text.index(row, "constraint", rows)?].terms.push(term);
    }
    let infinity = reader.number("the value for infinity")?.abs();
    let mut vector = |is_there: bool, what: &str, size: usize, default: f64| {
        let values = if is_there { reader.vector(what, size)? } else { vec![default; size] };
        Ok::<Vec<f64>, Diagnostic>(
            values
                .into_iter()
                .map(|value| {
                    if is_there && value.abs() >= infinity { value * f64::INFINITY } else { value }
                })
                .collect(),
        )
    };
    let sides = [
        vector(has_rows, "left-hand sides", rows, 0.0)?,
        vector(has_rows, "right-hand sides", rows, 0.0)?,
    ];
    let bounds = [
        vector(variables != b'B', "lower bounds", size, 0.0)?,
        vector(variables != b'B', "upper bounds", size, 1.0)?,
    ];
    let kinds =
        vector(b"MG".contains(&variables), "variable types", size, f64::from(variables != b'C'))?;
    for (is_there, size) in [(true, size), (has_rows, rows), (true, size)] {
        vector(is_there, "starting values", size, 0.0)?;
    }
    for (index, name) in reader.names("variable names", 'x', size)?.into_iter().enumerate() {
        let var = builder.var(name)?;
        if var.index() != index {
            return Err(Diagnostic::new(format!(
                "variables {} and {} have the same name",
                var.index() + 1,
                index + 1
            )));
        }
        let column = builder.column(var);
        (column.lower, column.upper, column.is_integer, column.is_binary) =
            (bounds[0][index], bounds[1][index], kinds[index] != 0.0, kinds[index] == 2.0);
    }
    for ((index, row), name) in
        builder.rows.iter_mut().enumerate().zip(reader.names("constraint names", 'c', rows)?)
    {
        (row.name, row.lower, row.upper) = (name, sides[0][index], sides[1][index]);
    }
    text.check_end(reader.lines)?;
    Ok(Reading::of_model("QPLIB instance", builder.finish()?))
}
