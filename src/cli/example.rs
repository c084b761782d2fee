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
    let stem = |file: &'static str| file.split('.').next().unwrap_or(file);
    let text = match &args.name {
        None => EXAMPLES
            .iter()
            .map(|(file, text)| format!("{:14} {}\n", stem(file), title(text)))
            .collect(),
        Some(name) => {
            let found =
                EXAMPLES.iter().find(|(file, _)| [file, stem(file)].contains(&name.as_str()));
            found
                .ok_or_else(|| {
                    Diagnostic::new(format!("there is no example `{name}`"))
                        .with_hint("`annealab example` lists them")
                })?
                .1
                .to_owned()
        }
    };
    Ok(files::save("-".as_ref(), text.as_bytes())?)
}
