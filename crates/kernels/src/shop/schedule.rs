//! The order of the tasks on each machine, and the times that follow from it.

use super::problem::Shop;
use crate::lists::NONE;
use crate::{Random, below};

/// Takes a task out of its machine's order, and puts it back just beyond `target`.
#[derive(Clone, Copy)]
pub(super) struct Move {
    pub task: u32,
    pub target: u32,
    /// Whether the target comes later than the task does now.
    pub is_forward: bool,
}

pub(super) struct Schedule {
    /// Each task's neighbours on its machine, or [`NONE`].
    pub previous: Vec<u32>,
    pub next: Vec<u32>,
    /// The events in an order in which each comes after all that it waits for, and their places.
    order: Vec<u32>,
    places: Vec<u32>,
    /// The earliest time of each event: its *head*.
    pub heads: Vec<f64>,
    /// The longest path from each event to the end: its *tail*. Only the tabu search keeps these.
    pub tails: Vec<f64>,
    is_dragged: Vec<bool>,
    dragged: Vec<u32>,
    pub work: u64,
}

impl Schedule {
    /// Gives the machines to the events of the lowest priority first.
    pub fn new(shop: &Shop, priorities: &[f64]) -> Self {
        let count = shop.events.len();
        let mut schedule = Self {
            previous: vec![NONE; shop.tasks.len()],
            next: vec![NONE; shop.tasks.len()],
            order: shop.ordered_by(priorities),
            places: vec![0; count],
            heads: vec![0.0; count],
            tails: vec![0.0; count],
            is_dragged: vec![false; count],
            dragged: Vec::new(),
            work: 100 * count as u64,
        };
        // The latest task so far of each machine, kept at the position of its first.
        let mut latest = vec![NONE; shop.tasks.len()];
        for place in 0..count {
            let event = schedule.order[place] as usize;
            schedule.places[event] = place as u32;
            for &task in shop.tasks_of.get(event) {
                let machine = shop.machine_of[task as usize].start as usize;
                schedule.link(std::mem::replace(&mut latest[machine], task), task);
            }
        }
        schedule.update_heads(shop, 0);
        schedule
    }

    #[inline(always)]
    fn link(&mut self, first: u32, second: u32) {
        if first != NONE {
            self.next[first as usize] = second;
        }
        if second != NONE {
            self.previous[second as usize] = first;
        }
    }

    /// When a task ends; long ago for [`NONE`].
    #[inline(always)]
    pub fn end(&self, shop: &Shop, task: u32) -> f64 {
        match shop.tasks.get(task as usize) {
            Some(task) => self.heads[task.event as usize] + task.duration,
            None => f64::NEG_INFINITY,
        }
    }

    /// The tail of a task's event; nothing for [`NONE`].
    #[inline(always)]
    pub fn tail(&self, shop: &Shop, task: u32) -> f64 {
        shop.tasks
            .get(task as usize)
            .map_or(f64::NEG_INFINITY, |task| self.tails[task.event as usize])
    }

    /// An event's head, leaving out the machine of the task `ignored`.
    #[inline(always)]
    pub fn head_without(&self, shop: &Shop, event: usize, ignored: u32) -> f64 {
        let mut head = shop.events[event].earliest;
        for &(predecessor, lag) in shop.predecessors.get(event) {
            head = later(head, self.heads[predecessor as usize] + lag);
        }
        for &task in shop.tasks_of.get(event) {
            if task != ignored {
                head = later(head, self.end(shop, self.previous[task as usize]));
            }
        }
        head
    }

    /// The same for its tail, which is at least `own_tails[event]`.
    #[inline(always)]
    pub fn tail_without(&self, shop: &Shop, own_tails: &[f64], event: usize, ignored: u32) -> f64 {
        let mut tail = own_tails[event];
        for &(successor, lag) in shop.successors.get(event) {
            tail = later(tail, lag + self.tails[successor as usize]);
        }
        for &task in shop.tasks_of.get(event) {
            if task != ignored {
                let duration = shop.tasks[task as usize].duration;
                tail = later(tail, duration + self.tail(shop, self.next[task as usize]));
            }
        }
        tail
    }

    /// Recomputes the heads from one place in the order on.
    pub fn update_heads(&mut self, shop: &Shop, first_place: usize) {
        self.work += 8 * (self.order.len() - first_place) as u64;
        for place in first_place..self.order.len() {
            let event = self.order[place] as usize;
            self.heads[event] = self.head_without(shop, event, NONE);
        }
    }

    /// Recomputes the tails before one place in the order.
    pub fn update_tails(&mut self, shop: &Shop, own_tails: &[f64], end_place: usize) {
        self.work += 8 * end_place as u64;
        for place in (0..end_place).rev() {
            let event = self.order[place] as usize;
            self.tails[event] = self.tail_without(shop, own_tails, event, NONE);
        }
    }

    /// Follows a random critical path back from an event. Each task on it that waits for the one
    /// before it on its machine is added to `waiting`, the latest first.
    pub fn critical_tasks(
        &mut self,
        shop: &Shop,
        mut event: usize,
        rng: &mut Random,
        waiting: &mut Vec<u32>,
    ) {
        waiting.clear();
        loop {
            self.work += 20;
            let head = self.heads[event];
            let by_precedence = (shop.predecessors.get(event).iter())
                .filter(|&&(predecessor, lag)| self.heads[predecessor as usize] + lag == head)
                .map(|&(predecessor, _)| (predecessor, NONE));
            let by_machine = (shop.tasks_of.get(event).iter())
                .filter(|&&task| self.end(shop, self.previous[task as usize]) == head)
                .map(|&task| (shop.tasks[self.previous[task as usize] as usize].event, task));
            let mut chosen = None;
            for (seen, cause) in by_precedence.chain(by_machine).enumerate() {
                if seen == 0 || below(rng, seen + 1) == 0 {
                    chosen = Some(cause);
                }
            }
            let Some((cause, task)) = chosen else { return };
            if task != NONE {
                waiting.push(task);
            }
            event = cause as usize;
        }
    }

    /// Makes a move, and returns the places in the order whose heads and tails it outdates. `None`
    /// if the events would then wait for each other in a circle; nothing changes then.
    pub fn apply(&mut self, shop: &Shop, step: Move) -> Option<std::ops::Range<usize>> {
        let Move { task, target, is_forward } = step;
        let [old_previous, old_next] = [self.previous[task as usize], self.next[task as usize]];
        self.link(old_previous, old_next);
        if is_forward {
            self.insert(task, target, self.next[target as usize]);
        } else {
            self.insert(task, self.previous[target as usize], target);
        }
        let [from, to] = [task, target]
            .map(|task| self.places[shop.tasks[task as usize].event as usize] as usize);
        if self.drag(shop, from, to) {
            return Some(from.min(to)..from.max(to) + 1);
        }
        self.link(self.previous[task as usize], self.next[task as usize]);
        self.insert(task, old_previous, old_next);
        None
    }

    fn insert(&mut self, task: u32, previous: u32, next: u32) {
        self.link(previous, task);
        self.link(task, next);
    }

    /// Moves the event at one place of the order just beyond another place. The events on the way
    /// that must stay on its far side are dragged along. `false` if that includes the target.
    fn drag(&mut self, shop: &Shop, from: usize, to: usize) -> bool {
        let is_forward = from < to;
        let steps = from.abs_diff(to);
        let place_at = |step: usize| if is_forward { from + step } else { from - step };
        self.work += 10 * steps as u64;
        self.dragged.clear();
        for step in 0..=steps {
            let event = self.order[place_at(step)];
            if step == 0 || self.is_tied_to_dragged(shop, event as usize, is_forward) {
                self.is_dragged[event as usize] = true;
                self.dragged.push(event);
            }
        }
        let is_possible = !self.is_dragged[self.order[to] as usize];
        if is_possible {
            let mut filled = 0;
            for step in 0..=steps {
                let event = self.order[place_at(step)];
                if !self.is_dragged[event as usize] {
                    self.put(event, place_at(filled));
                    filled += 1;
                }
            }
            for position in 0..self.dragged.len() {
                self.put(self.dragged[position], place_at(filled + position));
            }
        }
        for &event in &self.dragged {
            self.is_dragged[event as usize] = false;
        }
        is_possible
    }

    #[inline(always)]
    fn is_tied_to_dragged(&self, shop: &Shop, event: usize, is_forward: bool) -> bool {
        let (arcs, neighbours) = if is_forward {
            (&shop.predecessors, &self.previous)
        } else {
            (&shop.successors, &self.next)
        };
        arcs.get(event).iter().any(|&(other, _)| self.is_dragged[other as usize])
            || shop.tasks_of.get(event).iter().any(|&task| {
                let neighbour = shop.tasks.get(neighbours[task as usize] as usize);
                neighbour.is_some_and(|neighbour| self.is_dragged[neighbour.event as usize])
            })
    }

    fn put(&mut self, event: u32, place: usize) {
        self.order[place] = event;
        self.places[event as usize] = place as u32;
    }
}

/// `f64::max` without its care for NaN, which costs time.
#[inline(always)]
pub(super) fn later(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
