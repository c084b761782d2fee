//! The examples menu.

/// The first is what a new visitor sees.
pub(super) const EXAMPLES: [&str; 10] = [
    include_str!("../../examples/random-graph.txt"),
    include_str!("../../examples/teams.anl"),
    include_str!("../../examples/knapsack.anl"),
    include_str!("../../examples/colouring.anl"),
    include_str!("../../examples/queens.anl"),
    include_str!("../../examples/factoring.anl"),
    include_str!("../../examples/bakery.anl"),
    include_str!("../../examples/petersen.txt"),
    include_str!("../../examples/spin-glass.coo"),
    include_str!("../../examples/partition.csv"),
];

/// An example's first line is a comment with its title.
pub(super) fn title(example: &str) -> &str {
    example.lines().next().unwrap_or_default().trim_start_matches("# ")
}
