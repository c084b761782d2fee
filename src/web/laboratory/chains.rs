//! The picture of a job's chains on an annealing chip. Each qubit is drawn as a line segment.

use rustc_hash::FxHashMap;

use crate::quantum::chains::{Chip, Topology};
use crate::web::canvas::Canvas;
use crate::web::geometry::{Extent, Place, colour_class};
use crate::web::messages::Drawing;
use crate::web::messages::tasks::Chains;

/// The side of the picture, in pixels.
const SIDE: f64 = 460.0;
/// How much of the chip shows around the chains, in the chip's own units.
const MARGIN: f64 = 3.0;
const UNUSED_QUBIT: &str = "blank";

/// The square part of the chip that the chains lie in.
pub(super) fn draw(job: &Chains) -> Option<Drawing> {
    let mut bit_of_qubit = FxHashMap::default();
    for (bit, chain) in job.chains.as_ref()?.iter().enumerate() {
        bit_of_qubit.extend(chain.iter().map(|&qubit| (qubit, bit)));
    }
    let chip = Chip::new(Topology::described(&job.topology)?);
    let segments: Vec<(u32, [Place; 2])> = chip.segments().collect();
    let used_ends: Vec<Place> = segments
        .iter()
        .filter(|(qubit, _)| bit_of_qubit.contains_key(qubit))
        .flat_map(|&(_, ends)| ends)
        .collect();
    let across = Extent::of(used_ends.iter().map(|&[x, _]| x));
    let down = Extent::of(used_ends.iter().map(|&[_, y]| y));
    let scale = SIDE / (across.length().max(down.length()) + 2.0 * MARGIN);
    let to_pixels = |[x, y]: Place| {
        [SIDE / 2.0 + (x - across.middle()) * scale, SIDE / 2.0 + (y - down.middle()) * scale]
    };

    let mut canvas = Canvas::default();
    canvas.reserve_layer(UNUSED_QUBIT);
    for (qubit, ends) in segments {
        let [start, end] = ends.map(to_pixels);
        let is_in_view = (0..2).all(|axis| end[axis] >= 0.0 && start[axis] <= SIDE);
        if is_in_view {
            let class = bit_of_qubit.get(&qubit).map(|&bit| chain_class(job, bit));
            canvas.line(class.as_deref().unwrap_or(UNUSED_QUBIT), start, end);
        }
    }
    Some(canvas.finish("The chains on the chip", SIDE, SIDE))
}

fn chain_class(job: &Chains, bit: usize) -> String {
    let has_broken = job.chain_breaks.get(bit).is_some_and(|&rate| rate > 0.0);
    format!("chain {}{}", colour_class(bit), if has_broken { " snapped" } else { "" })
}
