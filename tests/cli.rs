//! The command, run as a user runs it.
#![cfg(feature = "cli")]

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Output, Stdio};

use serde_json::{Value, json};

fn start(arguments: &str) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_annealab"));
    command.args(arguments.split(' ')).stdin(Stdio::piped());
    command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn run(arguments: &str, input: &str) -> Output {
    let mut child = start(arguments);
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    child.wait_with_output().unwrap()
}

fn report(arguments: &str, input: &str) -> Value {
    let output = run(&format!("solve {arguments} --json"), input);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let mut report: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert!(report.as_object_mut().unwrap().remove("seconds").unwrap().is_f64());
    report
}

#[test]
fn the_json_report_has_the_promised_fields() {
    let expected = json!({
        "status": "feasible", "objective": -2.0, "assignment": {"0": 0, "1": 1}, "violations": [], "broken": [], "shown": {},
        "samples": [{"objective": -2.0, "feasible": true, "count": 3}],
        "solver": "anneal", "method": "simulated annealing", "seed": 7,
        "reading": "matrix, 2 bits, minimising", "warnings": [],
    });
    assert_eq!(report("- --reads 3 --seed 7", "1,1\n0,-2\n"), expected);
    assert_eq!(report("- --reads 3 --sense max --vartype spin", "1,1\n0,-2\n")["objective"], 2.0);
    assert_eq!(report("- --target -2e0", "1,1\n0,-2\n")["objective"], -2.0);
}

#[test]
fn the_number_of_threads_does_not_change_the_samples() {
    let with = |rest: &str| {
        report(&format!("examples/random-graph.txt --reads 75 --sweeps 30 {rest}"), "")
    };
    let alone = with("--seed 5 --threads 1");
    for threads in [2, 3, 9] {
        assert_eq!(with(&format!("--seed 5 --threads {threads}")), alone);
    }
    assert_ne!(with("--seed 6")["samples"], alone["samples"]);
}

#[test]
fn the_readable_result_says_how_the_file_was_read() {
    let text = String::from_utf8(run("solve examples/petersen.txt --reads 64", "").stdout).unwrap();
    assert!(
        text.contains("max-cut graph, 10 vertices") && text.contains("Objective  12 "),
        "{text}"
    );
}

#[test]
fn refused_input_exits_with_2_and_prints_only_to_stderr() {
    for (arguments, input, cause) in [
        ("solve -", "2 1\n1 3 1\n", "line 2, column 3: expected a vertex from 1 to 2"),
        ("solve -", "4000000000 0\n", "variables limit"),
        ("solve - --format xyz", "2 0\n", "no format `xyz`"),
        ("solve - --time 0", "2 0\n", "above zero"),
        ("solve no-such-file", "", "cannot read no-such-file"),
    ] {
        let output = run(arguments, input);
        assert_eq!((output.status.code(), output.stdout.len()), (Some(2), 0));
        assert!(String::from_utf8_lossy(&output.stderr).contains(cause), "{cause}");
    }
}

#[test]
fn a_refusal_underlines_its_place_in_the_input() {
    let message = String::from_utf8(run("solve -", "2 1\n1 3 1\n").stderr).unwrap();
    assert!(message.contains("\n2 | 1 3 1\n  |   ^"), "{message}");
}

#[test]
fn names_in_the_input_cannot_send_escapes_to_the_terminal() {
    let declaration = "binary x[[\"\u{1b}[2Ja\"]]\n";
    for (command, rest, code) in [
        ("solve - --reads 1", "maximize sum(x)", 0),
        ("solve - --all", "maximize sum(x)", 0),
        ("embed - --chip chimera:2", "maximize sum(x)", 0),
        ("solve -", "maximize x[\"\u{1b}[2Jb\"]", 2),
    ] {
        let output = run(command, &format!("{declaration}{rest}"));
        let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert_eq!(output.status.code(), Some(code), "{printed}");
        assert!(printed.contains("[2J") && !printed.contains('\u{1b}'), "{printed:?}");
    }
}

fn stdout(arguments: &str, input: &str) -> String {
    let output = run(arguments, input);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn a_link_repeats_its_run_and_a_damaged_one_says_so() {
    let model = "param n = 3\nspin é[range(n)]\nminimize sum(randint(-5, 5, i, j) * é[i] * é[j] for i in é for j in range(i))";
    let link = stdout("link - --set n=90 --time 0.2 --base https://example.org/lab/", model);
    let link = link.trim();
    assert!(link.starts_with("https://example.org/lab/#v2."));
    let first = report(link, "");
    assert!(first["assignment"]["é[89]"].is_i64());
    assert_eq!(report("- --threads 1", link), first);
    for (broken, cause) in
        [(&link[..link.len() - 4], "cut short"), (&link.replace("#v2.", "#v3."), "newer version")]
    {
        assert!(
            String::from_utf8_lossy(&run(&format!("solve {broken}"), "").stderr).contains(cause)
        );
    }
}

#[test]
fn a_link_carries_the_answer_it_is_given_and_never_calls_it_optimal() {
    let link = |values: &str| run("link tests/fixtures/v2.link --answer -", values);
    let given = json!({"a": 1, "b": 0, "k": 2, "size": "large"});
    let shared = String::from_utf8(link(&given.to_string()).stdout).unwrap();
    for shared in [stdout("link -", &shared), shared] {
        let opened = report("-", &shared);
        assert_eq!((&opened["assignment"], &opened["objective"]), (&given, &json!(8.0)));
        assert_eq!(opened["status"], "feasible");
        assert_eq!(report("- --seed 2", &shared)["objective"], 11.0);
        assert_eq!(report("- --sense min", &shared)["objective"], 0.0);
    }
    for (values, cause) in [
        (r#"{"a": 1, "b": 1, "k": 2, "size": "large"}"#, "breaks a hard constraint"),
        (r#"{"a": 1, "b": 0, "k": 9, "size": "large"}"#, "cannot take"),
        (r#"{"a": 1}"#, "other variables"),
    ] {
        let output = link(values);
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&output.stderr).contains(cause), "{cause}");
    }
}

#[test]
fn stored_files_and_links_of_every_version_still_open() {
    let answer = json!({"a": 0, "b": 1, "k": 4, "size": "small"});
    assert_eq!(report("tests/fixtures/v2.link", "")["assignment"], answer);
    assert_eq!(report("tests/fixtures/v1.link", "")["objective"], 12.0);
    assert_eq!(report("tests/fixtures/v1.annealab.json", "")["objective"], 7.0);
    assert_eq!(report("tests/fixtures/v1.dataset.json --instance 2", "")["objective"], -7.0);
}

#[test]
fn a_generated_data_set_is_solved_and_benchmarked() {
    let set = stdout("generate --count 2 --size 6 --densities 0.3,0.8 --seed 1 --solve", "");
    let stored: Value = serde_json::from_str(&set).unwrap();
    let table = stdout("bench - --solvers exact,tabu --reads 8", &set);
    let rows: Vec<Vec<&str>> =
        table.lines().skip(1).map(|line| line.split(',').collect()).collect();
    assert_eq!(rows.len(), 8);
    for (position, row) in rows.iter().enumerate() {
        assert_eq!(
            row[6].parse().ok(),
            stored["instances"][position / 2]["solutions"][0]["cost"].as_f64()
        );
    }
}

#[test]
fn data_is_found_beside_the_model() {
    assert_eq!(report("tests/fixtures/pack.anl", "")["objective"], 7.0);
}

#[test]
fn the_server_stays_inside_its_folder() {
    let mut server = start("serve --site www --port 0");
    let mut line = String::new();
    BufReader::new(server.stdout.take().unwrap()).read_line(&mut line).unwrap();
    let replies = ["/styles/base.css?v=1", "/../Cargo.toml", "/%2e%2e/Cargo.toml"].map(|path| {
        let mut stream = TcpStream::connect(line.split('/').nth(2).unwrap()).unwrap();
        write!(stream, "GET {path} HTTP/1.0\r\n\r\n").unwrap();
        let mut reply = String::new();
        stream.read_to_string(&mut reply).unwrap();
        reply
    });
    server.kill().unwrap();
    server.wait().unwrap();
    assert!(line.contains("http://127.0.0.1:"));
    assert!(replies[0].starts_with("HTTP/1.0 200") && replies[0].contains("text/css"));
    assert!(replies[1..].iter().all(|reply| reply.starts_with("HTTP/1.0 404")));
}

#[test]
fn atoms_that_run_out_of_time_end_with_no_answer() {
    let found = report("- --solver atoms --time 0.000001", include_str!("../examples/atoms.anl"));
    assert_eq!((&found["status"], &found["samples"]), (&json!("unknown"), &json!([])));
}
