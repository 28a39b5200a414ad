//! What the full build adds: compiling, describing, and zone data of its own.

use daymask::{Compiler, Error, Library, Schedule};
use daymask_vm::Program;
use jiff::tz::TimeZone;

use crate::{STATE, loaded};

pub type Loaded = Schedule;

pub fn program_of(loaded: &Loaded) -> &Program {
    loaded.program()
}

pub fn load_bytes(
    bytes: &[u8],
    _given_zones: impl Fn(&str) -> Option<TimeZone>,
) -> Result<Loaded, String> {
    Schedule::from_bytes(bytes).map_err(|error| error.to_string())
}

/// The arguments are the expression, the zone, the dialect and the seed (each may be empty), then
/// each entry's id and expression. The warnings are left as the result, each ending in a zero byte.
#[unsafe(no_mangle)]
extern "C" fn compile() -> i32 {
    STATE.with_borrow_mut(|state| {
        let arguments: Vec<String> = state
            .arguments
            .drain(..)
            .map(|bytes| String::from_utf8_lossy(&bytes).into())
            .collect();
        let made = compiler(&arguments[1], &arguments[2], &arguments[3], &arguments[4..])
            .and_then(|compiler| compiler.compile_with_warnings(&arguments[0]));
        state.result = made
            .iter()
            .flat_map(|(_, warnings)| warnings)
            .flat_map(|warning| format!("{warning}\0").into_bytes())
            .collect();
        state.keep(
            made.map(|(schedule, _)| schedule)
                .map_err(|error| error.to_string()),
        )
    })
}

fn compiler(zone: &str, dialect: &str, seed: &str, entries: &[String]) -> Result<Compiler, Error> {
    let mut library = Library::new();
    entries
        .as_chunks()
        .0
        .iter()
        .try_for_each(|[id, entry]| library.set(id, entry.as_str()).map(drop))?;
    let mut compiler =
        Compiler::new()
            .library(library)
            .zone(if zone.is_empty() { "UTC" } else { zone });
    if !seed.is_empty() {
        compiler = compiler.seed(seed);
    }
    Ok(if dialect.is_empty() {
        compiler
    } else {
        compiler.dialect(dialect.parse()?)
    })
}

/// Leaves text or bytes as the result.
fn describe<T: Into<Vec<u8>>>(handle: usize, write: fn(&Schedule) -> T) {
    STATE.with_borrow_mut(|state| state.result = write(loaded(&state.schedules, handle)).into());
}

#[unsafe(no_mangle)]
extern "C" fn explain(handle: usize) {
    describe(handle, Schedule::explain);
}

#[unsafe(no_mangle)]
extern "C" fn dump(handle: usize) {
    describe(handle, Schedule::disassemble);
}

#[unsafe(no_mangle)]
extern "C" fn to_bytes(handle: usize) {
    describe(handle, Schedule::to_bytes);
}

#[unsafe(no_mangle)]
extern "C" fn zone_data() {
    STATE.with_borrow_mut(|state| state.result = daymask::zone_data().to_string().into());
}
