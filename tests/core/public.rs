//! The public instances and cases in `../shared`, which are skipped where that folder is absent.

use annealab::formats::{ReadOptions, read};
use annealab::model::{Model, Sense};
use annealab::run::Settings;
use serde_json::{Value, json};

use crate::{assert_near, list, numbers, shared, shared_json, ticking};

/// Instances of up to this many variables are solved as well as opened.
const SMALL: u64 = 300;

/// The flags that an entry of the index needs, where its file does not say what it is.
fn options_for(entry: &Value) -> ReadOptions {
    let is_max = entry["sense"] == "max";
    let mut options = ReadOptions::default();
    if entry["format"] == "qbsolv" && is_max {
        options.sense = Some(Sense::Maximize);
    }
    if entry["format"] == "dimacs-graph" {
        options.problem = Some(if is_max { "clique" } else { "colouring" }.into());
    }
    options
}

#[test]
#[cfg_attr(not(has_shared), ignore = "needs ../shared")]
fn every_instance_opens_as_published_and_the_small_ones_reach_their_value() {
    for entry in list(&shared_json("instances/index.json")) {
        let name = entry["file"].as_str().unwrap();
        let reading = read(&shared(&format!("instances/{name}")), &options_for(entry))
            .unwrap_or_else(|error| panic!("{name}: {error}"));
        // The index counts a tour's cities, and the model has a bit for each city at each stop.
        let listed: u64 = numbers(&entry["variables"]);
        let size = if entry["format"] == "tsplib" { listed * listed } else { listed };
        let is_max = entry["sense"] == "max";
        assert_eq!(reading.model.declared().count() as u64, size, "{name}");
        assert_eq!(reading.model.sense() == Sense::Maximize, is_max, "{name}");

        if size <= SMALL {
            let best_known =
                entry["best_known"].as_f64().or(entry["best_known"][0].as_f64()).unwrap();
            let mut settings = Settings::default();
            settings.target = Some(best_known);
            let found = ticking(reading, &settings, 1e-3).objective.unwrap();
            let is_new_record = entry["proven_optimal"] == false && (found > best_known) == is_max;
            assert!(found == best_known || is_new_record, "{name}: {found}");
        }
    }
}

#[test]
#[cfg_attr(not(has_shared), ignore = "needs ../shared")]
fn every_case_has_its_expected_outcome() {
    for entry in list(&shared_json("cases/expected.json")) {
        let bytes = shared(&format!("cases/{}", entry["file"].as_str().unwrap()));
        let reading = read(&bytes, &ReadOptions::default()).unwrap();
        let report = ticking(reading, &Settings::default(), 1e-4);
        assert_eq!(json!(report.status), entry["outcome"], "{entry}");
        match entry["objective"].as_f64() {
            Some(expected) => {
                assert_near(report.objective.unwrap(), expected, 1e-12 * expected.abs())
            }
            None => assert_eq!(report.objective, None, "{entry}"),
        }
    }
}

/// A DQM's sample names one case of each variable, where the model has a bit for every case.
fn one_hot(model: &Model, chosen_cases: &[f64]) -> Vec<f64> {
    let mut point = Vec::new();
    for (discrete, &chosen) in model.discretes().iter().zip(chosen_cases) {
        point.extend((0..discrete.cases.len()).map(|case| f64::from(case as f64 == chosen)));
    }
    point
}

#[test]
#[cfg_attr(not(has_shared), ignore = "needs ../shared")]
fn dimods_own_files_have_their_recorded_energies() {
    let manifest = shared_json("providers/vectors/dimod/manifest.json");
    for (name, entry) in manifest["files"].as_object().unwrap() {
        let bytes = shared(&format!("providers/vectors/dimod/{name}"));
        let model = read(&bytes, &ReadOptions::default()).unwrap().model;
        for check in entry["checks"].as_array().unwrap() {
            let sample: Vec<f64> = numbers(&check["sample"]);
            let point = if name.ends_with(".dqm") { one_hot(&model, &sample) } else { sample };
            let evaluation = model.evaluate(&point);
            let energy = check["energy"].as_f64().or(check["energy_with_soft_penalty"].as_f64());
            assert_eq!(Some(evaluation.objective), energy, "{name}");
            assert_eq!(evaluation.is_feasible(), check["feasible"] != false, "{name}");
        }
        if entry["model"]["vartype"] == "BINARY" {
            let written = annealab::formats::write(&model, "bqm", &Default::default()).unwrap();
            assert_eq!(written.bytes, bytes, "{name}");
        }
    }
}
