//! Layout never changes meaning: a random problem, written in each layout and then reformatted,
//! reads back as the same polynomial.

use std::collections::BTreeMap;

use annealab::formats::read;
use annealab::model::{Domain, Model};
use proptest::prelude::*;
use serde_json::{Map, Value, json};

use super::support::{open, options_of};
use crate::seeded;

/// The coefficient of each product, by the numbers in its variables' names.
type Terms = BTreeMap<Vec<usize>, f64>;

fn terms_of(model: &Model) -> Terms {
    let number = |index: usize| {
        let name = model.variables()[index].label.to_string();
        name.trim_matches(|c: char| !c.is_ascii_digit()).parse().unwrap()
    };
    let mut terms = Terms::new();
    for term in model.objective().terms() {
        let mut numbers: Vec<usize> = term.vars().iter().map(|var| number(var.index())).collect();
        numbers.sort_unstable();
        terms.insert(numbers, term.coefficient);
    }
    terms
}

/// An upper triangular matrix of quarters, with a full diagonal and a path through its variables.
#[derive(Clone, Debug)]
struct Problem {
    matrix: Vec<Vec<f64>>,
    offset: f64,
}

fn problems() -> impl Strategy<Value = Problem> {
    let quarters = || (-40..40).prop_map(|count: i32| f64::from(count) / 4.0);
    let square = move |size| prop::collection::vec(prop::collection::vec(quarters(), size), size);
    ((4..8_usize).prop_flat_map(square), quarters()).prop_map(|(mut matrix, offset)| {
        for (i, row) in matrix.iter_mut().enumerate() {
            for (j, value) in row.iter_mut().enumerate() {
                if j < i || (j > i + 1 && value.abs() < 4.0) {
                    *value = 0.0;
                } else if *value == 0.0 {
                    *value = -1.0;
                }
            }
        }
        Problem { matrix, offset }
    })
}

impl Problem {
    fn entries(&self) -> Vec<(usize, usize, f64)> {
        let rows = self.matrix.iter().enumerate();
        let cells =
            rows.flat_map(|(i, row)| row.iter().enumerate().map(move |(j, &value)| (i, j, value)));
        cells.filter(|&(.., value)| value != 0.0).collect()
    }

    fn pairs(&self) -> Vec<(usize, usize, f64)> {
        self.entries().into_iter().filter(|(i, j, _)| i != j).collect()
    }

    fn terms(&self) -> Terms {
        let term = |(i, j, value)| (if i == j { vec![i] } else { vec![i, j] }, value);
        let mut terms: Terms = self.entries().into_iter().map(term).collect();
        if self.offset != 0.0 {
            terms.insert(Vec::new(), self.offset);
        }
        terms
    }

    /// Tables of cells that each hold the matrix.
    fn tables(&self) -> Vec<Vec<Vec<String>>> {
        let size = self.matrix.len();
        let words = |text: &str| text.split(' ').map(str::to_owned).collect::<Vec<_>>();
        let bare: Vec<Vec<String>> =
            self.matrix.iter().map(|row| row.iter().map(f64::to_string).collect()).collect();
        let names: Vec<String> = (0..size).map(|i| format!("x{i}")).collect();
        let indexed =
            names.iter().zip(&bare).map(|(name, row)| [std::slice::from_ref(name), row].concat());
        let header = [&["name".to_owned()], &names[..]].concat();
        let entries = |spell: fn(usize) -> String| -> Vec<Vec<String>> {
            self.entries()
                .iter()
                .map(|&(i, j, value)| vec![spell(i), spell(j), value.to_string()])
                .collect()
        };
        vec![
            bare.clone(),
            [vec![vec![size.to_string()]], bare.clone()].concat(),
            [vec![names.clone()], bare.clone()].concat(),
            [header].into_iter().chain(indexed).collect(),
            entries(|i| i.to_string()),
            entries(|i| format!("{i}.0")),
            entries(|i| format!("x[{i}]")),
            [vec![words("i j value")], entries(|i| i.to_string())].concat(),
            [vec![words("first second coefficient")], entries(|i| format!("x{i}"))].concat(),
        ]
    }

    /// JSON documents that each hold the linear terms, the products and the offset.
    fn documents(&self) -> Vec<Value> {
        let diagonal = || self.matrix.iter().enumerate().map(|(i, row)| (i, row[i]));
        let keyed = |name: fn(usize) -> String, key: fn(&str, &str) -> String| {
            let linear: Map<String, Value> =
                diagonal().map(|(i, value)| (name(i), value.into())).collect();
            let pairs = self.pairs().into_iter();
            let quadratic: Map<String, Value> =
                pairs.map(|(i, j, value)| (key(&name(i), &name(j)), value.into())).collect();
            json!({"linear": linear, "quadratic": quadratic, "offset": self.offset})
        };
        let keys: [fn(&str, &str) -> String; 7] = [
            |i, j| format!("{i},{j}"),
            |i, j| format!("({i}, {j})"),
            |i, j| format!("[{i}, {j}]"),
            |i, j| format!("{i}*{j}"),
            |i, j| format!("{i}-{j}"),
            |i, j| format!("{i} {j}"),
            |i, j| format!("{i}_{j}"),
        ];
        let names: [fn(usize) -> String; 3] =
            [|i| i.to_string(), |i| format!("x_{i}"), |i| format!("x[{i}]")];
        let records: Vec<Value> = self
            .entries()
            .iter()
            .map(|(i, j, value)| json!({"i": i, "j": j, "value": value}))
            .collect();
        let mut documents = vec![
            json!({"Q": self.matrix, "offset": self.offset}),
            json!({"offset": self.offset, "name": "random", "entries": self.entries()}),
            json!({"terms": records, "constant": self.offset}),
            json!({"linear": diagonal().map(|(_, value)| value).collect::<Vec<_>>(), "quadratic": self.pairs(), "offset": self.offset}),
        ];
        for name in names {
            documents.extend(keys.map(|key| keyed(name, key)));
        }
        documents
    }

    fn pastes(&self) -> Vec<String> {
        let offset = self.offset;
        let listed = |spell: fn(usize, usize, f64) -> String, gap: &str| {
            self.entries()
                .iter()
                .map(|&(i, j, value)| spell(i, j, value))
                .collect::<Vec<_>>()
                .join(gap)
        };
        let rows = |gap: &str| {
            let row = |row: &Vec<f64>| row.iter().map(f64::to_string).collect::<Vec<_>>().join(" ");
            self.matrix.iter().map(row).collect::<Vec<_>>().join(gap)
        };
        let dictionary =
            |gap| format!("{{{}}}", listed(|i, j, value| format!("({i}, {j}): {value:?}"), gap));
        vec![
            format!("({}, {offset})", dictionary(", ")),
            format!("{} {offset}", dictionary(",\n ")),
            format!("QUBO: {}\nOffset: {offset}", dictionary(", ")),
            format!(
                "J = {}\nsampler.sample(dimod.BQM.from_qubo(J,\n offset={offset}))",
                dictionary(",")
            ),
            format!(
                "Q = {{}}\n{}\noffset = {offset}",
                listed(|i, j, value| format!("Q[{i}, {j}] += {value}"), "\n")
            ),
            format!("Q = [{}];\noffset = {offset};", rows("; ")),
            format!("Q = [\n{}\n]\noffset = {offset}", rows("\n")),
            format!("[[{}]] {offset}", rows("]\n [")),
            format!("# offset: {offset}\nQ =\n\n{}", rows("\n")),
            format!(
                "# offset: {offset}\n{}",
                listed(|i, j, value| format!("  ({i}, {j})\t{value}"), "\n")
            ),
            format!("H = {offset} + {}", listed(|i, j, value| format!("{value}*x{i}*x{j}"), " + ")),
            format!(
                "{offset}\n+ {}",
                listed(|i, j, value| format!("({value}) x[{i}] x[{j}]"), "\n+ ")
            ),
        ]
    }

    /// The products as a graph's edges, in each format of graphs.
    fn graphs(&self) -> Vec<String> {
        let size = self.matrix.len();
        let edges = self.pairs();
        let listed = |spell: fn(usize, usize, f64) -> String| -> String {
            edges.iter().map(|&(u, v, weight)| spell(u, v, weight) + "\n").collect()
        };
        let nodes = |spell: fn(usize) -> String| (0..size).map(spell).collect::<String>();
        let links: Vec<Value> = edges
            .iter()
            .map(|(u, v, weight)| json!({"source": u, "target": v, "value": weight}))
            .collect();
        vec![
            format!("{size} {}\n{}", edges.len(), listed(|u, v, weight| format!("{u} {v} {weight}"))),
            listed(|u, v, weight| format!("{u} {v} {weight}")),
            listed(|u, v, weight| format!("v{v},v{u},{{'weight': {weight}}}")),
            format!("to;from;km\n{}", listed(|u, v, weight| format!("{u};{v};{weight}"))),
            format!("{{{}}}", listed(|u, v, weight| format!("({u}, {v}): {weight},"))),
            json!({"edges": edges}).to_string(),
            json!(self.matrix).to_string(),
            json!({"nodes": (0..size).map(|id| json!({"id": id})).collect::<Vec<_>>(), "links": links}).to_string(),
            format!(
                "graph [ {} {} ]",
                nodes(|id| format!("node [ id {id} ]")),
                listed(|u, v, weight| format!("edge [ source {u} target {v} weight {weight} ]"))
            ),
            format!(
                "<graphml><key id='d' for='edge' attr.name='weight'/><graph>{}{}</graph></graphml>",
                nodes(|id| format!("<node id='n{id}'/>")),
                listed(|u, v, weight| format!("<edge source='n{u}' target='n{v}'><data key='d'>{weight}</data></edge>"))
            ),
        ]
    }

    /// An edge is cut where x + y − 2xy = 1.
    fn cut(&self) -> Terms {
        let mut terms = Terms::new();
        for (u, v, weight) in self.pairs() {
            *terms.entry(vec![u]).or_default() += weight;
            *terms.entry(vec![v]).or_default() += weight;
            terms.insert(vec![u, v], -2.0 * weight);
        }
        terms.retain(|_, coefficient| *coefficient != 0.0);
        terms
    }
}

/// A table's rows as different programs save them.
fn saved(rows: &[Vec<String>]) -> Vec<String> {
    let joined = |separator: &str, spell: fn(&str) -> String, line_end: &str| -> String {
        let line = |row: &Vec<String>| {
            row.iter().map(|cell| spell(cell)).collect::<Vec<_>>().join(separator)
        };
        rows.iter().map(|row| line(row) + line_end).collect()
    };
    let mut texts: Vec<String> = [",", ";", "\t", " ", "|", ", ", "   "]
        .map(|mark| joined(mark, str::to_owned, "\n"))
        .into();
    texts.push(joined(",", |cell| format!("\"{cell}\""), "\r\n"));
    texts.push(joined(";", |cell| cell.replace('.', ","), "\r\n"));
    texts.push(joined("\t", |cell| cell.replace('.', ","), "\n\n"));
    texts.push(joined(",", str::to_owned, ",\n"));
    texts.push(format!("My problem\n\n{}", joined(",", str::to_owned, "\n")));
    texts
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn a_table_means_the_same_with_any_separator(problem in problems()) {
        for text in problem.tables().iter().flat_map(|rows| saved(rows)) {
            let text = format!("# offset={}\n{text}", problem.offset);
            prop_assert_eq!(terms_of(&open(&text).model), problem.terms(), "{}", text);
        }
    }

    #[test]
    fn json_means_the_same_on_one_line_indented_or_printed_by_python(problem in problems()) {
        for document in problem.documents() {
            let model = open(document.to_string()).model;
            prop_assert_eq!(terms_of(&model), problem.terms(), "{}", document);
            prop_assert_eq!(&open(format!("{document:#}")).model, &model);
            prop_assert_eq!(&open(document.to_string().replace('"', "'")).model, &model);
        }
    }

    #[test]
    fn every_paste_of_a_qubo_has_its_terms(problem in problems()) {
        for text in problem.pastes() {
            let model = open(&text).model;
            prop_assert_eq!(terms_of(&model), problem.terms(), "{}", text);
            prop_assert!(model.variables().iter().all(|variable| variable.domain == Domain::Binary));
            prop_assert_eq!(open(format!("\n{}\r\n", text.replace('\n', " \r\n"))).model, model);
        }
    }

    #[test]
    fn every_format_of_a_graph_has_its_cut(problem in problems()) {
        for text in problem.graphs() {
            let reading = read(text.as_bytes(), &options_of(["--as", "maxcut"]));
            let model = reading.unwrap_or_else(|error| panic!("{error}\n{text}")).model;
            prop_assert_eq!(terms_of(&model), problem.cut(), "{}", text);
        }
    }
}
