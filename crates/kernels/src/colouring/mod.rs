//! Graph colouring with as few colours as possible.
//!
//! For a given number of colours, TabuCol (Hertz and de Werra, 1987) recolours one vertex at a time
//! until no edge has the same colour at both ends. Its runs start from crosses of two earlier
//! results, which hand on whole colour classes (Galinier and Hao, 1999), in the scheme with only
//! two parents of Moalic and Gondran (2018). Each success is followed by an attempt with one colour
//! fewer. Beside that runs PartialCol (Blöchliger and Zufferey, 2008), which leaves vertices
//! uncoloured instead, and gets through where a few misplaced vertices trap TabuCol.

mod duet;
mod greedy;
mod partialcol;
mod search;
mod tabucol;
#[cfg(test)]
mod tests;

pub use search::ColouringSearch;
