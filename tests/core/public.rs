//! The public instances and cases in `../shared`, which are skipped where that folder is absent.

use annealab::formats::{ReadOptions, read};
use annealab::model::Sense;
use annealab::run::Settings;
use serde_json::json;

use crate::{list, shared, shared_json, ticking};

#[test]
#[cfg_attr(not(has_shared), ignore = "needs ../shared")]
fn every_instance_opens_as_published_and_the_small_ones_reach_their_value() {
    for entry in list(&shared_json("instances/index.json")) {
        let (name, is_max) = (entry["file"].as_str().unwrap(), entry["sense"] == "max");
        let mut options = ReadOptions::default();
        options.sense = (entry["format"] == "qbsolv" && is_max).then_some(Sense::Maximize);
        options.problem = (entry["format"] == "dimacs-graph")
            .then(|| if is_max { "clique" } else { "colouring" }.into());
        let reading = read(&shared(&format!("instances/{name}")), &options)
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
#[cfg_attr(not(has_shared), ignore = "needs ../shared")]
fn every_case_has_its_expected_outcome() {
    for entry in list(&shared_json("cases/expected.json")) {
        let bytes = shared(&format!("cases/{}", entry["file"].as_str().unwrap()));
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
#[cfg_attr(not(has_shared), ignore = "needs ../shared")]
fn dimods_own_files_have_their_recorded_energies() {
    let manifest = shared_json("providers/vectors/dimod/manifest.json");
    for (name, entry) in manifest["files"].as_object().unwrap() {
        let bytes = shared(&format!("providers/vectors/dimod/{name}"));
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
