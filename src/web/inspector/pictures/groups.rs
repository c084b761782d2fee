//! A family as named groups, each with a list of its members.

use indexmap::IndexMap;

use crate::lang::outline::Family;
use crate::model::Value;
use crate::web::inspector::matrix::Matrix;
use crate::web::inspector::values::value_text;
use crate::web::messages::Drawing;

const MOST_GROUPS: usize = 40;
const MOST_LISTED_MEMBERS: usize = 60;
const CHOSEN: &str = "Chosen";
const LEFT_OUT: &str = "Left out";

type Groups = IndexMap<String, Vec<String>>;

pub(super) fn groups(family: &Family, values: &[Value]) -> Drawing {
    let are_bits = values.iter().all(|value| is_set(value) || *value == Value::Number(0.0));
    let mut groups = match Matrix::of(family) {
        Some(matrix) if are_bits => by_column(&matrix, values),
        _ if are_bits => by_bit(family, values),
        _ => by_value(family, values),
    };
    groups.truncate(MOST_GROUPS);
    for members in groups.values_mut() {
        if members.len() > MOST_LISTED_MEMBERS {
            let unlisted = members.drain(MOST_LISTED_MEMBERS - 1..).count();
            members.push(format!("and {unlisted} more"));
        }
    }
    Drawing::Groups { title: family.name.clone(), groups }
}

fn is_set(value: &Value) -> bool {
    *value == Value::Number(1.0)
}

/// From a bit for each member and group.
fn by_column(matrix: &Matrix, values: &[Value]) -> Groups {
    let mut groups = Groups::new();
    for (position, value) in matrix.positions.iter().zip(values) {
        let members = groups.entry(matrix.columns[position.column].to_string()).or_default();
        if is_set(value) {
            members.push(matrix.rows[position.row].to_string());
        }
    }
    groups
}

/// From a bit for each member.
fn by_bit(family: &Family, values: &[Value]) -> Groups {
    let mut groups =
        Groups::from_iter([CHOSEN, LEFT_OUT].map(|name| (name.to_owned(), Vec::new())));
    for ((member, _), value) in family.members.iter().zip(values) {
        let group = if is_set(value) { CHOSEN } else { LEFT_OUT };
        groups[group].push(member.to_string());
    }
    groups
}

/// From the group of each member.
fn by_value(family: &Family, values: &[Value]) -> Groups {
    let mut groups = Groups::new();
    for ((member, _), value) in family.members.iter().zip(values) {
        groups.entry(value_text(value)).or_default().push(member.to_string());
    }
    groups
}
