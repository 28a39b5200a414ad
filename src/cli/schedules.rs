//! From the options that name a schedule to the schedule.

use std::io::Read;
use std::sync::Arc;

use super::args::{Naming, Subject};
use super::output::{warn, warning};
use super::times::Times;
use super::{Failure, bad_input};
use crate::{Compiler, Library, Schedule};

/// More than the size and source limits allow together.
const MAX_FILE_SIZE: u64 = 256 << 20;

impl Naming {
    pub fn read_library(&self) -> Result<Option<Arc<Library>>, Failure> {
        Ok(self
            .library
            .as_ref()
            .map(Library::from_file)
            .transpose()?
            .map(Arc::new))
    }

    pub fn compiler_with(&self, library: Option<Arc<Library>>) -> Compiler {
        let mut compiler = library.into_iter().fold(Compiler::new(), Compiler::library);
        compiler.dialect = self.dialect;
        self.zone
            .iter()
            .fold(compiler, |compiler, zone| compiler.zone(zone))
    }

    pub fn compiler(&self) -> Result<Compiler, Failure> {
        Ok(self.compiler_with(self.read_library()?))
    }

    /// Compiles an expression or loads a file, and shows the warnings.
    pub fn schedule(&self, compiler: &Compiler, name: &str) -> Result<Schedule, Failure> {
        if !name.to_ascii_lowercase().ends_with(".dmk") {
            let (schedule, warnings) = compiler.compile_with_warnings(name)?;
            return warn(&warnings, self.strict).map(|()| schedule);
        }
        let mut bytes = Vec::new();
        let read = std::fs::File::open(name)
            .and_then(|file| file.take(MAX_FILE_SIZE).read_to_end(&mut bytes));
        read.map_err(|error| bad_input(format_args!("{name}: {error}")))?;
        let schedule = compiler
            .load(&bytes)
            .map_err(|error| bad_input(format_args!("{name}: {}", error.message())))?;
        if self.zone.is_some() && compiler.default_time_zone()? != *schedule.zone() {
            let zone = schedule.zone_name();
            warn(
                &[warning(format_args!(
                    "--zone does not move {name}, which was compiled in {zone}; to read times in it, say --input-zone"
                ))],
                self.strict,
            )?;
        }
        Ok(schedule)
    }
}

impl Subject {
    pub fn open(&self) -> Result<(Schedule, Times), Failure> {
        self.open_with(&self.naming.compiler()?)
    }

    pub fn open_with(&self, compiler: &Compiler) -> Result<(Schedule, Times), Failure> {
        let schedule = self.naming.schedule(compiler, &self.schedule)?;
        let times = Times::new(&self.reading, schedule.zone().clone(), self.naming.strict)?;
        Ok((schedule, times))
    }
}
