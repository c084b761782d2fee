//! Generalised assignment: each one-hot group is a task, whose options load different capacities.

use std::sync::Arc;

use annealab_kernels::assignment::{GeneralisedAssignment, Offer};

use super::basics::Structure;
use super::choices::Choice;
use super::rows::{hard_conditions, inclusive_limits};
use crate::model::{Condition, Model};

/// The matrix of tasks by agents may have this many entries.
const MOST_OFFERS: usize = 4_000_000;

pub(crate) struct Assignment {
    pub problem: Arc<GeneralisedAssignment>,
    tasks: Vec<Choice>,
    /// Each capacity is an agent. One more has no limit, and takes the options that load none.
    pub agents: usize,
    /// At `[task][agent]`: the option by which the agent does the task.
    options: Vec<Option<usize>>,
}

/// What a bit adds to a capacity row.
#[derive(Clone, Copy)]
struct Load {
    agent: usize,
    amount: f64,
}

impl Assignment {
    /// `None` unless the objective is linear, and most options each load one of several capacities.
    pub fn find(model: &Model, structure: &Structure) -> Option<Self> {
        let tasks = &structure.choices.list;
        if tasks.is_empty() || !structure.all_different.is_empty() || model.objective().degree() > 1
        {
            return None;
        }
        let mut loads: Vec<Option<Load>> = vec![None; model.variables().len()];
        let mut capacities = Vec::new();
        for (_, condition) in hard_conditions(model) {
            if let Some((capacity, amounts)) = capacity_row(model, structure, condition)
                && amounts.iter().all(|&(bit, _)| loads[bit].is_none())
            {
                for (bit, amount) in amounts {
                    loads[bit] = Some(Load { agent: capacities.len(), amount });
                }
                capacities.push(capacity);
            }
        }
        let all_options: usize = tasks.iter().map(Choice::options).sum();
        let agents = capacities.len() + 1;
        if capacities.len() < 2
            || 2 * loads.iter().flatten().count() < all_options
            || tasks.len().checked_mul(agents)? > MOST_OFFERS
        {
            return None;
        }
        capacities.push(f64::INFINITY);

        let mut costs = vec![0.0; model.variables().len()];
        for term in model.objective().variable_terms() {
            costs[term.vars()[0].index()] = model.sense().sign() * term.coefficient;
        }
        let mut offers = vec![Offer::NONE; tasks.len() * agents];
        let mut options = vec![None; offers.len()];
        for (task, choice) in tasks.iter().enumerate() {
            for (option, &bit) in choice
                .vars()
                .iter()
                .enumerate()
                .filter(|&(_, &bit)| structure.pinned[bit] != Some(0.0))
            {
                let Load { agent, amount } =
                    loads[bit].unwrap_or(Load { agent: agents - 1, amount: 0.0 });
                let cell = task * agents + agent;
                if costs[bit] < offers[cell].cost {
                    offers[cell] = Offer { cost: costs[bit], load: amount };
                    options[cell] = Some(option);
                }
            }
        }
        options.chunks(agents).all(|row| row.iter().any(Option::is_some)).then(|| Self {
            problem: Arc::new(GeneralisedAssignment::new(capacities, offers)),
            tasks: tasks.clone(),
            agents,
            options,
        })
    }

    pub fn vars(&self) -> impl Iterator<Item = usize> {
        self.tasks.iter().flat_map(Choice::vars).copied()
    }

    pub fn write(&self, agents: &[u32], point: &mut [f64]) {
        for ((task, options), &agent) in
            self.tasks.iter().zip(self.options.chunks(self.agents)).zip(agents)
        {
            task.write(options[agent as usize].unwrap_or_default(), point);
        }
    }

    /// The agent of each task; `None` if one takes an option that another is always better than.
    pub fn read(&self, point: &[f64]) -> Option<Vec<u32>> {
        let agent = |(task, options): (&Choice, &[Option<usize>])| {
            let taken = task.read(point)?;
            options.iter().position(|&option| option == Some(taken)).map(|agent| agent as u32)
        };
        self.tasks.iter().zip(self.options.chunks(self.agents)).map(agent).collect()
    }
}

/// A limit on a sum of options, with what each of them adds, all above zero.
fn capacity_row(
    model: &Model,
    structure: &Structure,
    condition: &Condition,
) -> Option<(f64, Vec<(usize, f64)>)> {
    let terms = condition.body.variable_terms();
    let (lower, upper) = condition.relation.limits();
    if lower.is_finite() == upper.is_finite() || terms.len() < 2 {
        return None;
    }
    let (lower, upper) = inclusive_limits(model, condition);
    let (sign, capacity) = if upper.is_finite() { (1.0, upper) } else { (-1.0, -lower) };
    let mut amounts = Vec::new();
    for term in terms {
        let [bit] = term.vars() else { return None };
        structure.choices.owner(bit.index()).filter(|_| sign * term.coefficient > 0.0)?;
        amounts.push((bit.index(), sign * term.coefficient));
    }
    Some((capacity, amounts))
}
