//! Chains of which every two are coupled.
//!
//! Each chain is an L: a vertical run up from its corner, and a horizontal run to the right. With
//! the corners along a falling diagonal, every chain's horizontal run crosses the vertical runs
//! of all that come after it. A line with a missing qubit or coupler is passed over.

use super::chip::Chip;

/// The fewest qubits that this layout needs for a clique, wherever on the chip that is.
pub(super) fn clique(chip: &Chip, size: usize) -> Option<Vec<Vec<u32>>> {
    let lines = chip.lines[0].len() as u32;
    let room = lines.checked_sub(size as u32)?;
    // The pattern repeats every 48 lines or fewer, so a whole chip has its best place among the first.
    let starts: Vec<u32> =
        (0..=room).step_by(2).filter(|start| *start < 26 || start % 24 == 0).collect();
    let places = starts
        .iter()
        .flat_map(|&x| starts.iter().flat_map(move |&y| [(x, y, false), (x, y, true)]));
    let found = places.filter_map(|(x, y, is_mirrored)| at(chip, size, [x, y], is_mirrored));
    found.min_by_key(|chains| chains.iter().map(Vec::len).sum::<usize>())
}

/// The unbroken run on a line that spans two crossing lines and those between, from the first.
fn run(chip: &Chip, axis: usize, line: u32, from: u32, to: u32) -> Option<Vec<u32>> {
    let pieces = chip.lines[axis].get(line as usize)?;
    let [first, last] =
        [from, to].map(|crossing| pieces.iter().position(|piece| piece.span.contains(&crossing)));
    let (first, last) = (first?, last?);
    let mut qubits: Vec<u32> =
        pieces[first.min(last)..=first.max(last)].iter().map(|piece| piece.qubit).collect();
    if first > last {
        qubits.reverse();
    }
    qubits.windows(2).all(|pair| chip.couples(pair[0], pair[1])).then_some(qubits)
}

fn at(chip: &Chip, size: usize, start: [u32; 2], is_mirrored: bool) -> Option<Vec<Vec<u32>>> {
    let lines = chip.lines[0].len() as u32;
    let row = |y: u32| if is_mirrored { lines.checked_sub(y + 1) } else { Some(y) };
    // The right edge moves out until enough whole lines lie within it.
    let mut right = start[0] + size.max(1) as u32 - 1;
    while right < lines {
        let (mut chains, [mut x, mut y]) = (Vec::<Vec<u32>>::new(), start);
        let mut corners: Vec<(u32, Vec<u32>)> = Vec::new();
        while chains.len() < size && x <= right && y < lines {
            let crosses = |vertical: &Vec<u32>| {
                corners.iter().all(|(earlier, horizontal)| {
                    let own =
                        chip.lines[0][x as usize].iter().find(|piece| piece.span.contains(earlier));
                    own.is_some_and(|own| {
                        vertical.contains(&own.qubit)
                            && horizontal.iter().any(|&theirs| chip.couples(own.qubit, theirs))
                    })
                })
            };
            let Some(horizontal) = run(chip, 1, row(y)?, x, right) else {
                y += 1;
                continue;
            };
            let top = corners.first().map_or(row(y)?, |corner| corner.0);
            if let Some(vertical) = run(chip, 0, x, row(y)?, top)
                .filter(|vertical| chip.couples(vertical[0], horizontal[0]) && crosses(vertical))
            {
                chains.push([vertical, horizontal.clone()].concat());
                corners.push((row(y)?, horizontal));
                y += 1;
            }
            x += 1;
        }
        if chains.len() == size {
            return Some(chains);
        }
        right += (size - chains.len()) as u32;
    }
    None
}
