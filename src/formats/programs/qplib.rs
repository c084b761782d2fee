//! QPLIB's positional format (Furini and others, "QPLIB: a library of quadratic programming
//! instances"). Each quadratic entry adds half its value, and is not mirrored.

use crate::formats::content::program::{Column, Limits, Program, Row, column_var};
use crate::formats::source::Source;
use crate::formats::{ReadOptions, Reading};
use crate::model::{Limit, Sense, Var};
use crate::text::Diagnostic;

const SENSES: [(&str, Sense); 2] = [("minimize", Sense::Minimize), ("maximize", Sense::Maximize)];

/// The codes in the vector of variable types.
const CONTINUOUS: f64 = 0.0;
const INTEGER: f64 = 1.0;
const BINARY: f64 = 2.0;

fn lines(source: Source<'_>) -> impl Iterator<Item = &str> {
    source.lines().filter(|line| !line.starts_with(['!', '%']))
}

/// What the three letters of a problem's type say about the parts of its file.
#[derive(Clone, Copy)]
struct ProblemType {
    has_quadratic_objective: bool,
    has_bounds: bool,
    /// The type of every variable, unless the file lists them.
    variable_type: Option<f64>,
    has_rows: bool,
    has_quadratic_rows: bool,
}

impl ProblemType {
    fn named(letters: &str) -> Option<Self> {
        let [objective, variables, constraints] = *letters.to_ascii_uppercase().as_bytes() else {
            return None;
        };
        let variable_type = match variables {
            b'C' => Some(CONTINUOUS),
            b'B' | b'I' => Some(INTEGER),
            b'M' | b'G' => None,
            _ => return None,
        };
        (b"LDCQ".contains(&objective) && b"NBLDCQ".contains(&constraints)).then_some(Self {
            has_quadratic_objective: objective != b'L',
            has_bounds: variables != b'B',
            variable_type,
            has_rows: !b"NB".contains(&constraints),
            has_quadratic_rows: b"DCQ".contains(&constraints),
        })
    }
}

pub fn is_qplib(source: Source) -> bool {
    let mut words = lines(source).skip(1).filter_map(|line| line.split_ascii_whitespace().next());
    words.next().and_then(ProblemType::named).is_some()
        && words
            .next()
            .is_some_and(|word| SENSES.iter().any(|(sense, _)| sense.eq_ignore_ascii_case(word)))
}

pub fn read(source: Source, _: &ReadOptions) -> Result<Reading, Diagnostic> {
    // The first line is the name.
    let mut input = Input { source, lines: Box::new(lines(source).skip(1)) };
    let [letters] = input.fields("the problem's type")?;
    let kind = ProblemType::named(letters)
        .ok_or_else(|| source.expected(letters, "a type such as QBL"))?;
    let [sense] = input.fields("the sense")?;
    let size = input.count("variables", Limit::VARIABLES)?;
    let row_count = if kind.has_rows { input.count("constraints", Limit::VARIABLES)? } else { 0 };

    let mut reader = Reader { input, kind, size, program: Program::default() };
    reader.program.sense = source.keyword(sense, &SENSES)?;
    reader
        .program
        .rows
        .resize_with(row_count, || Row::new(String::new(), Vec::new(), Limits::NONE));
    reader.objective()?;
    reader.row_terms()?;
    let infinity = reader.input.number("the value for infinity")?.abs();
    reader.row_limits(infinity)?;
    let columns = reader.columns(infinity)?;
    reader.skip_starting_values()?;
    reader.names(columns)?;
    source.check_end(reader.input.lines)?;
    Ok(Reading::of_model("QPLIB instance", reader.program.into_model()?))
}

/// The lines that are still to be read. Text after a line's fields is a comment.
struct Input<'a> {
    source: Source<'a>,
    lines: Box<dyn Iterator<Item = &'a str> + 'a>,
}

impl<'a> Input<'a> {
    /// The first words of the next line. A further number means that an earlier count was wrong.
    fn fields<const N: usize>(&mut self, what: &str) -> Result<[&'a str; N], Diagnostic> {
        let line = self.lines.next().ok_or_else(|| self.source.cut_short(what))?;
        let mut words = line.split_ascii_whitespace();
        let fields = [(); N].map(|()| words.next().unwrap_or_default());
        if fields[N - 1].is_empty() || words.next().is_some_and(|word| word.parse::<f64>().is_ok())
        {
            return Err(self.source.expected(line, what));
        }
        Ok(fields)
    }

    fn count(&mut self, things: &str, limit: Limit) -> Result<usize, Diagnostic> {
        let what = format!("the number of {things}");
        let [word] = self.fields(&what)?;
        self.source.size(word, &what, limit)
    }

    fn number(&mut self, what: &str) -> Result<f64, Diagnostic> {
        let [word] = self.fields(what)?;
        self.source.limit(word)
    }

    /// A default value, a count, and that many exceptions.
    fn vector(&mut self, things: &str, size: usize) -> Result<Vec<f64>, Diagnostic> {
        let mut values = vec![self.number(&format!("the default of the {things}"))?; size];
        for _ in 0..self.count(things, Limit::TERMS)? {
            let [index, value] = self.fields("`index value`")?;
            values[self.source.index(index, "position", size)?] = self.source.limit(value)?;
        }
        Ok(values)
    }

    /// A vector of lower limits and one of upper limits.
    fn limits(
        &mut self,
        things: [&str; 2],
        size: usize,
        infinity: f64,
    ) -> Result<Vec<Limits>, Diagnostic> {
        let limit =
            |value: f64| if value.abs() >= infinity { value * f64::INFINITY } else { value };
        let lower = self.vector(things[0], size)?;
        let upper = self.vector(things[1], size)?;
        Ok(lower
            .into_iter()
            .zip(upper)
            .map(|(lower, upper)| Limits { lower: limit(lower), upper: limit(upper) })
            .collect())
    }

    /// A count and that many names. The others are a letter and their number.
    fn names(
        &mut self,
        things: &str,
        letter: char,
        size: usize,
    ) -> Result<Vec<String>, Diagnostic> {
        let mut names: Vec<String> = (1..=size).map(|number| format!("{letter}{number}")).collect();
        for _ in 0..self.count(things, Limit::TERMS)? {
            let [index, name] = self.fields("`index name`")?;
            name.clone_into(&mut names[self.source.index(index, "position", size)?]);
        }
        Ok(names)
    }
}

struct Reader<'a> {
    input: Input<'a>,
    kind: ProblemType,
    /// The number of variables.
    size: usize,
    program: Program<'a>,
}

impl Reader<'_> {
    fn var(&self, word: &str) -> Result<Var, Diagnostic> {
        self.input.source.index(word, "variable", self.size).map(column_var)
    }

    fn row(&mut self, word: &str) -> Result<&mut Row, Diagnostic> {
        let index = self.input.source.index(word, "constraint", self.program.rows.len())?;
        Ok(&mut self.program.rows[index])
    }

    fn objective(&mut self) -> Result<(), Diagnostic> {
        let mut terms = Vec::new();
        if self.kind.has_quadratic_objective {
            for _ in 0..self.input.count("quadratic terms", Limit::TERMS)? {
                let [u, v, value] = self.input.fields("`i j value`")?;
                terms.push(
                    self.program.term(
                        self.input.source.number(value)? / 2.0,
                        [self.var(u)?, self.var(v)?],
                    )?,
                );
            }
        }
        for (index, cost) in self.input.vector("linear costs", self.size)?.into_iter().enumerate() {
            terms.push(self.program.term(cost, [column_var(index)])?);
        }
        terms.push(self.program.term(self.input.number("the objective's constant")?, [])?);
        self.program.objective = terms;
        Ok(())
    }

    fn row_terms(&mut self) -> Result<(), Diagnostic> {
        let source = self.input.source;
        if self.kind.has_quadratic_rows {
            for _ in 0..self.input.count("quadratic terms in constraints", Limit::TERMS)? {
                let [row, u, v, value] = self.input.fields("`row i j value`")?;
                let term =
                    self.program.term(source.number(value)? / 2.0, [self.var(u)?, self.var(v)?])?;
                self.row(row)?.terms.push(term);
            }
        }
        if self.kind.has_rows {
            for _ in 0..self.input.count("linear terms in constraints", Limit::TERMS)? {
                let [row, u, value] = self.input.fields("`row j value`")?;
                let term = self.program.term(source.number(value)?, [self.var(u)?])?;
                self.row(row)?.terms.push(term);
            }
        }
        Ok(())
    }

    fn row_limits(&mut self, infinity: f64) -> Result<(), Diagnostic> {
        if self.kind.has_rows {
            let things = ["left-hand sides", "right-hand sides"];
            let limits = self.input.limits(things, self.program.rows.len(), infinity)?;
            for (row, limits) in self.program.rows.iter_mut().zip(limits) {
                row.limits = limits;
            }
        }
        Ok(())
    }

    fn columns(&mut self, infinity: f64) -> Result<Vec<Column>, Diagnostic> {
        let bounds = if self.kind.has_bounds {
            self.input.limits(["lower bounds", "upper bounds"], self.size, infinity)?
        } else {
            vec![Limits { lower: 0.0, upper: 1.0 }; self.size]
        };
        let types = match self.kind.variable_type {
            Some(code) => vec![code; self.size],
            None => self.input.vector("variable types", self.size)?,
        };
        let column = |(bounds, code)| Column {
            bounds,
            is_integer: code != CONTINUOUS,
            is_binary: code == BINARY,
        };
        Ok(bounds.into_iter().zip(types).map(column).collect())
    }

    /// A start for the variables, the rows' duals and the bounds' duals is no part of the problem.
    fn skip_starting_values(&mut self) -> Result<(), Diagnostic> {
        self.input.vector("starting values", self.size)?;
        if self.kind.has_rows {
            self.input.vector("starting values", self.program.rows.len())?;
        }
        self.input.vector("starting values", self.size)?;
        Ok(())
    }

    fn names(&mut self, columns: Vec<Column>) -> Result<(), Diagnostic> {
        let names = self.input.names("variable names", 'x', self.size)?;
        for (index, (name, column)) in names.into_iter().zip(columns).enumerate() {
            let var = self.program.var(name)?;
            if var.index() != index {
                let message =
                    format!("variables {} and {} have the same name", var.index() + 1, index + 1);
                return Err(Diagnostic::new(message));
            }
            *self.program.column(var) = column;
        }
        let names = self.input.names("constraint names", 'c', self.program.rows.len())?;
        for (row, name) in self.program.rows.iter_mut().zip(names) {
            row.name = name;
        }
        Ok(())
    }
}
