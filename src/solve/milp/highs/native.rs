//! HiGHS as a linked library, with a thread for each task.
//!
//! HiGHS does not call back during some long phases, such as its first LP. So nobody waits for a
//! cancelled thread: it ends at its next callback, or at its time limit.

use std::ffi::{CString, c_char, c_int, c_void};
use std::ptr::null_mut;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use annealab_kernels::Step;

use super::job::Availability;
use super::task::{OptionValue, Task};
use super::{Job, ffi};
use crate::solve::milp::Program;
use crate::solve::milp::solver::{Ending, MilpSolver, Update};

/// The longest that one call waits for HiGHS to end.
const LONGEST_WAIT: Duration = Duration::from_millis(5);
/// What the main thread of a program has, for which HiGHS is written.
const STACK_BYTES: usize = 8 << 20;

pub fn availability() -> Availability {
    Availability::Ready
}

pub(in crate::solve::milp) fn solver(program: Program, job: Job) -> Box<dyn MilpSolver> {
    let mailbox = Mailbox { column_count: program.column_count(), ..Mailbox::default() };
    Box::new(Native { task: Some(Task::new(program, job)), mailbox: Arc::new(mailbox) })
}

struct Native {
    /// `None` once the thread has it.
    task: Option<Task>,
    mailbox: Arc<Mailbox>,
}

/// What the two threads share.
#[derive(Default)]
struct Mailbox {
    column_count: usize,
    /// What HiGHS has found and not yet told.
    update: Mutex<Update>,
    has_ended: Condvar,
    /// A point that HiGHS has yet to take.
    offered: Mutex<Option<Vec<f64>>>,
    is_cancelled: AtomicBool,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl MilpSolver for Native {
    fn advance(&mut self) -> (Step, Update) {
        if let Some(task) = self.task.take() {
            let mailbox = Arc::clone(&self.mailbox);
            let builder = thread::Builder::new().name("highs".into()).stack_size(STACK_BYTES);
            if builder.spawn(move || run(&task, &mailbox)).is_err() {
                return (Step::Ended, Update::ended(Ending::Undecided));
            }
        }
        let is_running = |update: &mut Update| update.ending.is_none();
        let (mut update, _) = (self.mailbox.has_ended)
            .wait_timeout_while(locked(&self.mailbox.update), LONGEST_WAIT, is_running)
            .unwrap_or_else(PoisonError::into_inner);
        (Step::ended_if(update.ending.is_some()), std::mem::take(&mut *update))
    }

    /// Once HiGHS has begun, it takes only points with a value for every column.
    fn offer(&mut self, values: Vec<f64>) {
        if let Some(task) = &mut self.task {
            task.start = Some(values);
        } else if values.len() == self.mailbox.column_count {
            *locked(&self.mailbox.offered) = Some(values);
        }
    }
}

impl Drop for Native {
    fn drop(&mut self) {
        self.mailbox.is_cancelled.store(true, Relaxed);
    }
}

fn run(task: &Task, mailbox: &Mailbox) {
    let highs = Highs::new();
    let last = if highs.solve(task, mailbox) {
        highs.outcome(&task.program)
    } else {
        Update::ended(Ending::Undecided)
    };
    let mut update = locked(&mailbox.update);
    *update = Update { values: last.values.or(update.values.take()), ..last };
    mailbox.has_ended.notify_one();
}

/// One instance of the solver. Its pointer is valid until it is dropped.
struct Highs(*mut c_void);

impl Highs {
    fn new() -> Self {
        // SAFETY: the call has no preconditions.
        Self(unsafe { ffi::Highs_create() })
    }

    fn set(&self, name: &str, value: OptionValue) {
        let c_text = |text: &str| CString::new(text).expect("our options have no NUL");
        let c_name = c_text(name);
        let key = c_name.as_ptr();
        // SAFETY: the strings end in NUL and outlive the call, which copies them.
        let status = unsafe {
            match value {
                OptionValue::Flag(flag) => ffi::Highs_setBoolOptionValue(self.0, key, flag.into()),
                OptionValue::Whole(whole) => ffi::Highs_setIntOptionValue(self.0, key, whole),
                OptionValue::Number(number) => ffi::Highs_setDoubleOptionValue(self.0, key, number),
                OptionValue::Text(text) => {
                    ffi::Highs_setStringOptionValue(self.0, key, c_text(text).as_ptr())
                }
            }
        };
        debug_assert_ne!(status, ffi::STATUS_ERROR, "HiGHS refuses the option {name}");
    }

    /// Returns whether HiGHS took the program.
    fn load(&self, program: &Program) -> bool {
        let integrality: Vec<c_int> = program.is_integer.iter().map(|&is| is.into()).collect();
        // SAFETY: a program's arrays have the lengths that its counts say, and HiGHS copies them.
        // The limit on terms keeps each index below 2³¹, where `u32` and `c_int` agree.
        let status = unsafe {
            ffi::Highs_passMip(
                self.0,
                program.column_count() as c_int,
                program.row_count() as c_int,
                program.columns.len() as c_int,
                ffi::FORMAT_ROWWISE,
                ffi::SENSE_MINIMIZE,
                0.0,
                program.costs.as_ptr(),
                program.lower.as_ptr(),
                program.upper.as_ptr(),
                program.row_lower.as_ptr(),
                program.row_upper.as_ptr(),
                program.row_starts.as_ptr().cast(),
                program.columns.as_ptr().cast(),
                program.coefficients.as_ptr(),
                integrality.as_ptr(),
            )
        };
        status != ffi::STATUS_ERROR
    }

    /// Returns whether HiGHS ran without an error.
    fn solve(&self, task: &Task, mailbox: &Mailbox) -> bool {
        for &(name, value) in &task.options {
            self.set(name, value);
        }
        self.set("threads", OptionValue::Whole(1));
        if !self.load(&task.program) {
            return false;
        }
        if let Some(start) = task.start.as_ref().filter(|_| task.program.is_integer.contains(&true))
        {
            let count = start.len() as c_int;
            let columns: Vec<c_int> = (0..count).collect();
            // SAFETY: both arrays have `count` items.
            unsafe {
                ffi::Highs_setSparseSolution(self.0, count, columns.as_ptr(), start.as_ptr())
            };
        }
        // SAFETY: `call_back` only reads through the pointer to the mailbox, which outlives the run.
        unsafe {
            ffi::Highs_setCallback(
                self.0,
                call_back,
                std::ptr::from_ref(mailbox).cast_mut().cast(),
            );
            for kind in [
                ffi::CALLBACK_SIMPLEX_INTERRUPT,
                ffi::CALLBACK_IPM_INTERRUPT,
                ffi::CALLBACK_MIP_INTERRUPT,
                ffi::CALLBACK_MIP_IMPROVING_SOLUTION,
                ffi::CALLBACK_MIP_USER_SOLUTION,
            ] {
                ffi::Highs_startCallback(self.0, kind);
            }
            ffi::Highs_run(self.0) != ffi::STATUS_ERROR
        }
    }

    fn outcome(&self, program: &Program) -> Update {
        // SAFETY: the call only reads the instance.
        let ending = match unsafe { ffi::Highs_getModelStatus(self.0) } {
            ffi::MODEL_OPTIMAL => Ending::Optimal,
            ffi::MODEL_INFEASIBLE => Ending::Infeasible,
            ffi::MODEL_UNBOUNDED | ffi::MODEL_UNBOUNDED_OR_INFEASIBLE => {
                Ending::UnboundedIfFeasible
            }
            _ => Ending::Undecided,
        };
        let mut update = Update::ended(ending);
        let mut status = 0;
        let mut bound = f64::NEG_INFINITY;
        let mut values = vec![0.0; program.column_count()];
        let mut reduced_costs = values.clone();
        // SAFETY: each pointer is to as many items as HiGHS writes, or null where none are wanted.
        let objective = unsafe {
            ffi::Highs_getIntInfoValue(self.0, c"primal_solution_status".as_ptr(), &raw mut status);
            ffi::Highs_getDoubleInfoValue(self.0, c"mip_dual_bound".as_ptr(), &raw mut bound);
            ffi::Highs_getSolution(
                self.0,
                values.as_mut_ptr(),
                reduced_costs.as_mut_ptr(),
                null_mut(),
                null_mut(),
            );
            ffi::Highs_getObjectiveValue(self.0)
        };
        if status == ffi::SOLUTION_FEASIBLE {
            update.values = Some(values);
        }
        if program.is_integer.contains(&true)
            && matches!(ending, Ending::Optimal | Ending::Undecided)
        {
            update.bound = Some(bound);
        } else if ending == Ending::Optimal {
            update.bound = Some(objective);
            update.reduced_costs = Some(reduced_costs);
        }
        update
    }
}

impl Drop for Highs {
    fn drop(&mut self) {
        // SAFETY: the pointer is from `Highs_create`, and is not used again.
        unsafe { ffi::Highs_destroy(self.0) }
    }
}

/// Passes points and bounds between HiGHS and the mailbox, and interrupts a cancelled task.
///
/// # Safety
/// Only HiGHS may call it, with the mailbox of the program that it solves as `context`.
unsafe extern "C" fn call_back(
    kind: c_int,
    _message: *const c_char,
    output: *const c_void,
    input: *mut ffi::CallbackInput,
    context: *mut c_void,
) {
    // SAFETY: the pointers are valid during the call. Each item that is read is one that this kind
    // of callback has, and a solution has a value for each column.
    unsafe {
        let mailbox = &*context.cast::<Mailbox>();
        let item = |name: &std::ffi::CStr| {
            ffi::Highs_getCallbackDataOutItem(output, name.as_ptr()).cast::<f64>()
        };
        match kind {
            ffi::CALLBACK_MIP_IMPROVING_SOLUTION => {
                let values =
                    std::slice::from_raw_parts(item(ffi::ITEM_SOLUTION), mailbox.column_count);
                locked(&mailbox.update).values = Some(values.to_vec());
            }
            ffi::CALLBACK_MIP_USER_SOLUTION => {
                if let Some(values) = locked(&mailbox.offered).take() {
                    ffi::Highs_setCallbackSolution(input, values.len() as c_int, values.as_ptr());
                }
            }
            _ => {
                if kind == ffi::CALLBACK_MIP_INTERRUPT {
                    locked(&mailbox.update).bound = Some(*item(ffi::ITEM_DUAL_BOUND));
                }
                (*input).user_interrupt = mailbox.is_cancelled.load(Relaxed).into();
            }
        }
    }
}
