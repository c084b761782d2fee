//! Files compressed with gzip or xz.

use std::borrow::Cow;
use std::io::Read;

use super::Diagnostic;
use crate::model::Limit;

const GZIP_MAGIC: &[u8] = b"\x1f\x8b";
const XZ_MAGIC: &[u8] = b"\xfd7zXZ\0";
/// An xz file names the size of its dictionary, and none needs one larger than its content.
const XZ_MEMORY_KIB: u32 = (Limit::INPUT.most / 1024) as u32;

/// The bytes, decompressed if they are gzip or xz data. Stops at [`Limit::INPUT`].
pub fn decompress(bytes: &[u8]) -> Result<Cow<'_, [u8]>, Diagnostic> {
    Limit::INPUT.check(bytes.len())?;
    if bytes.starts_with(GZIP_MAGIC) {
        read_all(&mut flate2::read::MultiGzDecoder::new(bytes), "gzip").map(Cow::Owned)
    } else if bytes.starts_with(XZ_MAGIC) {
        let mut decoder = lzma_rust2::XzReader::new_mem_limit(bytes, true, XZ_MEMORY_KIB);
        read_all(&mut decoder, "xz").map(Cow::Owned)
    } else {
        Ok(Cow::Borrowed(bytes))
    }
}

fn read_all(decoder: &mut dyn Read, method: &str) -> Result<Vec<u8>, Diagnostic> {
    let mut plain = Vec::new();
    decoder.take(Limit::INPUT.most + 1).read_to_end(&mut plain).map_err(|error| {
        Diagnostic::new(format!("the {method} data is damaged or cut short ({error})"))
            .with_hint("download or compress the file again")
    })?;
    Limit::INPUT.check(plain.len())?;
    Ok(plain)
}
