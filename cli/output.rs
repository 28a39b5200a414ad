//! Results on standard output, and files written whole.

use std::io::{self, BufWriter, IsTerminal, StdoutLock, Write};
use std::path::Path;

use crate::failure::{Failure, bad_input};

const BUFFER_BYTES: usize = 64 << 10;

pub struct Output {
    writer: BufWriter<StdoutLock<'static>>,
    pub is_json: bool,
}

impl Output {
    pub fn new(is_json: bool) -> Output {
        Output {
            writer: BufWriter::with_capacity(BUFFER_BYTES, io::stdout().lock()),
            is_json,
        }
    }

    pub fn is_terminal(&self) -> bool {
        self.writer.get_ref().is_terminal()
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
