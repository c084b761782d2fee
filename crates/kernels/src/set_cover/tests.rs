use std::sync::Arc;

use super::{CoverSearch, SetCover};
use crate::heuristic::Heuristic;
use crate::lists::{Lists, shuffled};
use crate::testing::subsets;
use crate::{below, random};

#[test]
fn the_scores_are_right_and_the_cheapest_cover_is_found() {
    const COLUMNS: u32 = 12;
    for seed in 0..16 {
        let rng = &mut random(seed, 0);
        let row_count = [3, 20][seed as usize % 2];
        let rows: Vec<Vec<u32>> = (0..row_count)
            .map(|row| shuffled(COLUMNS as usize, rng)[..2 + row % 3].to_vec())
            .collect();
        let entries = rows
            .iter()
            .enumerate()
            .flat_map(|(row, columns)| columns.iter().map(move |&column| (row, column)));
        let costs = (0..COLUMNS).map(|_| 1.0 + below(rng, 9) as f64).collect();
        let problem = Arc::new(SetCover::new(costs, Lists::new(row_count, entries)).into_core());
        let covers = |chosen: &[u32], row: usize| {
            rows[row].iter().filter(|column| chosen.contains(column)).count()
        };
        let is_cover = |chosen: &Vec<u32>| (0..row_count).all(|row| covers(chosen, row) > 0);

        let mut search = CoverSearch::new(&problem, random(seed, 1));
        search.advance();
        let chosen = search.chosen.members();
        for column in 0..COLUMNS {
            let own_covers = usize::from(chosen.contains(&column));
            let at_stake = (0..row_count)
                .filter(|&row| rows[row].contains(&column) && covers(chosen, row) == own_covers);
            let score: f64 = at_stake.map(|row| search.rows[row].weight).sum();
            assert_eq!(search.columns[column as usize].score, score);
        }
        assert!((0..row_count).all(|row| search.rows[row].covers as usize == covers(chosen, row)));
        let cheapest = subsets(COLUMNS)
            .filter(is_cover)
            .map(|cover| problem.cost(&cover))
            .fold(f64::MAX, f64::min);
        assert!(is_cover(&search.best().solution));
        assert_eq!(search.best().cost, cheapest, "seed {seed}");
    }
}
