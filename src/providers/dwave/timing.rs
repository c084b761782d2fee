//! How long a problem takes on a chip, in microseconds, by the solver's own figures.

use serde_json::Value;

use crate::providers::items;

/// Piecewise linear through points, and flat beyond both ends.
pub(crate) fn interpolate(points: &[[f64; 2]], x: f64) -> Option<f64> {
    let next = points.iter().position(|point| point[0] >= x);
    match next {
        None => points.last().map(|last| last[1]),
        Some(0) => Some(points[0][1]),
        Some(next) => {
            let [[x0, y0], [x1, y1]] = [points[next - 1], points[next]];
            Some(y0 + (y1 - y0) * (x - x0) / (x1 - x0))
        }
    }
}

pub(crate) struct Timing {
    /// What is charged, if the solver gives its figures.
    pub access: Option<f64>,
    /// What counts against the limit on a run: once, and for each read.
    pub run: [f64; 2],
}

pub(crate) fn anneal_time(properties: &Value, parameters: &Value) -> f64 {
    let scheduled = items(&parameters["anneal_schedule"]).last().and_then(|last| last[0].as_f64());
    scheduled
        .or(parameters["annealing_time"].as_f64())
        .or(properties["default_annealing_time"].as_f64())
        .unwrap_or(20.0)
}

/// `parameters` are as they are sent.
pub(crate) fn timing(properties: &Value, parameters: &Value, qubits: usize) -> Timing {
    let data = &properties["problem_timing_data"];
    let figure = |name: &str| data[name].as_f64().or(properties[name].as_f64()).unwrap_or(0.0);
    let setting = |name: &str| {
        parameters[name].as_f64().unwrap_or_else(|| figure(&format!("default_{name}")))
    };
    let model: Vec<f64> =
        items(&data["readout_time_model_parameters"]).iter().filter_map(Value::as_f64).collect();
    let points: Vec<[f64; 2]> =
        model.iter().zip(&model[model.len() / 2..]).map(|(&x, &y)| [x, y]).collect();
    let readout = match data["readout_time_model"].as_str() {
        Some("pwl_log_log") => {
            interpolate(&points, (qubits as f64).log10()).map(|exponent| 10.0_f64.powf(exponent))
        }
        _ => interpolate(&points, qubits as f64),
    };
    let (anneal, reads) =
        (anneal_time(properties, parameters), parameters["num_reads"].as_f64().unwrap_or(1.0));
    let reverse = |part: &str| {
        let way = if parameters["reinitialize_state"] == false { "without" } else { "with" };
        if parameters["initial_state"].is_null() {
            0.0
        } else {
            figure(&format!("reverse_annealing_{way}_reinit_{part}_time_delta"))
        }
    };
    let [least, most] =
        [0, 1].map(|end| data["decorrelation_time_range"][end].as_f64().unwrap_or(0.0));
    let decorrelation = (parameters["reduce_intersample_correlation"] == true).then(|| {
        least + (most - least) * anneal / figure("decorrelation_max_nominal_anneal_time").max(1.0)
    });
    let (cooling, delay) =
        (setting("readout_thermalization"), figure("qpu_delay_time_per_sample") + reverse("delay"));
    let programming = figure("typical_programming_time")
        + reverse("prog")
        + setting("programming_thermalization");
    Timing {
        access: readout.map(|readout| {
            programming
                + reads * (anneal + readout + delay + cooling.max(decorrelation.unwrap_or(0.0)))
        }),
        run: [setting("programming_thermalization"), anneal + cooling + readout.unwrap_or(0.0)],
    }
}
