//! The cheapest new chain that touches several others, which is the router's hot loop.
//!
//! The chains to touch are the *sources*. Shortest paths spread from all of them at once, by
//! Dijkstra's algorithm with a bucket for each distance (Dial 1969). A qubit that every source
//! reaches can be the new chain's *root*, from which it grows along those paths.

use rand::Rng;

use super::chain::Chain;
use super::congestion::{BASE_PRICE, Congestion, HIGHEST_PRICE};
use crate::Random;

const UNREACHED: u32 = u32::MAX;
/// The roots from which a chain is built on trial.
const TRIAL_ROOTS: usize = 3;
/// No step costs more than the highest price, so this many buckets can be used in a ring.
const BUCKETS: u32 = HIGHEST_PRICE + 1;

/// The cheapest path from one source to one qubit.
#[derive(Clone, Copy)]
struct Path {
    /// The price of its qubits, the last one included. It is 0 within the source's own chain.
    price: u32,
    /// The qubit before the last.
    previous: u32,
}

/// A qubit that a source has reached.
#[derive(Clone, Copy)]
struct Visit {
    source: u32,
    qubit: u32,
}

/// The sources that have reached one qubit.
#[derive(Clone, Copy, Default)]
struct Arrivals {
    count: u32,
    /// The sum of their paths' prices, without the qubit's own.
    price: u32,
}

/// A qubit that every source has reached. The cheapest sorts first, and chance breaks ties.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Root {
    price: u32,
    tie_break: u16,
    qubit: u32,
}

/// The two qubits at which a new chain meets a source.
#[derive(Clone, Copy, Default)]
pub(super) struct Coupler {
    pub own: u32,
    pub theirs: u32,
}

/// A new chain, with its coupler to each source.
pub(super) struct Route {
    pub price: u32,
    pub chain: Chain,
    pub couplers: Vec<Coupler>,
}

/// A source that a growing chain has yet to touch, and the chain's nearest place to it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Target {
    distance: u32,
    source: usize,
    place: usize,
}

/// The search's working memory, which is allocated once and cleared after each use.
pub(super) struct PathFinder<'a> {
    chip: &'a [Vec<u32>],
    /// By source, and then by qubit.
    paths: Vec<Vec<Path>>,
    /// By qubit.
    arrivals: Vec<Arrivals>,
    /// Every entry of `paths` that is set, so that only those need clearing.
    visits: Vec<Visit>,
    /// The visits that wait to be expanded, by their price modulo [`BUCKETS`].
    buckets: Vec<Vec<Visit>>,
    /// The couplers that have been looked along, in all searches so far.
    pub work: u64,
}

impl<'a> PathFinder<'a> {
    pub fn new(chip: &'a [Vec<u32>], most_sources: usize) -> Self {
        Self {
            chip,
            paths: vec![vec![Path { price: UNREACHED, previous: 0 }; chip.len()]; most_sources],
            arrivals: vec![Arrivals::default(); chip.len()],
            visits: Vec::new(),
            buckets: vec![Vec::new(); BUCKETS as usize],
            work: 0,
        }
    }

    /// The cheapest chain found that touches every source and costs at most `budget`. Without a
    /// source, that is the first free qubit from `home` on.
    pub fn route(
        &mut self,
        sources: &[&[u32]],
        home: u32,
        budget: u32,
        congestion: &Congestion,
        rng: &mut Random,
    ) -> Option<Route> {
        let roots = if sources.is_empty() {
            Vec::from_iter(self.first_free(home, congestion))
        } else {
            cheapest_qubits(self.spread(sources, budget, congestion, rng))
        };
        let routes = roots.into_iter().map(|root| self.grow(root, sources.len(), congestion));
        let cheapest = routes.min_by_key(|route| route.price);
        self.clear();
        cheapest.filter(|route| route.price <= budget)
    }

    fn first_free(&self, home: u32, congestion: &Congestion) -> Option<u32> {
        let mut ring = (home..self.chip.len() as u32).chain(0..home);
        ring.find(|&qubit| congestion.is_free(qubit) && !self.chip[qubit as usize].is_empty())
    }

    fn clear(&mut self) {
        for Visit { source, qubit } in self.visits.drain(..) {
            self.paths[source as usize][qubit as usize].price = UNREACHED;
            self.arrivals[qubit as usize] = Arrivals::default();
        }
    }

    /// Spreads from all sources in order of price, and returns the qubits at which all of them meet.
    fn spread(
        &mut self,
        sources: &[&[u32]],
        budget: u32,
        congestion: &Congestion,
        rng: &mut Random,
    ) -> Vec<Root> {
        for (source, qubits) in sources.iter().enumerate() {
            for &qubit in *qubits {
                let visit = Visit { source: source as u32, qubit };
                self.paths[source][qubit as usize] = Path { price: 0, previous: qubit };
                self.visits.push(visit);
                self.buckets[0].push(visit);
            }
        }
        let mut roots = Vec::new();
        let mut radius = 0;
        let mut radius_limit = budget;
        let mut dequeued = 0;
        while dequeued < self.visits.len() {
            let slot = (radius % BUCKETS) as usize;
            let mut bucket = std::mem::take(&mut self.buckets[slot]);
            dequeued += bucket.len();
            if radius < radius_limit {
                for &visit in &bucket {
                    self.expand(visit, radius, congestion, |qubit, arrivals, price| {
                        if arrivals.count as usize == sources.len() {
                            roots.push(Root {
                                price: arrivals.price + price,
                                tie_break: rng.random(),
                                qubit,
                            });
                        }
                    });
                }
            }
            // A root that is reached much later than a known one is unlikely to be cheaper.
            if !bucket.is_empty()
                && let Some(best) = roots.iter().min_by_key(|root| root.price)
            {
                let own_price = congestion.price(best.qubit).unwrap_or(BASE_PRICE);
                radius_limit =
                    radius_limit.min(best.price - BASE_PRICE + 1).min(radius + own_price + 1);
            }
            // The bucket is put back empty, to keep its allocation.
            bucket.clear();
            self.buckets[slot] = bucket;
            radius += 1;
        }
        roots
    }

    /// Extends a path of price `radius` by each next qubit, and tells `on_arrival` the qubit, its
    /// arrivals and its own price. Prices belong to qubits, so the first path to one is the cheapest.
    #[inline(always)]
    fn expand(
        &mut self,
        from: Visit,
        radius: u32,
        congestion: &Congestion,
        mut on_arrival: impl FnMut(u32, Arrivals, u32),
    ) {
        let neighbours = &self.chip[from.qubit as usize];
        self.work += neighbours.len() as u64;
        let paths = &mut self.paths[from.source as usize][..];
        for &qubit in neighbours {
            if paths[qubit as usize].price != UNREACHED {
                continue;
            }
            let Some(price) = congestion.price(qubit) else { continue };
            let path = Path { price: radius + price, previous: from.qubit };
            let visit = Visit { source: from.source, qubit };
            paths[qubit as usize] = path;
            self.visits.push(visit);
            self.buckets[(path.price % BUCKETS) as usize].push(visit);
            let arrivals = &mut self.arrivals[qubit as usize];
            arrivals.count += 1;
            arrivals.price += radius;
            on_arrival(qubit, *arrivals, price);
        }
    }

    /// Grows a chain from a root to each source, always to the one that is nearest to it so far.
    fn grow(&self, root: u32, sources: usize, congestion: &Congestion) -> Route {
        let price = |qubit: u32| congestion.price(qubit).unwrap_or(0);
        // The price of the qubits that lie strictly between a source and a qubit.
        let distance = |source: usize, qubit: u32| match self.paths[source][qubit as usize].price {
            0 | UNREACHED => UNREACHED,
            whole => whole - price(qubit),
        };
        let mut chain = Chain::rooted_at(root);
        let mut couplers = vec![Coupler::default(); sources];
        let mut targets: Vec<Target> = (0..sources)
            .map(|source| Target { distance: distance(source, root), source, place: 0 })
            .collect();
        while let Some(nearest) = (0..targets.len()).min_by_key(|&index| targets[index].distance) {
            let Target { source, mut place, .. } = targets.swap_remove(nearest);
            let paths = &self.paths[source];
            loop {
                let here = chain.qubits[place];
                let next = paths[here as usize].previous;
                let is_in_source = paths[next as usize].price == 0;
                if is_in_source {
                    couplers[source] = Coupler { own: here, theirs: next };
                    break;
                }
                place = chain.attach(next, place);
                for target in &mut targets {
                    let from_next =
                        Target { distance: distance(target.source, next), place, ..*target };
                    *target = from_next.min(*target);
                }
            }
        }
        Route { price: chain.qubits.iter().map(|&qubit| price(qubit)).sum(), chain, couplers }
    }
}

/// The qubits of the [`TRIAL_ROOTS`] cheapest roots, the cheapest first.
fn cheapest_qubits(mut roots: Vec<Root>) -> Vec<u32> {
    let mut qubits = Vec::new();
    while qubits.len() < TRIAL_ROOTS
        && let Some(cheapest) = (0..roots.len()).min_by_key(|&index| roots[index])
    {
        qubits.push(roots.swap_remove(cheapest).qubit);
    }
    qubits
}
