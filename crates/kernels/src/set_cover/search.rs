//! The chosen columns, the rows' weights, and the exchange of columns.

use std::sync::Arc;

use super::problem::SetCover;
use crate::heuristic::{Best, Heuristic};
use crate::lists::{SparseSet, shuffled};
use crate::{Random, STEP};

/// From a cover of more columns than this, the one to drop is the best of a sample.
const MOST_COLUMNS_SCANNED: usize = 1000;
const SAMPLE_SIZE: usize = 100;
/// A column that is added stays for this many iterations.
const TENURE: u64 = 2;

#[derive(Clone, Copy)]
pub(super) struct Column {
    /// If it is chosen, the weight of the rows that only it covers. If not, the weight of the
    /// uncovered rows that it would cover.
    pub score: f64,
    inverse_cost: f64,
    /// When it was last added or dropped.
    changed_at: u64,
    /// Whether one of its rows has changed since it was dropped. Only then may it come back.
    may_return: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Row {
    pub weight: f64,
    /// How many chosen columns cover it, and all their numbers xored. Where it is one column, that
    /// is its number.
    pub covers: u32,
    covers_xored: u32,
}

pub struct CoverSearch {
    problem: Arc<SetCover>,
    rng: Random,
    pub(super) columns: Vec<Column>,
    pub(super) rows: Vec<Row>,
    pub(super) chosen: SparseSet,
    cost: f64,
    uncovered: SparseSet,
    iteration: u64,
    work: u64,
    best: Best<Vec<u32>>,
}

impl CoverSearch {
    pub fn new(problem: &Arc<SetCover>, rng: Random) -> Self {
        let row_count = problem.columns_of.count();
        let column = |(column, cost): (usize, &f64)| Column {
            score: problem.rows_of.get(column).len() as f64,
            inverse_cost: 1.0 / cost,
            changed_at: 0,
            may_return: true,
        };
        let mut search = Self {
            problem: Arc::clone(problem),
            rng,
            columns: problem.costs.iter().enumerate().map(column).collect(),
            rows: vec![Row { weight: 1.0, covers: 0, covers_xored: 0 }; row_count],
            chosen: SparseSet::new(problem.costs.len()),
            cost: 0.0,
            uncovered: SparseSet::full(row_count),
            iteration: 0,
            work: 0,
            best: Best { solution: Vec::new(), cost: f64::INFINITY },
        };
        for row in shuffled(row_count, &mut search.rng) {
            if search.uncovered.contains(row) {
                search.add(problem, search.column_to_add(problem, row));
            }
        }
        for column in search.chosen.members().to_vec() {
            if search.columns[column as usize].score == 0.0 {
                search.drop_column(problem, column);
            }
        }
        search.note_cover();
        search
    }

    fn note_cover(&mut self) {
        if self.uncovered.is_empty() && self.best.is_beaten_by(self.cost) {
            self.cost = self.problem.cost(self.chosen.members());
            self.work += 2 * self.chosen.members().len() as u64;
            self.best.update(self.cost, || self.chosen.members().to_vec());
        }
    }

    /// Drops a column, and adds columns for as long as they can stay cheaper than the best cover.
    fn iterate(&mut self, problem: &SetCover) {
        self.iteration += 1;
        self.work += 30;
        while !self.chosen.is_empty() {
            let column = self.column_to_drop();
            self.drop_column(problem, column);
            self.note_cover();
            if self.best.is_beaten_by(self.cost) && !self.uncovered.is_empty() {
                break;
            }
        }
        while !self.uncovered.is_empty() {
            let row = self.uncovered.draw(&mut self.rng);
            let column = self.column_to_add(problem, row);
            if !self.best.is_beaten_by(self.cost + problem.costs[column as usize]) {
                break;
            }
            self.add(problem, column);
        }
        self.note_cover();
        self.raise_weights(problem);
    }

    /// The row's column that covers the most weight for its cost; among equals, the longest unused.
    fn column_to_add(&self, problem: &SetCover, row: u32) -> u32 {
        let candidates = problem.columns_of.get(row as usize);
        let mut best = candidates[(self.iteration % candidates.len() as u64) as usize];
        let mut most = f64::NEG_INFINITY;
        for &candidate in candidates {
            let column = &self.columns[candidate as usize];
            let gain = column.score * column.inverse_cost;
            if column.may_return
                && (gain > most || (gain == most && self.is_older(candidate, best)))
            {
                best = candidate;
                most = gain;
            }
        }
        best
    }

    /// The chosen column that uncovers the least weight for its cost, sparing the newest if it can.
    fn column_to_drop(&mut self) -> u32 {
        let mut sample = [0; SAMPLE_SIZE];
        let candidates = if self.chosen.members().len() > MOST_COLUMNS_SCANNED {
            sample.fill_with(|| self.chosen.draw(&mut self.rng));
            &sample
        } else {
            self.chosen.members()
        };
        self.work += 2 * candidates.len() as u64;
        let mut best = candidates[0];
        let mut least = f64::INFINITY;
        for &candidate in candidates {
            let column = &self.columns[candidate as usize];
            let loss = column.score * column.inverse_cost;
            if loss <= least
                && column.changed_at + TENURE < self.iteration
                && (loss < least || self.is_older(candidate, best))
            {
                best = candidate;
                least = loss;
            }
        }
        best
    }

    fn is_older(&self, column: u32, other: u32) -> bool {
        self.columns[column as usize].changed_at < self.columns[other as usize].changed_at
    }

    fn raise_weights(&mut self, problem: &SetCover) {
        for &row in self.uncovered.members() {
            self.rows[row as usize].weight += 1.0;
            let columns = problem.columns_of.get(row as usize);
            self.work += 4 + 2 * columns.len() as u64;
            for &column in columns {
                self.columns[column as usize].score += 1.0;
            }
        }
    }

    fn add(&mut self, problem: &SetCover, column: u32) {
        self.chosen.insert(column);
        self.cost += problem.costs[column as usize];
        self.columns[column as usize].changed_at = self.iteration;
        // What it gained by coming is what it would lose by going.
        let score = self.columns[column as usize].score;
        self.work += 5 * problem.rows_of.get(column as usize).len() as u64;
        for &index in problem.rows_of.get(column as usize) {
            let row = &mut self.rows[index as usize];
            let Row { weight, covers, covers_xored: earlier_cover } = *row;
            row.covers += 1;
            row.covers_xored ^= column;
            if covers == 0 {
                self.uncovered.remove(index);
                self.change_scores(problem, index, -weight);
            } else if covers == 1 {
                self.columns[earlier_cover as usize].score -= weight;
            }
        }
        self.columns[column as usize].score = score;
    }

    fn drop_column(&mut self, problem: &SetCover, column: u32) {
        self.chosen.remove(column);
        self.cost -= problem.costs[column as usize];
        let score = self.columns[column as usize].score;
        self.work += 5 * problem.rows_of.get(column as usize).len() as u64;
        for &index in problem.rows_of.get(column as usize) {
            let row = &mut self.rows[index as usize];
            row.covers -= 1;
            row.covers_xored ^= column;
            let Row { weight, covers, covers_xored: remaining_cover } = *row;
            if covers == 0 {
                self.uncovered.insert(index);
                self.change_scores(problem, index, weight);
            } else if covers == 1 {
                self.columns[remaining_cover as usize].score += weight;
            }
        }
        let dropped = &mut self.columns[column as usize];
        *dropped = Column { score, changed_at: self.iteration, may_return: false, ..*dropped };
    }

    /// Tells the columns of a row that it has been covered or uncovered.
    #[inline(always)]
    fn change_scores(&mut self, problem: &SetCover, row: u32, change: f64) {
        let columns = problem.columns_of.get(row as usize);
        self.work += 10 + 2 * columns.len() as u64;
        for &column in columns {
            self.columns[column as usize].score += change;
            self.columns[column as usize].may_return = true;
        }
    }
}

impl Heuristic for CoverSearch {
    /// The columns of a cover.
    type Solution = Vec<u32>;

    fn advance(&mut self) {
        let problem = Arc::clone(&self.problem);
        self.work = 0;
        while self.work < STEP {
            self.iterate(&problem);
        }
    }

    fn best(&self) -> &Best<Vec<u32>> {
        &self.best
    }

    /// The search goes on from its own columns, with the new cost to beat.
    fn offer(&mut self, cover: Vec<u32>) {
        self.best.update(self.problem.cost(&cover), || cover);
    }
}
