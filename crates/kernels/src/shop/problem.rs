//! Events, the precedences between them, and the machines that they occupy.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::lists::Lists;
use crate::order::sort_by;

/// What each unit of time past an event's latest costs, where weights are at most 1.
const COST_OF_LATENESS: f64 = 1e5;

/// A point in time: the start of an operation, or a quantity such as the makespan.
#[derive(Clone, Copy)]
pub struct Event {
    pub earliest: f64,
    pub latest: f64,
    /// What each unit of its time costs: 0 or more.
    pub weight: f64,
}

/// `after` happens at least `lag` later than `before`.
#[derive(Clone, Copy)]
pub struct Precedence {
    pub before: u32,
    pub after: u32,
    pub lag: f64,
}

/// From its event on, a task has a machine to itself for a while.
#[derive(Clone, Copy)]
pub struct Task {
    pub event: u32,
    pub duration: f64,
}

pub struct Shop {
    pub(super) events: Vec<Event>,
    /// For each event, the events that it waits for and that wait for it, each with the lag.
    pub(super) predecessors: Lists<(u32, f64)>,
    pub(super) successors: Lists<(u32, f64)>,
    /// The tasks of all machines, one machine after another.
    pub(super) tasks: Vec<Task>,
    /// For each task, the positions of its machine's tasks.
    pub(super) machine_of: Vec<std::ops::Range<u32>>,
    pub(super) tasks_of: Lists<u32>,
    /// The one event that has a weight, if there is no other.
    pub(super) makespan: Option<u32>,
}

impl Shop {
    /// `None` if the precedences run in a circle.
    pub fn new(
        events: Vec<Event>,
        precedences: &[Precedence],
        machines: &[Vec<Task>],
    ) -> Option<Self> {
        let count = events.len();
        let tasks = machines.concat();
        let mut machine_of = Vec::new();
        for machine in machines {
            let first = machine_of.len() as u32;
            machine_of
                .extend(std::iter::repeat_n(first..first + machine.len() as u32, machine.len()));
        }
        let mut weighted = (0..count as u32).filter(|&event| events[event as usize].weight > 0.0);
        let arcs = precedences.iter();
        let shop = Self {
            makespan: weighted.next().filter(|_| weighted.next().is_none()),
            predecessors: Lists::new(
                count,
                arcs.clone().map(|arc| (arc.after as usize, (arc.before, arc.lag))),
            ),
            successors: Lists::new(
                count,
                arcs.map(|arc| (arc.before as usize, (arc.after, arc.lag))),
            ),
            tasks_of: Lists::new(
                count,
                tasks.iter().zip(0..).map(|(task, position)| (task.event as usize, position)),
            ),
            events,
            tasks,
            machine_of,
        };
        (shop.ordered_by(&vec![0.0; count]).len() == count).then_some(shop)
    }

    /// The events in an order that keeps the precedences, and else takes the lowest priority first.
    pub(super) fn ordered_by(&self, priorities: &[f64]) -> Vec<u32> {
        let mut by_priority: Vec<u32> = (0..self.events.len() as u32).collect();
        sort_by(&mut by_priority, |&event| priorities[event as usize]);
        let mut ranks = vec![0; by_priority.len()];
        for (rank, &event) in by_priority.iter().enumerate() {
            ranks[event as usize] = rank;
        }
        let mut waiting_for: Vec<usize> =
            (0..ranks.len()).map(|event| self.predecessors.get(event).len()).collect();
        let unblocked = (0..ranks.len()).filter(|&event| waiting_for[event] == 0);
        let mut ready: BinaryHeap<_> = unblocked.map(|event| Reverse(ranks[event])).collect();
        let mut order = Vec::new();
        while let Some(Reverse(rank)) = ready.pop() {
            order.push(by_priority[rank]);
            for &(successor, _) in self.successors.get(by_priority[rank] as usize) {
                waiting_for[successor as usize] -= 1;
                if waiting_for[successor as usize] == 0 {
                    ready.push(Reverse(ranks[successor as usize]));
                }
            }
        }
        order
    }

    /// The weighted sum of the times, and a charge for lateness that outweighs it.
    pub fn cost(&self, times: &[f64]) -> f64 {
        let costs = self.events.iter().zip(times).map(|(event, &time)| {
            event.weight * time + COST_OF_LATENESS * (time - event.latest).max(0.0)
        });
        costs.sum()
    }

    pub(super) fn mean_duration(&self) -> f64 {
        self.tasks.iter().map(|task| task.duration).sum::<f64>() / self.tasks.len() as f64
    }
}
