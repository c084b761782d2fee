//! Neutral atoms: place them, shape the drive, and emulate.
//!
//! Each variable is an atom, which is 1 when it is excited to a Rydberg level. Excited atoms repel
//! each other, so their positions, the *register*, set the couplings. Lasers, the *drive*, set the
//! linear terms and lead the atoms from rest towards the least cost:
//!
//! H = Σ Ω/2·Xᵢ − Σ (δ + wᵢ·m)·nᵢ + Σ C₆/r⁶·nᵢ·nⱼ, in µm, ns and rad/µs.
//!
//! Ω is the *amplitude* and δ the *detuning*. A *detuning map* adds the share wᵢ of a further
//! detuning m to each atom. A cost xᵀQx is given by its symmetric matrix.
//! `examples/custom_drive.rs` goes through the whole pipeline.

mod blade;
mod built_in;
mod device;
mod drive;
mod emulator;
mod geometry;
mod greedy;
mod instance;
mod optimised;
mod pulser;
mod register;
mod sequence;
mod shapers;
mod stages;
mod timeline;
mod waveform;

pub use blade::Blade;
pub use device::Device;
pub use drive::{DetuningMap, Drive};
pub use emulator::Emulation;
pub use greedy::{Greedy, Lattice};
pub use instance::Instance;
pub use optimised::Optimised;
pub use register::{Mismatch, Register};
pub use sequence::Sequence;
pub use shapers::{Adiabatic, Heuristic, Matched};
pub use stages::{Embedder, Matrix, Shaper};
pub use timeline::Timeline;
pub use waveform::Waveform;
