//! Minor embedding by negotiated congestion.
//!
//! A chip couples each qubit to only a few others. An *embedding* gives each variable a *chain* of
//! connected qubits, so that the chains of any two coupled variables meet at a *coupler*.
//!
//! Each variable's chain is torn up and routed again to its neighbours' chains, as in Cai, Macready
//! and Roy (2014). Chains may overlap, at a price that rises each round and stays higher where they
//! did before, as in FPGA routing (McMurchie and Ebeling 1995). Once they no longer overlap, the same
//! step shortens them.

mod chain;
mod congestion;
mod paths;
mod router;

pub use router::Router;
