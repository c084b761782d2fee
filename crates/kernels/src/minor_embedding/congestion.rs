//! The price of each qubit, which rises with the number of chains that want it.

/// The price of a qubit that nobody has wanted.
pub(super) const BASE_PRICE: u32 = 8;
/// The most that a qubit can cost.
pub(super) const HIGHEST_PRICE: u32 = 2047;
/// The pressure at which each other user of a qubit adds its whole price again.
pub(super) const UNIT_PRESSURE: u32 = 8;

pub(super) struct Congestion {
    /// The number of chains that hold each qubit.
    users: Vec<u32>,
    /// The number of rounds that ended with each qubit shared.
    history: Vec<u32>,
    /// What each other user adds to a qubit's price; see [`UNIT_PRESSURE`]. `None` forbids sharing.
    pub pressure: Option<u32>,
}

impl Congestion {
    pub fn new(qubits: usize) -> Self {
        Self { users: vec![0; qubits], history: vec![0; qubits], pressure: Some(0) }
    }

    /// What one more chain would pay for a qubit; `None` if it may not have it.
    #[inline(always)]
    pub fn price(&self, qubit: u32) -> Option<u32> {
        let users = self.users[qubit as usize];
        let price = BASE_PRICE + self.history[qubit as usize];
        if users == 0 {
            return Some(price.min(HIGHEST_PRICE));
        }
        let surcharge = price * users * self.pressure? / UNIT_PRESSURE;
        Some((price + surcharge).min(HIGHEST_PRICE))
    }

    pub fn is_free(&self, qubit: u32) -> bool {
        self.users[qubit as usize] == 0
    }

    pub fn is_shared(&self, qubit: u32) -> bool {
        self.users[qubit as usize] > 1
    }

    /// The users of all qubits beyond each one's first. A valid embedding has none.
    pub fn overlaps(&self) -> u32 {
        self.users.iter().map(|users| users.saturating_sub(1)).sum()
    }

    pub fn occupy(&mut self, qubits: &[u32]) {
        for &qubit in qubits {
            self.users[qubit as usize] += 1;
        }
    }

    pub fn release(&mut self, qubits: &[u32]) {
        for &qubit in qubits {
            self.users[qubit as usize] -= 1;
        }
    }

    /// Makes the qubits that are shared now dearer in all later rounds.
    pub fn record_history(&mut self) {
        for (history, &users) in self.history.iter_mut().zip(&self.users) {
            *history += u32::from(users > 1);
        }
    }

    pub fn forget_history(&mut self) {
        self.history.fill(0);
    }
}
