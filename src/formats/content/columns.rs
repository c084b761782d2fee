//! Which columns of a table, or fields of a record, hold a pair's two ends and its number.

use super::pairs::Hint;

/// The names that the two ends go by, and what they suggest. A matrix's variables may be called
/// `i` and `j` too, so single letters are not proof of a list of pairs.
const END_NAMES: [(&str, &str, Hint); 22] = [
    ("i", "j", Hint::Entries),
    ("row", "col", Hint::Entries),
    ("row", "column", Hint::Entries),
    ("rows", "cols", Hint::Entries),
    ("var1", "var2", Hint::Entries),
    ("variable1", "variable2", Hint::Entries),
    ("idtail", "idhead", Hint::Entries),
    ("u", "v", Hint::None),
    ("source", "target", Hint::Edges),
    ("source", "destination", Hint::Edges),
    ("origin", "destination", Hint::Edges),
    ("from", "to", Hint::Edges),
    ("src", "dst", Hint::Edges),
    ("src", "dest", Hint::Edges),
    ("tail", "head", Hint::Edges),
    ("node1", "node2", Hint::Edges),
    ("nodea", "nodeb", Hint::Edges),
    ("nodei", "nodej", Hint::Edges),
    ("fromnode", "tonode", Hint::Edges),
    ("fromnodeid", "tonodeid", Hint::Edges),
    ("vertex1", "vertex2", Hint::Edges),
    ("city1", "city2", Hint::Edges),
];

/// The names of the number, in the order of preference.
const NUMBER_NAMES: [(&str, Hint); 12] = [
    ("weight", Hint::None),
    ("value", Hint::None),
    ("val", Hint::None),
    ("bias", Hint::Entries),
    ("cost", Hint::None),
    ("coefficient", Hint::Entries),
    ("coeff", Hint::Entries),
    ("coef", Hint::Entries),
    ("coupling", Hint::Entries),
    ("qij", Hint::Entries),
    ("jij", Hint::Entries),
    ("distance", Hint::Edges),
];

/// The columns that only number the rows, as pandas and Gephi write them.
const INDEX_NAMES: [&str; 5] = ["", "unnamed0", "index", "id", "key"];

/// A name in lower case and without its marks, so that `Node A` is `node_a`.
pub fn plain_name(name: &str) -> String {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

pub struct Columns {
    pub ends: [usize; 2],
    pub number: Option<usize>,
    pub hint: Hint,
    /// Whether the names of the ends are known ones.
    pub has_known_ends: bool,
    pub has_named_number: bool,
    /// Whether the names cannot be those of a matrix's variables.
    pub is_certain: bool,
    /// The columns that hold something else.
    pub unused: Vec<usize>,
}

impl Columns {
    /// The columns under these names. `is_numeric` tells whether a column holds numbers.
    pub fn of(names: &[impl AsRef<str>], is_numeric: impl Fn(usize) -> bool) -> Option<Self> {
        let names: Vec<String> = names.iter().map(|name| plain_name(name.as_ref())).collect();
        let column = |name: &str| names.iter().position(|known| known == name);
        let known_ends =
            END_NAMES.iter().find_map(|&(u, v, hint)| Some(([column(u)?, column(v)?], hint)));
        let named_number =
            NUMBER_NAMES.iter().find_map(|&(name, hint)| Some((column(name)?, hint)));
        let mut number = named_number.map(|(column, _)| column);
        let mut others: Vec<usize> = (0..names.len())
            .filter(|&column| {
                Some(column) != number && !INDEX_NAMES.contains(&names[column].as_str())
            })
            .collect();

        let (ends, mut hint) = match (known_ends, &others[..], number) {
            (Some(known), ..) => known,
            (None, &[u, v], _) | (None, &[u, v, _], None) => ([u, v], Hint::None),
            _ => return None,
        };
        // `item,value,weight` is a table of things, and not of pairs.
        let is_number_name = |end: usize| NUMBER_NAMES.iter().any(|&(name, _)| name == names[end]);
        if ends.into_iter().any(is_number_name) {
            return None;
        }
        others.retain(|column| !ends.contains(column));
        let numeric: Vec<usize> =
            others.iter().copied().filter(|&other| is_numeric(other)).collect();
        if let (None, &[only]) = (number, &numeric[..]) {
            number = Some(only);
            others.retain(|&other| other != only);
        }
        if let (Hint::None, Some((_, number_hint))) = (hint, named_number) {
            hint = number_hint;
        }
        let has_known_ends = known_ends.is_some();
        let is_certain = has_known_ends && (named_number.is_some() || names[ends[0]].len() > 1);
        let has_named_number = named_number.is_some();
        Some(Self {
            ends,
            number,
            hint,
            has_known_ends,
            has_named_number,
            is_certain,
            unused: others,
        })
    }
}

/// The warning for columns or fields that were not read.
pub fn unused_warning<'a>(names: impl Iterator<Item = &'a str>) -> String {
    let names: Vec<String> =
        names.take(5).map(|name| format!("`{}`", crate::text::shown(name))).collect();
    format!(
        "Only the ends of each pair were read, and its weight if one column clearly holds it. Left \
         out: {}. Call a column `weight` to use it.",
        names.join(", ")
    )
}
