//! Compressed files, workbooks, and files that are no text.

use std::io::Write;

use super::harness::*;
use crate::support::OFFICE;

fn zstd(bytes: &[u8]) -> Vec<u8> {
    ruzstd::encoding::compress_to_vec(bytes, ruzstd::encoding::CompressionLevel::Fastest)
}

fn xz(bytes: &[u8]) -> Vec<u8> {
    let mut writer =
        lzma_rust2::XzWriter::new(Vec::new(), lzma_rust2::XzOptions::with_preset(0)).unwrap();
    writer.write_all(bytes).unwrap();
    writer.finish().unwrap()
}

fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn compressed_files_are_read_to_their_end() {
    let (start, end) = TABLE.as_bytes().split_at(50);
    for compress in [gzip, zstd, xz, bzip2] {
        let whole = compress(TABLE.as_bytes());
        assert_read(&whole, &[]);
        assert_read([compress(start), compress(end)].concat(), &[]);
        let cut_off = [("in", &whole[..whole.len() - 12])];
        assert_eq!(
            with_files(&cut_off, &["check", OFFICE, "--input", "in"]).status,
            2
        );
    }
}

const SHEET: &[&[&str]] = &[
    &["Orders"],
    &["note", "at", "more"],
    &["a, \"b\"", "@46083.385416666664"],
    &["two\nlines", "@46088.458333333336", "x"],
    &["", "2026-03-13 16:59:59"],
];

#[test]
fn a_workbook_is_filtered_to_csv() {
    let workbook = xlsx(&[("Read me", &[&["no dates here"]]), ("Orders", SHEET)]);
    assert_read(&workbook, &[]);
    assert_eq!(
        filtered(&workbook, &[]),
        "note,at,more\n\"a, \"\"b\"\"\",2026-03-02T09:15:00,\n,2026-03-13 16:59:59,\n"
    );
    assert_refused(&workbook[..workbook.len() / 2], &[], "damaged");
}

#[test]
fn one_of_several_sheets_is_chosen() {
    let workbook = xlsx(&[("2025", &[&["@45700"]]), ("2026", SHEET)]);
    assert_refused(
        &workbook,
        &[],
        "`2025` and `2026` each hold times; say --sheet",
    );
    assert_read(&workbook, &["--sheet", "2026"]);
    assert_read(&workbook, &["--sheet", "2"]);
}

#[test]
fn other_binary_files_are_refused_by_name() {
    let files = [
        (&b"PAR1\x15\x04\x152026-03-02T09:15:00Z\n"[..], "Parquet"),
        (b"ARROW1\0\0\xff\xff", "Arrow"),
        (b"SQLite format 3\0\x10\0", "SQLite"),
        (
            b"\x01\x02\x03\x00\x90\x91\x00\x00\x00\x07\n",
            "a binary file",
        ),
    ];
    for (bytes, name) in files {
        assert_refused(bytes, &[], name);
        assert!(!check(bytes, &[]).err.contains('`'));
    }
}
