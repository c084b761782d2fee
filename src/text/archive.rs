//! Zip archives, stored or deflated. The `zip` crate would add 150 kB to the page's download.

use std::io::Read;

use indexmap::IndexMap;

use super::Diagnostic;
use crate::model::Limit;

pub(crate) type Members = IndexMap<String, Vec<u8>>;

const LOCAL: &[u8] = b"PK\x03\x04";
const CENTRAL: &[u8] = b"PK\x01\x02";
const END: &[u8] = b"PK\x05\x06";

pub(crate) fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(LOCAL) || bytes.starts_with(END)
}

pub(super) fn damaged() -> Diagnostic {
    Diagnostic::new("the archive is damaged or cut short").with_hint("save or download it again")
}

/// The little-endian number of `width` bytes at some place.
fn number(bytes: &[u8], place: u64, width: u64) -> Result<u64, Diagnostic> {
    Ok(slice(bytes, place, width)?
        .iter()
        .rev()
        .fold(0, |number, &byte| number << 8 | u64::from(byte)))
}

fn slice(bytes: &[u8], place: u64, length: u64) -> Result<&[u8], Diagnostic> {
    let end =
        place.checked_add(length).filter(|&end| end <= bytes.len() as u64).ok_or_else(damaged)?;
    Ok(&bytes[place as usize..end as usize])
}

fn checksum(content: &[u8]) -> u64 {
    let mut crc = flate2::Crc::new();
    crc.update(content);
    crc.sum().into()
}

/// Every file in an archive, which may come after a header. Together they keep [`Limit::INPUT`].
pub(crate) fn members(bytes: &[u8]) -> Result<Members, Diagnostic> {
    let mut end = bytes.windows(4).rposition(|window| window == END).ok_or_else(damaged)? as u64;
    let (mut size, mut offset) = (number(bytes, end + 12, 4)?, number(bytes, end + 16, 4)?);
    // An archive of more than 65,535 files has a second, wider end record.
    if let Some(wide) =
        end.checked_sub(76).filter(|&wide| bytes[wide as usize..].starts_with(b"PK\x06\x06"))
    {
        (end, size, offset) = (wide, number(bytes, wide + 40, 8)?, number(bytes, wide + 48, 8)?);
    }
    let mut place = end.checked_sub(size).ok_or_else(damaged)?;
    let (shift, mut members, mut total) = (place.wrapping_sub(offset), Members::new(), 0_u64);
    while place < end {
        let field = |at: u64, width| number(bytes, place + at, width);
        let (name, extra) = (field(28, 2)?, field(30, 2)?);
        let mut sizes = [field(24, 4)?, field(20, 4)?, field(42, 4)?];
        // A size that does not fit its field is in the first extra one.
        for (wide, at) in sizes
            .iter_mut()
            .filter(|size| **size == u64::from(u32::MAX))
            .zip((50 + name..).step_by(8))
        {
            *wide = field(at, 8)?;
        }
        let [plain, packed, local] = [sizes[0], sizes[1], sizes[2].wrapping_add(shift)];
        total = total.saturating_add(plain);
        Limit::INPUT.check(total)?;
        if slice(bytes, place, 4)? != CENTRAL || slice(bytes, local, 4)? != LOCAL {
            return Err(damaged());
        }
        let data = slice(
            bytes,
            local + 30 + number(bytes, local + 26, 2)? + number(bytes, local + 28, 2)?,
            packed,
        )?;
        let mut content = Vec::new();
        match (field(8, 2)? & 1, field(10, 2)?) {
            (0, 0) => content.extend_from_slice(data),
            (0, 8) => {
                _ = flate2::bufread::DeflateDecoder::new(data)
                    .take(plain)
                    .read_to_end(&mut content)
                    .map_err(|_| damaged())?
            }
            _ => {
                return Err(Diagnostic::new(
                    "the archive is encrypted, or compressed in a way that is not supported",
                ));
            }
        }
        if content.len() as u64 != plain || checksum(&content) != field(16, 4)? {
            return Err(damaged());
        }
        members
            .insert(String::from_utf8_lossy(slice(bytes, place + 46, name)?).into_owned(), content);
        place += 46 + name + extra + field(32, 2)?;
    }
    Ok(members)
}

/// Appends an uncompressed archive, whose offsets count from the start of `file`.
pub(crate) fn append(file: &mut Vec<u8>, members: &Members) {
    let record = |fields: &[(u64, usize)]| {
        fields
            .iter()
            .flat_map(|&(value, width)| value.to_le_bytes().into_iter().take(width))
            .collect::<Vec<u8>>()
    };
    let mut directory = Vec::new();
    for (name, content) in members {
        // Version 2.0, names in UTF-8, stored, at the start of 1980.
        let (size, start) = (content.len() as u64, [(20, 2), (0x800, 2), (0, 4), (0x21, 2)]);
        let shared = [
            record(&start),
            record(&[(checksum(content), 4), (size, 4), (size, 4), (name.len() as u64, 4)]),
        ]
        .concat();
        directory.extend(
            [
                CENTRAL,
                &[20, 0],
                &shared,
                &[0; 10],
                &record(&[(file.len() as u64, 4)]),
                name.as_bytes(),
            ]
            .concat(),
        );
        file.extend([LOCAL, &shared, name.as_bytes(), content].concat());
    }
    let (count, size, offset) = (members.len() as u64, directory.len() as u64, file.len() as u64);
    file.extend(directory);
    if count >= 0xffff {
        file.extend(
            [
                b"PK\x06\x06",
                &record(&[
                    (44, 8),
                    (45, 2),
                    (45, 2),
                    (0, 8),
                    (count, 8),
                    (count, 8),
                    (size, 8),
                    (offset, 8),
                ])[..],
            ]
            .concat(),
        );
        file.extend([b"PK\x06\x07", &record(&[(0, 4), (offset + size, 8), (1, 4)])[..]].concat());
    }
    file.extend(
        [
            END,
            &record(&[
                (0, 4),
                (count.min(0xffff), 2),
                (count.min(0xffff), 2),
                (size, 4),
                (offset, 4),
                (0, 2),
            ]),
        ]
        .concat(),
    );
}
