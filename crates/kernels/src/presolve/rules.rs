//! The two rules that remove a spin, and the couplings that each leaves in its place.

/// One coupling of a spin's star.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub neighbour: u32,
    pub bias: f64,
}

#[derive(Clone, Copy)]
pub(super) enum Rule {
    /// One coupling outweighs all the others together, so the spin follows that neighbour. Where
    /// the neighbour is the ghost, the spin is simply fixed: a *persistency*.
    Follow(Link),
    /// The spin has three neighbours, and is replaced by couplings among them.
    StarToTriangle,
}

impl Rule {
    /// The rule that removes a spin with this star, if one does.
    pub fn for_star(star: impl Iterator<Item = Link>) -> Option<Self> {
        let mut degree = 0;
        let mut total = 0.0;
        let mut strongest = Link { neighbour: 0, bias: 0.0 };
        for link in star {
            degree += 1;
            total += link.bias.abs();
            if link.bias.abs() > strongest.bias.abs() {
                strongest = link;
            }
        }
        if 2.0 * strongest.bias.abs() >= total {
            Some(Self::Follow(strongest))
        } else if degree <= 3 {
            Some(Self::StarToTriangle)
        } else {
            None
        }
    }

    /// The couplings, as `(u, v, bias)`, that stand in for the star once its spin is gone.
    pub fn replacement(self, star: &[Link]) -> Vec<(u32, u32, f64)> {
        match (self, star) {
            // The spin is −sign(J) times its leader, which takes over its other couplings.
            (Self::Follow(leader), _) => star
                .iter()
                .filter(|link| link.neighbour != leader.neighbour)
                .map(|link| (leader.neighbour, link.neighbour, -leader.bias.signum() * link.bias))
                .collect(),
            (Self::StarToTriangle, &[a, b, c]) => triangle(a, b, c),
            (Self::StarToTriangle, _) => unreachable!("of two couplings, one outweighs the other"),
        }
    }
}

/// At its best value the spin has the energy −|local field|. Flipping all three neighbours leaves
/// that unchanged, so it has four cases, which a constant and three couplings match exactly.
fn triangle(a: Link, b: Link, c: Link) -> Vec<(u32, u32, f64)> {
    let quarter_energy = |field: f64| -field.abs() / 4.0;
    let all_agree = quarter_energy(a.bias + b.bias + c.bias);
    let a_differs = quarter_energy(b.bias + c.bias - a.bias);
    let b_differs = quarter_energy(a.bias + c.bias - b.bias);
    let c_differs = quarter_energy(a.bias + b.bias - c.bias);
    vec![
        (a.neighbour, b.neighbour, all_agree + c_differs - a_differs - b_differs),
        (a.neighbour, c.neighbour, all_agree + b_differs - a_differs - c_differs),
        (b.neighbour, c.neighbour, all_agree + a_differs - b_differs - c_differs),
    ]
}
