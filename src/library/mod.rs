//! Named schedules.

#[cfg(feature = "files")]
mod dates;
#[cfg(feature = "files")]
mod file;

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::error::{Error, ErrorKind};
use crate::syntax::Dialect;
use crate::text::quoted;

/// Schedules by id, for `REF[id]`. Entries are compiled when they are used, so they may be set in
/// any order.
///
/// ```
/// use daymask::{Compiler, Entry, Library};
///
/// let mut library = Library::new();
/// library.set("office", "T[9..<17] AND WD[MON..FRI] AND NOT REF[holidays]")?;
/// library.set("holidays", Entry::new("D[2026-12-25]").with_title("public holidays"))?;
///
/// let office = Compiler::new().library(library).compile("office")?;
/// assert!(office.explain().starts_with("09:00 to 17:00 on Monday to Friday, except public holidays"));
/// # Ok::<(), daymask::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Library {
    zone: Option<String>,
    entries: BTreeMap<String, Entry>,
}

/// One schedule of a [`Library`]. An expression converts into an entry with nothing else set.
#[derive(Clone, Debug)]
pub struct Entry {
    pub(crate) expression: Arc<str>,
    pub(crate) dialect: Option<Dialect>,
    pub(crate) zone: Option<String>,
    pub(crate) title: Option<String>,
    /// Why its date list could not be read. That matters only if the entry is used.
    pub(crate) unreadable: Option<Error>,
}

impl Library {
    /// An empty library.
    pub fn new() -> Library {
        Library::default()
    }

    /// Adds an entry, and returns the one that it replaces.
    ///
    /// # Errors
    ///
    /// Unless the id is ASCII letters, digits, `-` and `_`.
    pub fn set(&mut self, id: &str, entry: impl Into<Entry>) -> Result<Option<Entry>, Error> {
        check_id(id).map_err(|cause| Error::new(ErrorKind::Library, cause))?;
        Ok(self.entries.insert(id.into(), entry.into()))
    }

    /// Takes an entry out. Schedules that are already compiled keep their copy.
    pub fn remove(&mut self, id: &str) -> Option<Entry> {
        self.entries.remove(id)
    }

    /// The entry with an id, which is case-sensitive.
    pub fn get(&self, id: &str) -> Option<&Entry> {
        self.entries.get(id)
    }

    /// The ids and entries, sorted by id.
    pub fn iter(&self) -> impl Iterator<Item = (&str, &Entry)> {
        self.entries.iter().map(|(id, entry)| (id.as_str(), entry))
    }

    /// How many entries there are.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The default zone, unless the compiler has one.
    pub fn zone(&self) -> Option<&str> {
        self.zone.as_deref()
    }

    /// Sets the default zone.
    pub fn set_zone(&mut self, zone: &str) {
        self.zone = Some(zone.into());
    }
}

impl Entry {
    /// An expression in any language.
    pub fn new(expression: &str) -> Entry {
        Entry {
            expression: expression.into(),
            dialect: None,
            zone: None,
            title: None,
            unreadable: None,
        }
    }

    /// Says which language the expression is in.
    #[must_use]
    pub fn with_dialect(self, dialect: Dialect) -> Entry {
        Entry {
            dialect: Some(dialect),
            ..self
        }
    }

    /// Puts the entry in a zone of its own, wherever it is used.
    #[must_use]
    pub fn with_zone(self, zone: &str) -> Entry {
        Entry {
            zone: Some(zone.into()),
            ..self
        }
    }

    /// Gives it a name for explanations and pictures.
    #[must_use]
    pub fn with_title(self, title: &str) -> Entry {
        Entry {
            title: Some(title.into()),
            ..self
        }
    }

    /// The expression. That of a date list is a `D[…]` field.
    pub fn expression(&self) -> &str {
        &self.expression
    }

    /// The language, if one was given.
    pub fn dialect(&self) -> Option<Dialect> {
        self.dialect
    }

    /// The zone, if one was given.
    pub fn zone(&self) -> Option<&str> {
        self.zone.as_deref()
    }

    /// The title, if one was given.
    pub fn title(&self) -> Option<&str> {
        self.title.as_deref()
    }
}

impl From<&str> for Entry {
    fn from(expression: &str) -> Entry {
        Entry::new(expression)
    }
}

impl From<String> for Entry {
    fn from(expression: String) -> Entry {
        Entry::new(&expression)
    }
}

pub(crate) fn check_id(id: &str) -> Result<(), String> {
    let is_valid = !id.is_empty()
        && id
            .bytes()
            .all(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte));
    if is_valid {
        Ok(())
    } else {
        Err(format!(
            "{} is no id: ids are ASCII letters, digits, `-` and `_`",
            quoted(id)
        ))
    }
}
