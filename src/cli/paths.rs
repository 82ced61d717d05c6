//! Paths as the user typed them. Windows takes `/` too, but joins with `\`, so they would mix.

use std::path::{Path, PathBuf};

use clap::builder::{PathBufValueParser, TypedValueParser, ValueParser};
use clap::{Arg, Command};

pub fn with_native_separators(path: PathBuf) -> PathBuf {
    match path.to_str() {
        Some(text) if cfg!(windows) => text.replace('/', "\\").into(),
        _ => path,
    }
}

/// The extension of `path`, in lower case.
pub fn extension(path: &Path) -> Option<String> {
    path.extension()?.to_str().map(str::to_ascii_lowercase)
}

/// Makes every path that `command` takes use the system's separator.
pub fn parsed_natively(command: Command) -> Command {
    command.mut_args(|argument: Arg| {
        let is_path = argument.get_value_parser().type_id() == ValueParser::path_buf().type_id();
        // `-o` has a parser of its own, which does this too.
        if is_path && argument.get_short() != Some('o') {
            argument.value_parser(PathBufValueParser::new().map(with_native_separators))
        } else {
            argument
        }
    })
}
