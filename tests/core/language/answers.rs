//! What a report says beyond the assignment.

use super::helpers::answer;

#[test]
fn shown_values_are_keyed_like_the_assignment() {
    let report = answer(
        "let kg = {'tent': 4, 'rope': 2}
binary take[kg]
discrete bag in ['red', 'blue']
maximize sum(kg * take) + (bag == 'blue')
require sum(take) == 1
let total = sum(kg * take)
let part[i in kg] = kg[i] * take[i] / 8
let packed = [i for i in kg if take[i]]
let shop = {'red': 'north', 'blue': 'south'}[bag]
show total, part, packed, shop, bag, 2 * total",
    );
    let expected = serde_json::json!({
        "total": 4, "part[tent]": 0.5, "part[rope]": 0, "packed[tent]": 1, "packed[rope]": 0,
        "shop": "south", "bag": "blue", "2 * total": 8,
    });
    assert_eq!(serde_json::json!(report.shown), expected);
}

#[test]
fn the_wishes_that_are_given_up_are_named() {
    let report =
        answer("binary x[2]\nrequire sum(x) == 1\nprefer on weight 1 + i: x[i] for i in range(2)");
    assert_eq!(
        (report.broken, report.violations, report.no_objective),
        (vec!["on[0]".to_owned()], vec![], false)
    );
    assert!(answer("binary x[2]\nrequire sum(x) == 1").no_objective);
}
