//! The `daymask` command.

fn main() -> std::process::ExitCode {
    daymask::cli::main()
}
