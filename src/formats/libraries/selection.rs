//! OR-Library's set covers, knapsacks and generalised assignments. Everything counts from 1.

use super::numbers::{self, Numbers, data_lines};
use crate::formats::content::ProblemKind;
use crate::formats::detect::Fit;
use crate::formats::source::Source;
use crate::formats::{ReadOptions, Reading};
use crate::model::{Limit, Model, Polynomial, Term, Var};
use crate::text::{Diagnostic, counted};

fn bits(model: &mut Model, name: &str, count: usize) -> Result<Vec<Var>, Diagnostic> {
    (1..=count).map(|number| Ok(model.binary(format!("{name}[{number}]"))?)).collect()
}

fn weighted_sum(weights: &[f64], bits: &[Var]) -> Polynomial {
    weights.iter().zip(bits).map(|(&weight, &bit)| Term::new(weight, [bit])).collect()
}

fn first_line_width(source: Source) -> usize {
    data_lines(source).next().map_or(0, |line| line.split_ascii_whitespace().count())
}

/// Reads every instance of a file, which starts with their number if its first line has one word.
fn instances<T>(
    source: Source,
    read: fn(&mut Numbers) -> Result<T, Diagnostic>,
) -> Result<Vec<T>, Diagnostic> {
    let mut numbers = Numbers::new(source);
    let count =
        if first_line_width(source) == 1 { numbers.count("the number of instances")? } else { 1 };
    let instances = (0..count).map(|_| read(&mut numbers)).collect::<Result<_, _>>()?;
    numbers.finish()?;
    Ok(instances)
}

/// The cheapest columns that cover every row.
struct SetCover {
    costs: Vec<f64>,
    /// The columns that cover each row.
    rows: Vec<Vec<usize>>,
}

impl SetCover {
    /// `rows columns`, each column's cost, and for each row a count and that many columns.
    fn by_rows(source: Source) -> Result<Self, Diagnostic> {
        let mut numbers = Numbers::new(source);
        let row_count = numbers.count("the number of rows")?;
        let column_count = numbers.count("the number of columns")?;
        let costs = numbers.vector(column_count, "another cost")?;
        let rows = (0..row_count)
            .map(|_| index_list(&mut numbers, "column", column_count))
            .collect::<Result<_, _>>()?;
        numbers.finish()?;
        Ok(Self { costs, rows })
    }

    /// The railway files: `rows columns`, and for each column its cost, a count and that many rows.
    fn by_columns(source: Source) -> Result<Self, Diagnostic> {
        let mut numbers = Numbers::new(source);
        let row_count = numbers.count("the number of rows")?;
        let column_count = numbers.count("the number of columns")?;
        let mut cover = Self { costs: Vec::new(), rows: vec![Vec::new(); row_count] };
        for column in 0..column_count {
            cover.costs.push(numbers.number("another cost")?);
            for row in index_list(&mut numbers, "row", row_count)? {
                cover.rows[row].push(column);
            }
        }
        numbers.finish()?;
        Ok(cover)
    }

    fn parse(source: Source) -> Result<Self, Diagnostic> {
        Self::by_rows(source).or_else(|error| Self::by_columns(source).map_err(|_| error))
    }
}

fn index_list(numbers: &mut Numbers, noun: &str, count: usize) -> Result<Vec<usize>, Diagnostic> {
    let source = numbers.source;
    let length = numbers.count("the length of a list")?;
    (0..length).map(|_| source.index(numbers.word("the rest of a list")?, noun, count)).collect()
}

pub fn fit_as_set_cover(source: Source, options: &ReadOptions) -> Fit {
    numbers::fit(source, options, ProblemKind::SetCover, || SetCover::parse(source).is_ok())
}

pub fn read_set_cover(source: Source, _: &ReadOptions) -> Result<Reading, Diagnostic> {
    let SetCover { costs, rows } = SetCover::parse(source)?;
    let mut model = Model::new();
    let taken = bits(&mut model, "take", costs.len())?;
    model.minimize(weighted_sum(&costs, &taken))?;
    for (columns, row) in rows.iter().zip(1..) {
        let covers: Polynomial =
            columns.iter().map(|&column| Term::new(1.0, [taken[column]])).collect();
        model.require(format!("cover[{row}]"), covers.at_least(1.0))?;
    }
    let description =
        format!("set cover, {}, {}", counted(costs.len(), "column"), counted(rows.len(), "row"));
    let mut reading = Reading::new(model, description);
    ProblemKind::SetCover.offer_alone(&mut reading);
    Ok(reading)
}

/// The most profitable items that keep every capacity.
struct Knapsack {
    profits: Vec<f64>,
    /// A row for each capacity.
    weights: Vec<Vec<f64>>,
    capacities: Vec<f64>,
}

impl Knapsack {
    /// mknap1 and mknapcb: `items capacities optimum`, the profits, the weights, the capacities.
    fn with_optimum_first(numbers: &mut Numbers) -> Result<Self, Diagnostic> {
        let items = numbers.count("the number of items")?;
        let rows = numbers.count("the number of capacities")?;
        numbers.number("the known optimum, or 0")?;
        let profits = numbers.vector(items, "another profit")?;
        let weights = numbers.table(rows, items, "another weight")?;
        let capacities = numbers.vector(rows, "another capacity")?;
        Ok(Self { profits, weights, capacities })
    }

    /// mknap2: `capacities items`, the profits, the capacities, the weights, the optimum.
    fn with_optimum_last(numbers: &mut Numbers) -> Result<Self, Diagnostic> {
        let rows = numbers.count("the number of capacities")?;
        let items = numbers.count("the number of items")?;
        let profits = numbers.vector(items, "another profit")?;
        let capacities = numbers.vector(rows, "another capacity")?;
        let weights = numbers.table(rows, items, "another weight")?;
        numbers.number("the known optimum")?;
        Ok(Self { profits, weights, capacities })
    }

    /// `items capacity`, and then `profit weight` for each item.
    fn with_one_capacity(numbers: &mut Numbers) -> Result<Self, Diagnostic> {
        let items = numbers.count("the number of items")?;
        let capacity = numbers.number("the capacity")?;
        let rows = numbers.table(items, 2, "an item's profit and weight")?;
        let column = |column: usize| rows.iter().map(|row| row[column]).collect();
        Ok(Self { profits: column(0), weights: vec![column(1)], capacities: vec![capacity] })
    }

    fn parse(source: Source) -> Result<Vec<Self>, Diagnostic> {
        let is_two_columns =
            data_lines(source).take(3).all(|line| line.split_ascii_whitespace().count() == 2);
        match first_line_width(source) {
            2 if is_two_columns => instances(source, Self::with_one_capacity),
            2 => instances(source, Self::with_optimum_last),
            _ => instances(source, Self::with_optimum_first),
        }
    }

    fn reading(&self) -> Result<Reading, Diagnostic> {
        let mut model = Model::new();
        let taken = bits(&mut model, "take", self.profits.len())?;
        model.maximize(weighted_sum(&self.profits, &taken))?;
        for ((weights, &capacity), row) in self.weights.iter().zip(&self.capacities).zip(1..) {
            model.require(
                format!("capacity[{row}]"),
                weighted_sum(weights, &taken).at_most(capacity),
            )?;
        }
        let description = format!(
            "knapsack, {}, {}",
            counted(taken.len(), "item"),
            counted(self.capacities.len(), "constraint")
        );
        let mut reading = Reading::new(model, description);
        ProblemKind::Knapsack.offer_alone(&mut reading);
        Ok(reading)
    }
}

pub fn fit_as_knapsack(source: Source, options: &ReadOptions) -> Fit {
    numbers::fit(source, options, ProblemKind::Knapsack, || Knapsack::parse(source).is_ok())
}

pub fn read_knapsack(source: Source, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let instances = Knapsack::parse(source)?;
    Reading::one_of(instances.len(), options, |chosen| instances[chosen].reading())
}

/// Each task goes to one agent, within the agents' capacities. The tables have a row for each agent.
struct Assignment {
    costs: Vec<Vec<f64>>,
    weights: Vec<Vec<f64>>,
    capacities: Vec<f64>,
}

impl Assignment {
    /// `agents tasks`, the costs, the weights, the capacities.
    fn parse(numbers: &mut Numbers) -> Result<Self, Diagnostic> {
        let agents = numbers.count("the number of agents")?;
        let tasks = numbers.count("the number of tasks")?;
        Limit::VARIABLES.check(agents as u64 * tasks as u64)?;
        let costs = numbers.table(agents, tasks, "another cost")?;
        let weights = numbers.table(agents, tasks, "another weight")?;
        let capacities = numbers.vector(agents, "another capacity")?;
        Ok(Self { costs, weights, capacities })
    }

    fn reading(&self, options: &ReadOptions) -> Result<Reading, Diagnostic> {
        let agents = self.capacities.len();
        let tasks = self.costs[0].len();
        let mut model = Model::new();
        let mut cases = Vec::new();
        for task in 1..=tasks {
            cases.push(model.discrete(format!("agent[{task}]"), 1..=agents)?);
        }
        let mut costs = Vec::new();
        for agent in 0..agents {
            let assigned: Vec<Var> = cases.iter().map(|task| task[agent]).collect();
            costs.extend(weighted_sum(&self.costs[agent], &assigned).into_terms());
            let load = weighted_sum(&self.weights[agent], &assigned);
            model.require(
                format!("capacity[{}]", agent + 1),
                load.at_most(self.capacities[agent]),
            )?;
        }
        model.minimize(Polynomial::from(costs))?;
        let description = format!(
            "generalised assignment, {}, {}",
            counted(tasks, "task"),
            counted(agents, "agent")
        );
        let mut reading = Reading::new(model, description);
        if options.sense.is_none() {
            reading.warn(
                "The layout has no sense; minimised, as gapa to gapd are. The files gap1 to gap12 are \
                 maximised: use --sense max for those.",
            );
        }
        reading.offer_sense(options);
        ProblemKind::GeneralisedAssignment.offer_alone(&mut reading);
        Ok(reading)
    }
}

pub fn fit_as_assignment(source: Source, options: &ReadOptions) -> Fit {
    numbers::fit(source, options, ProblemKind::GeneralisedAssignment, || {
        instances(source, Assignment::parse).is_ok()
    })
}

pub fn read_assignment(source: Source, options: &ReadOptions) -> Result<Reading, Diagnostic> {
    let instances = instances(source, Assignment::parse)?;
    Reading::one_of(instances.len(), options, |chosen| instances[chosen].reading(options))
}
