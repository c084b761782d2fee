//! Calls that only put a value in another type, such as `np.array([…])`, and stand for that value.

use super::lists::into_rows;
use super::literal::{Argument, Call, Entry, Literal, Value};

/// Without the digits of names such as `float64`.
const WRAPPERS: &str = "float int uint complex str array asarray matrix Matrix tensor list tuple set \
    frozenset dict_items csr_matrix csc_matrix coo_matrix csr_array coo_array EdgeView EdgeDataView \
    NodeView Graph PauliList";
const DICTIONARIES: &str = "dict Dict defaultdict OrderedDict Counter";

/// The methods that leave the numbers as they are.
const CONVERSIONS: [&str; 7] = ["items", "tolist", "copy", "toarray", "todense", "astype", "numpy"];

/// The keywords of a wrapper that say only how the numbers are stored.
const STORAGE_KEYWORDS: [&str; 4] = ["dtype", "copy", "device", "order"];

/// The value that a call stands for, or else the call itself.
pub(super) fn unwrap<'a>(mut call: Call<'a>) -> Value<'a> {
    if CONVERSIONS.contains(&call.name)
        && let Some(receiver) = call.receiver.take()
    {
        return receiver.value;
    }
    let name = call.name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '_');
    let is_among = |names: &str| names.split_whitespace().any(|known| known == name);
    let is_dictionary = is_among(DICTIONARIES);
    if is_dictionary || is_among(WRAPPERS) {
        // `defaultdict(int, …)` starts with a type.
        let is_type =
            |value: &Literal| matches!(value.value, Value::Name("int" | "float" | "float64"));
        call.arguments.retain(|argument| {
            !is_type(&argument.value) && !STORAGE_KEYWORDS.contains(&argument.keyword)
        });
    }
    let is_positional = call.arguments.iter().all(|argument| argument.keyword.is_empty());
    let values =
        |call: Call<'a>| call.arguments.into_iter().map(|argument| argument.value).collect();
    match (name, call.arguments.len()) {
        (_, 0) if is_dictionary => Value::Dict(Vec::new()),
        (_, 0) if is_among(WRAPPERS) => Value::List(Vec::new()),
        ("Dict", _) if is_positional => Value::List(values(call)),
        (_, 1) if is_positional && (is_dictionary || is_among(WRAPPERS)) => {
            call.arguments.remove(0).value.value
        }
        ("dict", _) if call.arguments.iter().all(|argument| !argument.keyword.is_empty()) => {
            Value::Dict(call.arguments.into_iter().map(keyword_entry).collect())
        }
        // R's vectors, and its matrices by rows.
        ("c" | "rbind", _) if is_positional => Value::List(values(call)),
        ("matrix", _) => r_matrix(&call).unwrap_or_else(|| Value::Call(call.into())),
        _ => Value::Call(call.into()),
    }
}

pub(super) fn keyword_entry(Argument { keyword, value }: Argument) -> Entry {
    Entry { key: Literal { text: keyword, value: Value::Text(keyword.to_owned()) }, value }
}

/// R's `matrix(c(…), nrow = n)`, which fills by columns unless it is told `byrow`.
fn r_matrix<'a>(call: &Call<'a>) -> Option<Value<'a>> {
    let cells = call.argument(0, &["data"])?.items()?;
    let size = cells.len().isqrt();
    let sizes = [call.argument(1, &["nrow"]), call.argument(2, &["ncol"])];
    let by_row = call.argument(3, &["byrow"]);
    let is_square = sizes.iter().flatten().all(|given| given.number() == Some(size as f64));
    let understood = 1 + sizes.iter().chain([&by_row]).flatten().count();
    if size * size != cells.len() || !is_square || understood != call.arguments.len() {
        return None;
    }
    let is_by_row =
        by_row.is_some_and(|flag| flag.number() == Some(1.0) || flag.word() == Some("T"));
    let cell =
        |place: usize| &cells[if is_by_row { place } else { place % size * size + place / size }];
    let row_ends: Vec<usize> = (1..=size).map(|row| row * size).collect();
    Some(Value::List(into_rows((0..cells.len()).map(cell).cloned().collect(), &row_ends)))
}
