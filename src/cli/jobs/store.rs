//! What the command keeps between runs: a file for each job's record, and the providers' cache.

use std::fs::DirBuilder;
use std::io;
use std::path::{Path, PathBuf};

use crate::cli::files;
use crate::providers::JobRecord;
use crate::text::Refusal;

/// A folder that only the user can read, under `ANNEALAB_HOME` or the system's place for state.
/// It is made if it is not there.
pub(in crate::cli) fn state_folder(name: &str) -> io::Result<PathBuf> {
    let folder = path_variable("ANNEALAB_HOME").unwrap_or_else(default_home).join(name);
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    match builder.recursive(true).create(&folder) {
        Ok(()) => Ok(folder),
        Err(error) => Err(io::Error::other(format!(
            "cannot make {}: {error}; set ANNEALAB_HOME to a folder for jobs",
            folder.display()
        ))),
    }
}

fn default_home() -> PathBuf {
    let state = path_variable("XDG_STATE_HOME")
        .or(path_variable("LOCALAPPDATA"))
        .or_else(|| Some(std::env::home_dir()?.join(".local/state")));
    state.unwrap_or_default().join("annealab")
}

fn path_variable(name: &str) -> Option<PathBuf> {
    std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}

fn path_of(record: &JobRecord) -> io::Result<PathBuf> {
    // The key was read from a file, and must not lead out of the folder.
    let name = record.key.replace(|c: char| !c.is_ascii_alphanumeric(), "-");
    Ok(state_folder("jobs")?.join(name + ".json"))
}

pub(in crate::cli) fn save(record: &JobRecord) -> io::Result<()> {
    files::save(&path_of(record)?, record.to_file().as_bytes())
}

/// For a job that is paid for, which must go on even if its record cannot be written.
pub(in crate::cli) fn save_or_warn(record: &JobRecord) {
    if let Err(error) = save(record) {
        eprintln!("warning: {error}");
    }
}

pub(in crate::cli) fn delete(record: &JobRecord) -> io::Result<()> {
    std::fs::remove_file(path_of(record)?)
}

/// Every record that can be read, the oldest first.
pub(super) fn load_all() -> io::Result<Vec<JobRecord>> {
    let mut dated = Vec::new();
    for entry in state_folder("jobs")?.read_dir()?.flatten() {
        let path = entry.path();
        if path.extension().is_none_or(|ending| ending != "json") {
            continue;
        }
        let modified = path.metadata().and_then(|file| file.modified()).ok();
        match load(&path) {
            Ok(record) => dated.push((record, modified)),
            Err(error) => eprintln!("warning: skipped {}: {error}", path.display()),
        }
    }
    // `created` is in whole seconds, so the file's own time breaks a tie.
    dated.sort_by_key(|(record, modified)| (record.created.clone(), *modified));
    Ok(dated.into_iter().map(|(record, _)| record).collect())
}

fn load(path: &Path) -> Result<JobRecord, Refusal> {
    Ok(JobRecord::from_file(&files::load_text(path)?)?)
}
