//! Round trips that are written with a bit for each leg, as Miller, Tucker and Zemlin did (1960).
//!
//! One-hot rows say that each city is left once and entered once. To rule out a tour in several
//! loops, every city but the depot has a *rank*, and a leg's bit forces the rank to rise along it.
//! Those big-M rows are also what tells which row of leaving belongs with which row of entering.

use annealab_kernels::shop::Precedence;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::basics::Structure;
use crate::model::Model;

const FEWEST_CITIES: usize = 5;

/// The depot is the last city.
pub(crate) struct Circuit {
    pub cities: usize,
    /// From each city to each, row by row. A leg that has no bit is longer than any tour.
    pub distances: Vec<f64>,
    legs: Vec<Option<Leg>>,
    /// The variable of each city's rank, and its least value.
    ranks: Vec<(usize, f64)>,
}

#[derive(Clone, Copy)]
struct Leg {
    bit: usize,
    /// How much the rank has to rise along it; `None` to and from the depot.
    rise: Option<f64>,
}

/// The one-hot rows that a city's ranked legs are all in: first those that leave it, then those
/// that enter it.
type CommonRows = [Option<SmallVec<[usize; 2]>>; 2];

impl Circuit {
    pub fn find(model: &Model, structure: &Structure) -> Option<Self> {
        let one_hots: Vec<_> =
            structure.exclusions.iter().filter(|exclusion| exclusion.is_exact).collect();
        if one_hots.len() < 2 * FEWEST_CITIES || model.objective().degree() != 1 {
            return None;
        }
        let mut rows_of = FxHashMap::<usize, SmallVec<[usize; 2]>>::default();
        for (row, one_hot) in one_hots.iter().enumerate() {
            for &bit in &one_hot.bits {
                rows_of.entry(bit as usize).or_default().push(row);
            }
        }

        let mut common_rows = IndexMap::<u32, CommonRows, FxBuildHasher>::default();
        let mut rises = FxHashMap::default();
        for &(bit, Precedence { before, after, lag }) in structure.conditional_precedences(model) {
            let rows = rows_of.get(&bit)?;
            for (end, rank) in [before, after].into_iter().enumerate() {
                let common =
                    common_rows.entry(rank).or_default()[end].get_or_insert_with(|| rows.clone());
                common.retain(|row| rows.contains(row));
            }
            rises.insert(bit, lag);
        }
        let cities = common_rows.len() + 1;
        if one_hots.len() != 2 * cities {
            return None;
        }

        // The city that each row leaves, or enters. The two rows that are left over are the depot's.
        let depot = cities - 1;
        let mut city_of = [(); 2].map(|()| vec![depot; one_hots.len()]);
        for (city, common) in common_rows.values().enumerate() {
            for (end, rows) in common.iter().enumerate() {
                let [row] = rows.as_deref()?[..] else { return None };
                city_of[end][row] = city;
            }
        }
        let mut legs = vec![None; cities * cities];
        for (&bit, rows) in rows_of.iter().filter(|&(&bit, _)| structure.pinned[bit] != Some(0.0)) {
            let [first, second] = rows[..] else { return None };
            let [from, to] = [0, 1].map(|end| city_of[end][first].min(city_of[end][second]));
            if legs[from * cities + to]
                .replace(Leg { bit, rise: rises.get(&bit).copied() })
                .is_some()
            {
                return None;
            }
        }
        let least_value = |var: usize| {
            let (lower, upper) = model.variables()[var].bounds();
            if lower.is_finite() { lower } else { upper.min(0.0) }
        };
        let ranks =
            common_rows.keys().map(|&rank| (rank as usize, least_value(rank as usize))).collect();
        let bits: Vec<Option<usize>> = legs.iter().map(|leg| leg.map(|leg| leg.bit)).collect();
        Some(Self { cities, distances: leg_costs(model, &bits, cities), legs, ranks })
    }

    pub fn vars(&self) -> impl Iterator<Item = usize> {
        self.legs.iter().flatten().map(|leg| leg.bit).chain(self.ranks.iter().map(|&(var, _)| var))
    }

    /// Sets the legs of a round trip, and gives each city the lowest rank that they allow.
    pub fn write(&self, round_trip: &[u32], point: &mut [f64]) {
        for leg in self.legs.iter().flatten() {
            point[leg.bit] = 0.0;
        }
        let mut from = self.cities - 1;
        let onwards = round_trip.iter().cycle().map(|&city| city as usize);
        for to in onwards.skip_while(|&city| city != self.cities - 1).skip(1).take(self.cities) {
            let leg = self.legs[from * self.cities + to];
            if let Some(leg) = leg {
                point[leg.bit] = 1.0;
            }
            if let Some(&(rank, least)) = self.ranks.get(to) {
                let forced = leg.and_then(|leg| Some(point[self.ranks.get(from)?.0] + leg.rise?));
                point[rank] = forced.map_or(least, |forced| forced.max(least));
            }
            from = to;
        }
    }

    /// The cities in the order of the visit; `None` unless the legs make one round trip.
    pub fn read(&self, point: &[f64]) -> Option<Vec<u32>> {
        let depot = self.cities - 1;
        let mut round_trip = Vec::new();
        let mut city = depot;
        for step in 1..=self.cities {
            let ways_out = &self.legs[city * self.cities..][..self.cities];
            city = ways_out.iter().position(|leg| leg.is_some_and(|leg| point[leg.bit] == 1.0))?;
            if (city == depot) != (step == self.cities) {
                return None;
            }
            round_trip.push(city as u32);
        }
        Some(round_trip)
    }
}

/// What the objective charges for each leg among some stops. A leg without a bit costs more than
/// any solution that needs none.
pub(super) fn leg_costs(model: &Model, bits: &[Option<usize>], stops: usize) -> Vec<f64> {
    let mut costs = vec![0.0; model.variables().len()];
    for term in model.objective().variable_terms() {
        costs[term.vars()[0].index()] = model.sense().sign() * term.coefficient;
    }
    let longest = bits.iter().flatten().map(|&bit| costs[bit].abs()).fold(1.0, f64::max);
    bits.iter().map(|bit| bit.map_or(2.0 * stops as f64 * longest, |bit| costs[bit])).collect()
}
