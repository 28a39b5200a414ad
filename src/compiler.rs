//! The builder that turns text into schedules.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use daymask_vm::raw::{self, Image, Reader, Wire};
use daymask_vm::{LoadErrorKind, Loader, Program};
use jiff::tz::TimeZone;

use crate::error::{Error, ErrorKind, Fault, Warning};
use crate::inspect::decode_inline_bytecode;
use crate::ir::{emit, is_ever, simplify};
use crate::library::{Entry, Library, check_id};
use crate::link::{Linked, link};
use crate::rule::{Rule, Type};
use crate::schedule::Schedule;
use crate::source::Source;
use crate::syntax::Dialect;
use crate::text::{did_you_mean, quoted};
use crate::zones::{ZoneId, ZoneLookup, Zones};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub source: usize,
    pub nesting: usize,
    pub library: usize,
    pub program: raw::Limits,
}

impl Limits {
    pub fn check_source(&self, bytes: usize) -> Result<(), Error> {
        // Places in the source are 32 bits wide.
        let limit = self.source.min(u32::MAX as usize);
        if bytes > limit {
            Err(Error::limit("source size", limit, bytes))
        } else {
            Ok(())
        }
    }

    pub fn too_large(&self, span: Range<usize>) -> Fault {
        let message = format_args!(
            "the program size limit is {}, and this goes over it",
            self.program.size
        );
        Fault::new(ErrorKind::LimitExceeded, span, message)
    }
}

/// Compiles with a dialect, a default zone, a library or other limits.
///
/// ```
/// use daymask::{Compiler, Library};
///
/// let mut library = Library::new();
/// library.set("holidays", "D[2026-12-25, 2026-12-28]")?;
/// let compiler = Compiler::new().zone("Europe/London").library(library);
///
/// let (_, warnings) = compiler.compile_with_warnings("REF[holidays] AND M[JUL]")?;
/// assert_eq!(warnings[0].message(), "this schedule never matches");
/// # Ok::<(), daymask::Error>(())
/// ```
#[derive(Clone)]
pub struct Compiler {
    pub(crate) dialect: Option<Dialect>,
    pub(crate) limits: Limits,
    zone: Option<String>,
    library: Option<Arc<Library>>,
    zone_lookup: Option<ZoneLookup>,
    optimizes: bool,
}

impl Default for Compiler {
    fn default() -> Compiler {
        Compiler::new()
    }
}

impl Compiler {
    /// Recognises the language, and reads whatever has no zone in UTC.
    pub fn new() -> Compiler {
        let limits = Limits {
            source: 16 << 20,
            nesting: 256,
            library: 100_000,
            program: raw::Limits::default(),
        };
        Compiler {
            dialect: None,
            limits,
            zone: None,
            library: None,
            zone_lookup: None,
            optimizes: true,
        }
    }

    /// The language of expressions. It does not apply to library entries.
    #[must_use]
    pub fn dialect(mut self, dialect: Dialect) -> Compiler {
        self.dialect = Some(dialect);
        self
    }

    /// The zone of whatever has none of its own: an IANA name or an offset such as `+05:30`.
    /// It overrides the library's.
    #[must_use]
    pub fn zone(mut self, zone: &str) -> Compiler {
        self.zone = Some(zone.into());
        self
    }

    /// The schedules that `REF[id]`, `inSchedule` or a bare id can name. Only those in use must
    /// compile.
    #[must_use]
    pub fn library(mut self, library: impl Into<Arc<Library>>) -> Compiler {
        self.library = Some(library.into());
        self
    }

    /// Finds IANA zones with this function, rather than in the machine's database and then the
    /// bundled one.
    #[must_use]
    pub fn zone_lookup(
        mut self,
        find: impl Fn(&str) -> Option<TimeZone> + Send + Sync + 'static,
    ) -> Compiler {
        self.zone_lookup = Some(Arc::new(find));
        self
    }

    /// Whether to simplify the code. The windows are the same either way.
    #[must_use]
    pub fn optimize(mut self, yes: bool) -> Compiler {
        self.optimizes = yes;
        self
    }

    /// The most bytes of source, counting the library entries in use. The default is 16 MiB.
    #[must_use]
    pub fn source_limit(mut self, bytes: usize) -> Compiler {
        self.limits.source = bytes;
        self
    }

    /// How deep parentheses may nest. The default is 256.
    #[must_use]
    pub fn nesting_limit(mut self, depth: usize) -> Compiler {
        self.limits.nesting = depth;
        self
    }

    /// The most schedules in the library. The default is 100,000.
    #[must_use]
    pub fn library_limit(mut self, schedules: usize) -> Compiler {
        self.limits.library = schedules;
        self
    }

    /// The most bytes that a program's code and constants may take in memory. The default is 64
    /// MiB.
    #[must_use]
    pub fn size_limit(mut self, bytes: usize) -> Compiler {
        self.limits.program.size = bytes;
        self
    }

    /// The most steps that evaluating one block of days may take. The default is 2³⁰.
    #[must_use]
    pub fn work_limit(mut self, steps: u64) -> Compiler {
        self.limits.program.work = steps;
        self
    }

    /// Compiles an expression, or the library entry whose id it is.
    ///
    /// # Errors
    ///
    /// If the expression, a zone or an entry in use is invalid, or a limit is passed.
    pub fn compile(&self, expression: &str) -> Result<Schedule, Error> {
        Ok(self.build(expression)?.0)
    }

    /// As [`compile`](Self::compile), and says what is valid but probably not meant. To learn
    /// whether the schedule ever matches, it may search all supported time.
    ///
    /// # Errors
    ///
    /// As for `compile`.
    pub fn compile_with_warnings(
        &self,
        expression: &str,
    ) -> Result<(Schedule, Vec<Warning>), Error> {
        let (schedule, mut warnings) = self.build(expression)?;
        if !is_ever(schedule.program()) {
            let fault = Fault::value(0..expression.len(), "this schedule never matches");
            warnings.push(fault.in_expression(expression, None).into_warning());
        }
        Ok((schedule, warnings))
    }

    /// Type-checks an expression of the `rule` language over the given variables.
    ///
    /// # Errors
    ///
    /// If the expression is invalid or ill-typed, or one of its constant parts overflows.
    pub fn compile_rule(
        &self,
        expression: &str,
        variables: &[(&str, Type)],
    ) -> Result<Rule, Error> {
        Rule::compile(self, expression, variables)
    }

    /// Loads a `.dmk` file with this compiler's zone lookup and limits.
    ///
    /// # Errors
    ///
    /// If the bytes are damaged, cut off, newer than this release or over a limit, or a zone is
    /// unknown.
    pub fn load(&self, bytes: &[u8]) -> Result<Schedule, Error> {
        let (image, section) = Image::from_bytes(bytes)?;
        let unreadable = || {
            Error::new(
                ErrorKind::Bytecode(LoadErrorKind::Invalid),
                "the bytecode's source section is invalid",
            )
        };
        let source = (!section.is_empty())
            .then(|| Source::take(&mut Reader(section)).ok_or_else(unreadable))
            .transpose()?;
        let zones = self.zones();
        let loader = Loader::with_zones(|name: &str| zones.find(name));
        let program = loader
            .size_limit(self.limits.program.size)
            .work_limit(self.limits.program.work)
            .load_image(image)?;
        Ok(Schedule::new(program, source))
    }

    fn build(&self, expression: &str) -> Result<(Schedule, Vec<Warning>), Error> {
        if let Some(bytes) = decode_inline_bytecode(expression) {
            return Ok((self.load(&bytes)?, Vec::new()));
        }
        if let Some(library) = self
            .library
            .as_ref()
            .filter(|library| library.len() > self.limits.library)
        {
            return Err(Error::limit(
                "library size",
                self.limits.library,
                library.len(),
            ));
        }
        let Linked {
            mut graph,
            zones,
            home_zone,
            has_firings,
            mut source,
            warnings,
        } = link(self, expression, false)?;
        if self.optimizes {
            graph = simplify(&graph);
        }
        let image;
        (image, source.places) = emit(&graph, graph.root, &zones);
        let program = Program::new(
            Image {
                home_zone,
                has_firings,
                ..image
            },
            zones.zones,
            self.limits.program,
        )?;
        Ok((Schedule::new(program, Some(source)), warnings))
    }

    pub(crate) fn zones(&self) -> Zones {
        Zones::new(self.zone_lookup.clone())
    }

    pub(crate) fn default_zone(&self, zones: &mut Zones) -> Result<ZoneId, Error> {
        let name = self
            .zone
            .as_deref()
            .or_else(|| self.library.as_ref()?.zone());
        name.map_or(Ok(None), |name| {
            zones
                .resolve(name, 0..name.len())
                .map_err(|fault| fault.in_text(name, "zone"))
        })
    }

    pub(crate) fn default_time_zone(&self) -> Result<TimeZone, Error> {
        let mut zones = self.zones();
        self.default_zone(&mut zones).map(|id| zones.get(id))
    }

    pub(crate) fn has_entry(&self, id: &str) -> bool {
        self.library
            .as_ref()
            .is_some_and(|library| library.get(id).is_some())
    }

    pub(crate) fn entry(&self, id: &str, span: Range<usize>) -> Result<&Entry, Fault> {
        self.library
            .as_ref()
            .and_then(|library| library.get(id))
            .ok_or_else(|| {
                let help = match &self.library {
                    Some(library) => did_you_mean(id, library.iter().map(|(known, _)| known)),
                    None => Some("no library was given".into()),
                };
                Fault::new(
                    ErrorKind::UnknownReference,
                    span,
                    format_args!("no schedule has the id {}", quoted(id)),
                )
                .maybe_help(help)
            })
    }

    /// The error for an expression that parses in no language, if it was probably meant as an id.
    pub(crate) fn misspelt_id(&self, word: &str) -> Option<Fault> {
        let is_like_no_language =
            self.dialect.is_none() && Dialect::likeliest(word) == Dialect::Ptw;
        let has_entries = self
            .library
            .as_ref()
            .is_some_and(|library| !library.is_empty());
        let could_be_id = has_entries && is_like_no_language && check_id(word).is_ok();
        could_be_id
            .then(|| self.entry(word, 0..word.len()).err())
            .flatten()
    }
}

impl fmt::Debug for Compiler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Compiler")
            .field("dialect", &self.dialect)
            .field("zone", &self.zone)
            .finish_non_exhaustive()
    }
}
