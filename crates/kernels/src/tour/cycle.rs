//! A tour as an array. Every change is made of reversals, which a journal can take back.

/// Consecutive places in the array, which may wrap around its end.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub start: usize,
    pub length: usize,
}

pub(super) struct Cycle {
    pub order: Vec<u32>,
    places: Vec<u32>,
    journal: Vec<Span>,
    pub work: u64,
}

impl Cycle {
    pub fn new(order: Vec<u32>) -> Self {
        let mut places = vec![0; order.len()];
        for (place, &city) in (0..).zip(&order) {
            places[city as usize] = place;
        }
        Self { order, places, journal: Vec::new(), work: 0 }
    }

    #[inline(always)]
    pub fn place(&self, city: u32) -> usize {
        self.places[city as usize] as usize
    }

    #[inline(always)]
    fn wrapped(&self, place: usize) -> usize {
        if place >= self.order.len() { place - self.order.len() } else { place }
    }

    #[inline(always)]
    pub fn next(&self, city: u32) -> u32 {
        self.order[self.wrapped(self.place(city) + 1)]
    }

    #[inline(always)]
    pub fn previous(&self, city: u32) -> u32 {
        self.order[self.wrapped(self.place(city) + self.order.len() - 1)]
    }

    /// The number of legs from one city on to another.
    #[inline(always)]
    pub fn legs(&self, from: u32, to: u32) -> usize {
        self.wrapped(self.place(to) + self.order.len() - self.place(from))
    }

    /// Reverses the path from `first` to `last`, or the rest of the tour if that is shorter. With
    /// symmetric distances the two are the same.
    pub fn flip(&mut self, first: u32, last: u32) {
        let length = self.legs(first, last) + 1;
        let rest = self.order.len() - length;
        self.reverse(if length <= rest {
            Span { start: self.place(first), length }
        } else {
            Span { start: self.wrapped(self.place(last) + 1), length: rest }
        });
    }

    /// Cuts the tour before each of these cities, which are in the tour's order, and joins the
    /// segments in the opposite order. Each segment keeps its direction.
    pub fn reorder_segments<const COUNT: usize>(&mut self, firsts: [u32; COUNT]) {
        let spans: [Span; COUNT] = std::array::from_fn(|segment| Span {
            start: self.place(firsts[segment]),
            length: self.legs(firsts[segment], firsts[(segment + 1) % COUNT]),
        });
        // A cycle has no beginning, so the longest segment can stay where it is.
        let longest = (0..COUNT).max_by_key(|&segment| spans[segment].length).unwrap_or(0);
        for segment in (0..COUNT).filter(|&segment| segment != longest) {
            self.reverse(spans[segment]);
        }
        let start = spans[(longest + 1) % COUNT].start;
        self.reverse(Span { start, length: self.order.len() - spans[longest].length });
    }

    fn reverse(&mut self, span: Span) {
        self.journal.push(span);
        self.reverse_unrecorded(span);
    }

    fn reverse_unrecorded(&mut self, Span { start, length }: Span) {
        self.work += 10 + length as u64;
        for offset in 0..length / 2 {
            let left = self.wrapped(start + offset);
            let right = self.wrapped(start + length - 1 - offset);
            self.order.swap(left, right);
            self.places[self.order[left] as usize] = left as u32;
            self.places[self.order[right] as usize] = right as u32;
        }
    }

    /// A mark that [`Cycle::roll_back`] returns to.
    pub fn checkpoint(&self) -> usize {
        self.journal.len()
    }

    pub fn roll_back(&mut self, checkpoint: usize) {
        while self.journal.len() > checkpoint
            && let Some(span) = self.journal.pop()
        {
            self.reverse_unrecorded(span);
        }
    }

    /// Makes the changes so far final.
    pub fn commit(&mut self) {
        self.journal.clear();
    }
}
