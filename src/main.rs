//! The `islewright` command.

fn main() -> std::process::ExitCode {
    islewright::cli::main()
}
