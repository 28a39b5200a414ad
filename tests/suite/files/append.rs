//! `elapsed`, `advance` and `roll` on files, and `--append`.

use super::harness::*;
use crate::support::*;

fn answered(command: &str, text: &str, options: &[&str]) -> Finished {
    with_files(
        &[("in", text.as_bytes())],
        &[&[command, OFFICE, "--input", "in"], options].concat(),
    )
}

const TICKETS: [&str; 6] = [
    "--from-column",
    "opened",
    "--to-column",
    "closed",
    "--append",
    "took",
];

#[test]
fn new_cells_follow_the_file() {
    let tables = [
        (
            "opened,closed\n2026-03-06 16:00,2026-03-09 10:30\n2026-03-09 10:00,\n",
            "opened,closed,took\n2026-03-06 16:00,2026-03-09 10:30,PT2H30M\n2026-03-09 10:00,,\n",
        ),
        (
            "\u{feff}sep=;\r\nn;opened;closed;x\r\n\"a\r\nb\";13.03.2026 09:00;13.03.2026 10:00",
            "\u{feff}sep=;\r\nn;opened;closed;x;took\r\n\"a\r\nb\";13.03.2026 09:00;13.03.2026 10:00;;PT1H",
        ),
        (
            "\"opened\",\"closed\"\n\"2026-03-09\",\"2026-03-10\"\n",
            "\"opened\",\"closed\",\"took\"\n\"2026-03-09\",\"2026-03-10\",\"PT8H\"\n",
        ),
        (
            "opened\tclosed\n03/04/2026\t03/13/2026\n",
            "opened\tclosed\ttook\n03/04/2026\t03/13/2026\tPT56H\n",
        ),
        (
            "{\"opened\":\"2026-03-09\",\"closed\":\"2026-03-10\"}\n{\"opened\": \"2026-03-09\", \"closed\": null}\n",
            "{\"opened\":\"2026-03-09\",\"closed\":\"2026-03-10\",\"took\":\"PT8H\"}\n{\"opened\": \"2026-03-09\", \"closed\": null, \"took\": null}\n",
        ),
        (
            "[\n {\n  \"opened\": \"2026-03-09\",\n  \"closed\": \"2026-03-10\"\n }\n]\n",
            "[\n {\n  \"opened\": \"2026-03-09\",\n  \"closed\": \"2026-03-10\",\n  \"took\": \"PT8H\"\n }\n]\n",
        ),
    ];
    for (table, expected) in tables {
        let finished = answered("elapsed", table, &TICKETS);
        assert_eq!(
            (finished.out.as_str(), finished.status),
            (expected, 0),
            "{}",
            finished.err
        );
    }
}

#[test]
fn each_command_appends_its_own_kind_of_answer() {
    let appended = |command, text, options: &[&str]| {
        answered(command, text, &[options, &["--append", "a,\"b"]].concat()).out
    };
    let table = "at,n\n2026-03-07 11:00,1\n";
    let row = |answer: &str| format!("at,n,\"a,\"\"b\"\n2026-03-07 11:00,1,{answer}\n");
    assert_eq!(appended("check", table, &[]), row("false"));
    assert_eq!(appended("roll", table, &[]), row("2026-03-09T09:00:00Z"));
    assert_eq!(
        appended("roll", table, &["--back"]),
        row("2026-03-06T16:59:59.999Z")
    );
    assert_eq!(
        appended("advance", table, &["-2bd"]),
        row("2026-03-05T11:00:00Z")
    );
    assert_eq!(
        appended("advance", table, &["90m"]),
        row("2026-03-09T10:30:00Z")
    );
    assert_eq!(
        appended(
            "elapsed",
            table,
            &["--from-column", "at", "2026-03-09T10:30", "--as", "hours"]
        ),
        row("1.5")
    );
    assert_eq!(
        appended(
            "elapsed",
            table,
            &["2026-03-02", "--to-column", "at", "--days"]
        ),
        row("5")
    );
    assert_eq!(
        appended("check", "{\"at\":\"2026-03-07\"}\n", &[]),
        "{\"at\":\"2026-03-07\",\"a,\\\"b\":false}\n"
    );
    assert_eq!(
        appended("check", "March 9, 2026 10:00\n", &[]),
        "March 9, 2026 10:00\ttrue\n"
    );
    assert_eq!(
        appended("check", "2026-03-09 10:00 up\n  more\n", &[]),
        "2026-03-09 10:00 up a,\"b=true\n  more\n"
    );
}

#[test]
fn columns_in_either_order_and_rows_of_any_length() {
    let rows = |took: bool| {
        String::from_iter((0..20).map(|n| {
            format!(
                "2026-03-09 {}:00,{},2026-03-09 09:00{}\n",
                10 + n % 7,
                "é".repeat(n),
                if took {
                    format!(",PT{}H", 1 + n % 7)
                } else {
                    String::new()
                }
            )
        }))
    };
    assert_eq!(
        answered(
            "elapsed",
            &format!("closed,x,opened\n{}", rows(false)),
            &TICKETS
        )
        .out,
        format!("closed,x,opened,took\n{}", rows(true))
    );
}

#[test]
fn a_bad_record_stops_the_run_at_its_line() {
    let header = "opened,closed\n2026-03-09,2026-03-10\n2026-03-09,2026-03-10\n";
    let faults = [
        (
            format!("{header}2026-03-09,soon\n"),
            "line 4: no time can be read from `soon`",
        ),
        (
            format!("{header}2026-03-09,2026-03-10,x\n"),
            "line 4: this row has more cells",
        ),
        (
            header.replace("closed\n", "closed,Took\n"),
            "already has a column named `took`",
        ),
        (
            header.replace("closed", "shut"),
            "no column is named `closed`",
        ),
    ];
    for (table, cause) in faults {
        let finished = answered("elapsed", &table, &TICKETS);
        assert!(
            finished.status == 2 && finished.err.contains(cause),
            "{}",
            finished.err
        );
    }
}

#[test]
fn a_record_with_two_bad_times_is_skipped_once() {
    let table = "opened,closed\n2026-03-09,2026-03-10\nsoon,later\n";
    let finished = answered(
        "elapsed",
        table,
        &[&TICKETS[..], &["--skip-invalid"]].concat(),
    );
    assert!(
        finished.out.ends_with("soon,later,\n")
            && finished.err.contains("skipped 1 invalid record"),
        "{}",
        finished.err
    );
}

#[test]
fn answers_by_themselves_keep_a_line_for_each_record() {
    let finished = run(
        &["roll", "D[2026-03-09]", "--skip-invalid"],
        "2026-03-01\nsoon\n2026-03-10\n",
    );
    assert_eq!(
        (finished.out.as_str(), finished.status),
        ("2026-03-09T00:00:00Z\ninvalid\n-\n", 1)
    );
    assert_eq!(
        run(&["advance", OFFICE, "1bd", "--json"], "2026-03-06\n").out,
        "{\"time\":\"2026-03-09T00:00:00Z\"}\n"
    );
    for amount in ["2d", "2 days", "P2D"] {
        assert!(
            run(&["advance", OFFICE, "now", amount], "")
                .err
                .contains("`2bd`"),
            "{amount}"
        );
    }
}
