//! The samples as every format lists them.

use crate::model::{Model, Sample, SampleSet, Value};

pub(super) struct Row<'a> {
    pub sample: &'a Sample,
    /// The value of each declared variable.
    pub values: Vec<Value>,
}

/// The samples that still have their point, the best first. A large set keeps only the best points.
pub(super) fn rows<'a>(model: &'a Model, samples: &'a SampleSet) -> impl Iterator<Item = Row<'a>> {
    samples.samples().iter().filter_map(|sample| {
        let point = sample.state.as_ref()?.point(model);
        Some(Row { sample, values: model.values(&point) })
    })
}
