//! Schedules as people read them: disassembly, English, pictures and expressions.

mod calendar;
mod dump;
mod explain;
mod expression;
mod notation;

pub use calendar::Calendar;
pub use explain::Part;
pub(crate) use expression::decode_inline_bytecode;
#[cfg(feature = "files")]
pub(crate) use notation::iso_date;

use daymask_vm::raw::find_zone;

use crate::source::Source;
use crate::{Compiler, Library, Schedule};

impl Schedule {
    /// A compiler that makes this schedule again from its source. There is none if the source was
    /// stripped, or if it now gives other code, since the stored code is what counts.
    fn recompiler(&self) -> Option<(Compiler, &Source)> {
        let (source, image) = (self.source()?, self.program().image());
        let mut library = Library::new();
        for text in &source.texts[1..] {
            library.set(text.id.as_deref()?, text.entry.clone()).ok()?;
        }
        let zones: Vec<_> = image
            .zones
            .iter()
            .zip(0..)
            .map(|(name, index)| (name.clone(), self.program().zone(Some(index)).clone()))
            .collect();
        let own_zone = move |name: &str| {
            zones
                .iter()
                .find(|(known, _)| known.eq_ignore_ascii_case(name))
                .map(|(_, zone)| zone.clone())
        };
        let mut compiler = Compiler::new()
            .library(library)
            .zone(source.zone.as_deref().unwrap_or("UTC"));
        compiler = compiler.zone_lookup(move |name| own_zone(name).or_else(|| find_zone(name)));
        compiler.dialect = source.texts[0].entry.dialect;
        let gives_same_code = |optimizes| {
            let again = compiler
                .clone()
                .optimize(optimizes)
                .compile(&source.texts[0].entry.expression);
            again.is_ok_and(|again| again.program().image() == image)
        };
        (gives_same_code(true) || gives_same_code(false)).then_some((compiler, source))
    }
}
