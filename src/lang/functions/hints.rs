//! What to write instead of a function that is not here.

use super::catalogue::builtins;
use crate::lang::error::Error;
use crate::lang::evaluate::Evaluator;
use crate::lang::parse::syntax::Call;

const DECLARE: &str =
    "declare variables as `binary x[items]`, `integer k in [0, 9]` or `real r in [0, 1]`";

/// Functions of Python and its libraries, each with what to write here.
const HABITS: &[(&[&str], &str)] = &[
    (&["LpVariable", "dicts", "addVar", "addVars", "addMVar", "Var", "Variable"], DECLARE),
    (
        &["NewBoolVar", "NewIntVar", "IntVar", "BoolVar", "NumVar", "Binary", "Integer", "Spin"],
        DECLARE,
    ),
    (
        &["LpProblem", "Model", "CpModel", "ConcreteModel"],
        "leave it out: write `minimize …` or `maximize …`, and `require` each rule",
    ),
    (
        &["read_csv", "read_excel", "read_json", "loadtxt", "genfromtxt", "load", "open"],
        "write `data(\"items.csv\")`",
    ),
    (&["DataFrame", "Series"], "write `data(\"items.csv\")`, or a list of dictionaries"),
    (&["set_index"], "leave it out: a table's rows go by their first column"),
    (&["map", "filter", "apply"], "write a comprehension: `[f(a) for a in items if …]`"),
    (&["reduce"], "write `sum(…)` or `prod(…)`"),
    (
        &["append", "extend", "insert", "remove", "pop", "add", "update"],
        "a name keeps its value: write a comprehension, or `a + [item]`",
    ),
    (&["sort"], "write `sorted(items)`"),
    (&["argsort"], "write `sorted(range(len(a)), key=lambda i: a[i])`"),
    (
        &["argmax", "argmin"],
        "for plain values write `max(range(len(a)), key=lambda i: a[i])`; for variables, declare the index and require `a[k] == max(a)`",
    ),
    (&["std", "stdev", "pstdev"], "minimise `var(…)`, its square, or take `sqrt(var(…))`"),
    (&["variance"], "write `var(…)`, which divides by the count, and scale it by `n / (n - 1)`"),
    (&["ptp"], "write `max(a) - min(a)`"),
    (&["clip"], "write `min(max(x, low), high)`"),
    (&["mod", "fmod", "divmod"], "write `a // b` and `a % b`"),
    (&["multiply"], "write `np.array(a) * b`"),
    (&["einsum", "tensordot", "kron", "inner"], "write `sum(… for …)`"),
    (&["ln"], "write `log(x)`"),
    (
        &[
            "rand",
            "uniform",
            "randn",
            "normal",
            "gauss",
            "seed",
            "default_rng",
            "randrange",
            "choice",
            "sample",
            "shuffle",
        ],
        "write `random(seed, index)` or `randint(low, high, seed, index)`",
    ),
    (
        &["circuit", "Circuit", "AddCircuit"],
        "declare `permutation order of cities`, which is one tour",
    ),
    (
        &["cumulative", "Cumulative", "AddCumulative"],
        "require `sum(use[j] for j in jobs if start[j] <= t < start[j] + length[j]) <= capacity for t in …`",
    ),
    (
        &["exactly_one", "one_hot", "at_most_one", "exactly", "at_most", "at_least"],
        "write `sum(…) == 1`, `<= 1` or `>= 1`",
    ),
    (&["Counter", "groupby", "value_counts"], "write `{v: items.count(v) for v in set(items)}`"),
    (&["format"], "write an f-string: `f\"name{i}\"`"),
    (&["value", "print"], "write `show name`"),
    (&["next"], "write `[… for …][0]`"),
    (&["slice"], "write `items[a:b]`"),
    (&["grid", "groups", "graph", "tour", "gantt"], "a picture stands right after `show`"),
];

impl<'a> Evaluator<'a> {
    pub(super) fn unknown_function(&self, call: &Call<'a>) -> Error {
        let name = call.function;
        if self.names.is_lost(name) && !call.is_builtin {
            return Error::already_reported();
        }
        if let Some(value) = self.names.find(name).filter(|_| !call.is_builtin) {
            let hint = match value.count() {
                Some(_) => format!("an index goes in square brackets: `{name}[…]`"),
                None => format!("to multiply, write `{name} * (…)`"),
            };
            return Error::new(format!("`{name}` is not a function")).at(name).hint(hint);
        }
        let error = Error::about_name(format!("there is no function `{name}`")).at(name);
        if let Some((_, hint)) = HABITS.iter().find(|(names, _)| names.contains(&name)) {
            return error.hint(*hint);
        }
        if self.names.is_expected(name) && !call.is_builtin {
            return error.hint("a function must be defined above the lines that call it");
        }
        // What follows a dot is more likely a library's function that is not here than a slip.
        if call.is_builtin {
            return error;
        }
        error.suggest(
            name,
            builtins().map(|builtin| builtin.name()).chain(self.names.function_names()),
        )
    }
}
