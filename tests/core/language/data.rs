//! Parameters and tables from outside the model.

use annealab::formats::{ReadOptions, read};

use super::helpers::{self, solved};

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
fn a_table_is_looked_up_by_row_by_column_and_by_position() {
    let tables = [
        "name,Mon,Tue\nAnna,1,2\nBo,3,4\nCy,5,6",
        ",Mon,Tue\nAnna,1,2\nBo,3,4\nCy,5,6",
        r#"[{"name": "Anna", "Mon": 1, "Tue": 2}, {"name": "Bo", "Mon": 3, "Tue": 4}, {"name": "Cy", "Mon": 5, "Tue": 6}]"#,
    ];
    for table in tables {
        for lookup in [
            "t['Bo']['Tue']",
            "t['Bo', 'Tue']",
            "t['Tue']['Bo']",
            "t.Tue[1]",
            "t[1].tue",
            "t[t[1]].Tue",
            "mean(t.Tue)",
        ] {
            let text = format!("let t = data('t')\nminimize {lookup}");
            let reading = helpers::read_with(&text, &[("t", table)])
                .unwrap_or_else(|error| panic!("{table}\n{error}"));
            assert_eq!(reading.model.objective().constant(), 4.0, "{lookup} in {table}");
        }
    }
}

#[test]
fn rows_are_indices_under_the_first_cells_that_tell_them_apart() {
    let text = "let t = data('t')\nbinary x[t]\nmaximize sum(r.gain * x[r] for r in t) + t.gain @ x\nrequire sum(x) == 1";
    for (table, chosen) in [
        ("name,gain\ntent,4\nrope,2", "x[tent]"),
        ("id,gain\n1,4\n0,2", "x[1]"),
        ("from,to,gain\nA,B,1\nA,C,4", "x[A,C]"),
        ("size,gain\n5,1\n5,1\n5,4", "x[2]"),
    ] {
        let report = solved(helpers::read_with(text, &[("t", table)]).unwrap());
        assert_eq!(report.objective, Some(8.0), "{table}");
        assert_eq!(report.assignment[chosen].to_string(), "1", "{table}");
    }
}

#[test]
fn a_doubtful_first_row_is_read_as_the_model_uses_it_or_warned_of() {
    for (table, objective, value, warning) in [
        ("name,kg\ntent,4\nrope,2", "sum(kg for name, kg in t)", 6.0, None),
        ("# gain,kg\n7,3\n4,2", "sum(r.kg for r in t)", 5.0, None),
        ("# gain,kg\n7,3\n4,2", "max(t[0])", 7.0, None),
        ("a,b\nb,c\nc,a", "len(t)", 3.0, Some("no header")),
        ("hub,a\nhub,b\nhub,c", "len(t)", 2.0, Some("as a header")),
        ("0,1\n5,6\n7,8", "len(t)", 3.0, Some("header of column numbers")),
    ] {
        let text = format!("let t = data('t')\nminimize {objective}");
        let reading = helpers::read_with(&text, &[("t", table)]).unwrap();
        assert_eq!(reading.model.objective().constant(), value, "{table}");
        assert_eq!(reading.warnings.len(), usize::from(warning.is_some()), "{table}");
        assert!(warning.is_none_or(|words| reading.warnings[0].contains(words)), "{table}");
    }
}
