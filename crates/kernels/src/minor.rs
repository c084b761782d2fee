//! Minor embedding by negotiated congestion.
//!
//! Each variable's chain is torn up and routed again to its neighbours' chains, as in Cai, Macready
//! and Roy (2014). Chains may overlap, at a price that rises each round and stays higher where they
//! did before, as in FPGA routing (McMurchie and Ebeling 1995). Once they no longer overlap, the same
//! step shortens them.

use rand::Rng;

use crate::{Random, below};

/// The price of a qubit that nobody has wanted, and the most that one can cost.
const BASE: u32 = 8;
const DEAREST: u32 = 2047;
const UNREACHED: u32 = u32::MAX;
/// The roots from which a chain is built on trial.
const ROOTS: usize = 3;

/// A tree of qubits. Each has the position of the one that it hangs from, or its own.
#[derive(Clone, Default)]
struct Chain {
    qubits: Vec<u32>,
    parents: Vec<usize>,
}

pub struct Router<'a> {
    /// The neighbours of each qubit, and of each variable in ascending order.
    chip: &'a [Vec<u32>],
    graph: &'a [Vec<u32>],
    rng: Random,
    chains: Vec<Chain>,
    /// For each variable and neighbour, its own qubit at their coupler.
    ends: Vec<Vec<u32>>,
    users: Vec<u32>,
    history: Vec<u32>,
    /// What each other user adds to a qubit's price, in eighths; `None` forbids sharing.
    pressure: Option<u32>,
    /// For each neighbour of the variable in hand: the price of the way to each qubit, that qubit
    /// included, and the qubit before it.
    ways: Vec<Vec<(u32, u32)>>,
    /// For each qubit: how many of the neighbours reach it, and their summed prices before it.
    arrivals: Vec<(u32, u32)>,
    reached: Vec<(u32, u32)>,
    buckets: Vec<Vec<(u32, u32)>>,
    pub work: u64,
}

impl<'a> Router<'a> {
    pub fn new(chip: &'a [Vec<u32>], graph: &'a [Vec<u32>], rng: Random) -> Self {
        let widest = graph.iter().map(Vec::len).max().unwrap_or(0);
        Self {
            chains: vec![Chain::default(); graph.len()],
            ends: graph.iter().map(|neighbours| vec![UNREACHED; neighbours.len()]).collect(),
            users: vec![0; chip.len()],
            history: vec![0; chip.len()],
            pressure: Some(0),
            ways: vec![vec![(UNREACHED, 0); chip.len()]; widest],
            arrivals: vec![(0, 0); chip.len()],
            reached: Vec::new(),
            buckets: vec![Vec::new(); DEAREST as usize + 1],
            work: 0,
            chip,
            graph,
            rng,
        }
    }

    pub fn chains(&self) -> Vec<Vec<u32>> {
        self.chains.iter().map(|chain| chain.qubits.clone()).collect()
    }

    pub fn qubits(&self) -> usize {
        self.chains.iter().map(|chain| chain.qubits.len()).sum()
    }

    /// Starts from a valid embedding in which each qubit of a chain is coupled to an earlier one.
    pub fn adopt(&mut self, chains: &[Vec<u32>]) {
        let are_coupled = |a: u32, b: u32| self.chip[a as usize].contains(&b);
        for (var, qubits) in chains.iter().enumerate() {
            let parent = |place: usize| {
                qubits[..place]
                    .iter()
                    .position(|&other| are_coupled(qubits[place], other))
                    .unwrap_or(place)
            };
            self.chains[var] =
                Chain { qubits: qubits.clone(), parents: (0..qubits.len()).map(parent).collect() };
            qubits.iter().for_each(|&qubit| self.users[qubit as usize] += 1);
            for (slot, &other) in
                self.graph[var].iter().enumerate().filter(|(_, other)| (**other as usize) < var)
            {
                let mut pairs = qubits.iter().flat_map(|&own| {
                    chains[other as usize].iter().map(move |&theirs| (own, theirs))
                });
                let back =
                    self.graph[other as usize].partition_point(|&known| (known as usize) < var);
                (self.ends[var][slot], self.ends[other as usize][back]) =
                    pairs.find(|&(a, b)| are_coupled(a, b)).unwrap_or_default();
            }
        }
        (0..chains.len()).for_each(|var| self.prune(var));
    }

    /// Places the variables one by one, breadth first, with each component's first near `middle`.
    pub fn place(&mut self, middle: u32) -> Option<()> {
        self.pressure = Some(8);
        let mut is_seen = vec![false; self.graph.len()];
        for first in self.order() {
            let mut queue = std::collections::VecDeque::from([first]);
            while let Some(var) = queue.pop_front() {
                if !std::mem::replace(&mut is_seen[var], true) {
                    self.route(var, middle)?;
                    queue.extend(self.graph[var].iter().map(|&other| other as usize));
                }
            }
        }
        Some(())
    }

    /// Routes until no qubit is shared, from a given pressure up. Gives up once it stops gaining.
    pub fn untangle(&mut self, mut pressure: f64, patience: u32) -> Option<()> {
        let (mut fewest, mut stalled) = (u32::MAX, 0);
        self.history.fill(0);
        while stalled < patience {
            self.pressure = Some(pressure as u32);
            self.round(stalled > 0 && stalled % 4 != 0 && 8 * fewest < self.graph.len() as u32)?;
            let shared = self.users.iter().map(|&users| users.saturating_sub(1)).sum();
            if shared == 0 {
                return Some(());
            }
            self.history
                .iter_mut()
                .zip(&self.users)
                .for_each(|(history, &users)| *history += u32::from(users > 1));
            (fewest, stalled) = if shared < fewest { (shared, 0) } else { (fewest, stalled + 1) };
            pressure = (1.12 * pressure).min(400.0);
        }
        None
    }

    /// Shortens the chains of a valid embedding, until some rounds bring nothing.
    pub fn shorten(&mut self, patience: u32) {
        self.pressure = None;
        self.history.fill(0);
        let (mut least, mut stalled) = (self.qubits(), 0);
        while stalled < patience {
            self.round(false);
            (least, stalled) =
                if self.qubits() < least { (self.qubits(), 0) } else { (least, stalled + 1) };
        }
    }

    fn order(&mut self) -> Vec<usize> {
        let mut order: Vec<usize> = (0..self.graph.len()).collect();
        (1..order.len()).for_each(|place| order.swap(place, below(&mut self.rng, place + 1)));
        order
    }

    fn round(&mut self, only_shared: bool) -> Option<()> {
        for var in self.order() {
            if !only_shared
                || self.chains[var].qubits.iter().any(|&qubit| self.users[qubit as usize] > 1)
            {
                self.route(var, self.chains[var].qubits[0])?;
            }
        }
        Some(())
    }

    #[inline(always)]
    fn price(&self, qubit: u32) -> Option<u32> {
        let (users, price) = (self.users[qubit as usize], BASE + self.history[qubit as usize]);
        if users == 0 {
            Some(price.min(DEAREST))
        } else {
            Some((price + price * users * self.pressure? / 8).min(DEAREST))
        }
    }

    /// Removes the leaves of a chain that hold no coupler.
    fn prune(&mut self, var: usize) {
        let Chain { qubits, parents } = &mut self.chains[var];
        let is_spare = |qubits: &[u32], parents: &[usize], place: usize| {
            let children = parents
                .iter()
                .enumerate()
                .filter(|&(child, &parent)| parent == place && child != place)
                .count();
            children + usize::from(parents[place] != place) == 1
                && !self.ends[var].contains(&qubits[place])
        };
        while let Some(place) =
            (0..qubits.len()).rev().find(|&place| is_spare(qubits, parents, place))
        {
            self.users[qubits.remove(place) as usize] -= 1;
            parents.remove(place);
            for (child, parent) in parents.iter_mut().enumerate() {
                *parent =
                    if *parent == place { child } else { *parent - usize::from(*parent > place) };
            }
        }
    }

    fn set_chain(&mut self, var: usize, chain: Chain) -> Chain {
        chain.qubits.iter().for_each(|&qubit| self.users[qubit as usize] += 1);
        self.chains[var].qubits.iter().for_each(|&qubit| self.users[qubit as usize] -= 1);
        std::mem::replace(&mut self.chains[var], chain)
    }

    /// Gives a variable a new chain. With sharing forbidden it keeps the old one unless the new is as short.
    fn route(&mut self, var: usize, home: u32) -> Option<()> {
        // Each placed neighbour, its slot here, and this variable's slot there.
        let placed = self.graph[var]
            .iter()
            .enumerate()
            .filter(|(_, other)| !self.chains[**other as usize].qubits.is_empty());
        let links: Vec<[usize; 3]> = placed
            .map(|(slot, &other)| {
                [
                    other as usize,
                    slot,
                    self.graph[other as usize].partition_point(|&known| (known as usize) < var),
                ]
            })
            .collect();
        let saved = links
            .iter()
            .filter(|_| self.pressure.is_none())
            .map(|&[other, _, back]| (self.chains[other].clone(), self.ends[other][back]));
        let saved: Vec<(Chain, u32)> = saved.collect();
        let (old, mut freed) = (self.set_chain(var, Chain::default()), 0);
        for &[other, _, back] in &links {
            self.ends[other][back] = UNREACHED;
            freed += self.chains[other].qubits.len();
            self.prune(other);
            freed -= self.chains[other].qubits.len();
        }
        let most = self.pressure.map_or(BASE * (old.qubits.len() + freed) as u32, |_| u32::MAX);
        let roots = self.explore(&links, home, most);
        let built = roots
            .into_iter()
            .map(|root| self.build(root, links.len()))
            .min_by_key(|built| built.0)
            .filter(|built| built.0 <= most);
        for (way, qubit) in self.reached.drain(..) {
            (self.ways[way as usize][qubit as usize].0, self.arrivals[qubit as usize]) =
                (UNREACHED, (0, 0));
        }
        let Some((_, chain, couplers)) = built else {
            for (&[other, _, back], (chain, end)) in links.iter().zip(saved) {
                self.set_chain(other, chain);
                self.ends[other][back] = end;
            }
            self.set_chain(var, old);
            return self.pressure.is_none().then_some(());
        };
        self.set_chain(var, chain);
        for (&[other, slot, back], (own, theirs)) in links.iter().zip(couplers) {
            (self.ends[var][slot], self.ends[other][back]) = (own, theirs);
        }
        Some(())
    }

    /// Spreads out from all neighbours' chains at once, and returns the cheapest meeting places.
    fn explore(&mut self, links: &[[usize; 3]], home: u32, most: u32) -> Vec<u32> {
        if links.is_empty() {
            return Vec::from_iter(self.free_near(home));
        }
        let (chip, mut waiting, mut roots, mut limit) = (self.chip, 0, Vec::new(), most);
        for (way, &[other, ..]) in links.iter().enumerate() {
            for &qubit in &self.chains[other].qubits {
                self.ways[way][qubit as usize] = (0, qubit);
                self.reached.push((way as u32, qubit));
                self.buckets[0].push((way as u32, qubit));
                waiting += 1;
            }
        }
        // Prices belong to qubits, so the first way to reach one is the cheapest.
        let mut radius = 0;
        while waiting > 0 {
            let mut bucket = std::mem::take(&mut self.buckets[(radius & DEAREST) as usize]);
            waiting -= bucket.len();
            for &(way, from) in bucket.iter().filter(|_| radius < limit) {
                self.work += chip[from as usize].len() as u64;
                for &qubit in &chip[from as usize] {
                    let Some(price) = (self.ways[way as usize][qubit as usize].0 == UNREACHED)
                        .then(|| self.price(qubit))
                        .flatten()
                    else {
                        continue;
                    };
                    self.ways[way as usize][qubit as usize] = (radius + price, from);
                    self.reached.push((way, qubit));
                    self.buckets[((radius + price) & DEAREST) as usize].push((way, qubit));
                    waiting += 1;
                    let arrivals = &mut self.arrivals[qubit as usize];
                    *arrivals = (arrivals.0 + 1, arrivals.1 + radius);
                    if arrivals.0 as usize == links.len() {
                        roots.push((arrivals.1 + price, self.rng.random::<u16>(), qubit));
                    }
                }
            }
            // A place that is reached much later than a known one is unlikely to be cheaper.
            if let Some(best) = roots.iter().map(|root| root.0).min().filter(|_| !bucket.is_empty())
            {
                let own = roots
                    .iter()
                    .filter(|root| root.0 == best)
                    .find_map(|root| self.price(root.2))
                    .unwrap_or(BASE);
                limit = limit.min(best - BASE + 1).min(radius + own + 1);
            }
            bucket.clear();
            (self.buckets[(radius & DEAREST) as usize], radius) = (bucket, radius + 1);
        }
        let mut take_cheapest =
            || Some(roots.swap_remove((0..roots.len()).min_by_key(|&place| roots[place])?).2);
        (0..ROOTS).map_while(|_| take_cheapest()).collect()
    }

    fn free_near(&self, home: u32) -> Option<u32> {
        let ring = (home..self.chip.len() as u32).chain(0..home);
        ring.into_iter()
            .find(|&qubit| self.users[qubit as usize] == 0 && !self.chip[qubit as usize].is_empty())
    }

    /// Grows a chain from a root to each neighbour, the nearest first. Returns its price, and its
    /// coupler with each.
    fn build(&self, root: u32, count: usize) -> (u32, Chain, Vec<(u32, u32)>) {
        let (mut chain, mut couplers) =
            (Chain { qubits: vec![root], parents: vec![0] }, vec![(0, 0); count]);
        let price = |qubit: u32| self.price(qubit).unwrap_or(0);
        let distance = |way: usize, qubit: u32| match self.ways[way][qubit as usize].0 {
            0 | UNREACHED => UNREACHED,
            whole => whole - price(qubit),
        };
        let mut open: Vec<(u32, usize, usize)> =
            (0..count).map(|way| (distance(way, root), way, 0)).collect();
        while let Some(nearest) = (0..open.len()).min_by_key(|&entry| open[entry].0) {
            let (_, way, mut place) = open.swap_remove(nearest);
            loop {
                let (here, next) =
                    (chain.qubits[place], self.ways[way][chain.qubits[place] as usize].1);
                if self.ways[way][next as usize].0 == 0 {
                    couplers[way] = (here, next);
                    break;
                }
                chain.qubits.push(next);
                chain.parents.push(place);
                place = chain.qubits.len() - 1;
                open.iter_mut().for_each(|entry| {
                    *entry = (*entry).min((distance(entry.1, next), entry.1, place))
                });
            }
        }
        (chain.qubits.iter().map(|&qubit| price(qubit)).sum(), chain, couplers)
    }
}
