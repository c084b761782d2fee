//! The part of HiGHS's C interface that we call, from `highs_c_api.h` and `HighsCallbackStruct.h`.

use std::ffi::{CStr, c_char, c_int, c_void};

pub const STATUS_ERROR: c_int = -1;
pub const FORMAT_ROWWISE: c_int = 2;
pub const SENSE_MINIMIZE: c_int = 1;
pub const SOLUTION_FEASIBLE: c_int = 2;

pub const MODEL_OPTIMAL: c_int = 7;
pub const MODEL_INFEASIBLE: c_int = 8;
pub const MODEL_UNBOUNDED_OR_INFEASIBLE: c_int = 9;
pub const MODEL_UNBOUNDED: c_int = 10;

pub const CALLBACK_SIMPLEX_INTERRUPT: c_int = 1;
pub const CALLBACK_IPM_INTERRUPT: c_int = 2;
pub const CALLBACK_MIP_IMPROVING_SOLUTION: c_int = 4;
pub const CALLBACK_MIP_INTERRUPT: c_int = 6;
pub const CALLBACK_MIP_USER_SOLUTION: c_int = 9;

pub const ITEM_DUAL_BOUND: &CStr = c"mip_dual_bound";
pub const ITEM_SOLUTION: &CStr = c"mip_solution";

/// The first field of `HighsCallbackDataIn`, whose place HiGHS promises to keep.
#[repr(C)]
pub struct CallbackInput {
    pub user_interrupt: c_int,
}

pub type Callback = unsafe extern "C" fn(
    kind: c_int,
    message: *const c_char,
    output: *const c_void,
    input: *mut CallbackInput,
    context: *mut c_void,
);

unsafe extern "C" {
    pub fn Highs_create() -> *mut c_void;
    pub fn Highs_destroy(highs: *mut c_void);
    pub fn Highs_setBoolOptionValue(highs: *mut c_void, name: *const c_char, value: c_int)
    -> c_int;
    pub fn Highs_setIntOptionValue(highs: *mut c_void, name: *const c_char, value: c_int) -> c_int;
    pub fn Highs_setDoubleOptionValue(highs: *mut c_void, name: *const c_char, value: f64)
    -> c_int;
    pub fn Highs_setStringOptionValue(
        highs: *mut c_void,
        name: *const c_char,
        value: *const c_char,
    ) -> c_int;
    pub fn Highs_passMip(
        highs: *mut c_void,
        column_count: c_int,
        row_count: c_int,
        entry_count: c_int,
        format: c_int,
        sense: c_int,
        offset: f64,
        costs: *const f64,
        lower: *const f64,
        upper: *const f64,
        row_lower: *const f64,
        row_upper: *const f64,
        starts: *const c_int,
        indices: *const c_int,
        values: *const f64,
        integrality: *const c_int,
    ) -> c_int;
    pub fn Highs_setSparseSolution(
        highs: *mut c_void,
        count: c_int,
        indices: *const c_int,
        values: *const f64,
    ) -> c_int;
    pub fn Highs_setCallback(highs: *mut c_void, callback: Callback, context: *mut c_void)
    -> c_int;
    pub fn Highs_startCallback(highs: *mut c_void, kind: c_int) -> c_int;
    pub fn Highs_getCallbackDataOutItem(
        output: *const c_void,
        name: *const c_char,
    ) -> *const c_void;
    pub fn Highs_setCallbackSolution(
        input: *mut CallbackInput,
        count: c_int,
        values: *const f64,
    ) -> c_int;
    pub fn Highs_run(highs: *mut c_void) -> c_int;
    pub fn Highs_getModelStatus(highs: *const c_void) -> c_int;
    pub fn Highs_getObjectiveValue(highs: *const c_void) -> f64;
    pub fn Highs_getIntInfoValue(
        highs: *const c_void,
        name: *const c_char,
        value: *mut c_int,
    ) -> c_int;
    pub fn Highs_getDoubleInfoValue(
        highs: *const c_void,
        name: *const c_char,
        value: *mut f64,
    ) -> c_int;
    pub fn Highs_getSolution(
        highs: *const c_void,
        values: *mut f64,
        reduced_costs: *mut f64,
        row_values: *mut f64,
        row_duals: *mut f64,
    ) -> c_int;
}
