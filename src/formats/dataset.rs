//! The data sets that `annealab generate` writes.

use super::source::Source;
use super::{ReadOptions, Reading};
use crate::problems::DataSet;
use crate::text::Diagnostic;

pub(super) fn is_data_set(source: Source) -> bool {
    source.is_json_with(&[DataSet::FORMAT])
}

pub(super) fn read(source: Source, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let DataSet { instances } = DataSet::from_json(source.text)?;
    Reading::one_of(instances.len(), options, |chosen| {
        Reading::of_bqm("data set", &instances[chosen].to_bqm())
    })
}
