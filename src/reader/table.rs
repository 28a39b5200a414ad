//! Finding a table in the head of a file: its delimiter, its header and its first record.

use super::columns::{Column, heading, is_named_for_time, is_same_name, looks_like_time};
use super::split::{Row, sample, trimmed};
use super::times::TimeReader;

/// On a tie the comma loses, since it is also a decimal mark.
pub const DELIMITERS: [u8; 4] = [b'\t', b';', b'|', b','];

pub struct Table {
    pub delimiter: u8,
    pub header: Option<Row>,
    /// The rows after the header.
    pub rows: Vec<Row>,
    /// How many of those have a time, among as many cells as most rows have.
    pub timed_rows: usize,
    width: usize,
}

impl Table {
    /// The reading that makes most sense, of those with at least two columns.
    pub fn find(
        head: &[u8],
        start: usize,
        delimiters: &[u8],
        is_final: bool,
        reader: &mut TimeReader,
    ) -> Option<Table> {
        let tables = delimiters.iter().filter_map(|&delimiter| {
            Table::read(
                sample(head, start, Some(delimiter), is_final),
                delimiter,
                reader,
            )
        });
        tables
            .rev()
            .max_by_key(|table| (table.timed_rows, table.header.is_some()))
    }

    fn read(mut rows: Vec<Row>, delimiter: u8, reader: &mut TimeReader) -> Option<Table> {
        let time_cell: Vec<_> = rows
            .iter()
            .map(|row| {
                row.cells
                    .iter()
                    .position(|cell| looks_like_time(reader, cell))
            })
            .collect();
        // Titles may have a date too, but not in the same place as most rows, in as many cells.
        let shape = |at: usize| (rows[at].cells.len(), time_cell[at]);
        let commonness = |at: &usize| {
            (
                time_cell[*at].is_some(),
                (0..rows.len())
                    .filter(|&other| shape(other) == shape(*at))
                    .count(),
            )
        };
        let (width, column) = shape(
            (0..rows.len())
                .filter(|&at| rows[at].cells.len() > 1)
                .max_by_key(commonness)?,
        );
        let is_timed = |row: &&Row| {
            column
                .and_then(|at| row.cells.get(at))
                .is_some_and(|cell| looks_like_time(&mut reader.clone(), cell))
        };

        let timed: Vec<bool> = rows.iter().map(|row| is_timed(&row)).collect();
        let header_at = find_header(
            &rows,
            &timed,
            width,
            column,
            reader.options.column.as_deref(),
        );
        let header = header_at.and_then(|at| rows.drain(..=at).next_back());
        let timed_rows = rows
            .iter()
            .filter(is_timed)
            .filter(|row| row.cells.len() == width)
            .count();
        Some(Table {
            delimiter,
            header,
            rows,
            timed_rows,
            width,
        })
    }

    /// Without a header, only an even grid is a table. `09:15:00,123 INFO` is a log's fraction, not
    /// a second cell.
    pub fn is_convincing(&self) -> bool {
        let splits_a_fraction = |row: &Row| {
            self.delimiter == b','
                && row.cells.windows(2).any(|pair| {
                    pair[0].iter().nth_back(2) == Some(&b':')
                        && matches!(
                            pair[1][..],
                            [
                                b'0'..=b'9',
                                b'0'..=b'9',
                                b'0'..=b'9',
                                b' ' | b']' | b':',
                                ..
                            ]
                        )
                })
        };
        match &self.header {
            Some(header) => {
                self.timed_rows > 0
                    || header
                        .cells
                        .iter()
                        .any(|cell| is_named_for_time(&heading(cell)))
            }
            None => {
                self.timed_rows * 2 > self.rows.len() && !self.rows.iter().any(splits_a_fraction)
            }
        }
    }

    pub fn columns(&self) -> Vec<Column> {
        let column = |at: usize| {
            let name = self
                .header
                .as_ref()
                .and_then(|header| header.cells.get(at))
                .map(|cell| heading(cell));
            let cells = self
                .rows
                .iter()
                .filter_map(|row| row.cells.get(at).cloned())
                .collect();
            Column {
                name: name
                    .filter(|name| !name.is_empty())
                    .unwrap_or_else(|| (at + 1).to_string()),
                cells,
            }
        };
        (0..self
            .width
            .max(self.header.as_ref().map_or(0, |header| header.cells.len())))
            .map(column)
            .collect()
    }
}

/// The row that names the columns, below any titles. `column` is where most rows have their time.
fn find_header(
    rows: &[Row],
    timed: &[bool],
    width: usize,
    column: Option<usize>,
    wanted: Option<&str>,
) -> Option<usize> {
    let filled = |at: usize| {
        rows[at]
            .cells
            .iter()
            .filter(|cell| !trimmed(cell).is_empty())
            .count()
    };
    let is_wanted = |cell: &Vec<u8>| {
        wanted.map_or_else(
            || is_named_for_time(&heading(cell)),
            |wanted| is_same_name(&heading(cell), wanted),
        )
    };
    let names_time = |at: usize| match column {
        Some(column) => rows[at].cells.get(column).is_some_and(is_wanted),
        None => rows[at].cells.iter().any(is_wanted),
    };
    let is_numeric =
        |cell: &Vec<u8>| matches!(trimmed(cell), [b'0'..=b'9', ..] | [b'-', b'0'..=b'9', ..]);
    // A title such as `Exported,2026-04-01` has a time too. It is only a label and a value, above a
    // wider row that names the time.
    let is_below_a_record = |at: usize| {
        (0..at).any(|above| {
            timed[above] && (filled(above) > 2 || filled(above) >= filled(at) || !names_time(at))
        })
    };
    let could_head = |&at: &usize| {
        let is_wide = filled(at) * 2 > width
            || (names_time(at) && rows[at].cells.len() == width && filled(at) > 1);
        is_wide
            && !timed[at]
            && (names_time(at) || !rows[at].cells.iter().any(is_numeric))
            && !is_below_a_record(at)
    };
    (0..rows.len())
        .filter(could_head)
        .rev()
        .max_by_key(|&at| (names_time(at), filled(at)))
}
