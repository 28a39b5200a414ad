//! Working out from the head of a file what its records are, and where their times stand.

use super::bytes::UTF8_MARK;
use super::columns::{
    Choice, Column, choose, heading, is_named_for_time, is_same_name, looks_like_time,
};
use super::json;
use super::options::Format;
use super::reading::Unreadable;
use super::split::{Row, sample, trimmed};
use super::table::{DELIMITERS, Table};
use super::times::TimeReader;
use super::unix::Number;
use crate::text::quoted;

#[derive(Clone)]
pub enum Shape {
    Lines,
    Log,
    Table {
        delimiter: u8,
        columns: Choice,
    },
    Json {
        path: String,
        time_of_day: Option<String>,
    },
}

#[derive(Clone)]
pub struct Layout {
    pub shape: Shape,
    /// What `filter` copies before the records: any byte-order mark, `sep=` line and header.
    pub preamble: Vec<u8>,
    /// The offset of the first record.
    pub start: usize,
    /// A lone heading that might also have been a bad record.
    pub assumed_heading: Option<String>,
}

pub struct Head<'h> {
    pub bytes: &'h [u8],
    /// Whether the input ends here.
    pub is_final: bool,
    /// Whether to decide now, even if no time has been seen.
    pub is_enough: bool,
    /// Whether the file's name says that it is a table.
    pub is_named_as_table: bool,
}

/// `None` asks for more of the file. The error says what the user must choose.
pub fn detect(head: &Head<'_>, reader: &mut TimeReader) -> Result<Option<Layout>, String> {
    let (format, is_date_list) = (reader.options.format, reader.options.is_date_list);
    let mut start = if head.bytes.starts_with(UTF8_MARK) {
        UTF8_MARK.len()
    } else {
        0
    };
    let mut lines = sample(head.bytes, start, None, head.is_final);
    let declared = lines
        .first()
        .and_then(|line| declared_delimiter(&line.cells[0]));
    if declared.is_some() {
        start = lines.remove(0).end;
    }
    lines.retain(|line| !(is_date_list && line.cells[0].starts_with(b"#")));
    let layout = |shape, header: Option<&Row>| {
        let preamble = [
            &head.bytes[..start],
            header.map_or(&[], |header| &head.bytes[header.start..header.end]),
        ]
        .concat();
        Layout {
            shape,
            preamble,
            start: header.map_or(start, |header| header.end),
            assumed_heading: None,
        }
    };
    let Some(first) = lines.first().map(|line| trimmed(&line.cells[0])) else {
        return Ok(head.is_enough.then(|| layout(Shape::Lines, None)));
    };
    if format == Some(Format::Jsonl) || (format.is_none() && first.starts_with(b"{")) {
        return json_shape(&lines, reader).map(|shape| Some(layout(shape, None)));
    }
    if format.is_none() && (first == b"[" || first.starts_with(b"[{")) {
        return Err(
            "this is a JSON array; write one object on each line, as `jq -c '.[]'` does".into(),
        );
    }

    let LineCounts {
        whole_lines,
        logged_lines,
        above,
        is_list,
    } = LineCounts::of(&lines, reader);
    let delimiters = declared
        .or((format == Some(Format::Tsv)).then_some(b'\t'))
        .map_or(DELIMITERS.to_vec(), |only| vec![only]);
    let must_be_table = matches!(format, Some(Format::Csv | Format::Tsv))
        || declared.is_some()
        || reader.options.column.is_some();
    let may_be_table = !is_list && !matches!(format, Some(Format::Lines | Format::Log));
    let table = may_be_table
        .then(|| Table::find(head.bytes, start, &delimiters, head.is_final, reader))
        .flatten();
    if whole_lines + logged_lines + table.as_ref().map_or(0, |table| table.timed_rows) == 0
        && !head.is_enough
    {
        return Ok(None);
    }
    let is_likeliest = |table: &Table| match whole_lines + logged_lines {
        // With no time in sight, a table can at least say which columns there are.
        0 => table.header.is_some() || table.is_convincing(),
        _ => table.is_convincing() && table.timed_rows * 2 >= logged_lines,
    };
    if let Some(table) = table.filter(|table| must_be_table || is_likeliest(table)) {
        let shape = Shape::Table {
            delimiter: table.delimiter,
            columns: choose(&table.columns(), reader)?,
        };
        return Ok(Some(layout(shape, table.header.as_ref())));
    }
    let is_log = format.map_or(logged_lines > 0 && (!is_list || is_date_list), |format| {
        format == Format::Log
    });
    let header = lone_heading(above, head, reader).filter(|_| !is_log);
    if let Some(wanted) = &reader.options.column {
        let name = header.map_or("1".into(), |header| heading(&header.cells[0]));
        if is_log || !(is_same_name(&name, wanted) || wanted == "1") {
            return Err(format!("it has no column named {}", quoted(wanted)));
        }
    }
    let assumed_heading = header
        .filter(|_| !head.is_named_as_table && !must_be_table)
        .map(|header| heading(&header.cells[0]));
    Ok(Some(Layout {
        assumed_heading,
        ..layout(if is_log { Shape::Log } else { Shape::Lines }, header)
    }))
}

/// How the sampled lines hold their times.
struct LineCounts<'r> {
    /// How many are a time and nothing else.
    whole_lines: usize,
    /// How many others have a time somewhere.
    logged_lines: usize,
    /// The lines before the first whole one.
    above: &'r [Row],
    is_list: bool,
}

impl<'r> LineCounts<'r> {
    fn of(lines: &'r [Row], reader: &mut TimeReader) -> LineCounts<'r> {
        let (mut whole_lines, mut logged_lines, mut above) = (0, 0, lines);
        for (index, line) in lines.iter().map(|line| &line.cells[0]).enumerate() {
            if Number::parse(trimmed(line)).is_some() || looks_like_time(reader, line) {
                (whole_lines, above) = (whole_lines + 1, &above[..index.min(above.len())]);
            } else if !matches!(reader.find(line), Err(Unreadable::NotATime)) {
                logged_lines += 1;
            }
        }
        // Under `time,value`, the comma of `09:15:00,5` is no decimal mark.
        let has_two_headings =
            !above.is_empty() && lines.iter().all(|line| line.cells[0].contains(&b','));
        LineCounts {
            whole_lines,
            logged_lines,
            above,
            is_list: whole_lines > 0 && whole_lines >= logged_lines && !has_two_headings,
        }
    }
}

/// From Excel's `sep=;`.
fn declared_delimiter(line: &[u8]) -> Option<u8> {
    let (prefix, rest) = line
        .strip_prefix(b"\"")
        .unwrap_or(line)
        .split_at_checked(4)?;
    (prefix.eq_ignore_ascii_case(b"sep=") && rest.len() <= 2).then(|| rest.first().copied())?
}

/// The heading of a single column, among the lines above its first time. Anything could also be a
/// bad record, so it takes a name like `created_at`, the user's word, or a file that is named as a
/// table.
fn lone_heading<'r>(above: &'r [Row], head: &Head<'_>, reader: &TimeReader) -> Option<&'r Row> {
    let is_heading = |line: &&Row| {
        let name = heading(&line.cells[0]);
        let words: Vec<_> = name.split([' ', '_', '-']).collect();
        let is_complaint = ["no", "not", "bad", "invalid"]
            .iter()
            .any(|word| word.eq_ignore_ascii_case(words[0]));
        let is_plain_name =
            words.len() <= 3 && !is_complaint && !name.starts_with(|c: char| c.is_ascii_digit());
        reader
            .options
            .column
            .as_deref()
            .map_or(is_plain_name && is_named_for_time(&name), |wanted| {
                is_same_name(&name, wanted)
            })
    };
    let by_position = above
        .first()
        .filter(|line| head.is_named_as_table && !line.cells[0].iter().any(u8::is_ascii_digit));
    above.iter().rfind(is_heading).or(by_position)
}

fn json_shape(lines: &[Row], reader: &mut TimeReader) -> Result<Shape, String> {
    const MAX_PATHS: usize = 1000;
    let parsed: Vec<_> = lines
        .iter()
        .map(|line| json::leaves(&json::text(&line.cells[0])))
        .collect();
    if let Some(Err(error)) = parsed.first().filter(|_| parsed.iter().all(Result::is_err)) {
        return Err(format!(
            "its first line is no whole JSON object ({error}); write one on each line, as \
             `jq -c .` does"
        ));
    }
    let mut columns = Vec::<Column>::new();
    for (name, value) in parsed.into_iter().flatten().flatten() {
        match columns.iter().position(|column| column.name == name) {
            Some(known) => columns[known].cells.push(value.into()),
            None if columns.len() < MAX_PATHS => columns.push(Column {
                name,
                cells: vec![value.into()],
            }),
            None => {}
        }
    }
    let (path, time_of_day) = choose(&columns, reader)?;
    Ok(Shape::Json {
        path: columns[path].name.clone(),
        time_of_day: time_of_day.map(|at| columns[at].name.clone()),
    })
}
