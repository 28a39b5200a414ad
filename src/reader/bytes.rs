//! The bytes of a file, unzipped, and in UTF-8 if they were UTF-16.
//!
//! Legacy code pages pass through unchanged. Times and delimiters are ASCII in all of them, and
//! `filter` must write back what it read.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

use crate::error::{Error, ErrorKind};

pub const UTF8_MARK: &[u8] = b"\xef\xbb\xbf";
/// Small enough to stay in the processor's cache between reading and parsing.
const READ_SIZE: usize = 256 << 10;
/// For files that are read whole: libraries and date lists.
const MAX_TEXT_SIZE: u64 = 256 << 20;

pub fn unreadable(name: impl std::fmt::Display, cause: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Library, format_args!("{name}: {cause}"))
}

/// UTF-8 if it is valid as that, or else Windows-1252.
pub fn decode(bytes: &[u8]) -> Cow<'_, str> {
    std::str::from_utf8(bytes).map_or_else(
        |_| WINDOWS_1252.decode_without_bom_handling(bytes).0,
        Cow::from,
    )
}

/// A file, standard input, or what was read from a file earlier.
#[derive(Clone)]
pub struct Input {
    /// What messages call it.
    pub name: String,
    place: Place,
}

#[derive(Clone)]
enum Place {
    StandardInput,
    File(PathBuf),
    Memory(Arc<[u8]>),
}

impl Input {
    pub fn standard() -> Input {
        Input {
            name: "standard input".into(),
            place: Place::StandardInput,
        }
    }

    pub fn file(path: &Path) -> Input {
        Input {
            name: path.display().to_string(),
            place: Place::File(path.into()),
        }
    }

    /// Reads all of a file now, so that looking at it twice opens it only once.
    pub fn whole_file(path: &Path, name: &str) -> Result<Input, Error> {
        let mut bytes = Vec::new();
        let read = Input::file(path)
            .open(Arc::default())
            .and_then(|reader| reader.take(MAX_TEXT_SIZE + 1).read_to_end(&mut bytes));
        if read.map_err(|error| unreadable(name, error))? as u64 > MAX_TEXT_SIZE {
            let cause = "it is over the limit of 256 MiB for a library file or a date list";
            return Err(unreadable(name, cause));
        }
        Ok(Input {
            name: name.into(),
            place: Place::Memory(bytes.into()),
        })
    }

    /// What `whole_file` read, with line feeds for line ends.
    pub fn text(&self) -> Option<String> {
        let Place::Memory(bytes) = &self.place else {
            return None;
        };
        let text = decode(bytes.strip_prefix(UTF8_MARK).unwrap_or(bytes));
        Some(
            text.trim_end_matches('\x1a')
                .replace("\r\n", "\n")
                .replace('\r', "\n"),
        )
    }

    /// Whether all of it is there already, and can be read again.
    pub(super) fn is_stored(&self) -> bool {
        match &self.place {
            Place::StandardInput => false,
            Place::File(path) => path.is_file(),
            Place::Memory(_) => true,
        }
    }

    /// `progress` counts the bytes read from it.
    pub(super) fn open(&self, progress: Arc<AtomicU64>) -> io::Result<Box<dyn Read>> {
        let inner: Box<dyn Read> = match &self.place {
            Place::StandardInput => Box::new(io::stdin()),
            Place::File(path) => Box::new(File::open(path)?),
            Place::Memory(bytes) => return Ok(Box::new(Cursor::new(bytes.clone()))),
        };
        decoded(Box::new(Counted { inner, progress }))
    }
}

/// A whole file as text, with line feeds for line ends.
pub fn read_text(path: &Path) -> Result<String, Error> {
    let input = Input::whole_file(path, &path.display().to_string())?;
    Ok(input.text().unwrap_or_default())
}

fn decoded(reader: Box<dyn Read>) -> io::Result<Box<dyn Read>> {
    let (mut head, mut reader) = peek(reader)?;
    if head.starts_with(b"\x1f\x8b") {
        (head, reader) = peek(Box::new(MultiGzDecoder::new(reader)))?;
    }
    let refuse = |what: &str| {
        Err(io::Error::new(
            io::ErrorKind::InvalidData,
            format!("this is {what}; save it as CSV or text in UTF-8"),
        ))
    };
    let encoding = match head[..] {
        [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff] => return refuse("UTF-32"),
        [b'P', b'K', 3, 4] | [0xd0, 0xcf, 0x11, 0xe0] => {
            return refuse("a workbook or a zip archive");
        }
        [b'P', b'A', b'R', b'1'] => return refuse("a Parquet file"),
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => UTF_16LE,
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => UTF_16BE,
        _ => return Ok(reader),
    };
    Ok(Box::new(
        DecodeReaderBytesBuilder::new()
            .encoding(Some(encoding))
            .strip_bom(true)
            .build(reader),
    ))
}

/// Up to four bytes, and a reader that still has them. A short line does not wait for the next.
fn peek(mut reader: Box<dyn Read>) -> io::Result<(Vec<u8>, Box<dyn Read>)> {
    let mut head = Vec::new();
    while head.len() < 4 && head.get(1..).is_none_or(|rest| !rest.contains(&b'\n')) {
        if reader.by_ref().take(1).read_to_end(&mut head)? == 0 {
            break;
        }
    }
    Ok((head.clone(), Box::new(Cursor::new(head).chain(reader))))
}

struct Counted {
    inner: Box<dyn Read>,
    progress: Arc<AtomicU64>,
}

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.inner
            .read(buffer)
            .inspect(|&count| _ = self.progress.fetch_add(count as u64, Ordering::Relaxed))
    }
}

/// Bytes that have been read and not yet used.
pub struct Buffer {
    reader: Box<dyn Read>,
    bytes: Vec<u8>,
    start: usize,
    end: usize,
    pub is_final: bool,
}

impl Buffer {
    pub fn new(reader: Box<dyn Read>) -> Buffer {
        Buffer {
            reader,
            bytes: Vec::new(),
            start: 0,
            end: 0,
            is_final: false,
        }
    }

    pub fn unused(&self) -> &[u8] {
        &self.bytes[self.start..self.end]
    }

    pub fn consume(&mut self, count: usize) {
        self.start += count;
    }

    /// Reads once, so that a slow pipe is answered as it goes.
    pub fn read_more(&mut self) -> io::Result<()> {
        if self.start > 0 {
            self.bytes.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        self.bytes
            .resize(self.bytes.len().max(self.end + READ_SIZE), 0);
        let count = loop {
            match self.reader.read(&mut self.bytes[self.end..][..READ_SIZE]) {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                result => break result?,
            }
        };
        (self.end, self.is_final) = (self.end + count, count == 0);
        Ok(())
    }
}
