//! The formats that can be written.

/// Each format's name, its file's ending, and its title. A longer ending stands before a shorter
/// one that it ends in.
pub(crate) const OUTPUTS: [(&str, &str, &str); 15] = [
    ("lp", "lp", "CPLEX LP"),
    ("mps", "mps", "MPS"),
    ("qbsolv", "qubo", "qbsolv"),
    ("coo", "coo", "dimod COO"),
    ("csv", "csv", "CSV matrix"),
    ("npy", "npy", "NumPy matrix"),
    ("mtx", "mtx", "Matrix Market"),
    ("qio", "qio.json", "Azure QIO JSON"),
    ("qci", "qci.json", "QCi JSON"),
    ("dimod-json", "json", "dimod JSON"),
    ("bqm", "bqm", "dimod BQM"),
    ("cqm", "cqm", "dimod CQM"),
    ("dqm", "dqm", "dimod DQM"),
    ("latex", "tex", "LaTeX"),
    ("python", "py", "Python for Ocean"),
];

/// The format that a file's name asks for by its ending.
pub fn write_format(file_name: &str) -> Option<&'static str> {
    let file_name = file_name.to_ascii_lowercase();
    let output = OUTPUTS.iter().find(|(_, ending, _)| file_name.ends_with(&format!(".{ending}")));
    output.map(|&(name, ..)| name)
}

/// The name of the format that the user gave by its name or ending, in any letter case.
pub(super) fn canonical_name(given: &str) -> Option<&'static str> {
    let output = OUTPUTS.iter().find(|(name, ending, _)| {
        name.eq_ignore_ascii_case(given) || ending.eq_ignore_ascii_case(given)
    });
    output.map(|&(name, ..)| name)
}
