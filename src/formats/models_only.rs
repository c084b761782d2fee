//! Reading the modelling language without linking the other readers, for the page's first download.

use super::registry::{FORMATS, Reader};
use super::source::Source;
use super::{ReadOptions, Reading, detect, unsupported};
use crate::lang;
use crate::text::Refusal;

type Signature = fn(Source) -> bool;

/// The tests for the signatures that detection tries before the language: an LP file, for one, also
/// starts with `minimize`. They are picked at compile time, which leaves their readers unlinked.
const EARLIER_SIGNATURES: [Option<Signature>; FORMATS.len()] = {
    let mut signatures: [Option<Signature>; FORMATS.len()] = [None; FORMATS.len()];
    let mut position = 0;
    loop {
        match FORMATS[position].reader {
            Reader::Language => break signatures,
            Reader::Marked(has_signature, _) => signatures[position] = Some(has_signature),
            Reader::Binary(..) | Reader::Workbook => {}
            Reader::Text(..) | Reader::Table(..) => panic!("only signatures precede the language"),
        }
        position += 1;
    }
};

/// What [`read_whole`](super::read_whole) gives for this text, if it takes it for a model; otherwise `None`.
pub(crate) fn read_if_model(text: &str, options: &ReadOptions) -> Option<Result<Reading, Refusal>> {
    let source = Source::new(text);
    let allows_model = options.format.as_deref().is_none_or(|name| name == "anl");
    let is_model = allows_model
        && options.problem.is_none()
        && lang::recognise(text)
        && unsupported::check_bytes(text.as_bytes()).is_ok()
        && unsupported::check_text(source).is_ok()
        && !EARLIER_SIGNATURES.iter().flatten().any(|has_signature| has_signature(source));
    is_model.then(|| Ok(detect::read_model(source, options)?.finish(options)?))
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;
    use crate::formats::read_whole;
    use crate::text::decode_plain;

    fn description(bytes: &[u8]) -> Option<Result<String, Refusal>> {
        let outcome = read_if_model(&decode_plain(bytes)?, &ReadOptions::default())?;
        Some(outcome.map(|reading| reading.description))
    }

    #[test]
    fn it_reads_the_models_as_detection_does_and_leaves_every_other_file() {
        for folder in ["examples", "tests/fixtures/inputs"] {
            for entry in fs::read_dir(folder).unwrap() {
                let path = entry.unwrap().path();
                let Ok(bytes) = fs::read(&path) else { continue };
                let is_model = path.extension().is_some_and(|ending| ending == "anl");
                match description(&bytes) {
                    Some(outcome) => {
                        let detected = read_whole(&bytes, &ReadOptions::default());
                        assert_eq!(
                            outcome,
                            detected.map(|reading| reading.description),
                            "{path:?}"
                        );
                    }
                    None => assert!(!is_model, "{path:?}"),
                }
            }
        }
    }

    #[test]
    fn it_leaves_an_lp_file_that_starts_as_a_model_does() {
        let file = "minimize x + y\nsubject to\n c: x + y >= 1\nend";
        assert!(lang::recognise(file));
        assert_eq!(description(file.as_bytes()), None);
    }
}
