//! The `daymask` command. Its forms are a contract; this module's Rust items are not.

mod args;
mod ask;
mod describe;
mod output;
mod schedules;
mod stream;
mod times;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::error::{Error, ErrorKind};
use args::{Cli, Command};
use output::Output;

/// Why a command stopped.
enum Failure {
    Input(Error),
    Output(io::Error),
    /// `--strict` has already shown the warnings as errors.
    Reported,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        Failure::Input(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::Output(error)
    }
}

fn bad_input(message: impl std::fmt::Display) -> Failure {
    Error::new(ErrorKind::InvalidValue, message).into()
}

/// Whether anything was found.
type Outcome = Result<bool, Failure>;

/// Runs the command line of this process.
pub fn main() -> ExitCode {
    let cli = Cli::parse();
    let mut out = Output::new(cli.json);
    let outcome = run(cli.command, &mut out);
    // What was answered before a failure is still written.
    let flushed = out.flush();
    match outcome.and_then(|found| Ok(flushed.map(|()| found)?)) {
        Ok(found) => return ExitCode::from(u8::from(!found)),
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => {
            return ExitCode::SUCCESS;
        }
        Err(Failure::Output(error)) => output::error(&Error::new(
            ErrorKind::InvalidValue,
            format_args!("cannot write the results: {error}"),
        )),
        Err(Failure::Input(error)) => output::error(&error),
        Err(Failure::Reported) => {}
    }
    ExitCode::from(2)
}

fn run(command: Command, out: &mut Output) -> Outcome {
    match command {
        Command::Check(args) => stream::check(&args, out),
        Command::Filter(args) => stream::filter(&args, out),
        Command::Match(args) => stream::matches(&args, out),
        Command::Windows(args) => ask::windows(&args, out),
        Command::Next(args) => ask::starts(&args, true, out),
        Command::Prev(args) => ask::starts(&args, false, out),
        Command::Elapsed(args) => ask::elapsed(&args, out),
        Command::Advance(args) => ask::advance(&args, out),
        Command::Compare(args) => ask::compare(&args, out),
        Command::Eval(args) => ask::eval(&args, out),
        Command::Explain(args) => describe::explain(&args, out),
        Command::Show(args) => describe::show(&args, out),
        Command::Dump(args) => describe::dump(&args, out),
        Command::Compile(args) => describe::compile(&args),
        Command::Completions { shell } => {
            // clap_complete panics on a closed pipe, so it writes to memory first.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "daymask", &mut script);
            Ok(out.write_all(&script).map(|()| true)?)
        }
        Command::Man { command } => describe::man_page(command.as_deref(), out),
    }
}
