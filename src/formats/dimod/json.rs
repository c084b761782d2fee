//! What `BinaryQuadraticModel.to_serializable` gives.

use serde::Deserialize;
use serde_json::json;

use crate::formats::lines::Text;
use crate::formats::{Parsed, ReadOptions};
use crate::model::{Bqm, Coupling, Label, Limit};
use crate::text::{self, Diagnostic};

#[derive(Deserialize)]
struct Serialized {
    variable_labels: Vec<Label>,
    variable_type: String,
    #[serde(default)]
    offset: f64,
    num_variables: Option<usize>,
    num_interactions: Option<usize>,
    linear_biases: Vec<f64>,
    quadratic_biases: Vec<f64>,
    /// Positions in `variable_labels`.
    quadratic_head: Vec<u32>,
    quadratic_tail: Vec<u32>,
}

pub fn recognise(text: Text) -> bool {
    text.is_json_with(&["variable_labels", "bqm_schema", "SampleSet"])
}

pub fn read(text: Text, _: &ReadOptions) -> Result<Parsed, Diagnostic> {
    if text.is_json_with(&["sampleset_schema", "sample_data"]) {
        return Err(Diagnostic::new(
            "this is a dimod SampleSet, which is a result and not a model",
        ));
    }
    let file: Serialized = text::json(text.0)?;
    let (size, pairs) = (file.variable_labels.len(), file.quadratic_biases.len());
    Limit::VARIABLES.check(size).and(Limit::TERMS.check(pairs))?;
    let sizes = [Some(file.linear_biases.len()), file.num_variables]
        .into_iter()
        .flatten()
        .all(|count| count == size);
    let counts =
        [Some(file.quadratic_head.len()), Some(file.quadratic_tail.len()), file.num_interactions];
    if !sizes || counts.into_iter().flatten().any(|count| count != pairs) {
        return Err(Diagnostic::new(
            "the lists of labels, biases, heads and tails disagree in length",
        ));
    }
    if file
        .quadratic_head
        .iter()
        .chain(&file.quadratic_tail)
        .any(|&position| position as usize >= size)
    {
        return Err(Diagnostic::new(format!("a head or tail is beyond the {size} variables")));
    }
    let couplings = (0..pairs).map(|pair| Coupling {
        u: file.quadratic_head[pair],
        v: file.quadratic_tail[pair],
        bias: file.quadratic_biases[pair],
    });
    let bqm = Bqm::new(
        super::vartype(&file.variable_type)?,
        file.variable_labels,
        file.linear_biases,
        couplings.collect(),
        file.offset,
    );
    Parsed::of_bqm("dimod BQM", &bqm)
}

pub fn write(bqm: &Bqm) -> Vec<u8> {
    let pairs = bqm.couplings();
    let file = json!({
        "type": "BinaryQuadraticModel", "version": {"bqm_schema": "3.0.0"}, "use_bytes": false,
        "index_type": "int32", "bias_type": "float64", "num_variables": bqm.len(), "num_interactions": pairs.len(),
        "variable_labels": bqm.labels(), "variable_type": super::vartype_name(bqm.vartype()), "offset": bqm.offset(), "info": {},
        "linear_biases": bqm.linear(),
        "quadratic_biases": pairs.iter().map(|pair| pair.bias).collect::<Vec<_>>(),
        "quadratic_head": pairs.iter().map(|pair| pair.u).collect::<Vec<_>>(),
        "quadratic_tail": pairs.iter().map(|pair| pair.v).collect::<Vec<_>>(),
    });
    file.to_string().into_bytes()
}
