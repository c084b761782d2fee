//! HiGHS as the npm package `highs`, in a Web Worker that `www/highs-client.ts` starts.
//!
//! Between its slices the engine's script takes the [`Order`]s from here, and brings the
//! [`Notice`]s. A worker has one task at a time, so one mailbox is enough.

use std::cell::RefCell;
use std::collections::VecDeque;

use annealab_kernels::Step;
use serde::{Deserialize, Serialize};

use super::Job;
use super::job::Availability;
use super::task::Task;
use crate::solve::milp::Program;
use crate::solve::milp::solver::{Ending, MilpSolver, Update};

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub(crate) enum Order {
    Load,
    Solve { task: Box<Task> },
}

/// `HighsNotice` in `www/highs-protocol.ts`.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Notice {
    Ready,
    Failed,
    Update(Update),
}

#[derive(Default)]
struct Mailbox {
    /// `None` until HiGHS is first wanted.
    availability: Option<Availability>,
    orders: Vec<Order>,
    updates: VecDeque<Update>,
}

thread_local! {
    static MAILBOX: RefCell<Mailbox> = RefCell::default();
}

/// Forgets the last run, so that the next one tries again where HiGHS did not load.
pub(crate) fn reset() {
    MAILBOX.take();
}

pub(crate) fn take_orders() -> Vec<Order> {
    MAILBOX.with_borrow_mut(|mailbox| std::mem::take(&mut mailbox.orders))
}

pub(crate) fn receive(notice: Notice) {
    MAILBOX.with_borrow_mut(|mailbox| match notice {
        Notice::Ready => mailbox.availability = Some(Availability::Ready),
        Notice::Failed => {
            mailbox.availability = Some(Availability::Failed);
            mailbox.updates.push_back(Update::ended(Ending::Undecided));
        }
        Notice::Update(update) => mailbox.updates.push_back(update),
    });
}

/// The first call of a run starts the download.
pub fn availability() -> Availability {
    MAILBOX.with_borrow_mut(|mailbox| {
        if mailbox.availability.is_none() {
            mailbox.orders.push(Order::Load);
        }
        *mailbox.availability.get_or_insert(Availability::Loading)
    })
}

pub(in crate::solve::milp) fn solver(program: Program, job: Job) -> Box<dyn MilpSolver> {
    Box::new(InWorker { task: Some(Box::new(Task::new(program, job))) })
}

struct InWorker {
    /// `None` once it has been ordered.
    task: Option<Box<Task>>,
}

impl MilpSolver for InWorker {
    fn advance(&mut self) -> (Step, Update) {
        let update = MAILBOX.with_borrow_mut(|mailbox| {
            if let Some(task) = self.task.take() {
                mailbox.orders.push(Order::Solve { task });
            }
            mailbox.updates.pop_front().unwrap_or_default()
        });
        (Step::ended_if(update.ending.is_some()), update)
    }

    /// A worker that is solving hears no messages, so only the start reaches it.
    fn offer(&mut self, values: Vec<f64>) {
        if let Some(task) = &mut self.task {
            task.start = Some(values);
        }
    }
}
