//! One run of tabu search for a short makespan.
//!
//! An event's latest time is handled as a tail: to end by the *target* makespan, an event with the
//! tail `target - latest` has to be on time. So one longest path measures both.

use super::problem::Shop;
use super::schedule::{Move, Schedule, later};
use crate::heuristic::Least;
use crate::{Random, below};

/// After a move, the pairs that it reordered stay so for this many iterations, and up to
/// [`TENURE_SPREAD`] more.
const SHORTEST_TENURE: u64 = 3;
const TENURE_SPREAD: usize = 7;

pub(super) struct Tabu {
    /// The least tail of each event.
    own_tails: Vec<f64>,
    /// The events that can end a critical path: the makespan, and those with a latest time.
    path_ends: Vec<u32>,
    /// For each task and each on its machine: until when the first may not come before the second.
    tabu_until: Vec<u64>,
    row_starts: Vec<usize>,
    iteration: u64,
    /// The longest path of the present schedule, and the event at which it ends.
    pub length: f64,
    last_event: usize,
    waiting: Vec<u32>,
    block: Vec<u32>,
    new_heads: Vec<f64>,
}

impl Tabu {
    pub fn new(shop: &Shop) -> Self {
        let mut row_starts = Vec::new();
        let mut cells = 0;
        for machine in &shop.machine_of {
            row_starts.push(cells);
            cells += machine.len();
        }
        Self {
            own_tails: Vec::new(),
            path_ends: Vec::new(),
            tabu_until: vec![0; cells],
            row_starts,
            iteration: 0,
            length: 0.0,
            last_event: 0,
            waiting: Vec::new(),
            block: Vec::new(),
            new_heads: Vec::new(),
        }
    }

    /// Starts on a schedule, aiming at a makespan of `target`.
    pub fn begin(&mut self, shop: &Shop, schedule: &mut Schedule, makespan: u32, target: f64) {
        self.iteration += SHORTEST_TENURE + TENURE_SPREAD as u64;
        self.retarget(shop, schedule, makespan, target);
    }

    pub fn retarget(&mut self, shop: &Shop, schedule: &mut Schedule, makespan: u32, target: f64) {
        self.own_tails = shop.events.iter().map(|event| target - event.latest).collect();
        self.own_tails[makespan as usize] = later(0.0, self.own_tails[makespan as usize]);
        schedule.update_tails(shop, &self.own_tails, shop.events.len());
        let has_own_tail = |&event: &u32| {
            let successors = shop.successors.get(event as usize).iter();
            let implied =
                successors.map(|&(successor, lag)| lag + self.own_tails[successor as usize]);
            self.own_tails[event as usize] > implied.fold(f64::NEG_INFINITY, later)
        };
        self.path_ends = (0..shop.events.len() as u32).filter(has_own_tail).collect();
        self.measure(schedule);
    }

    fn measure(&mut self, schedule: &Schedule) {
        self.length = f64::NEG_INFINITY;
        for event in self.path_ends.iter().map(|&event| event as usize) {
            let length = schedule.heads[event] + self.own_tails[event];
            if length > self.length {
                self.length = length;
                self.last_event = event;
            }
        }
    }

    /// Makes the most promising move that is not tabu, or promises a length below `aspiration`.
    /// `false` if no machine holds up the critical path.
    pub fn iterate(
        &mut self,
        shop: &Shop,
        schedule: &mut Schedule,
        aspiration: f64,
        rng: &mut Random,
    ) -> bool {
        self.iteration += 1;
        schedule.critical_tasks(shop, self.last_event, rng, &mut self.waiting);
        if self.waiting.is_empty() {
            return false;
        }
        let mut best = Least::default();
        let mut position = self.waiting.len();
        while position > 0 {
            position = self.read_block(schedule, position);
            self.try_block(shop, schedule, aspiration, &mut best, rng);
        }
        let task = self.waiting[below(rng, self.waiting.len())];
        let random_swap =
            Move { task, target: schedule.previous[task as usize], is_forward: false };
        let step = best.item.unwrap_or(random_swap);
        if !self.make(shop, schedule, step, rng) {
            self.make(shop, schedule, random_swap, rng);
        }
        true
    }

    /// Fills `block` with the next run of critical tasks on one machine, which ends `waiting[..end]`.
    fn read_block(&mut self, schedule: &Schedule, mut end: usize) -> usize {
        self.block.clear();
        self.block.push(schedule.previous[self.waiting[end - 1] as usize]);
        while end > 0
            && Some(&schedule.previous[self.waiting[end - 1] as usize]) == self.block.last()
        {
            end -= 1;
            self.block.push(self.waiting[end]);
        }
        end
    }

    /// Considers moving a task to an end of the block, and a task from an end into it.
    fn try_block(
        &mut self,
        shop: &Shop,
        schedule: &mut Schedule,
        aspiration: f64,
        best: &mut Least<Move>,
        rng: &mut Random,
    ) {
        let last = self.block.len() - 1;
        let from_front = (1..=last).map(|end| 0..end + 1);
        let to_back = (1..last).map(|start| start..last + 1);
        for span in from_front.chain(to_back) {
            for is_forward in [true, false] {
                let [first, last] = [self.block[span.start], self.block[span.end - 1]];
                let step = match is_forward {
                    true => Move { task: first, target: last, is_forward },
                    false if span.len() > 2 => Move { task: last, target: first, is_forward },
                    // For two neighbours, both directions are the same swap.
                    false => continue,
                };
                if span.len() > 2 && !self.is_surely_acyclic(shop, schedule, step) {
                    continue;
                }
                schedule.work += 24 * span.len() as u64;
                let length = self.estimate(shop, schedule, span.clone(), is_forward);
                if length <= best.key
                    && (length < aspiration || !self.is_tabu(shop, span.clone(), is_forward))
                {
                    best.consider(step, length, rng);
                }
            }
        }
    }

    /// Balas and Vazacopoulos's test (1998) that no other path ties the task to its target.
    fn is_surely_acyclic(&self, shop: &Shop, schedule: &Schedule, step: Move) -> bool {
        let task = shop.tasks[step.task as usize];
        let event = task.event as usize;
        if step.is_forward {
            let other_tail = schedule.tail_without(shop, &self.own_tails, event, step.task);
            other_tail - task.duration <= schedule.tail(shop, step.target)
        } else {
            schedule.head_without(shop, event, step.task) <= schedule.end(shop, step.target)
        }
    }

    /// The longest path through a span of the block, once its first task has gone to its end
    /// (forward) or its last to its front. All other heads and tails are taken to stay as they are.
    fn estimate(
        &mut self,
        shop: &Shop,
        schedule: &Schedule,
        span: std::ops::Range<usize>,
        is_forward: bool,
    ) -> f64 {
        let tasks = &self.block[span];
        let count = tasks.len();
        let task_at = |position: usize| match (is_forward, position) {
            (true, _) => tasks[if position + 1 == count { 0 } else { position + 1 }],
            (false, 0) => tasks[count - 1],
            (false, _) => tasks[position - 1],
        };
        self.new_heads.clear();
        let mut machine_free = schedule.end(shop, schedule.previous[tasks[0] as usize]);
        for task in (0..count).map(task_at) {
            let data = shop.tasks[task as usize];
            let head = later(machine_free, schedule.head_without(shop, data.event as usize, task));
            self.new_heads.push(head);
            machine_free = head + data.duration;
        }
        let mut tail = schedule.tail(shop, schedule.next[tasks[count - 1] as usize]);
        let mut longest = f64::NEG_INFINITY;
        for position in (0..count).rev() {
            let task = task_at(position);
            let data = shop.tasks[task as usize];
            let other_tail =
                schedule.tail_without(shop, &self.own_tails, data.event as usize, task);
            tail = later(tail + data.duration, other_tail);
            longest = later(longest, self.new_heads[position] + tail);
        }
        longest
    }

    /// The cell that says until when `first` may not come before `second`.
    #[inline(always)]
    fn cell(&self, shop: &Shop, first: u32, second: u32) -> usize {
        self.row_starts[first as usize] + (second - shop.machine_of[first as usize].start) as usize
    }

    fn is_tabu(&self, shop: &Shop, span: std::ops::Range<usize>, is_forward: bool) -> bool {
        let tasks = &self.block[span];
        let last = tasks.len() - 1;
        let is_barred =
            |first, second| self.tabu_until[self.cell(shop, first, second)] > self.iteration;
        if is_forward {
            tasks[1..].iter().any(|&passed| is_barred(passed, tasks[0]))
        } else {
            tasks[..last].iter().any(|&passed| is_barred(tasks[last], passed))
        }
    }

    fn make(&mut self, shop: &Shop, schedule: &mut Schedule, step: Move, rng: &mut Random) -> bool {
        let neighbours = if step.is_forward { &schedule.next } else { &schedule.previous };
        let until = self.iteration + SHORTEST_TENURE + below(rng, TENURE_SPREAD) as u64;
        let mut passed = step.task;
        while passed != step.target {
            passed = neighbours[passed as usize];
            let [first, second] =
                if step.is_forward { [step.task, passed] } else { [passed, step.task] };
            let cell = self.cell(shop, first, second);
            self.tabu_until[cell] = until;
        }
        let Some(places) = schedule.apply(shop, step) else { return false };
        schedule.update_heads(shop, places.start);
        schedule.update_tails(shop, &self.own_tails, places.end);
        self.measure(schedule);
        true
    }
}
