//! The commands that answer for each of many times: `check`, `filter` and `match`.

use std::io::{self, Write};

use daymask::reader::{Batch, INVALID, decode};
use daymask::{ScheduleSet, TimeUnit};
use serde_json::json;

use crate::args::{Check, Filter, Match};
use crate::failure::{Outcome, Status};
use crate::input::{Event, Feed};
use crate::output::Output;
use crate::times::Times;

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

pub fn check(args: &Check, out: &mut Output) -> Outcome {
    if args.count || args.quiet {
        return count_matches(args, out);
    }
    let (schedule, times) = args.subject.open()?;
    let mut answers = Vec::new();
    let feed = Feed::new(&times, &args.times.files, !out.is_terminal());
    feed.each_instant(&args.times, out, |instants, out| {
        answers.resize(instants.len(), false);
        schedule.contains_batch_into(instants, TimeUnit::Millis, &mut answers);
        for (&instant, &holds) in instants.iter().zip(&answers) {
            if instant == INVALID {
                out.result("invalid", || json!({ "time": null, "match": null }))?;
            } else if out.is_json {
                out.result(
                    holds,
                    || json!({ "time": times.print(instant), "match": holds }),
                )?;
            } else {
                out.write_all(if holds { b"true\n" } else { b"false\n" })?;
            }
        }
        Ok(())
    })?;
    Ok(Status::Done)
}

/// `check --count` and `check --quiet`.
fn count_matches(args: &Check, out: &mut Output) -> Outcome {
    let (schedule, times) = args.subject.open()?;
    let mut matches = 0;
    let mut readable = 0;
    let shows_progress = true;
    let feed = Feed::new(&times, &args.times.files, shows_progress);
    feed.each_instant(&args.times, out, |instants, _| {
        matches += schedule.count_batch(instants) as u64;
        readable += instants
            .iter()
            .filter(|&&instant| instant != INVALID)
            .count() as u64;
        Ok(())
    })?;
    if args.quiet {
        return Ok(Status::found(matches == readable));
    }
    out.count(matches)?;
    Ok(Status::Done)
}

pub fn matches(args: &Match, out: &mut Output) -> Outcome {
    let warner = args.naming.warner();
    let library = args.naming.read_library()?.unwrap_or_default();
    if library.is_empty() {
        warner.warn(&["the library has no schedules".into()])?;
    }
    let compiler = args.naming.compiler_with(Some(library.clone()));
    let ids: Vec<&str> = library.iter().map(|(id, _)| id).collect();
    let schedules = ids.iter().map(|id| args.naming.schedule(&compiler, id));
    let set: ScheduleSet = schedules.collect::<Result<_, _>>()?;

    let times = Times::new(&args.reading, compiler.default_zone()?, warner)?;
    let feed = Feed::new(&times, &args.times.files, !out.is_terminal());
    feed.each_instant(&args.times, out, |instants, out| {
        for &instant in instants {
            if instant == INVALID {
                out.result("invalid", || json!({ "time": null, "ids": null }))?;
                continue;
            }
            let held: Vec<&str> = set
                .matches(instant)
                .iter()
                .map(|index| ids[index])
                .collect();
            out.result(
                held.join(","),
                || json!({ "time": times.print(instant), "ids": held }),
            )?;
        }
        Ok(())
    })?;
    Ok(Status::Done)
}

pub fn filter(args: &Filter, out: &mut Output) -> Outcome {
    let (schedule, times) = args.subject.open()?;
    let mut answers = Vec::new();
    let mut count = 0;
    let mut copier = Copier::default();
    let feed = Feed::new(&times, &args.files, args.count || !out.is_terminal());
    feed.each_event(&args.input, out, |event, out| {
        let batch = match event {
            Event::Opened { .. } if args.count => return Ok(()),
            Event::Opened { name, preamble } => return Ok(copier.begin_file(name, preamble, out)?),
            Event::Read(batch) => batch,
        };
        answers.resize(batch.instants.len(), false);
        schedule.contains_batch_into(batch.instants, TimeUnit::Millis, &mut answers);
        for (answer, &instant) in answers.iter_mut().zip(batch.instants) {
            *answer = (*answer != args.invert_match) & (instant != INVALID);
            count += u64::from(*answer);
        }
        if !args.count {
            for index in (0..answers.len()).filter(|&index| answers[index]) {
                copier.record(&batch, index, &times, out)?;
            }
        }
        Ok(())
    })?;
    if args.count {
        out.count(count)?;
    }
    Ok(Status::found(count > 0))
}

/// Writes the headers and records of several files as one.
#[derive(Default)]
struct Copier {
    file: String,
    last_header: Option<Vec<u8>>,
    /// A file's last record may have no line end, which the next file's first must not run into.
    is_line_open: bool,
}

impl Copier {
    /// Writes the header, unless it is the same as the last file's.
    fn begin_file(&mut self, name: &str, preamble: &[u8], out: &mut Output) -> io::Result<()> {
        self.file = name.into();
        let header = preamble.strip_prefix(BYTE_ORDER_MARK).unwrap_or(preamble);
        match self.last_header.replace(header.to_vec()) {
            _ if out.is_json => Ok(()),
            None => self.copy(preamble, out),
            Some(last) if last.trim_ascii_end() != header.trim_ascii_end() => {
                self.copy(header, out)
            }
            Some(_) => Ok(()),
        }
    }

    fn record(
        &mut self,
        batch: &Batch<'_>,
        index: usize,
        times: &Times,
        out: &mut Output,
    ) -> io::Result<()> {
        let (span, line) = &batch.records[index];
        let record = &batch.bytes[span.clone()];
        if !out.is_json {
            return self.copy(record, out);
        }
        let time = times.print(batch.instants[index]);
        let text = decode(record);
        let text = text.trim_end_matches(['\r', '\n']);
        out.result(
            "",
            || json!({ "file": self.file, "line": line, "time": time, "text": text }),
        )
    }

    fn copy(&mut self, bytes: &[u8], out: &mut Output) -> io::Result<()> {
        if self.is_line_open {
            out.write_all(b"\n")?;
        }
        self.is_line_open = !matches!(bytes, [] | BYTE_ORDER_MARK | [.., b'\n' | b'\r']);
        out.write_all(bytes)
    }
}
