//! Long inputs, slow ones, and what is written of them.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;

use super::harness::*;
use crate::support::*;

#[test]
fn a_date_far_down_the_file_settles_the_order() {
    let text = "03/02/2026 10:00\n".repeat(50_000) + "03/14/2026 10:00\n";
    assert_eq!(check(text, &["--count"]).out, "50000\n");
}

#[test]
fn invalid_and_unclear_records_are_counted() {
    let finished = check(
        TABLE.replace("2026-03-07T11:00:00Z", "soon"),
        &["--skip-invalid"],
    );
    assert_eq!(
        (finished.out.as_str(), finished.status),
        ("true\ninvalid\ntrue\n", 0)
    );
    assert!(
        finished
            .err
            .starts_with("warning: skipped 1 invalid record (first: in, line 3"),
        "{}",
        finished.err
    );
    let stopped = check(
        "id,at,note\n1,2026-03-02T09:15Z,\"a\r\nb\"\n2,soon,c\n",
        &[],
    );
    assert!(
        stopped.out == "true\n"
            && stopped
                .err
                .contains("in, line 4: no time can be read from `soon`"),
        "{}",
        stopped.err
    );

    let finished = run(
        &["check", "T[1, 3]", "--zone", "America/New_York", "--json"],
        "2026-03-08 02:30\n2026-11-01 01:30\n2026-11-01 02:30\n",
    );
    assert!(finished.out.contains("03:30:00-04:00") && finished.out.contains("01:30:00-04:00"));
    assert_eq!(
        (
            finished.err.matches("warning").count(),
            finished.err.contains("2 local times")
        ),
        (1, true)
    );
}

#[test]
fn filter_writes_records_byte_for_byte() {
    let first =
        b"\xef\xbb\xbfid;at\r\n\"1\r\n\xe9\";2026-03-02 09:15\r\n2;2026-03-07 11:00\r\n3; 2026-03-13 16:59";
    let second = utf16("\u{feff}id;at\né;2026-03-16 10:00\n", u16::to_le_bytes);
    let files = [("a.csv", &first[..]), ("b.csv.gz", &gzip(&second))];
    let filter = |options: &[&str]| {
        with_files(
            &files,
            &[&["filter", OFFICE, "a.csv", "b.csv.gz"], options].concat(),
        )
    };
    assert_eq!(filter(&[]).bytes, b"\xef\xbb\xbfid;at\r\n\"1\r\n\xe9\";2026-03-02 09:15\r\n3; 2026-03-13 16:59\n\xc3\xa9;2026-03-16 10:00\n");
    assert_eq!(
        filter(&["-v"]).out,
        "\u{feff}id;at\r\n2;2026-03-07 11:00\r\n"
    );
    assert_eq!(filter(&["--count"]).out, "3\n");
    assert_eq!(
        filter(&["-v", "--json"]).out,
        "{\"file\":\"a.csv\",\"line\":4,\"time\":\"2026-03-07T11:00:00Z\",\"text\":\"2;2026-03-07 11:00\"}\n"
    );
    assert_eq!(with_files(&files, &["filter", "T[3]", "a.csv"]).status, 1);
    assert_eq!(
        with_files(
            &files,
            &["check", OFFICE, "-c", "--input", "a.csv", "b.csv.gz"]
        )
        .out,
        "3\n"
    );
}

#[test]
fn records_that_straddle_reads_are_whole() {
    let rows = (0..40_000).map(|row| {
        format!(
            "{row},\"{}\r\n\",2026-03-0{}T10:00:00Z\r\n",
            "x".repeat(row % 23),
            1 + row % 2
        )
    });
    assert_eq!(
        check(
            String::from_iter(["id,note,at\r\n".into()].into_iter().chain(rows)),
            &["--count"]
        )
        .out,
        "20000\n"
    );
}

#[test]
fn a_slow_pipe_is_answered_line_by_line() {
    let forms = [
        ("", "", ""),
        ("id,at\n", "1,", ""),
        ("banner\n", "[main] ", " up"),
        ("", "{\"at\": \"", "\"}"),
    ];
    for (header, before, after) in forms {
        let mut child = command(Path::new("."), &["check", OFFICE]).spawn().unwrap();
        let mut input = child.stdin.take().unwrap();
        let mut output = BufReader::new(child.stdout.take().unwrap()).lines();
        input.write_all(header.as_bytes()).unwrap();
        for (time, answer) in TIMES.iter().zip(ANSWERS.lines()) {
            input
                .write_all(format!("{before}{time}{after}\n").as_bytes())
                .unwrap();
            assert_eq!(output.next().unwrap().unwrap(), answer);
        }
        drop(input);
        assert!(child.wait().unwrap().success());
    }
}
