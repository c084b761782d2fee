//! `annealab example`: the gallery, built in.

use super::{Failure, files};
use crate::examples::{EXAMPLES, title};
use crate::text::Diagnostic;

#[derive(clap::Args)]
pub(super) struct Args {
    /// Such as teams; pipe it into `annealab solve -`
    name: Option<String>,
}

pub(super) fn run(args: &Args) -> Result<(), Failure> {
    let text = match &args.name {
        Some(name) => find(name)?.to_owned(),
        None => list(),
    };
    Ok(files::print(text.as_bytes())?)
}

/// The text of an example, which may be named with or without its file's ending.
fn find(name: &str) -> Result<&'static str, Diagnostic> {
    for &(file, text) in EXAMPLES {
        if name == file || name == stem(file) {
            return Ok(text);
        }
    }
    Err(Diagnostic::new(format!("there is no example `{name}`"))
        .with_hint("`annealab example` lists them"))
}

fn list() -> String {
    EXAMPLES.iter().map(|(file, text)| format!("{:14} {}\n", stem(file), title(text))).collect()
}

fn stem(file: &str) -> &str {
    file.split_once('.').map_or(file, |(stem, _)| stem)
}
