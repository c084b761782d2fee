//! Zip archives, which workbooks, `.npz` files and dimod's CQM and DQM files all are.

use std::io::{Cursor, Read, Write};

use indexmap::IndexMap;
use zip::result::{ZipError, ZipResult};
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::Diagnostic;
use crate::model::Limit;

/// The content of each file in an archive, by its name.
pub(crate) type Members = IndexMap<String, Vec<u8>>;

/// Whether the bytes start with an archive's first member, or with the end of an empty archive.
pub(crate) fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

fn unreadable(error: impl Into<ZipError>) -> Diagnostic {
    match error.into() {
        ZipError::UnsupportedArchive(_) | ZipError::CompressionMethodNotSupported(_) => {
            Diagnostic::new(
                "the archive is encrypted, or compressed in a way that is not supported",
            )
        }
        _ => Diagnostic::new("the archive is damaged or cut short")
            .with_hint("save or download it again"),
    }
}

/// Every file in an archive, which may come after a header. Together they keep [`Limit::INPUT`].
pub(crate) fn members(bytes: &[u8]) -> Result<Members, Diagnostic> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
    let mut members = Members::new();
    let mut total_size = 0_u64;
    for position in 0..archive.len() {
        let member = archive.by_index(position).map_err(unreadable)?;
        let name = String::from_utf8_lossy(member.name_raw()).into_owned();
        let size = member.size();
        total_size = total_size.saturating_add(size);
        Limit::INPUT.check(total_size)?;

        // One byte more shows a member that is larger than it says.
        let mut content = Vec::new();
        member.take(size + 1).read_to_end(&mut content).map_err(unreadable)?;
        if content.len() as u64 != size {
            return Err(unreadable(std::io::Error::other("a member has the wrong size")));
        }
        members.insert(name, content);
    }
    Ok(members)
}

/// Appends an uncompressed archive, whose offsets count from the start of `file`.
pub(crate) fn append(file: &mut Vec<u8>, members: &Members) {
    write_members(file, members).expect("members with distinct names can be written to memory");
}

fn write_members(file: &mut Vec<u8>, members: &Members) -> ZipResult<()> {
    let end = file.len() as u64;
    let mut cursor = Cursor::new(file);
    cursor.set_position(end);
    let mut writer = ZipWriter::new(cursor).set_auto_large_file();
    // A fixed date and system make the bytes the same on every machine.
    let options = SimpleFileOptions::DEFAULT
        .compression_method(CompressionMethod::Stored)
        .system(zip::System::Unix);
    for (name, content) in members {
        writer.start_file(name, options)?;
        writer.write_all(content)?;
    }
    writer.finish()?;
    Ok(())
}
