//! The codings against what the vendors' own clients made of the same input.

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use serde_json::{Value, json};

use super::azure::machines::Maker;
use super::dwave::upload::{hex, parts};
use super::dwave::{coding, hybrid, timing};
use super::{items, shaped};
use crate::quantum::chains::Physical;

fn vectors(name: &str) -> Value {
    let text = std::fs::read_to_string(format!(
        "{}/../shared/providers/vectors/{name}.json",
        env!("CARGO_MANIFEST_DIR")
    ));
    text.map(|text| serde_json::from_str(&text).unwrap())
        .inspect_err(|_| eprintln!("skipped: the vectors {name} are absent"))
        .unwrap_or_default()
}

#[test]
fn problems_are_coded_as_the_client_codes_them() {
    let file = vectors("sapi/qp_problems");
    for case in items(&file["cases"]) {
        let mut problem = Physical {
            fields: shaped::<Vec<(u32, f64)>>(&case["linear"]).unwrap().into_iter().collect(),
            ..Physical::default()
        };
        for (a, b, coupling) in shaped::<Vec<(u32, u32, f64)>>(&case["quadratic"]).unwrap() {
            *problem.couplings.entry([a.min(b), a.max(b)]).or_default() += coupling;
            [a, b].into_iter().for_each(|qubit| _ = problem.fields.entry(qubit).or_default());
        }
        let coded = coding::encode_qp(
            &problem,
            0.0,
            &shaped::<Vec<_>>(&file["qubits"]).unwrap(),
            &shaped::<Vec<_>>(&file["couplers"]).unwrap(),
        );
        assert_eq!(
            [&coded["lin"], &coded["quad"]],
            [&case["encoded"]["lin"], &case["encoded"]["quad"]]
        );
    }
}

#[test]
fn answers_are_read_as_the_client_reads_them() {
    for case in items(&vectors("sapi/qp_answers")["cases"]) {
        let (reads, expected) = (coding::decode_qp(&case["answer"]).unwrap(), &case["expected"]);
        let rows = items(&expected["rows"]).iter().enumerate().map(|(row, values)| {
            (
                items(values).iter().map(|value| value == 1).collect(),
                expected["num_occurrences"][row].as_u64().unwrap_or(1),
            )
        });
        assert_eq!(
            reads,
            coding::Reads {
                columns: shaped::<Vec<u32>>(&expected["active_variables"])
                    .unwrap()
                    .into_iter()
                    .zip(0..)
                    .collect(),
                rows: rows.collect()
            }
        );
    }
    for case in
        vectors("sapi/bq_answers")["cases"].as_object().into_iter().flat_map(|cases| cases.values())
    {
        let (labels, rows) = coding::decode_bq(&case["answer"]).unwrap();
        assert_eq!(json!(labels), case["expected"]["labels"]);
        assert_eq!(
            Vec::from_iter(rows.into_iter().map(|row| row.0)),
            shaped::<Vec<Vec<f64>>>(&case["expected"]["rows"]).unwrap()
        );
    }
}

#[test]
fn uploads_have_the_clients_checksums() {
    let (file, bytes) = (
        vectors("sapi/multipart_checksums"),
        Vec::from_iter((0..5_243_880).map(|place: u32| (place % 251) as u8)),
    );
    let (parts, checksum) = parts(&bytes);
    for (part, expected) in parts.iter().zip(items(&file["parts"])) {
        assert_eq!(
            json!([part.0.len(), BASE64_STANDARD.encode(&part.1), hex(&part.1), checksum]),
            json!([
                expected["bytes"],
                expected["content_md5"],
                expected["hex"],
                file["combine_checksum"]
            ])
        );
    }
    assert_eq!(parts.len(), 2);
}

#[test]
fn times_are_the_clients() {
    let file = vectors("sapi/timing");
    let is_near = |found: f64, expected: &Value| {
        expected.as_f64().is_none_or(|expected| (found / expected - 1.0).abs() < 1e-9)
    };
    for case in items(&file["bqm"]["variables_to_seconds"]) {
        assert!(
            is_near(
                hybrid::least_time("bqm", &file["bqm"], &json!({"num_variables": case[0]})),
                &case[1]
            ),
            "{case}"
        );
    }
    let (cqm, qpu) = (&file["cqm"], &file["qpu_access_time"]);
    let header = json!({"num_variables": cqm["variables"], "num_constraints": cqm["constraints"], "num_biases": cqm["biases"]});
    assert!(is_near(hybrid::least_time("cqm", &cqm["properties"], &header), &cqm["seconds"]));
    for case in items(&qpu["cases"]) {
        assert!(
            is_near(
                timing::timing(qpu, &case["params"], shaped(&case["num_qubits"]).unwrap())
                    .access
                    .unwrap(),
                &case["microseconds"]
            ),
            "{case}"
        );
    }
}

#[test]
fn each_maker_has_its_own_order_of_bits() {
    for (key, bits) in vectors("azure/ionq_bit_order")["key_to_values_of_qubit_0_1_2"]
        .as_object()
        .into_iter()
        .flatten()
    {
        assert_eq!(
            Maker::Ionq.rows(&json!({"histogram": {key: 1.0}}), 3, 7).unwrap(),
            [(shaped(bits).unwrap(), 7)]
        );
    }
    let outputs = [
        (Maker::Ionq, json!({"histogram": {"3": 1}})),
        (Maker::Quantinuum, json!({"c": ["011"]})),
        (Maker::Rigetti, json!({"ro": [[1, 1, 0]]})),
        (Maker::Pasqal, json!({"110": 1})),
    ];
    for (maker, output) in outputs {
        assert_eq!(maker.rows(&output, 3, 1).unwrap(), [(vec![1.0, 1.0, 0.0], 1)]);
    }
}
