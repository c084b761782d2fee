//! `.npz` archives: a SciPy sparse matrix, or named arrays such as `Q` and `offset`, or `h` and `J`.

use super::array::{self, Array};
use crate::formats::comments::{Topic, sense_named, vartype_named};
use crate::formats::content::ProblemKind;
use crate::formats::content::matrix::Matrix;
use crate::formats::content::roles::Role;
use crate::formats::{ReadOptions, Reading};
use crate::model::{Bqm, Vartype};
use crate::text::archive::{self, Members};
use crate::text::{Diagnostic, shown};

/// The numbers of an archive's member `name.npy`.
pub fn numbers(members: &Members, name: &str) -> Result<Vec<f64>, Diagnostic> {
    let missing = || Diagnostic::new(format!("the archive has no array `{name}`"));
    let bytes = members.get(&format!("{name}.npy")).ok_or_else(missing)?;
    Ok(Array::new(bytes)?.numbers().collect())
}

/// The ASCII text of an array that holds one string, whose characters may take four bytes each.
fn word(bytes: &[u8]) -> String {
    let data = array::split(bytes).map_or(&[][..], |(_header, data)| data);
    data.iter().filter(|&&byte| byte != 0).take(20).map(|&byte| char::from(byte)).collect()
}

pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let members = archive::members(bytes)?;
    let mut arrays = Arrays { unused: Vec::new(), options: options.clone() };
    for (name, bytes) in &members {
        arrays.unused.push(Named { name: name.trim_end_matches(".npy"), bytes });
    }
    arrays.take_words();
    let mut reading = if let Some(layout) = members.get("format.npy") {
        let parts =
            ["format", "shape", "data", "indices", "indptr", "row", "col", "coords", "_is_array"];
        arrays.unused.retain(|array| !parts.contains(&array.name));
        sparse_matrix(&members, &word(layout))?.reading("SciPy sparse matrix", &arrays.options)?
    } else {
        arrays.take_problem()?
    };
    arrays.apply_facts(&mut reading)?;
    if !arrays.unused.is_empty() {
        let names: Vec<String> =
            arrays.unused.iter().take(10).map(|array| shown(array.name)).collect();
        reading.warn(format!("These arrays were left out: {}.", names.join(", ")));
    }
    Ok(reading)
}

#[derive(Clone, Copy)]
struct Named<'a> {
    name: &'a str,
    bytes: &'a [u8],
}

struct Arrays<'a> {
    unused: Vec<Named<'a>>,
    /// The user's options, completed by the archive's own words.
    options: ReadOptions,
}

impl<'a> Arrays<'a> {
    /// Removes the first array of numbers that is wanted.
    fn take(&mut self, is_wanted: impl Fn(&str, &[usize]) -> bool) -> Option<(&'a str, Array<'a>)> {
        let wanted = |named: &Named| {
            Array::new(named.bytes).is_ok_and(|array| is_wanted(named.name, &array.shape))
        };
        let Named { name, bytes } = self.unused.remove(self.unused.iter().position(wanted)?);
        Some((name, Array::new(bytes).ok()?))
    }

    fn take_number(&mut self, topic: Topic) -> Option<f64> {
        let (_, array) = self.take(|name, shape| {
            Topic::named(name) == Some(topic) && shape.iter().all(|&size| size == 1)
        })?;
        array.numbers().next()
    }

    /// Takes the arrays that name the vartype and the sense.
    fn take_words(&mut self) {
        let options = &mut self.options;
        self.unused.retain(|named| {
            let word = word(named.bytes);
            match (Topic::named(named.name), vartype_named(&word), sense_named(&word)) {
                (Some(Topic::Vartype), Some(vartype), _) => {
                    _ = options.vartype.get_or_insert(vartype)
                }
                (Some(Topic::Sense), _, Some(sense)) => _ = options.sense.get_or_insert(sense),
                _ => return true,
            }
            false
        });
    }

    fn take_problem(&mut self) -> Result<Reading, Diagnostic> {
        if let Some(matrix) = self.take_entries()? {
            return self.with_linear_terms("", matrix);
        }
        let mut tables = Vec::new();
        while let Some(table) =
            self.take(|name, shape| shape.len() == 2 && Topic::named(name).is_none())
        {
            tables.push(table);
        }
        if tables.is_empty() {
            // An array that cannot be read has the better explanation.
            for named in self.unused.iter().filter(|named| array::is_npy(named.bytes)) {
                Array::new(named.bytes)?;
            }
            return Err(Diagnostic::new("the archive holds no matrix")
                .with_hint("unpack it, and open the problem's own file"));
        }
        Reading::one_of(tables.len(), &self.options.clone(), |chosen| {
            let (name, array) = &tables[chosen];
            if array.shape[0] != array.shape[1] {
                return array.reading(&self.options);
            }
            self.with_linear_terms(name, array.matrix()?)
        })
    }

    /// The matrix in three arrays of rows, columns and values, if there are such.
    fn take_entries(&mut self) -> Result<Option<Matrix>, Diagnostic> {
        let has = |name: &str| self.unused.iter().any(|named| named.name == name);
        let layouts = [["row", "col", "data"], ["i", "j", "Jij"], ["rows", "cols", "values"]];
        let Some(names) = layouts.into_iter().find(|names| names.iter().all(|name| has(name)))
        else {
            return Ok(None);
        };
        let [rows, columns, values] = names.map(|wanted| {
            self.take(|name, _| name == wanted)
                .map_or(Vec::new(), |(_, array)| array.numbers().collect())
        });
        let size = rows.iter().chain(&columns).fold(0.0, |size: f64, index| size.max(index + 1.0));
        matrix_of_entries(size as usize, &rows, &columns, &values).map(Some)
    }

    /// The matrix, with any array of linear terms. The names `h` and `J` mean spins.
    fn with_linear_terms(&mut self, name: &str, matrix: Matrix) -> Result<Reading, Diagnostic> {
        let size = matrix.labels.len();
        let is_linear = |name: &str, shape: &[usize]| {
            Role::named(name) == Some(Role::Linear) && shape == [size]
        };
        let is_qubo = !ProblemKind::is_other_than_qubo(&self.options);
        let linear = self.take(|name, shape| is_qubo && is_linear(name, shape));
        let names = [name, linear.as_ref().map_or("", |(name, _)| name)];
        if is_qubo && Role::suggest_spins(&names) {
            self.options.vartype.get_or_insert(Vartype::Spin);
        }
        let Some((_, linear)) = linear else {
            return matrix.reading("NumPy matrix", &self.options);
        };

        let vartype = self.options.vartype.unwrap_or_default();
        let has_spin_squares = vartype == Vartype::Spin && matrix.has_diagonal();
        let bqm = Bqm::new(vartype, matrix.labels, linear.numbers().collect(), matrix.entries, 0.0);
        let mut reading = Reading::of_bqm("NumPy arrays", &bqm)?;
        if has_spin_squares {
            reading
                .warn("A spin times itself is 1, so the diagonal of the couplings is a constant.");
        }
        reading.offer_vartype(vartype);
        reading.offer_sense(&self.options);
        Ok(reading)
    }

    fn apply_facts(&mut self, reading: &mut Reading) -> Result<(), Diagnostic> {
        if !reading.is_energy() {
            return Ok(());
        }
        reading.add_offset(self.take_number(Topic::Offset).unwrap_or(0.0))?;
        reading.scale(self.take_number(Topic::Scale).unwrap_or(1.0))?;
        reading.model.set_sense(self.options.sense.unwrap_or(reading.model.sense()));
        Ok(())
    }
}

/// What `scipy.sparse.save_npz` writes for the layouts csr, csc and coo.
fn sparse_matrix(members: &Members, layout: &str) -> Result<Matrix, Diagnostic> {
    let values = numbers(members, "data")?;
    // `indptr` says where each row of csr, or column of csc, starts among the values.
    let compressed_indices = || -> Result<Vec<f64>, Diagnostic> {
        let starts = numbers(members, "indptr")?;
        let owner =
            |entry: usize| starts.partition_point(|&start| start <= entry as f64) as f64 - 1.0;
        Ok((0..values.len()).map(owner).collect())
    };
    let (rows, columns) = match layout {
        "coo" => (numbers(members, "row")?, numbers(members, "col")?),
        "csr" => (compressed_indices()?, numbers(members, "indices")?),
        "csc" => (numbers(members, "indices")?, compressed_indices()?),
        _ => {
            return Err(Diagnostic::new("this sparse layout is not supported")
                .with_hint("save it after `.tocsr()`"));
        }
    };
    match numbers(members, "shape")?[..] {
        [height, width] if height == width => {
            matrix_of_entries(height as usize, &rows, &columns, &values)
        }
        ref shape => {
            Err(Diagnostic::new(format!("expected a square matrix, found the shape {shape:?}")))
        }
    }
}

fn matrix_of_entries(
    size: usize,
    rows: &[f64],
    columns: &[f64],
    values: &[f64],
) -> Result<Matrix, Diagnostic> {
    let mut matrix = Matrix::new(size, size)?;
    let is_inside = |index: &f64| index.fract() == 0.0 && (0.0..size as f64).contains(index);
    if rows.len() != values.len()
        || columns.len() != values.len()
        || !rows.iter().chain(columns).all(is_inside)
    {
        return Err(Diagnostic::new("the sparse matrix's indices do not fit its shape and data"));
    }
    for ((&row, &column), &value) in rows.iter().zip(columns).zip(values) {
        matrix.add(row as usize, column as usize, value)?;
    }
    Ok(matrix)
}
