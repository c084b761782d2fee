//! The distances between cities, and each city's nearest.

/// How many near cities a step tries to connect a city to.
const CANDIDATES: usize = 10;

pub struct Distances {
    pub(super) cities: usize,
    /// Row by row, from each city to each.
    values: Vec<f64>,
    pub(super) is_symmetric: bool,
    /// For each city in turn, the best to go on to.
    candidates: Vec<u32>,
}

impl Distances {
    /// From a matrix of at least four cities, row by row. Its diagonal plays no part.
    pub fn new(cities: usize, values: Vec<f64>) -> Self {
        let mut this = Self { cities, values, is_symmetric: true, candidates: Vec::new() };
        let all = || 0..cities as u32;
        this.is_symmetric = all().all(|a| (0..a).all(|b| this.between(a, b) == this.between(b, a)));

        // Every city has to be entered from somewhere, so what any way into it costs is no reason
        // to avoid it.
        let cheapest_entry = |to: u32| {
            let ways_in = all().filter(|&from| from != to).map(|from| this.between(from, to));
            if this.is_symmetric { 0.0 } else { ways_in.fold(f64::INFINITY, f64::min) }
        };
        let entry_costs: Vec<f64> = all().map(cheapest_entry).collect();
        let count = CANDIDATES.min(cities - 1);
        let mut candidates = Vec::with_capacity(cities * count);
        for from in all() {
            let mut nearest: Vec<(f64, u32)> = Vec::with_capacity(count + 1);
            for to in all().filter(|&to| to != from) {
                let cost = this.between(from, to) - entry_costs[to as usize];
                if nearest.len() < count || cost < nearest[count - 1].0 {
                    let place = nearest.partition_point(|&(other, _)| other <= cost);
                    nearest.insert(place, (cost, to));
                    nearest.truncate(count);
                }
            }
            candidates.extend(nearest.into_iter().map(|(_, to)| to));
        }
        this.candidates = candidates;
        this
    }

    #[inline(always)]
    pub fn between(&self, from: u32, to: u32) -> f64 {
        self.values[from as usize * self.cities + to as usize]
    }

    /// The cities to try after this one, the best first.
    #[inline(always)]
    pub(super) fn candidates(&self, city: u32) -> &[u32] {
        let count = CANDIDATES.min(self.cities - 1);
        &self.candidates[city as usize * count..][..count]
    }

    pub fn length(&self, tour: &[u32]) -> f64 {
        let next = tour.iter().cycle().skip(1);
        tour.iter().zip(next).map(|(&from, &to)| self.between(from, to)).sum()
    }

    /// The tour that always goes on to the nearest city not yet visited.
    pub(super) fn nearest_neighbour_tour(&self, first: u32) -> Vec<u32> {
        let mut tour: Vec<u32> = (0..self.cities as u32).collect();
        tour.swap(0, first as usize);
        for step in 1..tour.len() {
            let distance = |position: usize| self.between(tour[step - 1], tour[position]);
            let nearest = (step..tour.len()).min_by(|&a, &b| distance(a).total_cmp(&distance(b)));
            tour.swap(step, nearest.unwrap_or(step));
        }
        tour
    }

    /// By how much a city's fifth candidate is usually worse than its first: the scale on which
    /// good tours differ. It is a median, so that a few forbidden legs do not distort it.
    pub(super) fn usual_detour(&self) -> f64 {
        let detour = |city: u32| {
            let candidates = self.candidates(city);
            let later = candidates[4.min(candidates.len() - 1)];
            (self.between(city, later) - self.between(city, candidates[0])).abs()
        };
        let mut detours: Vec<f64> =
            (0..self.cities as u32).map(detour).filter(|&detour| detour > 0.0).collect();
        detours.sort_unstable_by(f64::total_cmp);
        detours.get(detours.len() / 2).copied().unwrap_or(0.0)
    }
}
