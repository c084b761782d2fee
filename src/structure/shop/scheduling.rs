//! A model's scheduling problem in the form that the search takes, and the way back.

use std::sync::Arc;

use annealab_kernels::shop::{Event, Precedence, Shop, Task};

use super::machines::{Disjunction, machines};
use super::network::{Conditional, Network, Time};
use crate::model::{Domain, Model};

/// With fewer pairs of tasks to order than this, any search finds the best schedule at once.
const FEWEST_DISJUNCTIONS: usize = 3;

pub(crate) struct Scheduling {
    pub shop: Arc<Shop>,
    /// Each machine's tasks.
    pub machines: Vec<Vec<Task>>,
    /// Each declared variable that is a time, with what it equals.
    times: Vec<(usize, Time)>,
    /// For each event, the variable that holds it, or else its fixed time.
    pub(in crate::structure) sources: Vec<Result<usize, f64>>,
    conditionals: Vec<Conditional>,
}

impl Scheduling {
    pub fn find(model: &Model) -> Option<Self> {
        let network = Network::of(model);
        let has_both_orders = |(_, lags): &(_, &[Option<f64>; 2])| {
            lags.iter().all(|lag| lag.is_some_and(|lag| lag > 0.0))
        };
        if network.disjunctions.iter().filter(has_both_orders).count() < FEWEST_DISJUNCTIONS {
            return None;
        }

        // The network has a number for every variable, of which only some are events.
        let leaders = (0..network.times.len())
            .filter(|&var| network.times[var].is_some_and(|time| time.event as usize == var));
        let fixed_times = network.fixed_times.iter().map(|&time| Err(time));
        let sources: Vec<Result<usize, f64>> = leaders.clone().map(Ok).chain(fixed_times).collect();
        let mut numbers = vec![0; network.times.len() + network.fixed_times.len()];
        for (number, old) in (0..).zip(leaders.chain(network.times.len()..numbers.len())) {
            numbers[old] = number;
        }
        let renumbered = |precedence: Precedence| {
            let [before, after] =
                [precedence.before, precedence.after].map(|event| numbers[event as usize]);
            // A whole time that has to be at least so late has to be as late as the next whole number.
            let is_whole = sources[after as usize]
                .is_ok_and(|var| matches!(model.variables()[var].domain, Domain::Integer { .. }));
            Precedence {
                before,
                after,
                lag: if is_whole { precedence.lag.ceil() } else { precedence.lag },
            }
        };
        let times: Vec<(usize, Time)> = (0..network.times.len())
            .filter_map(|var| {
                network
                    .time_of(var)
                    .map(|time| (var, Time { event: numbers[time.event as usize], ..time }))
            })
            .collect();

        let mut events = events(model, &sources, &times);
        let origin = numbers[network.origin() as usize];
        let mut precedences = Vec::new();
        for precedence in network.precedences.iter().copied().map(renumbered) {
            let Precedence { before, after, lag } = precedence;
            if before == origin {
                events[after as usize].earliest = events[after as usize].earliest.max(lag);
            } else if after == origin {
                events[before as usize].latest = events[before as usize].latest.min(-lag);
            } else {
                precedences.push(precedence);
            }
        }
        for event in events.iter_mut().filter(|event| !event.earliest.is_finite()) {
            event.earliest = event.latest.min(0.0);
        }

        let disjunction =
            |(&(first, second), lags): (&(u32, u32), &[Option<f64>; 2])| -> Disjunction {
                [(first, second, lags[0]), (second, first, lags[1])].map(|(before, after, lag)| {
                    let precedence =
                        renumbered(Precedence { before, after, lag: lag.unwrap_or_default() });
                    Task { event: precedence.before, duration: precedence.lag }
                })
            };
        let disjunctions: Vec<Disjunction> =
            network.disjunctions.iter().filter(has_both_orders).map(disjunction).collect();
        let machines = machines(&disjunctions, events.len());
        // A limit on how much later something may be would close a circle. It is left to the model.
        let without_limits = || {
            precedences
                .iter()
                .copied()
                .filter(|precedence| precedence.lag >= 0.0)
                .collect::<Vec<_>>()
        };
        let shop = Shop::new(events.clone(), &precedences, &machines)
            .or_else(|| Shop::new(events, &without_limits(), &machines))?;
        let conditionals = network.conditionals.iter();
        Some(Self {
            shop: Arc::new(shop),
            machines,
            conditionals: conditionals
                .map(|known| Conditional { precedence: renumbered(known.precedence), ..*known })
                .collect(),
            times: times
                .into_iter()
                .filter(|&(var, _)| !model.variables()[var].is_computed())
                .collect(),
            sources,
        })
    }

    /// The variables that a schedule decides.
    pub fn vars(&self) -> impl Iterator<Item = usize> {
        self.times
            .iter()
            .map(|&(var, _)| var)
            .chain(self.conditionals.iter().map(|conditional| conditional.bit))
    }

    /// Sets the times, and the bits that tell in which order they are.
    pub fn write(&self, schedule: &[f64], point: &mut [f64]) {
        for &(var, time) in &self.times {
            point[var] = schedule[time.event as usize] + time.offset;
        }
        for &Conditional { precedence: Precedence { before, after, lag }, bit, value } in
            &self.conditionals
        {
            let holds = schedule[before as usize] + lag <= schedule[after as usize];
            point[bit] = if holds { value } else { 1.0 - value };
        }
    }

    /// The time of each event.
    pub fn read(&self, point: &[f64]) -> Vec<f64> {
        self.sources
            .iter()
            .map(|source| source.map_or_else(|time| time, |var| point[var]))
            .collect()
    }
}

/// The events with their variables' bounds, and their weights scaled so that the largest is 1.
fn events(model: &Model, sources: &[Result<usize, f64>], times: &[(usize, Time)]) -> Vec<Event> {
    let event = |source: &Result<usize, f64>| match *source {
        Ok(_) => Event { earliest: f64::NEG_INFINITY, latest: f64::INFINITY, weight: 0.0 },
        Err(time) => Event { earliest: time, latest: time, weight: 0.0 },
    };
    let mut events: Vec<Event> = sources.iter().map(event).collect();
    for &(var, time) in times {
        let (lower, upper) = model.variables()[var].bounds();
        let event = &mut events[time.event as usize];
        event.earliest = event.earliest.max(lower - time.offset);
        event.latest = event.latest.min(upper - time.offset);
    }
    for term in model.objective().variable_terms() {
        if let [var] = term.vars()
            && let Ok(position) = times.binary_search_by_key(&var.index(), |&(var, _)| var)
        {
            events[times[position].1.event as usize].weight +=
                model.sense().sign() * term.coefficient;
        }
    }
    let heaviest = events.iter().map(|event| event.weight).fold(f64::MIN_POSITIVE, f64::max);
    for event in &mut events {
        event.weight = event.weight.max(0.0) / heaviest;
    }
    events
}
