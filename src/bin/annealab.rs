//! The `annealab` command.

fn main() -> std::process::ExitCode {
    annealab::cli::main()
}
