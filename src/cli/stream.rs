//! The commands that answer for each of many times: `check`, `filter` and `match`.

use std::io::{IsTerminal, Write};
use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use serde_json::json;

use super::args::{self, Check, Files, Filter, Match};
use super::output::{Output, warn, warning};
use super::times::Times;
use super::{Failure, Outcome};
use crate::input::{Batch, INVALID, Options, Records, decode};
use crate::{ScheduleSet, TimeUnit};

enum Event<'e> {
    Opened { name: &'e str, preamble: &'e [u8] },
    Read(Batch<'e>),
}

pub fn check(args: &Check, out: &mut Output) -> Outcome {
    let (schedule, times) = args.subject.open()?;
    let (mut answers, mut matches, mut readable) = (Vec::new(), 0, 0);
    each_instant(
        &args.times,
        &times,
        args.count || args.quiet,
        out,
        |instants, out| {
            if args.count || args.quiet {
                matches += schedule.count_batch(instants) as u64;
                readable += instants
                    .iter()
                    .filter(|&&instant| instant != INVALID)
                    .count() as u64;
                return Ok(());
            }
            answers.resize(instants.len(), false);
            schedule.contains_batch_into(instants, TimeUnit::Millis, &mut answers);
            for (&instant, &holds) in instants.iter().zip(&answers) {
                match instant {
                    INVALID => out.result("invalid", || json!({ "time": null, "match": null }))?,
                    _ if out.is_json => out.result(
                        holds,
                        || json!({ "time": times.print(instant), "match": holds }),
                    )?,
                    _ => out.write_all([&b"false\n"[..], b"true\n"][usize::from(holds)])?,
                }
            }
            Ok(())
        },
    )?;
    if args.count {
        out.count(matches)?;
    }
    Ok(!args.quiet || matches == readable)
}

pub fn matches(args: &Match, out: &mut Output) -> Outcome {
    let library = args.naming.read_library()?.unwrap_or_default();
    if library.is_empty() {
        warn(
            &[warning("the library has no schedules")],
            args.naming.strict,
        )?;
    }
    let compiler = args.naming.compiler_with(Some(library.clone()));
    let ids: Vec<&str> = library.iter().map(|(id, _)| id).collect();
    let set: ScheduleSet = ids
        .iter()
        .map(|id| args.naming.schedule(&compiler, id))
        .collect::<Result<_, _>>()?;
    let times = Times::new(
        &args.reading,
        compiler.default_time_zone()?,
        args.naming.strict,
    )?;
    each_instant(&args.times, &times, false, out, |instants, out| {
        for &instant in instants {
            let held: Vec<&str> = set
                .matches(instant)
                .iter()
                .map(|index| ids[index])
                .collect();
            match instant {
                INVALID => out.result("invalid", || json!({ "time": null, "ids": null }))?,
                _ => out.result(
                    held.join(","),
                    || json!({ "time": times.print(instant), "ids": held }),
                )?,
            }
        }
        Ok(())
    })?;
    Ok(true)
}

pub fn filter(args: &Filter, out: &mut Output) -> Outcome {
    let (schedule, times) = args.subject.open()?;
    let (mut answers, mut count) = (Vec::new(), 0);
    let (mut file, mut last_header, mut is_line_open) = (String::new(), None::<Vec<u8>>, false);
    // A file's last record may have no line end, which the next file's first must not run into.
    let mut copy = |bytes: &[u8], out: &mut Output| {
        let was_open = std::mem::replace(
            &mut is_line_open,
            !matches!(bytes, [] | [0xef, 0xbb, 0xbf] | [.., b'\n' | b'\r']),
        );
        out.write_all(if was_open { b"\n" } else { b"" })
            .and_then(|()| out.write_all(bytes))
    };
    each_event(
        &args.input,
        &args.files,
        &times,
        args.count,
        out,
        |event, out| {
            match event {
                Event::Opened { name, preamble } => {
                    let header = preamble
                        .strip_prefix("\u{feff}".as_bytes())
                        .unwrap_or(preamble);
                    let is_new = last_header
                        .as_ref()
                        .is_none_or(|last| last.trim_ascii_end() != header.trim_ascii_end());
                    if is_new && !args.count && !out.is_json {
                        copy(
                            if last_header.is_none() {
                                preamble
                            } else {
                                header
                            },
                            out,
                        )?;
                    }
                    (file, last_header) = (name.into(), Some(header.to_vec()));
                }
                Event::Read(Batch {
                    bytes,
                    instants,
                    records,
                }) => {
                    answers.resize(instants.len(), false);
                    schedule.contains_batch_into(instants, TimeUnit::Millis, &mut answers);
                    let is_selected = |index: &usize| {
                        (answers[*index] != args.invert_match) & (instants[*index] != INVALID)
                    };
                    count += (0..instants.len()).filter(is_selected).count() as u64;
                    for index in
                        (0..if args.count { 0 } else { instants.len() }).filter(is_selected)
                    {
                        let (record, line) = (&bytes[records[index].0.clone()], records[index].1);
                        match out.is_json {
                        true => out.result("", || {
                            let text = decode(record);
                            json!({ "file": file, "line": line, "time": times.print(instants[index]), "text": text.trim_end_matches(['\r', '\n']) })
                        })?,
                        false => copy(record, out)?,
                    }
                    }
                }
            }
            Ok(())
        },
    )?;
    if args.count {
        out.count(count)?;
    }
    Ok(count > 0)
}

/// Passes on the times of the arguments, or else of the input.
fn each_instant(
    args: &args::Times,
    times: &Times,
    is_silent: bool,
    out: &mut Output,
    mut answer: impl FnMut(&[i64], &mut Output) -> Result<(), Failure>,
) -> Result<(), Failure> {
    if args.input.is_empty() && !args.times.is_empty() {
        let instants = times.read_all(&args.times, args.files.skip_invalid)?;
        return answer(
            &Vec::from_iter(
                instants
                    .into_iter()
                    .map(|instant| instant.unwrap_or(INVALID)),
            ),
            out,
        );
    }
    // After `--input *.csv`, the shell leaves all but the first file where times would stand.
    let paths: Vec<_> = args
        .input
        .iter()
        .cloned()
        .chain(args.times.iter().map(PathBuf::from))
        .collect();
    each_event(
        &paths,
        &args.files,
        times,
        is_silent,
        out,
        |event, out| match event {
            Event::Read(batch) => answer(batch.instants, out),
            Event::Opened { .. } => Ok(()),
        },
    )
}

/// Reads each file in turn. `is_silent` says that `handle` prints nothing as it goes.
fn each_event(
    paths: &[PathBuf],
    files: &Files,
    times: &Times,
    is_silent: bool,
    out: &mut Output,
    mut handle: impl FnMut(Event<'_>, &mut Output) -> Result<(), Failure>,
) -> Result<(), Failure> {
    let options = Options {
        format: files.format,
        column: files.column.clone(),
        skips_invalid: files.skip_invalid,
        ..times.options.clone()
    };
    let (mut unclear, mut skipped) = ((0, String::new()), (0, String::new()));
    let standard_input = [PathBuf::from("-")];
    for path in if paths.is_empty() {
        &standard_input
    } else {
        paths
    } {
        let path = Some(path.as_path()).filter(|path| path.as_os_str() != "-");
        let mut records = Records::open(path, options.clone(), times.input_zone.clone())?;
        if let Some(heading) = &records.layout.assumed_heading {
            let message = format_args!(
                "{}: {} is read as a heading; --column says so for sure",
                records.name,
                crate::text::quoted(heading)
            );
            warn(&[warning(message)], times.is_strict)?;
        }
        handle(
            Event::Opened {
                name: &records.name,
                preamble: &records.layout.preamble,
            },
            out,
        )?;

        let size = path
            .and_then(|path| path.metadata().ok())
            .map(|file| file.len())
            .filter(|&size| size > 0);
        let bar = size
            .filter(|_| is_silent || !std::io::stdout().is_terminal())
            .map(progress_bar);
        let progress = records.progress.clone();
        while let Some(batch) = records.next_batch()? {
            handle(Event::Read(batch), out)?;
            out.flush()?;
            // A short file is done before a bar could be read.
            if let Some(bar) = bar
                .as_ref()
                .filter(|bar| bar.elapsed() > Duration::from_millis(300))
            {
                bar.set_position(progress.load(Ordering::Relaxed));
            }
        }
        for (total, tally) in [
            (&mut unclear, records.unclear),
            (&mut skipped, records.skipped),
        ] {
            *total = (
                total.0 + tally.count,
                if total.0 == 0 {
                    tally.first
                } else {
                    std::mem::take(&mut total.1)
                },
            );
        }
    }
    times.report(unclear, skipped)
}

/// It draws only if standard error is a terminal.
fn progress_bar(size: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{wide_bar} {bytes} of {total_bytes}, {eta} left")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::with_draw_target(Some(size), ProgressDrawTarget::stderr())
        .with_style(style)
        .with_finish(ProgressFinish::AndClear)
}
