//! Reading and writing the files that the user names. `-` is standard input or output.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;

use crate::model::Limit;
use crate::text::{self, Diagnostic, Refusal};

fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

pub(super) fn load(path: &Path) -> Result<Vec<u8>, Refusal> {
    read_up_to_limit(path)
        .map_err(|error| Diagnostic::new(format!("cannot read {}: {error}", path.display())).into())
}

/// Stops one byte past the input limit, which is enough for the readers to refuse the file.
fn read_up_to_limit(path: &Path) -> io::Result<Vec<u8>> {
    let source: Box<dyn Read> =
        if is_standard_stream(path) { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut bytes = Vec::new();
    source.take(Limit::INPUT.most + 1).read_to_end(&mut bytes)?;
    Ok(bytes)
}

pub(super) fn load_text(path: &Path) -> Result<String, Refusal> {
    text::data_text(&load(path)?).map_err(|error| in_file(error, path))
}

/// A refusal that names the file in which the fault is.
pub(super) fn in_file(error: impl Into<Refusal>, path: &Path) -> Refusal {
    error.into().in_file(&path.to_string_lossy())
}

/// Writes to standard output.
pub(super) fn print(bytes: &[u8]) -> io::Result<()> {
    io::stdout().write_all(bytes)
}

pub(super) fn save(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if is_standard_stream(path) {
        return print(bytes);
    }
    // A symbolic link is followed, not replaced.
    let target = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let is_device_or_pipe = target.metadata().is_ok_and(|found| !found.is_file());
    let written = if is_device_or_pipe { fs::write(path, bytes) } else { replace(&target, bytes) };
    written.map_err(|error| {
        io::Error::new(error.kind(), format!("cannot write {}: {error}", path.display()))
    })
}

/// Writes beside the file and then renames, so that a failure leaves the old file whole.
fn replace(target: &Path, bytes: &[u8]) -> io::Result<()> {
    let draft = target.with_extension(format!("{}.part", std::process::id()));
    let written = fs::write(&draft, bytes).and_then(|()| fs::rename(&draft, target));
    if written.is_err() {
        _ = fs::remove_file(&draft);
    }
    written
}
