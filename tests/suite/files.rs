//! Files as people have them. The same three events are in each: only the second is out of office
//! hours.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;

use crate::support::*;

const ANSWERS: &str = "true\nfalse\ntrue\n";
const TABLE: &str = "id,created_at,note\n1,2026-03-02T09:15:00Z,a\n2,2026-03-07T11:00:00Z,b\n3,2026-03-13T16:59:59Z,c\n";

fn with_files(files: &[(&str, &[u8])], arguments: &[&str]) -> Finished {
    let folder = tempfile::tempdir().unwrap();
    files
        .iter()
        .for_each(|(name, bytes)| std::fs::write(folder.path().join(name), bytes).unwrap());
    run_in(folder.path(), arguments, b"")
}

/// A file and a pipe must be read alike.
fn check(bytes: impl AsRef<[u8]>, options: &[&str]) -> Finished {
    let from_file = with_files(
        &[("in", bytes.as_ref())],
        &[&["check", OFFICE, "--input", "in"], options].concat(),
    );
    let from_pipe = run_in(
        Path::new("."),
        &[&["check", OFFICE], options].concat(),
        bytes.as_ref(),
    );
    assert_eq!(
        (from_file.status, &from_file.out),
        (from_pipe.status, &from_pipe.out),
        "{}",
        from_pipe.err
    );
    from_file
}

fn assert_read(bytes: impl AsRef<[u8]>, options: &[&str]) {
    let finished = check(&bytes, options);
    assert_eq!(
        (finished.out.as_str(), finished.status),
        (ANSWERS, 0),
        "{}\n{}",
        bytes.as_ref().escape_ascii(),
        finished.err
    );
}

fn assert_refused(bytes: impl AsRef<[u8]>, options: &[&str], cause: &str) {
    let finished = check(&bytes, options);
    assert!(
        finished.status == 2 && finished.err.starts_with("error") && finished.err.contains(cause),
        "wanted {cause}: {}",
        finished.err
    );
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn every_way_to_write_one_instant() {
    let forms = [
        "2026-03-13T16:05:00Z",
        "2026-03-13t16:05z",
        "2026-03-13 17:05:00+01:00",
        "2026-03-13 17:05 +0100",
        "2026-03-13T21:35:00,000+05:30",
        "2026-03-13 16:05:00 UTC",
        "2026-03-13 16:05:00 +0000 UTC",
        "2026-03-13T17:05:00+01:00[Europe/Paris]",
        "2026-03-13T17:05[Europe/Paris]",
        "2026-03-13 12:05 America/New_York",
        "2026/3/13 16:05",
        "20260313T160500Z",
        "13/03/2026 16:05",
        "3/13/2026 4:05:00\u{202f}PM",
        "13.03.2026, 16:05",
        "March 13th, 2026 at 4:05 p.m.",
        "13-Mar-2026 16:05",
        "13/Mar/2026:17:05:00 +0100",
        "Fri, 13 Mar 2026 12:05:00 EDT",
        "Fri Mar 13 16:05:00 UTC 2026",
        "Fri Mar 13 2026 17:05:00 GMT+0100 (CET)",
        "1773417900",
        "1773417900.0009",
        "1773417900000",
        "1773417900000999",
        "1773417900000999999",
        " \"2026-03-13T16:05Z\" ",
    ];
    for form in forms {
        let finished = run(&["check", "DT[2026-03-13T16:05..2026-03-13T16:05]"], form);
        assert_eq!(finished.out, "true\n", "{form}: {}", finished.err);
    }
    let told = |time: &str, options: &[&str]| {
        run(&[&["check", "--json", "T[0]", time], options].concat(), "").out[9..]
            .split('"')
            .next()
            .unwrap()
            .to_owned()
    };
    assert_eq!(told("-1.5", &["--unit", "s"]), "1969-12-31T23:59:58.500Z");
    assert_eq!(told("-1", &["--unit", "ns"]), "1969-12-31T23:59:59.999Z");
    assert_eq!(
        told("12/1/26 12:00 AM", &["--month-first"]),
        "2026-12-01T00:00:00Z"
    );
    assert_eq!(
        told(
            "20260302",
            &["--time-format", "%Y%m%d", "--input-zone", "-08:00"]
        ),
        "2026-03-02T08:00:00Z"
    );
    assert_eq!(told("2016-12-31T23:59:60Z", &[]), "2016-12-31T23:59:59Z");
}

#[test]
fn nothing_is_guessed() {
    let refusals = [
        ("03/04/2026", "--day-first or --month-first"),
        ("13/03/26", "--day-first or --month-first"),
        ("20260302", "--time-format"),
        ("20260302091500", "--time-format"),
        ("46083.38", "serial day"),
        ("1.77244E+12", "rounded"),
        ("2026-03-02 09:15 CST", "names no one zone"),
        (
            "2026-03-02 09:15:00 IST request served",
            "names no one zone",
        ),
        ("2026-03-02T09:15+05:00[Europe/Paris]", "another offset"),
        ("2026-02-30T09:15:00Z", "no such date"),
        ("2026-03-02T25:00:00Z", "no such hour"),
        ("2026-03-02T09:15:00+01:75", "no such time or offset"),
        ("Mar  2 09:15:00 host sshd: hello", "--year"),
        ("not a time\n2026-03-02T09:15:00Z", "line 1"),
        (
            "2026-03-02T09:15:00Z\n\n2026-03-02T09:15:00Z or so",
            "line 3",
        ),
        ("13/03/2026\n03/14/2026", "line 2"),
        ("id,at\n1,n/a\n2,2026-03-02\n3,2026-03-03\n", "line 2"),
        ("1,n/a\n2,2026-03-02\n3,2026-03-03\n", "line 1"),
        ("id,at\n1,2026-03-02\nTotal,\n", "missing from `Total,`"),
        (
            "id,opened,closed\n1,2026-03-02,2026-03-03\n",
            "`opened` and `closed`",
        ),
        ("id,serial\n1,46083.5\n", "choose among `id` and `serial`"),
        (
            "who,seen\nann,2026-03-02\nbob,no date\ncy,2026-03-03\n",
            "line 3",
        ),
        ("date,time\n2026-03-02,09:15\n", "`date+time`"),
        (
            "id,at,note\n1,2026-03-02,\"open\n2,2026-03-03,b\n",
            "never closed",
        ),
        ("[{\"at\": \"2026-03-02\"}]", "JSON array"),
    ];
    refusals
        .into_iter()
        .for_each(|(text, cause)| assert_refused(text, &[], cause));
    assert_refused(
        TABLE,
        &["--column", "when"],
        "`id`, `created_at` and `note`",
    );
    assert_refused("03/04/2026\n", &["--skip-invalid"], "--day-first");
    assert_refused(&gzip(TABLE.as_bytes())[..40], &[], "in: ");
    assert_refused(
        format!("{TABLE}4,2026-03-02,{}\n", "x".repeat(1 << 20)),
        &[],
        "line 5: this record is over the limit",
    );
    assert_refused("\x1b[2J\n", &[], r"\u{1b}[2J");
}

#[test]
fn tables_as_they_are_saved() {
    let variants = [
        TABLE.replace('\n', "\r\n"),
        TABLE.replace('\n', "\r"),
        TABLE.replace('\n', "\r\r\n"),
        TABLE.replace(',', "\t"),
        TABLE.replace(',', " | "),
        TABLE.replace(',', ";").replace(";a", ";1,50"),
        TABLE
            .replace(",a", ",\"two\nlines, \"\"quoted\"\"\"")
            .replace(",b", ",5\" disk"),
        TABLE.replace(",2026", ",\"2026").replace("Z,", "Z\","),
        TABLE.replace('\n', "\n,,\n\n").trim_end().to_owned() + "\x1a",
        TABLE.split_once('\n').unwrap().1.to_owned(),
        format!("\u{feff}sep=;\n{}", TABLE.replace(',', ";")),
        format!("Monthly report,,\nExported,2026-04-01,\n\n{TABLE}"),
        format!("Report for 2026-03-01 09:00\n{TABLE}"),
        "at,value\n2026-03-02 09:15:00,5\n2026-03-07 11:00:00,6\n2026-03-13 16:59:59,7\n".into(),
        "id,ms\n1,1772442900000\n2,1772881200000\n3,1773421199000\n".into(),
        "id;when\n1;02/03/2026 09:15\n2;07/03/2026 11:00\n3;13/03/2026 16:59\n".into(),
        "created_at\n2026-03-02 09:15:00,5\n2026-03-07 11:00:00,25\n2026-03-13 16:59:59,999\n"
            .into(),
    ];
    variants.iter().for_each(|text| assert_read(text, &[]));
    let marked = format!("\u{feff}{TABLE}");
    let encodings = [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(TABLE, u16::to_le_bytes),
        gzip(&utf16(&marked, u16::to_le_bytes)),
    ];
    encodings.iter().for_each(|bytes| assert_read(bytes, &[]));

    let two_times = b"Cr\xe9\xe9  Le ,due\n2026-03-02 09:15,2026-03-01\n2026-03-07 11:00,2026-03-01\n2026-03-13 16:59,2026-03-01\n";
    assert_read(two_times, &["--column", " créé le"]);
    assert_read(two_times, &["--column", "1"]);
    assert_read(
        "Date,Time\n3/2/2026,9:15 AM\n3/7/2026,11:00 AM\n3/13/2026,4:59 PM\n",
        &["--column", "date+time"],
    );
}

#[test]
fn json_lines_and_logs() {
    let each = |line: fn(&str) -> String| {
        String::from_iter(
            [
                "2026-03-02T09:15:00",
                "2026-03-07T11:00:00",
                "2026-03-13T16:59:59",
            ]
            .map(|time| line(time) + "\n"),
        )
    };
    assert_read(
        each(|time| format!(r#"{{"id": 7, "meta": {{"k.8s": [{{"at": "{time}Z"}}]}}}}"#)),
        &[],
    );
    assert_read(
        each(|time| format!(r#"{{"due": "2026-03-01", "Event": {{"At": "{time}\u005a"}}}}"#)),
        &["--column", "event.at"],
    );
    assert_read(
        Vec::from_iter(
            each(|time| format!(r#"{{"name": "~\", "at": "{time}"}}"#))
                .bytes()
                .map(|byte| if byte == b'~' { 0x83 } else { byte }),
        ),
        &[],
    );
    assert_read(
        each(|time| format!("{},123 INFO started, at last", time.replace('T', " "))),
        &[],
    );
    assert_read(
        each(|time| format!("10.1.20.30 [main] [{time}Z] -5 retry at 2026-03-01T00:00Z")),
        &[],
    );
    assert_read(
        each(|time| {
            format!(
                r#"192.0.2.1 - - [{}/Mar/2026:{} +0000] "GET /a,b" 200"#,
                &time[8..10],
                &time[11..]
            )
        }),
        &[],
    );
    assert_read(
        each(|time| format!("host|{}|up", time.replace(['-', ':', 'T'], ""))),
        &["--time-format", "%Y%m%d%H%M%S"],
    );
    assert_read(
        "Dec 31 09:15:00 host a\nJan  3 11:00:00 host b\nJan  5 16:59:59 host c\n",
        &["--year", "2025"],
    );
}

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
    for header in ["", "id,at\n"] {
        let mut child = command(Path::new("."), &["check", OFFICE]).spawn().unwrap();
        let (mut input, mut output) = (
            child.stdin.take().unwrap(),
            BufReader::new(child.stdout.take().unwrap()).lines(),
        );
        input.write_all(header.as_bytes()).unwrap();
        for (time, answer) in [
            ("2026-03-02T09:15Z", "true"),
            ("2026-03-07T11:00Z", "false"),
        ] {
            writeln!(input, "{}{time}", if header.is_empty() { "" } else { "1," }).unwrap();
            assert_eq!(output.next().unwrap().unwrap(), answer);
        }
        drop(input);
        assert!(child.wait().unwrap().success());
    }
}

fn listed_days(list: &[u8], settings: &str) -> Finished {
    let library = utf16(
        &format!(
            "\u{feff}[schedules]\r\nclosed = {{ dates = 'list'{settings} }}\r\nunused = {{ dates = 'missing' }}\r\n"
        ),
        u16::to_le_bytes,
    );
    with_files(
        &[("list", list), ("library.toml", &library)],
        &["explain", "closed", "--library", "library.toml"],
    )
}

#[test]
fn holiday_lists() {
    let calendar = |events: &str| {
        format!(
            "BEGIN:VCALENDAR\r\nBEGIN:VTIMEZONE\r\nRRULE:FREQ=YEARLY\r\nEND:VTIMEZONE\r\n{events}END:VCALENDAR\r\n"
        )
    };
    let event = |lines: &str| {
        format!(
            "BEGIN:VEVENT\r\n{}\r\nEND:VEVENT\r\n",
            lines.replace('|', "\r\n")
        )
    };
    let events = [
        event("SUMMARY:Stock|DTSTART;VALUE=DATE:2026| 0313"),
        event(
            "DTSTART;VALUE=DATE:20261225|DTEND;VALUE=DATE:20261227|BEGIN:VALARM|DURATION:P9D|END:VALARM",
        ),
        event("SUMMARY:Meeting|DTSTART:20260601T090000Z"),
        event("DTSTART;VALUE=DATE:20260704|STATUS:CANCELLED"),
    ];
    let lists = [
        "2026-03-13\n2026-12-25\n2026-12-26".into(),
        "# closures\n2026-12-26 Boxing Day\n2026-03-13\n25 December 2026 Christmas\n".into(),
        "Closures;\r\rname;day\rStock;13.03.2026\rA;25.12.2026\rB;26.12.2026\r".into(),
        calendar(&events.concat()),
    ];
    for list in lists {
        let finished = listed_days(list.as_bytes(), "");
        assert_eq!(
            finished.out, "On 13 March 2026, 25 December 2026 and 26 December 2026\n",
            "{list}: {}",
            finished.err
        );
    }
    assert_eq!(
        listed_days(b"03/04/2026\n", ", day_first = true").out,
        "On 3 April 2026\n"
    );
    let refusals = [
        (
            calendar(&event(
                "SUMMARY:Founders' Day|DTSTART;VALUE=DATE:20260313|RRULE:FREQ=YEARLY",
            )),
            "`Founders' Day` has a recurrence rule",
        ),
        (calendar(&events[0]).replace("END:VCALENDAR", ""), "cut off"),
        ("03/04/2026\n".into(), "day_first"),
        ("2026-12-24 to 2026-12-26\n".into(), "one date"),
        ("2026-12-24\n2026-12-25 13:00\n".into(), "line 2"),
        (String::new(), "no dates"),
    ];
    for (list, cause) in refusals {
        let finished = listed_days(list.as_bytes(), "");
        assert!(
            finished.status == 2 && finished.err.contains(cause),
            "{list}: {}",
            finished.err
        );
    }
}
