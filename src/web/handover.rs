//! A problem on its way from the module that reads it to the laboratory's, which has no readers.

use crate::formats::Reading;

pub(super) fn pack(Reading { model, description, warnings, .. }: &Reading) -> Vec<u8> {
    postcard::to_allocvec(&(crate::model::Packed::of(model), description, warnings))
        .unwrap_or_default()
}

pub(super) fn unpack(bytes: &[u8]) -> Option<Reading> {
    let (packed, description, warnings): (crate::model::Packed, _, _) =
        postcard::from_bytes(bytes).ok()?;
    Some(Reading {
        model: packed.into_model(),
        description,
        warnings,
        choices: Vec::new(),
        outline: Default::default(),
    })
}
