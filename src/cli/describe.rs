//! The commands that show or store a schedule itself.

use std::io::Write;

use clap::CommandFactory;
use daymask_vm::raw::DAY;
use serde_json::json;

use super::args::{Cli, Compile, Dump, Explain, Show};
use super::output::{Output, write_whole};
use super::{Outcome, bad_input};
use crate::text::quoted;
use crate::wall_clock::{instant_of, offset_at};

pub fn explain(args: &Explain, out: &mut Output) -> Outcome {
    let (schedule, times) = args.subject.open()?;
    let at = args.at.as_ref().map(|at| times.read(at)).transpose()?;
    let explanation = schedule.explain();
    let parts = at.map(|at| schedule.explain_at(at));
    let mut text = explanation.clone()
        + &at.map_or(String::new(), |at| format!("\n\nAt {}:", times.print(at)));
    text.extend(parts.iter().flatten().map(|part| {
        format!(
            "\n{:5}  {}{}",
            part.holds(),
            "  ".repeat(part.depth()),
            part.text()
        )
    }));
    out.result(text, || match &parts {
        Some(parts) => {
            let parts = parts.iter().map(
                |part| json!({ "depth": part.depth(), "text": part.text(), "holds": part.holds() }),
            );
            json!({ "explanation": explanation, "parts": Vec::from_iter(parts) })
        }
        None => json!({ "explanation": explanation }),
    })?;
    Ok(true)
}

/// Without bounds it shows seven days from today.
pub fn show(args: &Show, out: &mut Output) -> Outcome {
    let (schedule, times) = args.subject.open()?;
    let midnight_after = |instant: i64, days: i64| {
        let instant = instant.clamp(crate::MIN_MILLIS, crate::MAX_MILLIS);
        let today = (instant + offset_at(schedule.zone(), instant)).div_euclid(DAY);
        instant_of(schedule.zone(), (today + days) * DAY)
    };
    let given = times.range(&args.bounds)?;
    let from = match (&args.bounds.from, &args.bounds.to) {
        (Some(_), _) => given.start,
        (None, Some(_)) => midnight_after(given.end, -7),
        (None, None) => midnight_after(times.read("now")?, 0),
    };
    let calendar = schedule.calendar(
        from..if args.bounds.to.is_some() {
            given.end
        } else {
            midnight_after(from, 7)
        },
    )?;
    match &args.svg {
        Some(path) => write_whole(path, calendar.to_svg().as_bytes())?,
        None => print_text(&calendar.to_string(), out)?,
    }
    Ok(true)
}

pub fn dump(args: &Dump, out: &mut Output) -> Outcome {
    let schedule = args.naming.schedule(
        &args.naming.compiler()?.optimize(!args.no_optimize),
        &args.schedule,
    )?;
    let trace = args
        .trace
        .map_or(String::new(), |date| format!("\n{}", schedule.trace(date)));
    print_text(&(schedule.disassemble() + &trace), out)?;
    Ok(true)
}

pub fn compile(args: &Compile) -> Outcome {
    let schedule = args
        .naming
        .schedule(&args.naming.compiler()?, &args.schedule)?;
    write_whole(
        &args.output,
        &if args.strip {
            schedule.to_stripped_bytes()
        } else {
            schedule.to_bytes()
        },
    )?;
    Ok(true)
}

pub fn man_page(name: Option<&str>, out: &mut Output) -> Outcome {
    let mut command = Cli::command().disable_help_subcommand(true);
    command.build();
    if let Some(name) = name {
        command = command
            .find_subcommand(name)
            .ok_or_else(|| bad_input(format_args!("there is no command {}", quoted(name))))?
            .clone();
    }
    let mut page = Vec::new();
    clap_mangen::Man::new(command).render(&mut page)?;
    Ok(out.write_all(&page).map(|()| true)?)
}

fn print_text(text: &str, out: &mut Output) -> std::io::Result<()> {
    out.result(text.trim_end(), || json!({ "text": text }))
}
