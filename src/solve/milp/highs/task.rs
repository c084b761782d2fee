//! A program with the options for HiGHS, which are the same natively and in a Web Worker.

use serde::Serialize;

use super::{Job, Purpose};
use crate::model::tolerance::proof as tolerance;
use crate::solve::milp::Program;

/// From this many rows on, the interior point method is the quicker one for a lone LP.
const ROWS_FOR_INTERIOR_POINT: usize = 1000;

#[derive(Serialize)]
pub(crate) struct Task {
    pub program: Program,
    pub options: Vec<(&'static str, OptionValue)>,
    /// The values of the first columns at a feasible point.
    pub start: Option<Vec<f64>>,
}

#[derive(Clone, Copy, Serialize)]
#[serde(untagged)]
pub(crate) enum OptionValue {
    Flag(bool),
    Whole(i32),
    Number(f64),
    Text(&'static str),
}

impl Task {
    pub fn new(program: Program, job: Job) -> Self {
        use OptionValue::{Flag, Number, Text, Whole};

        let feasibility = match job.purpose {
            Purpose::Proof | Purpose::Neighbourhood => tolerance::LP_ROW,
            Purpose::StrictProof => tolerance::LP_INTEGRALITY,
        };
        let mut options = vec![
            ("output_flag", Flag(false)),
            ("time_limit", Number(job.seconds)),
            ("random_seed", Whole((job.seed % i32::MAX as u64) as i32)),
            // By default HiGHS calls a point optimal when it is within 0.01% of the bound.
            ("mip_rel_gap", Number(0.0)),
            ("mip_abs_gap", Number(0.0)),
            ("mip_feasibility_tolerance", Number(feasibility)),
            ("primal_feasibility_tolerance", Number(feasibility)),
        ];
        if job.purpose == Purpose::Neighbourhood {
            // What pays in a long proof only costs time here.
            options.extend([
                ("mip_detect_symmetry", Flag(false)),
                ("mip_allow_restart", Flag(false)),
                ("mip_pscost_minreliable", Whole(0)),
                ("mip_heuristic_run_feasibility_jump", Flag(false)),
            ]);
            if !program.is_integer.contains(&true) && program.row_count() >= ROWS_FOR_INTERIOR_POINT
            {
                options.push(("solver", Text("ipm")));
            }
        }
        Self { program, options, start: None }
    }
}
