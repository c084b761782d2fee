//! The `annealab` command.

fn main() {}
