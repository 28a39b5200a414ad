//! Libraries in TOML.

use std::path::Path;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::{Entry, Library, check_id, dates};
use crate::error::{Error, ErrorKind, Fault};
use crate::input::{self, DateOrder, Options};
use crate::text::{did_you_mean, listed, quoted};

const ENTRY_KEYS: [&str; 7] = [
    "expr",
    "dates",
    "dialect",
    "zone",
    "title",
    "column",
    "day_first",
];

impl Library {
    /// Reads a library file, in any common encoding. Its date lists are found beside it.
    ///
    /// # Errors
    ///
    /// If the file cannot be read or is no library. A bad expression or date list is an error only
    /// where it is used.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Library, Error> {
        let path = path.as_ref();
        let text = input::read_text(path)?;
        read(&text, path.parent())
            .map_err(|fault| fault.in_text(&text, &path.display().to_string()))
    }

    /// Reads a library from TOML text. It opens no files, so it cannot have date lists.
    ///
    /// ```
    /// let library = daymask::Library::from_toml(r#"
    ///     zone = "Europe/London"
    ///
    ///     [schedules]
    ///     office = "T[9..<17] AND WD[MON..FRI]"
    ///     backup = { expr = "0 2 * * *", zone = "UTC", title = "Nightly backup" }
    /// "#)?;
    /// assert_eq!(library.get("backup").unwrap().title(), Some("Nightly backup"));
    /// # Ok::<(), daymask::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the text is no library.
    pub fn from_toml(text: &str) -> Result<Library, Error> {
        read(text, None).map_err(|fault| fault.in_text(text, "library"))
    }
}

fn fault<T>(at: &Spanned<T>, message: impl std::fmt::Display) -> Fault {
    Fault::new(ErrorKind::Library, at.span(), message)
}

fn read(text: &str, folder: Option<&Path>) -> Result<Library, Fault> {
    let document = DeTable::parse(text).map_err(|error| {
        let has_curly_quotes = text
            .contains(['“', '”'])
            .then_some("strings take straight quotes, `\"`");
        Fault::new(
            ErrorKind::Library,
            error.span().unwrap_or_default(),
            error.message(),
        )
        .maybe_help(has_curly_quotes)
    })?;
    check_keys(document.get_ref(), &["zone", "schedules"])
        .map_err(|fault| fault.note("entries go under `[schedules]`"))?;
    let mut library = Library {
        zone: string(document.get_ref(), "zone")?.map(String::from),
        ..Library::default()
    };
    let Some(schedules) = document.get_ref().get("schedules") else {
        return Ok(library);
    };
    for (id, value) in schedules
        .get_ref()
        .as_table()
        .ok_or_else(|| fault(schedules, "`schedules` must be a table"))?
    {
        check_id(id.get_ref()).map_err(|cause| fault(id, cause))?;
        library
            .entries
            .insert(id.get_ref().to_string(), entry(value, folder)?);
    }
    Ok(library)
}

fn entry(value: &Spanned<DeValue<'_>>, folder: Option<&Path>) -> Result<Entry, Fault> {
    let table = match value.get_ref() {
        DeValue::String(expression) => return Ok(Entry::new(expression)),
        DeValue::Table(table) => table,
        _ => {
            return Err(fault(
                value,
                "an entry is an expression in quotes, or a table with `expr` or `dates`",
            ));
        }
    };
    check_keys(table, &ENTRY_KEYS)?;
    let entry = match (string(table, "expr")?, string(table, "dates")?, folder) {
        (Some(expression), None, _) => {
            check_keys(table, &["expr", "dialect", "zone", "title"])?;
            let dialect = string(table, "dialect")?.map(|name| {
                name.parse()
                    .map_err(|error: Error| fault(value, error.message()))
            });
            Entry {
                dialect: dialect.transpose()?,
                ..Entry::new(expression)
            }
        }
        (None, Some(file), Some(folder)) => {
            let order = table
                .get("day_first")
                .map(|flag| match flag.get_ref().as_bool() {
                    Some(day_first) => Ok(if day_first {
                        DateOrder::DayFirst
                    } else {
                        DateOrder::MonthFirst
                    }),
                    None => Err(fault(flag, "`day_first` is `true` or `false`")),
                });
            let options = Options {
                column: string(table, "column")?.map(String::from),
                order: order.transpose()?,
                ..Options::default()
            };
            dates::expression(&folder.join(file), options).map_or_else(
                |error| Entry {
                    unreadable: Some(error),
                    ..Entry::new("")
                },
                Entry::from,
            )
        }
        (None, Some(_), None) => {
            return Err(fault(
                value,
                "only a library that is read from a file can have date lists",
            ));
        }
        _ => return Err(fault(value, "an entry has either `expr` or `dates`")),
    };
    Ok(Entry {
        zone: string(table, "zone")?.map(String::from),
        title: string(table, "title")?.map(String::from),
        ..entry
    })
}

fn string<'t>(table: &'t DeTable<'_>, key: &str) -> Result<Option<&'t str>, Fault> {
    let as_string = |value: &'t Spanned<DeValue<'_>>| {
        value
            .get_ref()
            .as_str()
            .ok_or_else(|| fault(value, format_args!("`{key}` must be in quotes")))
    };
    table.get(key).map(as_string).transpose()
}

fn check_keys(table: &DeTable<'_>, known: &[&str]) -> Result<(), Fault> {
    let Some(key) = table
        .keys()
        .find(|key| !known.contains(&key.get_ref().as_ref()))
    else {
        return Ok(());
    };
    let help = did_you_mean(key.get_ref(), known)
        .unwrap_or_else(|| format!("the keys here are {}", listed(known, "and")));
    Err(fault(key, format_args!("unknown key {}", quoted(key.get_ref()))).help(help))
}
