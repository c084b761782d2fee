//! Reading and writing the files that the user names. `-` is standard input or output.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use crate::model::Limit;
use crate::text::{self, Diagnostic, Refusal};

pub(super) fn load(path: &Path) -> Result<Vec<u8>, Refusal> {
    let read = || {
        let source: Box<dyn Read> = if path == Path::new("-") {
            Box::new(io::stdin())
        } else {
            Box::new(File::open(path)?)
        };
        let mut bytes = Vec::new();
        source.take(Limit::INPUT.most + 1).read_to_end(&mut bytes).map(|_| bytes)
    };
    read()
        .map_err(|error| Diagnostic::new(format!("cannot read {}: {error}", path.display())).into())
}

pub(super) fn load_text(path: &Path) -> Result<String, Refusal> {
    text::data_text(&load(path)?)
        .map_err(|error| Refusal::from(error).in_file(&path.to_string_lossy()))
}

/// Writes beside the file and then renames, so that a failure leaves the old file whole.
pub(super) fn save(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if path == Path::new("-") {
        return io::stdout().write_all(bytes);
    }
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let written = if target.metadata().is_ok_and(|found| !found.is_file()) {
        std::fs::write(path, bytes)
    } else {
        let draft = target.with_extension(format!("{}.part", std::process::id()));
        let written = std::fs::write(&draft, bytes).and_then(|()| std::fs::rename(&draft, &target));
        written.inspect_err(|_| _ = std::fs::remove_file(&draft))
    };
    written.map_err(|error| {
        io::Error::new(error.kind(), format!("cannot write {}: {error}", path.display()))
    })
}
