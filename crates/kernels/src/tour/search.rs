//! Kicking the tour again and again, in rounds that each cool down from the best tour so far.

use std::sync::Arc;

use rand::Rng;

use super::distances::Distances;
use super::improve::Improver;
use crate::heuristic::{Best, Heuristic, acceptable_rise};
use crate::{Random, STEP, below};

/// The cities of a kick lie up to this many candidate legs from one another.
const KICK_REACH: usize = 12;
/// Each round has twice the kicks of the one before, from the first to the longest.
const FIRST_KICKS_PER_CITY: u64 = 2;
const MOST_KICKS_PER_CITY: u64 = 128;
/// A round begins at a temperature of up to this many usual detours.
const HOTTEST: f64 = 1.0;

pub struct TourSearch {
    distances: Arc<Distances>,
    rng: Random,
    pub(super) improver: Improver,
    /// The length before the kick that is being repaired.
    accepted_length: f64,
    usual_detour: f64,
    first_temperature: f64,
    kicks_in_round: u64,
    kicks_left: u64,
    best: Best<Vec<u32>>,
}

impl TourSearch {
    pub fn new(distances: &Arc<Distances>, mut rng: Random) -> Self {
        let tour = distances.nearest_neighbour_tour(below(&mut rng, distances.cities) as u32);
        let improver = Improver::new(distances, tour.clone());
        let kicks = FIRST_KICKS_PER_CITY * distances.cities as u64;
        Self {
            distances: Arc::clone(distances),
            rng,
            best: Best { solution: tour, cost: improver.length },
            improver,
            accepted_length: f64::INFINITY,
            usual_detour: distances.usual_detour(),
            first_temperature: 0.0,
            kicks_in_round: kicks,
            kicks_left: kicks,
        }
    }

    /// Keeps the repaired tour by the Metropolis rule, or goes back to the one before the kick.
    fn accept_or_reject(&mut self) {
        let Improver { cycle, length, .. } = &mut self.improver;
        let temperature =
            self.first_temperature * self.kicks_left as f64 / self.kicks_in_round as f64;
        if *length > self.accepted_length + acceptable_rise(temperature, &mut self.rng) {
            cycle.roll_back(0);
            *length = self.accepted_length;
            return;
        }
        cycle.commit();
        if self.best.is_beaten_by(*length) {
            *length = self.distances.length(&cycle.order);
            cycle.work += 2 * cycle.order.len() as u64;
            self.best.update(*length, || cycle.order.clone());
        }
        self.accepted_length = *length;
    }

    fn begin_round(&mut self) {
        let most_kicks = MOST_KICKS_PER_CITY * self.distances.cities as u64;
        self.kicks_in_round = (2 * self.kicks_in_round).min(most_kicks);
        self.kicks_left = self.kicks_in_round;
        self.first_temperature = HOTTEST * self.usual_detour * self.rng.random_range(0.2..1.0);
        self.improver = Improver::new(&self.distances, self.best.solution.clone());
        self.accepted_length = f64::INFINITY;
    }

    /// A double bridge: cuts before four cities that lie near each other, and joins the segments
    /// in the opposite order. No chain of 2-opt moves undoes that easily.
    fn kick(&mut self) {
        let mut firsts = self.kick_cities();
        let cycle = &mut self.improver.cycle;
        firsts.sort_unstable_by_key(|&city| cycle.place(city));
        let cut_after = firsts.map(|city| cycle.previous(city));
        cycle.reorder_segments(firsts);
        cycle.work += 200;
        for (last, first) in cut_after.into_iter().zip(firsts) {
            let new_leg = self.distances.between(last, self.improver.cycle.next(last));
            self.improver.length += new_leg - self.distances.between(last, first);
            self.improver.activate(last);
            self.improver.activate(first);
        }
    }

    fn kick_cities(&mut self) -> [u32; 4] {
        let cities = self.distances.cities;
        let mut chosen = [below(&mut self.rng, cities) as u32; 4];
        for count in 1..4 {
            let mut city = chosen[count - 1];
            for _ in 0..=below(&mut self.rng, KICK_REACH) {
                let candidates = self.distances.candidates(city);
                city = candidates[below(&mut self.rng, candidates.len())];
            }
            while chosen[..count].contains(&city) {
                city = below(&mut self.rng, cities) as u32;
            }
            chosen[count] = city;
        }
        chosen
    }
}

impl Heuristic for TourSearch {
    /// The cities in the order of the visit.
    type Solution = Vec<u32>;

    fn advance(&mut self) {
        self.improver.cycle.work = 0;
        while self.improver.cycle.work < STEP {
            if self.improver.improve_next(&self.distances) {
                continue;
            }
            self.accept_or_reject();
            if self.kicks_left == 0 {
                return self.begin_round();
            }
            self.kicks_left -= 1;
            self.kick();
        }
    }

    fn best(&self) -> &Best<Vec<u32>> {
        &self.best
    }

    fn offer(&mut self, tour: Vec<u32>) {
        self.best.update(self.distances.length(&tour), || tour);
    }
}
