//! A CEL rule engine whose rules call `inSchedule("office", ts)`.

use std::collections::HashMap;
use std::sync::Arc;

use cel::{Context, Env, ExecutionError, Value};
use chrono::{DateTime, FixedOffset};
use daymask::{Compiler, Library, Schedule};

const RULES: [(&str, &str); 2] = [
    (
        "page the engineer on call",
        r#"urgent && !inSchedule("office", ts)"#,
    ),
    ("assign to the help desk", r#"inSchedule("office", ts)"#),
];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut library = Library::new();
    library.set("holidays", "D[2026-04-03, 2026-04-06]")?;
    library.set("office", "T[9..<17] AND WD[MON..FRI] AND NOT REF[holidays]")?;
    let compiler = Compiler::new()
        .zone("Europe/London")
        .library(library.clone());
    let compiled = library
        .iter()
        .map(|(id, _)| Ok((id.to_owned(), compiler.compile(id)?)));
    let schedules: HashMap<String, Schedule> = compiled.collect::<Result<_, daymask::Error>>()?;

    let environment = Arc::new(Env::stdlib());
    let mut engine = Context::with_env(environment.clone());
    engine.add_function(
        "inSchedule",
        move |id: Arc<String>, ts: DateTime<FixedOffset>| {
            let schedule = schedules.get(&*id).ok_or_else(|| {
                ExecutionError::function_error("inSchedule", format!("no schedule {id}"))
            })?;
            Ok::<_, ExecutionError>(schedule.contains_millis(ts.timestamp_millis()))
        },
    )?;
    let programs = RULES
        .iter()
        .map(|(_, rule)| environment.compile(rule))
        .collect::<Result<Vec<_>, _>>()?;

    let tickets = [
        ("2026-04-02T10:00:00+01:00", true, Some(RULES[1].0)),
        ("2026-04-03T10:00:00+01:00", true, Some(RULES[0].0)),
        ("2026-04-04T10:00:00+01:00", false, None),
    ];
    for (opened, urgent, expected) in tickets {
        let mut facts = engine.new_inner_scope();
        facts.add_variable_from_value("ts", Value::Timestamp(opened.parse()?));
        facts.add_variable_from_value("urgent", urgent);
        let results = programs
            .iter()
            .map(|program| program.execute(&facts))
            .collect::<Result<Vec<_>, _>>()?;
        let action = results
            .iter()
            .position(|result| *result == Value::Bool(true))
            .map(|rule| RULES[rule].0);
        println!("{opened}: {}", action.unwrap_or("wait"));
        assert_eq!(action, expected);
    }
    Ok(())
}
