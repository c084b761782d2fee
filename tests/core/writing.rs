//! What is written reads back with the same optimum, or a note says what to add.

use annealab::formats::{ReadOptions, Written, read, write};
use annealab::model::{Model, Sense};
use annealab::run::{Settings, Solver, Status};
use rand::SeedableRng;

use crate::random::{Random, optima, random_model};
use crate::ticking;

fn written(model: &Model, format: &str) -> Written {
    write(model, format, &Default::default()).unwrap()
}

#[test]
fn every_format_reads_back_with_the_same_optimum() {
    let mut checked = 0;
    for seed in 0..400 {
        let model = random_model(&mut Random::seed_from_u64(seed));
        let (energy, qubo) =
            (optima(&model).0, annealab::compile::compile(&model, &Default::default()).unwrap());
        let has_qubo = (1..=12).contains(&qubo.qubo().len())
            && qubo.dynamic_range() < 1e6
            && energy.is_finite();
        let formats = [
            "lp",
            "mps",
            "cqm",
            "qbsolv",
            "coo",
            "csv",
            "npy",
            "mtx",
            "dimod-json",
            "bqm",
            "dqm",
            "qio",
            "qci",
        ];
        for format in &formats[..if has_qubo { formats.len() } else { 3 }] {
            let Written { bytes, notes, .. } = written(&model, format);
            let context =
                format!("seed {seed}, {format}: {notes:?}\n{}", String::from_utf8_lossy(&bytes));
            let back = read(&bytes, &ReadOptions::default())
                .unwrap_or_else(|error| panic!("{error}\n{context}"))
                .model;
            let lost = notes.iter().find_map(|note| {
                note.split_once("offset: add ")?.1.split(' ').next()?.parse().ok()
            });
            let is_negated = notes.iter().any(|note| note.contains("negated"));
            assert_eq!(back.sense() != model.sense(), is_negated, "{context}");
            let mut settings = Settings::default();
            settings.solver = Solver::Exact;
            // A model that is not plain comes back as its QUBO, and one with an LP's variables is judged by HiGHS.
            let is_finite = back.variables().iter().all(|variable| {
                variable.bounds().0 == variable.bounds().1 || variable.domain.step().is_some()
            });
            if !is_finite || (!has_qubo && notes.iter().any(|note| note.contains("compiled QUBO")))
            {
                continue;
            }
            let (sign, report) = (back.sense().sign(), ticking(back, &settings, 0.01));
            match report.objective {
                Some(found) => assert!(
                    (sign * found + lost.unwrap_or(0.0) - energy).abs() < 1e-6,
                    "{found} for {energy}, {context}"
                ),
                None => assert_eq!(
                    (report.status, energy),
                    (Status::Infeasible, f64::INFINITY),
                    "{context}"
                ),
            }
            checked += 1;
        }
    }
    assert!(checked > 2500, "{checked}");
}

#[test]
fn names_stay_text_in_every_format() {
    let mut model = Model::new();
    let names = ["=cmd()", "end", "a b", "a_b", "\"); import os #", "$\\x{", "1e3"];
    let bits: Vec<_> = names.iter().map(|&name| model.binary(name).unwrap()).collect();
    model.set_objective(Sense::Minimize, bits[0] * bits[1] - bits[4]).unwrap();
    let text = |format| String::from_utf8(written(&model, format).bytes).unwrap();
    assert!(text("csv").starts_with(",'=cmd(),end,"));
    assert!(text("python").contains(r#""\"); import os #": -1.0"#));
    assert!(text("latex").contains(r"\#") && !text("latex").contains("$\\x"));
    for format in ["csv", "bqm", "cqm", "dimod-json", "python"] {
        assert_eq!(
            read(&written(&model, format).bytes, &ReadOptions::default()).unwrap().model.keys(),
            names,
            "{format}"
        );
    }
    for format in ["lp", "mps"] {
        let Written { bytes, notes, .. } = written(&model, format);
        assert_eq!(
            read(&bytes, &ReadOptions::default()).unwrap().model.objective(),
            model.objective()
        );
        assert!(notes[0].contains("respelled"));
    }
}
