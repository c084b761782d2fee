//! The public instances and cases in `../shared`, which are skipped where that folder is absent.

use annealab::formats::{ReadOptions, read};
use annealab::model::Sense;
use annealab::run::Settings;
use serde_json::{Value, json};

use crate::ticking;

fn shared(name: &str) -> Option<Vec<u8>> {
    std::fs::read(format!("../shared/{name}"))
        .inspect_err(|_| eprintln!("skipped: ../shared/{name} is absent"))
        .ok()
}

fn listed(name: &str) -> Vec<Value> {
    shared(name).map_or_else(Vec::new, |bytes| serde_json::from_slice(&bytes).unwrap())
}

#[test]
fn every_instance_opens_as_published_and_the_small_ones_reach_their_value() {
    for entry in listed("instances/index.json") {
        let (name, is_max) = (entry["file"].as_str().unwrap(), entry["sense"] == "max");
        let mut options = ReadOptions::default();
        options.sense = (entry["format"] == "qbsolv" && is_max).then_some(Sense::Maximize);
        options.problem = (entry["format"] == "dimacs-graph")
            .then(|| if is_max { "clique" } else { "colouring" }.into());
        let reading = read(&shared(&format!("instances/{name}")).unwrap(), &options)
            .unwrap_or_else(|error| panic!("{name}: {error}"));
        let size = entry["variables"].as_u64().unwrap().pow(if entry["format"] == "tsplib" {
            2
        } else {
            1
        });
        assert_eq!(
            (reading.model.declared().count() as u64, reading.model.sense() == Sense::Maximize),
            (size, is_max),
            "{name}"
        );
        if size <= 300 {
            let mut settings = Settings::default();
            settings.target = entry["best_known"].as_f64().or(entry["best_known"][0].as_f64());
            let (found, value) =
                (ticking(reading, &settings, 1e-3).objective.unwrap(), settings.target.unwrap());
            assert!(
                found == value || (entry["proven_optimal"] == false && (found > value) == is_max),
                "{name}: {found}"
            );
        }
    }
}

#[test]
fn every_case_has_its_expected_outcome() {
    for entry in listed("cases/expected.json") {
        let bytes = shared(&format!("cases/{}", entry["file"].as_str().unwrap())).unwrap();
        let report =
            ticking(read(&bytes, &ReadOptions::default()).unwrap(), &Settings::default(), 1e-4);
        assert_eq!(json!(report.status), entry["outcome"], "{entry}");
        let expected = entry["objective"].as_f64();
        assert!(
            report.objective == expected
                || (report.objective.unwrap() / expected.unwrap() - 1.0).abs() < 1e-12,
            "{entry}"
        );
    }
}

#[test]
fn dimods_own_files_have_their_recorded_energies() {
    let Some(manifest) = shared("providers/vectors/dimod/manifest.json") else { return };
    let manifest: Value = serde_json::from_slice(&manifest).unwrap();
    for (name, entry) in manifest["files"].as_object().unwrap() {
        let bytes = shared(&format!("providers/vectors/dimod/{name}")).unwrap();
        let model = read(&bytes, &ReadOptions::default()).unwrap().model;
        for check in entry["checks"].as_array().unwrap() {
            let mut point: Vec<f64> = serde_json::from_value(check["sample"].clone()).unwrap();
            if name.ends_with(".dqm") {
                let cases = model.discretes().iter().zip(&point);
                point = cases
                    .flat_map(|(discrete, &taken)| {
                        (0..discrete.cases.len()).map(move |case| f64::from(case as f64 == taken))
                    })
                    .collect();
            }
            let energy = check["energy"].as_f64().or(check["energy_with_soft_penalty"].as_f64());
            let evaluation = model.evaluate(&point);
            assert_eq!(
                (Some(evaluation.objective), evaluation.is_feasible()),
                (energy, check["feasible"] != false),
                "{name}"
            );
        }
        if entry["model"]["vartype"] == "BINARY" {
            assert_eq!(
                annealab::formats::write(&model, "bqm", &Default::default()).unwrap().bytes,
                bytes,
                "{name}"
            );
        }
    }
}
