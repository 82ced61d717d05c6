//! The `cek` command.

fn main() -> std::process::ExitCode {
    cek::cli::main()
}
