use annealab::formats::{ReadOptions, read};
use annealab::model::Model;
use annealab::run::{Report, Settings};
use proptest::prelude::*;

use crate::{seeded, ticking};

fn model(text: &str) -> Model {
    read(text.as_bytes(), &ReadOptions::default()).unwrap_or_else(|error| panic!("{error}")).model
}

fn answer(text: &str) -> Report {
    ticking(model(text), &Settings::default(), 1e-3)
}

#[test]
fn the_manuals_examples_reach_the_optima_that_they_state() {
    let pages = [
        include_str!("../../docs/language.md"),
        include_str!("../../docs/tutorial.md"),
        include_str!("../../docs/migrating.md"),
    ];
    let blocks: Vec<&str> =
        pages.iter().flat_map(|page| page.split("```anl\n# Optimum: ").skip(1)).collect();
    assert_eq!(blocks.len(), 6);
    for block in blocks {
        let (optimum, text) = block.split("```").next().unwrap().split_once('\n').unwrap();
        assert_eq!(answer(text).objective, optimum.parse().ok());
    }
}

#[test]
fn plain_values_compute_as_in_python() {
    for (text, expected) in [
        ("-2^2 + 2**3**2 + 2^-1", 508.5),
        ("-7 // 2 * 10 + -7 % 3 + 7 % -3", -40.0),
        ("sum(a * b for a, b in zip([1, 2], range(5, 0, -2)))", 11.0),
        ("[i * v for i, v in enumerate([4, 5, 6]) if v != 5][-1]", 12.0),
        ("{k: v + 1 for k, v in {'a': 1, 'b': 2}.items()}.b", 3.0),
        ("[[1, 2], [3, 4]][1, 0] + {(0, 1): 5}[0, 1] + len([1] + [2])", 10.0),
        ("sum([1, 2, 3, 4][1:]) + [5, 6, 7][::-1][0] * len(range(9)[2:-2:2])", 30.0),
        ("1 - 2 + 3 - 4 + 5 - 6 + 7 - 8 + 9 - 10 + (2 >= 2) + (1 != 1) + (1 <= 0)", -4.0),
        ("min(3, 1) + max([2, 9]) + abs(-4) + prod([2, 3]) + round(2.5)", 22.0),
        ("(0 or 5) + (2 and 3) + round(2.675, 2) * 100 + int(-2.5) + math.hypot(3, 4)", 278.0),
        ("sorted([(2, 'a'), (1.5, 'z'), (10, 'b'), (1.5, 'c')])[1] == (1.5, 'z')", 1.0),
        (
            "len({1, 2, 2}) + len({i % 2 for i in range(9)}) + reversed([1, 2])[0] + len([0] * 4)",
            10.0,
        ),
        (
            "sum(a * b for a, b in itertools.combinations([1, 2, 3], 2)) + product([1, 2], [5, 6])[2][0]",
            13.0,
        ),
        ("{'a': 1}.get('b', 7) + ['p', 'q'].index('q') + enumerate([9], 1)[0][0]", 9.0),
        ("len([r for r in [[], [0]] if r]) + max({3: 0, 1: 9}) + \\\nlog(exp(2))", 6.0),
        ("(1 < 2 < 2) + ('a' in ['a']) + (3 not in range(3)) + (False and [][0])", 2.0),
        (
            "all(1 <= randint(1, 3, 7, i) <= 3 for i in range(99)) + (random(1, 2) != random(1, 3))",
            2.0,
        ),
    ] {
        assert_eq!(model(&format!("minimize {text}")).objective().constant(), expected, "{text}");
    }
}

#[test]
fn an_indexed_name_stands_for_its_values() {
    for (text, optimum) in [
        ("integer s[3] in [1, 9]\nminimize max(s)\nrequire sum(s) >= 20", 7.0),
        ("binary x[range(1, 3)]\nminimize sum(x)\nrequire any(x)", 1.0),
        ("binary x[2]\nminimize sum(x)\nrequire all(x)", 2.0),
        ("spin x[2]\nminimize prod(x)", -1.0),
        ("binary x[2]\nlet load[i in range(2)] = 5 + 3 * x[i]\nminimize worst: max(load)", 5.0),
        (
            "binary x[3]\nmaximize sum(p * q for p, q in zip([3, 1, 2], x))\nrequire sum(x) <= 1",
            3.0,
        ),
        ("binary x[3]\nmaximize sum(i * x[i] for i in x)\nrequire x[i] <= 1 for i in x", 3.0),
        ("binary y[2, 3]\nmaximize sum(y[1]) + 5 * y[0][2]\nrequire y[0, 2] + y[1, 0] <= 1", 7.0),
        ("discrete d in [1, 2, 5]\nmaximize d\nrequire d != k for k in range(3, 6)", 2.0),
        (
            "discrete c in ['a', 'b']\ninteger k in [0, 2]\nmaximize {'a': [1, 7, 2], 'b': [6, 0, 3]}[c][k] - 2 * k",
            6.0,
        ),
    ] {
        assert_eq!(answer(text).objective, Some(optimum), "{text}");
    }
    for (text, cause) in [
        ("binary x[4]\nmaximize sum(v for v in x)", "`values(x)`"),
        ("binary x[range(1, 5)]\nmaximize sum(x[1:3])", "a slice is unclear"),
        ("integer k in [0, 3]\nminimize [1, 2][k]", "out of range"),
        ("minimize 1103515245 * 123456789 % 1000", "2^53"),
        ("minimize sorted([1, 'a'])[0]", "of one kind"),
    ] {
        assert!(
            read(text.as_bytes(), &ReadOptions::default()).unwrap_err().to_string().contains(cause),
            "{text}"
        );
    }
}

#[test]
fn given_texts_and_tables_keep_what_they_say() {
    let mut options = ReadOptions::default();
    options.set.insert("day".into(), "2024-11-15".into());
    for (name, table) in [
        ("t", "zip,open\n02134,True\n10001,False"),
        ("kg", "tent,4\nrope,2"),
        ("d", ",A,B\nA,0,6\nB,7,0"),
    ] {
        options.data.insert(name.into(), table.into());
    }
    let text =
        b"param day = 'mon'\nparam kg = {}\nbinary x[[day] + [r.zip for r in data('t') if r.open]]
        minimize kg.tent + kg.rope + 10 * data('d')['A']['B']";
    let model = read(text, &options).unwrap().model;
    assert_eq!(model.keys(), ["x[2024-11-15]", "x[02134]"]);
    assert_eq!(model.objective().constant(), 66.0);
}

/// The text of an expression in the integer `k` and the bit `b`, and its value at each of [`POINTS`].
fn expression() -> impl Strategy<Value = (String, [f64; 4])> {
    let leaf = prop_oneof![
        Just(("k".to_owned(), POINTS.map(|point| point[0]))),
        Just(("b".to_owned(), POINTS.map(|point| point[1]))),
        (0..3).prop_map(|number: i32| (number.to_string(), [f64::from(number); 4])),
    ];
    type Operation = (&'static str, fn(f64, f64) -> f64);
    let operations: Vec<Operation> = vec![
        ("(X - Y)", |x, y| x - y),
        ("(X * Y)", |x, y| x * y),
        ("min(X, Y)", f64::min),
        ("abs(X + Y)", |x, y| (x + y).abs()),
        ("(X != Y)", |x, y| f64::from(x != y)),
        ("(0 < X <= Y)", |x, y| f64::from(0.0 < x && x <= y)),
        ("(X in [Y, 2])", |x, y| f64::from(x == y || x == 2.0)),
        ("[X, Y][X > Y]", |x, y| if x > y { y } else { x }),
        ("(X if Y > 0 else 1)", |x, y| if y > 0.0 { x } else { 1.0 }),
        ("(X > 0 or not Y > 0)", |x, y| f64::from(x > 0.0 || y <= 0.0)),
        ("(not (X > 0 and Y == 1))", |x, y| f64::from(!(x > 0.0 && y == 1.0))),
        ("(X > 0 xor Y > 0)", |x, y| f64::from((x > 0.0) != (y > 0.0))),
        ("(X > 0 iff Y > 0)", |x, y| f64::from((x > 0.0) == (y > 0.0))),
        ("(X > 0 implies Y > 0)", |x, y| f64::from(x <= 0.0 || y > 0.0)),
    ];
    leaf.prop_recursive(3, 8, 2, move |inner| {
        (proptest::sample::select(operations.clone()), inner.clone(), inner).prop_map(
            |((form, apply), x, y)| {
                (
                    form.replace('X', &x.0).replace('Y', &y.0),
                    std::array::from_fn(|at| apply(x.1[at], y.1[at])),
                )
            },
        )
    })
}

const POINTS: [[f64; 2]; 4] = [[-2.0, 0.0], [0.0, 1.0], [1.0, 1.0], [2.0, 0.0]];

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn expressions_over_variables_mean_what_they_say((text, values) in expression()) {
        let model = model(&format!("integer k in [-2, 2]\nbinary b\nminimize {text}"));
        for (point, value) in POINTS.iter().zip(values) {
            let mut point = point.to_vec();
            point.resize(model.variables().len(), 0.0);
            model.complete(&mut point);
            prop_assert_eq!(model.evaluate(&point).objective, value);
        }
    }

    #[test]
    fn a_mutated_model_is_read_or_refused_with_a_message(
        edits in proptest::collection::vec((0..500_usize, proptest::sample::select(&b"([{)]}\"',:=.0e- \n\xff"[..])), 1..4),
    ) {
        let mut bytes = include_bytes!("../../examples/teams.anl").to_vec();
        edits.into_iter().for_each(|(place, byte)| bytes[place] = byte);
        match read(&bytes, &ReadOptions::default()) {
            Ok(reading) => prop_assert!(reading.description.starts_with("model")),
            Err(refusal) => prop_assert!(!refusal.to_string().is_empty()),
        }
    }
}

#[test]
fn parameters_and_data_come_from_outside() {
    let text =
        b"param n = 1 in [0, 5]\nparam who = 'a'\nparam club = 0\nparam rows = data('items.csv')
        minimize n + club.players[0][who] + sum(row.kg for row in rows)";
    let mut options = ReadOptions::default();
    options.set.extend([("n".into(), "4".into()), ("who".into(), "Bo".into())]);
    options.data.insert("club".into(), r#"{"players": [{"Bo": 10}]}"#.into());
    options.data.insert("items".into(), "name;kg\r\ntent;1,5\r\n\r\nrope;2\r\n".into());
    assert_eq!(read(text, &options).unwrap().model.objective().constant(), 17.5);
    for (name, value, cause) in
        [("m", "1", "no parameter or data `m`"), ("n", "6", "outside its range")]
    {
        options.set.insert(name.into(), value.into());
        assert!(read(text, &options).unwrap_err().to_string().contains(cause));
    }
}

#[test]
fn a_model_and_its_table_may_be_saved_in_any_way() {
    let read_with = |text: &str, table: &str| {
        let mut options = ReadOptions::default();
        options.data.insert("t".into(), table.into());
        read(text.as_bytes(), &options).map(|reading| reading.model)
    };
    let text = "param t = data('t')\nbinary x[[r.name for r in t]]\nminimize sum(r.kg * x[r.name] for r in t)";
    let clean = read_with(text, "name,kg\ntent,-1.5\nrope,2\n").unwrap();
    for table in [
        "My things\n\nname,kg\ntent,-1.5\n,\nrope,2",
        ",name,kg\n0,tent,\u{2212}1.5\n1,rope,2",
        "\u{feff}sep=;\r\nName;KG;\r\n\"tent\";-1,5;\r\nrope;2;\r\n",
        "name\tkg\ntent\t-1,5\nrope\t2",
    ] {
        assert_eq!(read_with(text, table).unwrap(), clean, "{table}");
    }
    assert_eq!(
        read_with(
            &text.replace("binary", "BINARY").replace("minimize sum", "Minimize SUM"),
            "name,kg\ntent,-1.5\nrope,2"
        )
        .unwrap(),
        clean
    );
    for (table, cause) in [
        ("name,kg\ntent\nrope,2", "line 2: expected 2 cells"),
        ("name,kg\ntent,NaN", "the text \"NaN\""),
        ("name,kg\ntent,\n", "expected a number"),
    ] {
        assert!(read_with(text, table).unwrap_err().to_string().contains(cause), "{table}");
    }
}

#[test]
fn mistakes_come_together_with_their_places_and_hints() {
    let text = "binary pick[range(3)]\ninteger k\nminimize pik[0]\nrequire k >= 1\nrequire pick[3]
require 1 / pick[0] <= 1\nrequire (pick[0] = 1\nfix pick[0] = 1\nfix pick[0] = 0";
    let found = read(text.as_bytes(), &ReadOptions::default()).unwrap_err().diagnostics;
    let expected = [
        "line 2, column 9: `k` has no bounds",
        "did you mean `pick`?",
        "line 5, column 9: the index 3 is out of range",
        "line 6, column 13: cannot divide by a variable",
        "to compare, write `==`",
        "line 9, column 1: `pick[0]` is already fixed to 1",
    ];
    assert_eq!(found.len(), expected.len(), "{found:?}");
    found
        .iter()
        .zip(expected)
        .for_each(|(found, words)| assert!(found.to_string().contains(words), "{found}"));
}

#[test]
fn oversized_models_are_refused_by_the_name_of_the_limit() {
    for (text, limit) in [
        (format!("minimize {}1", "(".repeat(100_000)), "nesting limit"),
        (format!("minimize {}1", "-".repeat(100_000)), "nesting limit"),
        (format!("minimize [0]{}", "[0]".repeat(100_000)), "nesting limit"),
        ("binary x[range(10^6), range(10^6)]".into(), "variables limit"),
        ("minimize sum(i for i in range(10^12))".into(), "loop steps limit"),
        ("minimize sum(1 for i in range(10^6) for j in range(10^6))".into(), "loop steps limit"),
        ("minimize len(combinations(range(100), 9))".into(), "terms limit"),
        (format!("binary k\nminimize [0][{}]", "k,".repeat(100_000)), "nesting limit"),
        ("binary x[range(9000)]\nminimize sum(x)^40".into(), "terms limit"),
    ] {
        assert!(
            read(text.as_bytes(), &ReadOptions::default()).unwrap_err().to_string().contains(limit),
            "{limit}"
        );
    }
}
