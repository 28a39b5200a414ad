//! Results on standard output, diagnostics on standard error, and files written whole.

use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};
use std::path::Path;

use annotate_snippets::Level;

use super::{Failure, bad_input};
use crate::error::{Error, ErrorKind, Warning};

pub struct Output {
    writer: BufWriter<StdoutLock<'static>>,
    pub is_json: bool,
}

impl Output {
    pub fn new(is_json: bool) -> Output {
        Output {
            writer: BufWriter::with_capacity(1 << 16, io::stdout().lock()),
            is_json,
        }
    }

    /// One result, in whichever form was asked for.
    pub fn result(
        &mut self,
        text: impl std::fmt::Display,
        json: impl FnOnce() -> serde_json::Value,
    ) -> io::Result<()> {
        if self.is_json {
            writeln!(self.writer, "{}", json())
        } else {
            writeln!(self.writer, "{text}")
        }
    }

    pub fn count(&mut self, count: u64) -> io::Result<()> {
        self.result(count, || serde_json::json!({ "count": count }))
    }
}

impl Write for Output {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.writer.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

fn in_colour() -> bool {
    io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}

pub fn error(error: &Error) {
    // If standard error is closed too, the exit status is all that can be said.
    _ = writeln!(io::stderr(), "{}", error.report(Level::ERROR, in_colour()));
}

/// Shows warnings, or with `--strict` fails on them.
pub fn warn(warnings: &[Warning], is_strict: bool) -> Result<(), Failure> {
    for warning in warnings {
        _ = writeln!(
            io::stderr(),
            "{}",
            warning.report(
                if is_strict {
                    Level::ERROR
                } else {
                    Level::WARNING
                },
                in_colour()
            )
        );
    }
    if is_strict && !warnings.is_empty() {
        Err(Failure::Reported)
    } else {
        Ok(())
    }
}

pub fn warning(message: impl std::fmt::Display) -> Warning {
    Error::new(ErrorKind::InvalidValue, message).into_warning()
}

/// Writes beside the file and renames, so that no one sees half of it.
pub fn write_whole(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    let write = || -> io::Result<()> {
        // Renaming must not replace a link, or a device such as /dev/stdout.
        if path.exists() && !path.is_file() {
            return std::fs::write(path, bytes);
        }
        let path = path.canonicalize().unwrap_or_else(|_| path.into());
        let create = |draft: &Path| std::fs::File::create_new(draft);
        let mut draft =
            tempfile::Builder::new().make_in(path.parent().unwrap_or(Path::new(".")), create)?;
        if let Ok(old) = path.metadata() {
            draft.as_file().set_permissions(old.permissions())?;
        }
        draft.write_all(bytes)?;
        draft.as_file().sync_all()?;
        Ok(draft.persist(path).map(drop)?)
    };
    write().map_err(|error| {
        bad_input(format_args!(
            "cannot write {}: {}",
            path.display(),
            error.kind()
        ))
    })
}
