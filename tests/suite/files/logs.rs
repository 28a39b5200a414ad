//! Lines with a time somewhere in them.

use super::harness::*;
use crate::support::*;

#[test]
fn the_first_time_in_a_line_is_its_own() {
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

const TRACED: &str = "\
Starting the oven
2026-03-02 09:15:00 ERROR bake failed
Traceback (most recent call last):
  File \"oven.py\", line 4, in bake('2026-03-07 11:00:00')

#0 {main}
42
2026-03-07 11:00:00 INFO query
SELECT * FROM loaves WHERE baked > '2026-03-02 09:15:00'
2026-03-13 16:59:59 INFO cold
\tfor now
";

#[test]
fn a_record_runs_on_over_lines_with_no_time() {
    assert_read(TRACED, &[]);
    let lines = Vec::from_iter(TRACED.split_inclusive('\n'));
    assert_eq!(
        filtered(TRACED, &[]),
        [&lines[1..7], &lines[9..]].concat().concat()
    );
    assert_eq!(filtered(TRACED, &["-v"]), lines[7..9].concat());
    assert!(filtered(TRACED, &["-v", "--json"]).contains(
        r#""line":8,"time":"2026-03-07T11:00:00Z","text":"2026-03-07 11:00:00 INFO query\nSELECT"#
    ));
    assert_read(
        each(|time| format!("{time} | INFO | up\n  at Main.java")),
        &[],
    );
}

#[test]
fn a_record_runs_on_across_reads() {
    let trace = "\tat Oven.bake\n\n".repeat(100_000) + "\tat last\n";
    let log = each(|time| format!("{time} ERROR\n{}", trace.trim_end()));
    assert_eq!(
        filtered(&log, &["-v"]),
        format!("{} ERROR\n{trace}", TIMES[1])
    );
    assert_eq!(filtered(&log, &["--json"]).lines().count(), 2);
    assert_refused(log + "2026-02-30 09:00:00 late\n", &[], "line 600007");
}

#[test]
fn skipping_keeps_a_line_of_output_for_each_line() {
    let log = "banner\n2026-03-02 09:15:00 a\n  more\n2026-03-07 11:00:00 b\n";
    assert_eq!(
        check(log, &["--skip-invalid"]).out,
        "invalid\ntrue\ninvalid\nfalse\n"
    );
}

#[test]
fn a_wrong_time_is_no_continuation() {
    for time in [
        "2026-02-30 09:15:00",
        "2026-03-02 25:15:00",
        "2026-13-02 09:15:00",
    ] {
        assert_refused(
            format!("2026-03-02 09:15:00 a\n{time} b\n"),
            &[],
            &format!("line 2: no time can be read from `{time}`"),
        );
    }
    assert_refused("no time\nnor here\n", &["--format", "log"], "line 1");
    let table = [("in.csv", &b"1,sent 2026-03-02 09:15:00\n2,lost\n"[..])];
    assert_eq!(
        with_files(&table, &["check", OFFICE, "--input", "in.csv"]).status,
        2
    );
}

#[test]
fn comments_and_banners_are_no_records() {
    let w3c = each(|time| {
        format!(
            "#Date: 2026-03-01 00:00:00\n#Fields: date time uri\n{} /a",
            time.replace('T', " ")
        )
    });
    assert_read(&w3c, &[]);
    assert_read(
        w3c.replace(" /a", "\t/a")
            .replace("2 0", "2\t0")
            .replace(" 1", "\t1"),
        &[],
    );
    let zeek = "#separator \\x09\n#open\t2026-03-01-00-00-00\n#fields\tts\tuid\tseen\n#types\ttime\tstring\ttime\n\
        1772442900.5\ta\t-\n1772881200.5\tb\t-\n1773421199.5\tc\t-\n#close\t2026-03-14-00-00-00\n";
    assert_read(zeek, &[]);
    assert_read(zeek, &["--column", "ts"]);
    assert_read(
        each(|time| format!("# Time: {time}Z\n# User: ann\nSELECT 1;")),
        &[],
    );

    let finished = check(
        "* * *\n".repeat(300) + &each(|time| format!("{time} up")),
        &["--strict"],
    );
    assert!(
        finished.out == ANSWERS && finished.err.contains("the 300 lines above"),
        "{}",
        finished.err
    );
}

#[test]
fn a_comma_and_a_second_time_make_no_table() {
    let log = each(|time| format!("{time} INFO lease renewed, 2026-04-04 18:00:00"));
    assert_read(&log, &[]);
    assert_read(format!("Log opened, level info\n{log}"), &[]);
    assert_read(log.replace(',', ";"), &[]);
    assert_read(
        each(|time| format!(r#"{time}Z stdout {{"a":1,"ts":"2026-04-04T18:00:00Z"}}"#)),
        &[],
    );
}

#[test]
fn colour_codes_hide_no_time() {
    assert_read(
        each(|time| {
            format!("\x1b[2m{time}Z\x1b[0m \x1b[1;32mINFO\x1b[0m up\n  since 2026-03-01 10:00")
        }),
        &[],
    );
}

#[test]
fn times_without_a_year() {
    let klog = "I0302 09:15:00.000000 11 a.go:1] a\nW0307 11:00:00.000000 11 a.go:2] b\nE0313 16:59:59.000000 11 a.go:3] c\n";
    assert_read(klog, &["--year", "2026"]);
    assert_refused(klog, &[], "--year");
    let syslog = "Aug 20 10:00:00 a\nAug 19 10:00:00 late\nMay  3 10:00:00 b\nJan  1 10:00:00 c\nDec 31 10:00:00 late\n";
    let years = Vec::from_iter(
        times_of(syslog, &["--year", "2025"])
            .iter()
            .map(|time| time[..4].to_owned()),
    );
    assert_eq!(years, ["2025", "2025", "2026", "2027", "2026"]);
}

#[test]
fn unix_times_are_told_from_ids() {
    assert_read(
        "4101 n1 1772442900 a\n4102 n2 1772881200 b\n4103 n1 1773421199 c\n",
        &["--time-format", "%s"],
    );
    assert_read(
        "[1772442900] 1 alert\n[1772881200] 2 alerts\n[1773421199] ok\n",
        &[],
    );
}
