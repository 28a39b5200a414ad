//! The records of one input and their instants, a buffer at a time.

use std::borrow::Cow;
use std::io::Cursor;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::AtomicU64;

use daymask_vm::raw::DAY;
use jiff::tz::TimeZone;

use super::bytes::{Buffer, Input, unreadable};
use super::json;
use super::layout::{Head, Layout, Shape, detect};
use super::options::{DateOrder, Options};
use super::reading::{Reading, Unreadable};
use super::split::{Cut, NoCut, Splitter, line_breaks, trimmed};
use super::tally::Tallies;
use super::times::TimeReader;
use crate::error::Error;
use crate::wall_clock::WallClock;

/// Stands for the instant of a record that was skipped.
pub const INVALID: i64 = i64::MIN;
const MAX_RECORD_SIZE: usize = 1 << 20;
/// How much of a pipe is held back to find a date that settles the order of day and month.
const MAX_LOOKAHEAD: usize = 16 << 20;

pub struct Batch<'b> {
    pub bytes: &'b [u8],
    pub instants: &'b [i64],
    /// Each record's bytes, with its line end, and its first line.
    pub records: &'b [(Range<usize>, u64)],
}

pub struct Records {
    pub name: String,
    pub layout: Layout,
    /// The bytes read from the file so far.
    pub progress: Arc<AtomicU64>,
    pub tallies: Tallies,
    /// A file that can be read again.
    stored: Option<Input>,
    buffer: Buffer,
    splitter: Splitter,
    reader: TimeReader,
    clock: WallClock,
    line: u64,
    /// The bytes of the last batch, which are still in the buffer.
    lent: usize,
    has_surveyed: bool,
    instants: Vec<i64>,
    records: Vec<(Range<usize>, u64)>,
}

/// Why a scan of the buffer stopped.
enum Stop {
    NeedsBytes,
    NeedsOrder,
    Bad(String),
}

impl Records {
    /// Times without an offset are read in `zone`.
    pub fn open(input: Input, options: Options, zone: TimeZone) -> Result<Records, Error> {
        let name = input.name.clone();
        let progress = Arc::<AtomicU64>::default();
        let mut buffer = Buffer::new(
            input
                .open(progress.clone())
                .map_err(|error| unreadable(&name, error))?,
        );
        let reader = TimeReader::new(options);
        let is_named_as_table = [".csv", ".tsv"].iter().any(|ending| {
            name.to_lowercase()
                .trim_end_matches(".gz")
                .ends_with(ending)
        });
        let layout = loop {
            buffer
                .read_more()
                .map_err(|error| unreadable(&name, error))?;
            let (bytes, is_final) = (buffer.unused(), buffer.is_final);
            let is_enough =
                is_final || bytes.len() > MAX_RECORD_SIZE + 2 || line_breaks(bytes) > 200;
            // A file gives a full sample. Only a pipe is judged by its first lines.
            if (is_enough || !input.is_stored())
                && let Some(layout) = detect(
                    &Head {
                        bytes,
                        is_final,
                        is_enough,
                        is_named_as_table,
                    },
                    &mut reader.clone(),
                )
                .map_err(|cause| unreadable(&name, cause))?
            {
                break layout;
            }
        };
        let line = 1 + line_breaks(&buffer.unused()[..layout.start]);
        buffer.consume(layout.start);
        let stored = input.is_stored().then_some(input);
        Ok(Records {
            name,
            progress,
            stored,
            line,
            ..Records::over(buffer, layout, reader, zone)
        })
    }

    fn over(buffer: Buffer, layout: Layout, reader: TimeReader, zone: TimeZone) -> Records {
        Records {
            splitter: Splitter::new(if let Shape::Table { delimiter, .. } = layout.shape {
                Some(delimiter)
            } else {
                None
            }),
            clock: WallClock::new(zone),
            name: String::new(),
            progress: Arc::default(),
            tallies: Tallies::default(),

            stored: None,
            line: 1,
            lent: 0,
            has_surveyed: false,
            instants: Vec::new(),
            records: Vec::new(),
            buffer,
            layout,
            reader,
        }
    }

    /// The records that have arrived, at least one. Those before a bad record come before its
    /// error.
    pub fn next_batch(&mut self) -> Result<Option<Batch<'_>>, Error> {
        self.instants.clear();
        self.records.clear();
        loop {
            self.buffer.consume(std::mem::take(&mut self.lent));
            let stop = self.scan();
            match stop {
                _ if !self.instants.is_empty() => break,
                Stop::NeedsBytes if self.buffer.is_final => return Ok(None),
                Stop::NeedsBytes => {
                    self.buffer.consume(std::mem::take(&mut self.lent));
                    self.buffer
                        .read_more()
                        .map_err(|error| unreadable(&self.name, error))?;
                }
                Stop::NeedsOrder => (self.reader.order, self.has_surveyed) = (self.survey(), true),
                Stop::Bad(cause) => {
                    return Err(unreadable(
                        format_args!("{}, line {}", self.name, self.line),
                        cause,
                    ));
                }
            }
        }
        Ok(Some(Batch {
            bytes: self.buffer.unused(),
            instants: &self.instants,
            records: &self.records,
        }))
    }

    fn scan(&mut self) -> Stop {
        let (bytes, is_final) = (self.buffer.unused(), self.buffer.is_final);
        let too_large = || {
            Stop::Bad(
                "this record is over the limit of 1 MiB; is a quote left open, or is this no text?"
                    .into(),
            )
        };
        loop {
            let rest = &bytes[self.lent..];
            let cut = match self.splitter.cut(rest, is_final) {
                Ok(cut) if cut.content > MAX_RECORD_SIZE => return too_large(),
                Ok(cut) => cut,
                Err(NoCut::Incomplete) if rest.len() > MAX_RECORD_SIZE + 1 => return too_large(),
                Err(NoCut::Incomplete) => return Stop::NeedsBytes,
                Err(NoCut::UnclosedQuote) => {
                    return Stop::Bad("a quote in this record is never closed".into());
                }
            };
            let is_comment = self.reader.options.is_date_list && rest.starts_with(b"#");
            if !self.splitter.is_blank(&rest[..cut.content]) && !is_comment {
                let place = || format!("{}, line {}", self.name, self.line);
                let instant = match time_of(
                    &self.layout.shape,
                    &self.splitter,
                    &mut self.reader,
                    rest,
                    cut,
                ) {
                    Ok(Reading::Instant(instant)) => instant,
                    Ok(Reading::Wall(wall) | Reading::Date(wall)) => {
                        let (instant, is_unclear) = self.clock.resolve(wall);
                        if is_unclear {
                            self.tallies.unclear.note(place);
                        }
                        instant
                    }
                    Err((Unreadable::NeedsOrder, _))
                        if !self.has_surveyed && self.reader.order.is_none() =>
                    {
                        return Stop::NeedsOrder;
                    }
                    // An open order is no diagnostic of this record: skipping would drop a third of
                    // the file.
                    Err((why, text))
                        if !self.reader.options.skips_invalid
                            || matches!(why, Unreadable::NeedsOrder) =>
                    {
                        return Stop::Bad(why.explain(&text, &self.reader.options));
                    }
                    Err((why, text)) => {
                        self.tallies.skipped.note(|| {
                            format!("{}: {}", place(), why.explain(&text, &self.reader.options))
                        });
                        INVALID
                    }
                };
                self.instants.push(instant);
                self.records
                    .push((self.lent..self.lent + cut.length, self.line));
            }
            (self.lent, self.line) = (self.lent + cut.length, self.line + cut.lines);
        }
    }

    /// Looks for a date that can be only one thing: through the whole of a file, or some way down a
    /// pipe.
    fn survey(&mut self) -> Option<DateOrder> {
        let mut ahead = match &self.stored {
            Some(input) => {
                let mut again = Buffer::new(input.open(Arc::default()).ok()?);
                while again.unused().len() < self.layout.start && !again.is_final {
                    again.read_more().ok()?;
                }
                again.consume(self.layout.start.min(again.unused().len()));
                again
            }
            None => {
                while self.buffer.unused().len() < MAX_LOOKAHEAD && !self.buffer.is_final {
                    self.buffer.read_more().ok()?;
                }
                Buffer::new(Box::new(Cursor::new(self.buffer.unused().to_vec())))
            }
        };
        let mut reader = self.reader.clone();
        while reader.order.is_none() {
            match self.splitter.cut(ahead.unused(), ahead.is_final) {
                Ok(cut) => {
                    _ = time_of(
                        &self.layout.shape,
                        &self.splitter,
                        &mut reader,
                        ahead.unused(),
                        cut,
                    );
                    ahead.consume(cut.length);
                }
                Err(_) if ahead.is_final || ahead.unused().len() > MAX_RECORD_SIZE => return None,
                Err(_) => ahead.read_more().ok()?,
            }
        }
        reader.order
    }
}

/// The error has the text that could not be read.
#[inline(always)]
fn time_of(
    shape: &Shape,
    splitter: &Splitter,
    reader: &mut TimeReader,
    bytes: &[u8],
    cut: Cut,
) -> Result<Reading, (Unreadable, Vec<u8>)> {
    let cell = match *shape {
        Shape::Lines => splitter.cell(bytes, cut, 0),
        Shape::Table {
            columns: (time, None),
            ..
        } => splitter.cell(bytes, cut, time),
        _ => None,
    };
    match cell.and_then(|cell| reader.read_plain(cell)) {
        Some(reading) => Ok(reading),
        None => time_in_any_form(shape, splitter, reader, bytes, cut),
    }
}

fn time_in_any_form(
    shape: &Shape,
    splitter: &Splitter,
    reader: &mut TimeReader,
    bytes: &[u8],
    cut: Cut,
) -> Result<Reading, (Unreadable, Vec<u8>)> {
    let record = &bytes[..cut.content];
    let cell = |at: usize| splitter.cell(bytes, cut, at).unwrap_or(b"");
    let text: Cow<'_, [u8]> = match shape {
        Shape::Lines | Shape::Log => record.into(),
        &Shape::Table {
            columns: (time, None),
            ..
        } => cell(time).into(),
        &Shape::Table {
            columns: (date, Some(time)),
            ..
        } => [cell(date), b" at ", cell(time)].concat().into(),
        Shape::Json { path, time_of_day } => {
            let line = json::text(record);
            let values = [path]
                .into_iter()
                .chain(time_of_day)
                .map(|path| Ok(json::at_path(&line, path, 0)?.unwrap_or_default()));
            let values: Result<Vec<_>, serde_json::Error> = values.collect();
            values
                .map_err(|error| {
                    (
                        Unreadable::because(format!("it is no JSON object ({error})")),
                        record.to_vec(),
                    )
                })?
                .join(" at ")
                .into_bytes()
                .into()
        }
    };
    let reading = if matches!(shape, Shape::Log) {
        reader.find(&text)
    } else {
        reader.read(&text)
    };
    match reading {
        Ok(Reading::Wall(time) | Reading::Instant(time))
            if reader.options.is_date_list && time % DAY != 0 =>
        {
            Err((
                Unreadable::because("a date list has whole days, with no time of day"),
                text.into_owned(),
            ))
        }
        Err(_) if trimmed(&text).is_empty() => Err((Unreadable::Missing, record.to_vec())),
        _ => reading.map_err(|why| (why, text.into_owned())),
    }
}
