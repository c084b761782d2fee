//! A colour for each value of a family.

use annealab_kernels::order::sort_by;
use indexmap::IndexMap;

use crate::lang::outline::{Family, value_text};
use crate::model::{Model, Value};
use crate::web::geometry::{COLOURS, colour_class};

use crate::web::messages::LegendEntry;

/// The class of what is switched off.
pub(super) const PLAIN: &str = "plain";
/// The palette's first colours. A case with one of these names gets that colour.
const COLOUR_NAMES: [&str; 7] = ["blue", "orange", "green", "purple", "sky", "red", "yellow"];

pub(super) struct Colouring {
    /// The class of each member.
    pub classes: Vec<String>,
    /// It is empty if there are more values than colours.
    pub legend: Vec<LegendEntry>,
}

/// Colours go to a discrete variable's cases in their order, and to numbers from the least up.
pub(super) fn colouring(family: &Family, model: &Model, values: &[Value]) -> Colouring {
    let cases = case_names(family, model);
    let is_discrete = !cases.is_empty();
    let mut ascending: Vec<&Value> = values.iter().collect();
    sort_by(&mut ascending, |value| match value {
        Value::Number(number) => *number,
        Value::Case(_) => 0.0,
    });

    let mut class_of = IndexMap::<String, String>::new();
    let mut coloured = 0;
    for name in cases.into_iter().chain(ascending.into_iter().map(value_text)) {
        if class_of.contains_key(&name) {
            continue;
        }
        let is_off = match name.as_str() {
            "off" | "none" => true,
            "0" | "-1" => !is_discrete,
            _ => false,
        };
        if is_off {
            class_of.insert(name, PLAIN.to_owned());
        } else {
            let named = COLOUR_NAMES.iter().position(|colour| colour.eq_ignore_ascii_case(&name));
            class_of.insert(name, colour_class(named.unwrap_or(coloured)));
            coloured += 1;
        }
    }

    let classes: Vec<String> =
        values.iter().map(|value| class_of[&value_text(value)].clone()).collect();
    let legend = class_of
        .into_iter()
        .filter(|(_, class)| coloured <= COLOURS && classes.contains(class))
        .map(|(meaning, class)| LegendEntry { class, meaning })
        .collect();
    Colouring { classes, legend }
}

/// The cases of a family of discrete variables, or of a permutation. Any other family has none.
fn case_names(family: &Family, model: &Model) -> Vec<String> {
    let cases = family.members.first().map(|(_, cell)| cell.cases(model)).unwrap_or_default();
    cases.iter().map(ToString::to_string).collect()
}
