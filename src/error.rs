//! Errors and warnings: what went wrong, where, and what to write instead.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use daymask_vm::{LoadError, LoadErrorKind};

use crate::text::printable;

/// The cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text does not follow its language's grammar.
    Syntax,
    /// A value is impossible or outside its field, or a cron expression never fires.
    InvalidValue,
    /// A rule combines values of the wrong types.
    Type,
    /// A rule's result is too large, or outside years 1 to 9999.
    Overflow,
    /// A rule uses `t` in a way that no schedule can express.
    Unsupported,
    /// No zone has that name.
    UnknownZone,
    /// The library has no such id.
    UnknownReference,
    /// Library entries refer to each other in a circle.
    Cycle,
    /// One of the [`Compiler`](crate::Compiler)'s limits was passed.
    LimitExceeded,
    /// A library file or a date list cannot be read.
    Library,
    /// Bytecode cannot be loaded.
    Bytecode(LoadErrorKind),
}

/// A problem at some place in a text, before it is known which text.
#[derive(Clone, Debug)]
pub struct Fault(Box<Report>);

#[derive(Clone, Debug)]
struct Report {
    kind: ErrorKind,
    message: String,
    span: Option<Range<usize>>,
    help: Option<String>,
    note: Option<String>,
    entry: Option<String>,
    excerpt: Option<Excerpt>,
}

/// The line of a span, or of a very long line, the part around it.
#[derive(Clone, Debug)]
struct Excerpt {
    origin: String,
    line: usize,
    text: String,
    span: Range<usize>,
    is_cropped: bool,
}

impl Fault {
    #[cold]
    pub fn new(kind: ErrorKind, span: Range<usize>, message: impl fmt::Display) -> Fault {
        let mut fault = Fault(Error::new(kind, message).0);
        fault.0.span = Some(span);
        fault
    }

    pub fn syntax(span: Range<usize>, message: impl fmt::Display) -> Fault {
        Fault::new(ErrorKind::Syntax, span, message)
    }

    pub fn value(span: Range<usize>, message: impl fmt::Display) -> Fault {
        Fault::new(ErrorKind::InvalidValue, span, message)
    }

    pub fn help(self, help: impl fmt::Display) -> Fault {
        self.maybe_help(Some(help))
    }

    pub fn maybe_help(mut self, help: Option<impl fmt::Display>) -> Fault {
        self.0.help = help
            .map(|help| printable(&help.to_string()).into_owned())
            .or(self.0.help);
        self
    }

    pub fn note(mut self, note: impl fmt::Display) -> Fault {
        self.0.note = Some(printable(&note.to_string()).into_owned());
        self
    }

    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    pub fn span(&self) -> Range<usize> {
        self.0.span.clone().unwrap_or_default()
    }

    /// Moves the span from an embedded text to the text around it.
    pub fn shifted(mut self, by: usize) -> Fault {
        self.0.span = self.0.span.map(|span| span.start + by..span.end + by);
        self
    }

    /// Places the fault in an expression, which is a library entry's if it has an id.
    pub fn in_expression(self, text: &str, entry: Option<&str>) -> Error {
        let mut error = self.in_text(
            text,
            &entry.map_or("expression".into(), |id| format!("REF[{id}]")),
        );
        error.0.entry = entry.map(String::from);
        error
    }

    pub fn in_text(mut self, text: &str, origin: &str) -> Error {
        const CONTEXT: usize = 400;
        let boundary = |at: usize| {
            (0..=at.min(text.len()))
                .rfind(|&at| text.is_char_boundary(at))
                .unwrap_or(0)
        };
        let (start, end) = (boundary(self.span().start), boundary(self.span().end));
        let line_start = text[..start].rfind('\n').map_or(0, |at| at + 1);
        let line_end = text[start..]
            .find(['\r', '\n'])
            .map_or(text.len(), |at| start + at);
        let (from, to) = (
            line_start.max(boundary(start.saturating_sub(CONTEXT))),
            line_end.min(boundary(start + CONTEXT)),
        );
        let (before, marked) = (
            printable(&text[from..start]),
            printable(&text[start..end.clamp(start, to)]),
        );
        self.0.excerpt = Some(Excerpt {
            origin: printable(origin).into_owned(),
            line: text[..start].matches('\n').count() + 1,
            text: format!(
                "{before}{marked}{}",
                printable(&text[end.clamp(start, to)..to])
            ),
            span: before.len()..before.len() + marked.len(),
            is_cropped: from > line_start,
        });
        Error(self.0)
    }
}

impl Report {
    fn render(&self, level: Level<'static>, renderer: Renderer) -> String {
        let mut group = Group::with_title(level.primary_title(&self.message));
        if let Some(excerpt) = &self.excerpt {
            let snippet = Snippet::source(&excerpt.text).line_start(excerpt.line);
            let snippet = snippet.annotation(AnnotationKind::Primary.span(excerpt.span.clone()));
            group = match (excerpt.is_cropped, &self.span) {
                // The renderer would count the column from where the excerpt begins.
                (true, Some(span)) => group.element(snippet).element(
                    Level::NOTE.message(format!("at byte {} of {}", span.start, excerpt.origin)),
                ),
                _ => group.element(snippet.path(&excerpt.origin)),
            };
        }
        group = group.elements(self.note.iter().map(|note| Level::NOTE.message(note)));
        renderer.render(&[group.elements(self.help.iter().map(|help| Level::HELP.message(help)))])
    }
}

/// Why something could not be compiled, loaded or evaluated.
///
/// It displays as its message, followed by the source with the place underlined.
///
/// ```
/// let error = daymask::compile("T[9..<17] AND WD[0]").unwrap_err();
/// assert_eq!(error.kind(), daymask::ErrorKind::InvalidValue);
/// assert_eq!(error.span(), Some(17..18));
/// assert!(error.help().unwrap().contains("WD[7]"));
/// ```
#[derive(Clone)]
pub struct Error(Box<Report>);

/// Input that is valid, but probably not what was meant. It displays as an [`Error`] does.
#[derive(Clone)]
pub struct Warning(Box<Report>);

impl Error {
    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl fmt::Display) -> Error {
        let message = printable(&message.to_string()).into_owned();
        Error(Box::new(Report {
            kind,
            message,
            span: None,
            help: None,
            note: None,
            entry: None,
            excerpt: None,
        }))
    }

    pub(crate) fn limit(name: &str, limit: usize, found: usize) -> Error {
        Error::new(
            ErrorKind::LimitExceeded,
            format_args!("the {name} limit is {limit}, and this needs {found}"),
        )
    }

    pub(crate) fn into_warning(self) -> Warning {
        Warning(self.0)
    }

    /// The cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }
}

macro_rules! report_methods {
    ($type:ident, $level:expr) => {
        impl $type {
            /// What is wrong, in one line. The wording may change between releases.
            pub fn message(&self) -> &str {
                &self.0.message
            }

            /// The bytes at fault: in the expression, or in that of the library
            /// [`entry`](Self::entry).
            pub fn span(&self) -> Option<Range<usize>> {
                self.0.span.clone()
            }

            /// The id of the library entry at fault, if it is not the expression itself.
            pub fn entry(&self) -> Option<&str> {
                self.0.entry.as_deref()
            }

            /// A likely fix.
            pub fn help(&self) -> Option<&str> {
                self.0.help.as_deref()
            }

            /// The report under a heading of the caller's choice, perhaps in colour.
            #[cfg(feature = "cli")]
            pub(crate) fn report(&self, level: Level<'static>, in_colour: bool) -> String {
                self.0.render(
                    level,
                    if in_colour {
                        Renderer::styled()
                    } else {
                        Renderer::plain()
                    },
                )
            }
        }

        impl fmt::Display for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(&self.0.render($level.no_name(), Renderer::plain()))
            }
        }

        /// The same as `Display`, so that `unwrap` and `main` show the underlined source.
        impl fmt::Debug for $type {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{:?}: {self}", self.0.kind)
            }
        }
    };
}

report_methods!(Error, Level::ERROR);
report_methods!(Warning, Level::WARNING);

impl std::error::Error for Error {}

impl From<LoadError> for Error {
    fn from(error: LoadError) -> Error {
        let kind = match error.kind() {
            LoadErrorKind::LimitExceeded => ErrorKind::LimitExceeded,
            LoadErrorKind::UnknownZone => ErrorKind::UnknownZone,
            other => ErrorKind::Bytecode(other),
        };
        Error::new(kind, error)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_error_is_one_word_wide() {
        assert_eq!(size_of::<super::Error>(), size_of::<usize>());
    }
}
