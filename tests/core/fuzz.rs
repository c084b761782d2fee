//! Seeded mutations of the project's own fixtures: no reader may panic. `FUZZ` sets their number.

use annealab::compile::compile;
use annealab::formats::{ReadOptions, read, write};
use annealab::problems::DataSet;
use annealab::quantum::atoms::{Device, Drive, Register, Sequence, Timeline, Waveform};
use annealab_kernels::{Random, below, random};

use crate::formats::support::{cases, inputs, options_of};
use crate::formats::workbooks;

const WORDS: [&[u8]; 24] = [
    b"0",
    b"-1",
    b"1e308",
    b"1e-320",
    b"4294967296",
    b"18446744073709551615",
    b"nan",
    b"inf",
    b"(",
    b")",
    b"[",
    b"]",
    b"{}",
    b"\"",
    b",",
    b"\n",
    b" ",
    b"^",
    b"null",
    "é".as_bytes(),
    b"\xff\xff\xff\xff",
    b"\0\0\0\0",
    b"[]",
    b"0.5",
];

/// One of the seeds with a few edits: a part is cut, garbled, copied or replaced by an awkward word.
fn mutated(seeds: &[Vec<u8>], rng: &mut Random) -> Vec<u8> {
    let mut bytes = seeds[below(rng, seeds.len())].clone();
    for _ in 0..=below(rng, 3) {
        let start = below(rng, bytes.len() + 1);
        let end = match below(rng, 40) {
            0 => bytes.len(),
            1..=13 => start,
            14..=26 => {
                start
                    + bytes[start..].iter().take_while(|byte| byte.is_ascii_alphanumeric()).count()
            }
            _ => bytes.len().min(start + below(rng, 9)),
        };
        let replacement = match below(rng, 8) {
            0 => Vec::new(),
            1 => (start..end).map(|_| below(rng, 256) as u8).collect(),
            2 | 3 => bytes
                .iter()
                .skip(below(rng, bytes.len() + 1))
                .take(below(rng, 30))
                .copied()
                .collect(),
            _ => WORDS[below(rng, WORDS.len())].to_vec(),
        };
        bytes.splice(start..end, replacement);
    }
    bytes
}

/// Gives the target mutations of the seeds, the more the more seeds there are.
fn fuzz(seeds: &[Vec<u8>], target: impl Fn(&[u8]) + std::panic::RefUnwindSafe) {
    let usual_count = (30 * seeds.len() as u64).max(1500);
    let count = std::env::var("FUZZ").map_or(usual_count, |count| count.parse().unwrap());
    let inputs = (0..count).map(|number| mutated(seeds, &mut random(7, number)));
    let failures = inputs.filter(|bytes| std::panic::catch_unwind(|| target(bytes)).is_err());
    let show = |bytes: Vec<u8>| bytes[..bytes.len().min(600)].escape_ascii().to_string();
    let failures: Vec<String> = failures.take(12).map(show).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n\n"));
}

fn read_and_compile(bytes: &[u8]) {
    if let Some(reading) = read(bytes, &ReadOptions::default())
        .ok()
        .filter(|reading| reading.model.variables().len() < 40)
    {
        _ = compile(&reading.model, &Default::default());
    }
}

#[test]
fn models_survive() {
    let examples =
        ["teams", "knapsack", "bakery", "diet", "colouring", "factoring", "atoms", "qaoa"];
    let mut seeds =
        Vec::from(examples.map(|name| std::fs::read(format!("examples/{name}.anl")).unwrap()));
    seeds.push(
        b"binary x[2, 3]\ndiscrete c in sorted({3, 1})\nlet w = {1: [0] * 2, 3: [4, 5]}
        minimize w[c][x[0][1]] + max(x[1]) * round(w.get(2, 1.25), 1)
        require x[0, a] <= x[1, b] for a, b in combinations(range(3), 2)"
            .to_vec(),
    );
    fuzz(&seeds, read_and_compile);
}

#[test]
fn files_survive() {
    let model = read(
        b"binary a, b\ninteger k in [0, 2]\nminimize k * a - 2 * b\nrequire a + b + k <= 2",
        &Default::default(),
    )
    .unwrap()
    .model;
    let written = [
        "lp",
        "mps",
        "qbsolv",
        "coo",
        "csv",
        "npy",
        "mtx",
        "qio",
        "qci",
        "dimod-json",
        "bqm",
        "cqm",
        "dqm",
    ]
    .map(|format| write(&model, format, &Default::default()).unwrap().bytes);
    let typed = [
        "3 2\n1 2 1\n2 3 -2\n",
        "p cnf 3 2\n1 -2 0\n2 3 0\n",
        "p wcnf 2 2 9\n9 1 2 0\n3 -1 0\n",
        "p edge 3 2\ne 1 2\ne 2 3\n",
        "* #variable= 2 #constraint= 1\nmin: +1 x1 -2 x1 ~x2 ;\n+1 x1 +1 x2 >= 1 ;\n",
        "TYPE: TSP\nDIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 4\n3 0 4\nEOF\n",
        "small\nQBN\nminimize\n2\n1\n2 1 3\n0\n1\n1 -1\n0\n1e20\n0\n0\n0\n0\n0\n0\n",
        "h = {'a': 1}\nJ = {('a', 'b'): -2.5}\n",
        r#"{"nodes": [{"id": 0}, {"id": 1}], "links": [{"source": 0, "target": 1, "weight": 2}]}"#,
    ];
    fuzz(&[&written[..], &typed.map(Vec::from)].concat(), read_and_compile);
}

#[test]
fn ordinary_inputs_survive_as_any_problem() {
    let texts = cases().into_iter().map(|case| case.text.into_bytes());
    let seeds: Vec<Vec<u8>> = texts.chain(inputs().into_iter().map(|input| input.bytes)).collect();
    let problems = ["tsp", "maxcut", "qubo", "qap", "jobshop", "setcover", "knapsack", "gap"];
    let formats: Vec<&str> = annealab::formats::names().collect();
    fuzz(&seeds, |bytes| {
        _ = read(bytes, &ReadOptions::default());
        _ = read(bytes, &options_of(["--as", problems[bytes.len() % problems.len()]]));
        _ = read(bytes, &options_of(["--format", formats[bytes.len() % formats.len()]]));
    });
}

#[test]
fn workbooks_survive() {
    let shared_texts = r#"<row r="1"><c r="C1" t="s"><v>0</v></c><c t="s"><v>1</v></c></row>"#;
    let rows = workbooks::rows(&[&["a", "1.5", "2"], &["b", "0", "-3"]]);
    let parts = workbooks::parts(&format!("{shared_texts}{rows}"), &["a", "b"]);
    let whole = workbooks::zipped(&parts);
    assert_eq!(read(&whole, &ReadOptions::default()).unwrap().model.keys(), ["a", "b"]);
    fuzz(&[whole], read_and_compile);
    // The archive's checksums stop most of those, so each part is also changed before it is zipped.
    for (position, (_, xml)) in parts.iter().enumerate() {
        fuzz(std::slice::from_ref(xml), |xml| {
            let mut parts = parts.clone();
            parts[position].1 = xml.to_vec();
            read_and_compile(&workbooks::zipped(&parts));
        });
    }
}

#[test]
fn sequences_and_data_sets_survive() {
    let drive = Drive {
        duration: 16,
        amplitude: Waveform::through(&[0.0, 3.0, 0.0]),
        detuning: Waveform::Ramp { start: -1.0, stop: 1.0 },
        map: None,
    };
    let sequence =
        Sequence::new(&Device::analog(), &Register::new(vec![[0.0; 2], [6.0, 0.0]]), drive)
            .unwrap()
            .to_pulser();
    fuzz(
        &[sequence.to_string().into(), include_bytes!("../fixtures/v1.dataset.json").into()],
        |bytes| {
            let text = String::from_utf8_lossy(bytes);
            _ = (
                DataSet::from_json(&text),
                Timeline::from_pulser(&text)
                    .and_then(|timeline| timeline.emulate(1, &mut |_| false)),
            );
        },
    );
}
