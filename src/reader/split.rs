//! Cutting bytes into records, and records into cells.

use csv_core::{ReadRecordResult, ReaderBuilder};
use memchr::{memchr2, memchr3};

#[derive(Clone, Copy)]
pub struct Cut {
    /// The record's bytes, without its line end.
    pub content: usize,
    /// With its line end.
    pub length: usize,
    pub lines: u64,
    is_quoted: bool,
}

pub enum NoCut {
    /// More bytes are needed, or at the end of the input there are none.
    Incomplete,
    UnclosedQuote,
}

/// Without a delimiter, records are lines and quotes mean nothing.
pub struct Splitter {
    delimiter: Option<u8>,
    /// For records with quotes. The others are cut in place, which is several times as fast.
    csv: Box<csv_core::Reader>,
    unquoted: Vec<u8>,
    ends: Vec<usize>,
    cells: usize,
}

impl Splitter {
    pub fn new(delimiter: Option<u8>) -> Splitter {
        let csv = Box::new(
            ReaderBuilder::new()
                .delimiter(delimiter.unwrap_or(b','))
                .build(),
        );
        Splitter {
            delimiter,
            csv,
            unquoted: vec![0; 256],
            ends: vec![0; 16],
            cells: 0,
        }
    }

    /// The first record of some bytes. Any of CR, LF and CRLF ends a line.
    #[inline(always)]
    pub fn cut(&mut self, bytes: &[u8], is_final: bool) -> Result<Cut, NoCut> {
        let found = if self.delimiter.is_some() {
            memchr3(b'\n', b'\r', b'"', bytes)
        } else {
            memchr2(b'\n', b'\r', bytes)
        };
        let is_quoted = found.is_some_and(|at| bytes[at] == b'"');
        let content = if is_quoted {
            self.unquote(bytes, is_final)?
        } else {
            found.unwrap_or(bytes.len())
        };
        let line_end = match bytes[content..] {
            [b'\n', ..] => 1,
            [b'\r', b'\n', ..] => 2,
            // A CRLF file that was converted to CRLF again.
            [b'\r', b'\r', b'\n', ..] => 3,
            [] | [b'\r'] if !is_final || bytes.is_empty() => return Err(NoCut::Incomplete),
            [] => 0,
            _ => 1,
        };
        let lines = 1 + if is_quoted {
            line_breaks(&bytes[..content])
        } else {
            0
        };
        Ok(Cut {
            content,
            length: content + line_end,
            lines,
            is_quoted,
        })
    }

    /// Returns where the record's line end is.
    fn unquote(&mut self, bytes: &[u8], is_final: bool) -> Result<usize, NoCut> {
        self.csv.reset();
        let (mut read, mut written) = (0, 0);
        self.cells = 0;
        while read < bytes.len() || (read == bytes.len() && is_final) {
            // A last record without a line end is given one, which ends it unless a quote is open.
            let input = if read < bytes.len() {
                &bytes[read..]
            } else {
                b"\n"
            };
            let (result, took, wrote, ended) = self.csv.read_record(
                input,
                &mut self.unquoted[written..],
                &mut self.ends[self.cells..],
            );
            (read, written, self.cells) = (read + took, written + wrote, self.cells + ended);
            match result {
                ReadRecordResult::Record => return Ok(read - 1),
                ReadRecordResult::OutputFull => self.unquoted.resize(self.unquoted.len() * 2, 0),
                ReadRecordResult::OutputEndsFull => self.ends.resize(self.ends.len() * 2, 0),
                ReadRecordResult::InputEmpty | ReadRecordResult::End => {}
            }
        }
        Err(if is_final {
            NoCut::UnclosedQuote
        } else {
            NoCut::Incomplete
        })
    }

    /// A cell of the record that was cut last from these bytes.
    #[inline(always)]
    pub fn cell<'s>(&'s self, bytes: &'s [u8], cut: Cut, index: usize) -> Option<&'s [u8]> {
        if cut.is_quoted {
            let end = *self.ends[..self.cells].get(index)?;
            return Some(
                &self.unquoted[index.checked_sub(1).map_or(0, |before| self.ends[before])..end],
            );
        }
        let (mut rest, Some(delimiter)) = (&bytes[..cut.content], self.delimiter) else {
            return (index == 0).then_some(&bytes[..cut.content]);
        };
        for _ in 0..index {
            rest = &rest[position(rest, delimiter)? + 1..];
        }
        Some(&rest[..position(rest, delimiter).unwrap_or(rest.len())])
    }

    /// All the cells of that record.
    pub fn cells(&self, bytes: &[u8], cut: Cut) -> Vec<Vec<u8>> {
        match self.delimiter.filter(|_| !cut.is_quoted) {
            Some(delimiter) => bytes[..cut.content]
                .split(|&byte| byte == delimiter)
                .map(Vec::from)
                .collect(),
            None => (0..)
                .map_while(|index| self.cell(bytes, cut, index))
                .map(Vec::from)
                .collect(),
        }
    }

    /// Whether a record has nothing but spaces, delimiters and quotes, or the mark that DOS put at
    /// a file's end.
    #[inline]
    pub fn is_blank(&self, record: &[u8]) -> bool {
        record
            .iter()
            .all(|&byte| matches!(byte, b' ' | b'\t' | b'"' | 0x1a) || Some(byte) == self.delimiter)
    }
}

/// Cells are too short to be worth a call to `memchr`, so this looks at eight bytes at a time in
/// place.
#[inline(always)]
fn position(bytes: &[u8], wanted: u8) -> Option<usize> {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let (words, tail) = bytes.as_chunks::<8>();
    let in_word = |(index, word): (usize, &[u8; 8])| {
        let differences = u64::from_le_bytes(*word) ^ (ONES * u64::from(wanted));
        let zeros = differences.wrapping_sub(ONES) & !differences & (ONES << 7);
        (zeros != 0).then(|| index * 8 + zeros.trailing_zeros() as usize / 8)
    };
    let in_tail = || Some(words.len() * 8 + tail.iter().position(|&byte| byte == wanted)?);
    words.iter().enumerate().find_map(in_word).or_else(in_tail)
}

pub fn line_breaks(bytes: &[u8]) -> u64 {
    let ends_line = |at: &usize| bytes[*at] == b'\n' || bytes.get(at + 1) != Some(&b'\n');
    memchr::memchr2_iter(b'\n', b'\r', bytes)
        .filter(ends_line)
        .count() as u64
}

/// A record near the top of a file, kept to work out the layout.
pub struct Row {
    pub start: usize,
    pub end: usize,
    pub cells: Vec<Vec<u8>>,
}

/// The first records that are whole and not blank, from an offset.
pub fn sample(head: &[u8], mut start: usize, delimiter: Option<u8>, is_final: bool) -> Vec<Row> {
    const SAMPLED_ROWS: usize = 200;
    let (mut splitter, mut rows) = (Splitter::new(delimiter), Vec::new());
    while rows.len() < SAMPLED_ROWS
        && let Ok(cut) = splitter.cut(&head[start..], is_final)
    {
        if !splitter.is_blank(&head[start..start + cut.content]) {
            rows.push(Row {
                start,
                end: start + cut.length,
                cells: splitter.cells(&head[start..], cut),
            });
        }
        start += cut.length;
    }
    rows
}

/// Without the spaces and quotes that exports put around a value, or the `=` and `'` that mark
/// spreadsheet text.
pub fn trimmed(mut cell: &[u8]) -> &[u8] {
    loop {
        cell = match cell {
            [b'=', b'"', rest @ ..]
            | [b' ' | b'\t' | b'"' | b'\'' | 0xa0, rest @ ..]
            | [0xc2, 0xa0, rest @ ..] => rest,
            [0xef, 0xbb, 0xbf, rest @ ..] | [0xe2, 0x80, 0x8b, rest @ ..] => rest,
            [rest @ .., 0xc2, 0xa0]
            | [rest @ .., b' ' | b'\t' | b'"' | b'\'' | 0x1a]
            | [rest @ .., 0xe2, 0x80, 0x8b] => rest,
            [.., 0..0x80, 0xa0] => &cell[..cell.len() - 1],
            _ => return cell,
        };
    }
}
