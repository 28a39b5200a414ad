//! JSON, whether in lines or as one document.

use super::harness::*;

#[test]
fn one_object_on_each_line() {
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
}

/// The three events as members of a list, with this between them.
fn members(separator: &str) -> String {
    TIMES
        .map(|time| format!(r#"{{"at": "{time}Z", "tags": ["a]", {{}}]}}"#))
        .join(separator)
}

#[test]
fn records_in_a_list() {
    let (packed, spread) = (members(","), members(",\n    "));
    let documents = [
        format!("[{packed}]"),
        format!("\u{feff}[\n    {spread}\n]\n"),
        format!(
            r#"{{"made": "2026-04-01T00:00:00Z", "ids": [1, 2], "data": {{"items": [{packed}]}}, "next": null}}"#
        ),
        format!("{{\n  \"made\": \"2026-04-01\",\n  \"items\": [\n    {spread}\n  ]\n}}"),
        format!("[{}]", members("][")),
        format!("{{\"Records\": [{}]}}", members("]}{\"Records\": [")),
        members("\n").replace(", ", ",\n  "),
        format!("{TIMES:?}"),
        format!("// exported\n[{packed}]"),
        format!("```json\n{}\n```", members("\n# more\n")),
        "[[1772442900, 5], [1772881200, 6], [1773421199, 7]]".into(),
    ];
    for document in documents {
        assert_read(document, &[]);
    }
    for empty in ["[]", "{\n\"items\": [ ]\n}"] {
        assert_eq!(check(empty, &["--count"]).out, "0\n");
    }
}

#[test]
fn one_of_several_lists_is_chosen() {
    let document = format!(
        r#"{{"jobs": [{{"due": "2026-03-01"}}], "runs": [{}]}}"#,
        members(",")
    );
    assert_refused(&document, &[], "`jobs.due` and `runs.at`");
    assert_read(&document, &["--column", "runs.at"]);
    assert_read(&document, &["--column", "at"]);
}

#[test]
fn filter_writes_a_document_again() {
    let document = |members: &str| format!("{{\n  \"items\": [{members}\n  ],\n  \"n\": 3\n}}\n");
    let [first, second, third] = TIMES.map(|time| format!("\n    {{\"at\": \"{time}\"}}"));
    let whole = document(&format!("{first},{second},{third}"));
    assert_eq!(filtered(&whole, &[]), document(&format!("{first},{third}")));
    assert_eq!(filtered(&whole, &["-v"]), document(&second));
    assert!(filtered(&whole, &["-v", "--json"]).contains(r#""line":4"#));
}

#[test]
fn a_long_document_is_streamed() {
    let document = format!(
        r#"{{"items": [{}], "later": ["2026-03-02"]}}"#,
        vec![members(","); 20_000].join(",")
    );
    let finished = check(&document, &["--count"]);
    assert!(
        finished.out == "40000\n" && finished.err.contains("`later.0`"),
        "{}",
        finished.err
    );
    let kept: serde_json::Value = serde_json::from_str(&filtered(&document, &["-v"])).unwrap();
    assert_eq!(kept["items"].as_array().unwrap().len(), 20_000);
}

#[test]
fn faults_are_placed() {
    let spread = format!("[\n{}\n]", members(",\n"));
    assert_refused(&spread[..spread.len() - 2], &[], "cut off");
    assert_refused(
        spread.replace("2026-03-07T11:00:00Z", "soon"),
        &[],
        "line 3: no time can be read from `soon`",
    );
    assert_refused(
        spread.replace("},\n{\"at\": \"2026-03-13", "}\n{\"at\": \"2026-03-13"),
        &[],
        "line 4",
    );
    assert_refused("{\"at\": oops}", &[], "no JSON");
    assert_refused("{}\n{}\n", &[], "no column holds times");
    let lines = format!("{{\"at\": \"2026-\n{}\n", members("\n"));
    assert_eq!(
        check(lines, &["--skip-invalid"]).out,
        format!("invalid\n{ANSWERS}")
    );
}
