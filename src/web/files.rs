//! The code for files, which only the laboratory's module holds.
//!
//! The readers, with their archives, workbooks and code pages, would break the budget of the first
//! download. So a worker reaches them only through this file. The laboratory calls [`link_files`];
//! the engine does not, and the linker leaves them out of it. The engine still takes plain text,
//! and reads it if it is a model. For anything else it throws an error that has `www/pool.ts`
//! repeat the order on the laboratory's module.

use std::borrow::Cow;
use std::cell::{Cell, OnceCell};

use wasm_bindgen::JsValue;

use crate::formats::{self, ReadOptions, Reading};
use crate::model::{Model, SampleSet};
use crate::run::export;
use crate::text::{self, Diagnostic, Refusal};

/// `NEEDS_LABORATORY` in `www/pool.ts`.
const NEEDS_LABORATORY: &str = "this needs the laboratory's module";
/// A longer input is left to the laboratory, which checks the limits.
const MOST_PLAIN_BYTES: usize = 1 << 20;

type Refusable<T> = Result<T, Refusal>;
type Decompressed<'a> = Result<Cow<'a, [u8]>, Diagnostic>;

#[derive(Clone, Copy)]
struct FileFunctions {
    read: fn(&[u8], &ReadOptions) -> Refusable<Reading>,
    to_arrays: fn(&Reading) -> Option<Vec<u8>>,
    from_arrays: fn(&[u8]) -> Option<Reading>,
    join: fn(&[&[u8]]) -> Refusable<Vec<u8>>,
    decompress: fn(&[u8]) -> Decompressed<'_>,
    decode: fn(&[u8]) -> Result<Cow<'_, str>, Diagnostic>,
    data_text: fn(&[u8]) -> Result<String, Diagnostic>,
    export: fn(&str, &Reading, &SampleSet) -> Result<Vec<u8>, Diagnostic>,
    latex: fn(&Model, usize) -> String,
}

thread_local! {
    static LINKED: OnceCell<FileFunctions> = const { OnceCell::new() };
    /// Whether the present order has asked for them in vain. An error would not do, since some
    /// callers turn every error into a reply.
    static WERE_MISSED: Cell<bool> = const { Cell::new(false) };
}

/// Gives the calling module all the code for files.
pub fn link_files() {
    LINKED.with(|linked| {
        linked.get_or_init(|| FileFunctions {
            read: formats::read_whole,
            to_arrays: Reading::to_arrays,
            from_arrays: Reading::from_arrays,
            join: |files| formats::join(files),
            decompress: text::decompress,
            decode: text::decode,
            data_text: text::data_text,
            export: |format, reading, samples| {
                export::export(format, &reading.model, &reading.outline, samples)
            },
            latex: formats::latex::aligned,
        });
    });
}

/// Carries out an order, and throws its outcome away if it needed code that this module lacks.
pub(super) fn unless_missed<T>(order: impl FnOnce() -> Result<T, JsValue>) -> Result<T, JsValue> {
    WERE_MISSED.set(false);
    let outcome = order();
    if WERE_MISSED.get() {
        return Err(js_sys::Error::new(NEEDS_LABORATORY).into());
    }
    outcome
}

fn is_linked() -> bool {
    LINKED.with(|linked| linked.get().is_some())
}

fn linked() -> Result<FileFunctions, Diagnostic> {
    let functions = LINKED.with(|linked| linked.get().copied());
    functions.ok_or_else(|| {
        WERE_MISSED.set(true);
        Diagnostic::new(NEEDS_LABORATORY)
    })
}

/// The text of bytes that need neither unpacking nor a code page.
fn plain_text(bytes: &[u8]) -> Option<Cow<'_, str>> {
    if bytes.len() > MOST_PLAIN_BYTES { None } else { text::decode_plain(bytes) }
}

/// As [`formats::read_whole`].
pub(super) fn read(bytes: &[u8], options: &ReadOptions) -> Refusable<Reading> {
    if !is_linked()
        && let Some(text) = plain_text(bytes)
        && let Some(outcome) = formats::read_if_model(&text, options)
    {
        return outcome;
    }
    (linked()?.read)(bytes, options)
}

/// As [`Reading::to_arrays`].
pub(super) fn to_arrays(reading: &Reading) -> Option<Vec<u8>> {
    (linked().ok()?.to_arrays)(reading)
}

/// As [`Reading::from_arrays`].
pub(super) fn from_arrays(arrays: &[u8]) -> Refusable<Reading> {
    let damaged = || Diagnostic::new("a worker's copy of the problem is damaged").into();
    (linked()?.from_arrays)(arrays).ok_or_else(damaged)
}

/// As [`formats::join`].
pub(super) fn join(files: &[&[u8]]) -> Refusable<Vec<u8>> {
    match files {
        [only] => Ok(only.to_vec()),
        _ => (linked()?.join)(files),
    }
}

/// As [`text::decompress`].
pub(super) fn decompress(bytes: &[u8]) -> Decompressed<'_> {
    match plain_text(bytes) {
        Some(_) => Ok(bytes.into()),
        None => (linked()?.decompress)(bytes),
    }
}

/// As [`text::decode`].
pub(super) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Diagnostic> {
    match plain_text(bytes) {
        Some(text) => Ok(text),
        None => (linked()?.decode)(bytes),
    }
}

/// As [`text::data_text`].
pub(super) fn data_text(bytes: &[u8]) -> Result<String, Diagnostic> {
    match plain_text(bytes) {
        Some(text) => Ok(text.into_owned()),
        None => (linked()?.data_text)(bytes),
    }
}

/// As [`export::export`].
pub(super) fn export(
    format: &str,
    reading: &Reading,
    samples: &SampleSet,
) -> Result<Vec<u8>, Diagnostic> {
    (linked()?.export)(format, reading, samples)
}

/// As [`formats::latex::aligned`].
pub(super) fn latex(model: &Model, most: usize) -> Result<String, Diagnostic> {
    Ok((linked()?.latex)(model, most))
}
