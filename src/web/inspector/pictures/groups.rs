//! A family as named groups, each with a list of its members.

use crate::lang::outline::{self, Family};
use crate::model::Value;

use crate::web::messages::Drawing;

const MOST_GROUPS: usize = 40;
const MOST_LISTED_MEMBERS: usize = 60;

pub(super) fn groups(family: &Family, values: &[Value]) -> Drawing {
    let mut groups = outline::groups(family, values);
    groups.truncate(MOST_GROUPS);
    for members in groups.values_mut() {
        if members.len() > MOST_LISTED_MEMBERS {
            let unlisted = members.drain(MOST_LISTED_MEMBERS - 1..).count();
            members.push(format!("and {unlisted} more"));
        }
    }
    Drawing::Groups { title: family.name.clone(), groups }
}
