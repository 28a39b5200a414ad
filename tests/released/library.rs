//! Every public item of the crate `daymask`.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use daymask::rule::{Period, Rule, Type, Value};
use daymask::{
    Calendar, Comparison, Compiler, Dialect, Entry, Error, ErrorKind, Library, LoadErrorKind,
    MAX_MILLIS, MIN_MILLIS, Part, Relation, Schedule, ScheduleSet, SetMatches, TimePoint,
    TimeRange, TimeUnit, Warning, Window, Windows,
};
use jiff::civil::{date, time};
use jiff::tz::{self, TimeZone};
use jiff::{SignedDuration, Timestamp};

const OFFICE: &str = "T[9..<17] AND WD[MON..FRI]";
const HOUR: i64 = 3_600_000;
/// 2026-03-02T00:00:00Z.
const MONDAY: i64 = 1_772_409_600_000;

fn monday(hour: i64) -> Timestamp {
    Timestamp::from_millisecond(MONDAY + hour * HOUR).unwrap()
}

fn hours(window: Window) -> (i64, i64) {
    let hour_of = |millis: i64| (millis - MONDAY) / HOUR;
    (hour_of(window.start_millis()), hour_of(window.end_millis()))
}

/// The compiler checks this.
const _TRAITS: fn() = || {
    fn shared<T: Clone + Debug + Send + Sync + Unpin>() {}
    fn unwinds<T: UnwindSafe + RefUnwindSafe>() {}
    fn copied<T: Copy + Debug + Eq + Send + Sync>() {}
    fn key<T: Copy + Debug + Eq + Hash + Send + Sync>() {}
    fn compared<T: Eq>() {}
    fn ordered<T: Ord>() {}
    fn displayed<T: Display>() {}
    fn error<T: std::error::Error + 'static>() {}
    fn fused<T: DoubleEndedIterator<Item = Window> + std::iter::FusedIterator>() {}

    shared::<(Schedule, ScheduleSet, SetMatches, Compiler, Library, Entry)>();
    shared::<(Error, Warning, Calendar, Part, Comparison, Rule, Value)>();
    shared::<Windows<'static>>();
    unwinds::<(Library, Entry, Error, Warning, SetMatches, Part, Value)>();
    copied::<(ErrorKind, LoadErrorKind)>();
    key::<(Dialect, Relation, TimeUnit, Window, Type, Period)>();
    compared::<(SetMatches, Part, Value)>();
    ordered::<Window>();
    displayed::<Warning>();
    error::<Error>();
    fused::<Windows<'static>>();
};

#[test]
fn instants() {
    fn holds(schedule: &Schedule, instant: impl TimePoint) -> bool {
        schedule.contains(instant)
    }
    let office: Schedule = daymask::compile(OFFICE).unwrap();
    let ten = monday(10);
    let zoned = ten.in_tz("Asia/Tokyo").unwrap();
    let system = SystemTime::UNIX_EPOCH + Duration::from_millis((MONDAY + 10 * HOUR) as u64);
    assert!(holds(&office, ten) && holds(&office, &zoned) && holds(&office, zoned));
    assert!(holds(&office, system) && holds(&office, MONDAY + 10 * HOUR));
    #[cfg(feature = "chrono")]
    assert!(office.contains(chrono::DateTime::<chrono::Utc>::from(system)));
    assert!(!office.contains_millis(MONDAY));
    assert_eq!(MIN_MILLIS, -62_135_596_800_000);
    assert_eq!(MAX_MILLIS, 253_402_207_200_999);
}

#[test]
fn batches() {
    let office: Schedule = OFFICE.parse().unwrap();
    let millis = [MONDAY, MONDAY + 10 * HOUR];
    let bits: bitvec::vec::BitVec = office.contains_batch(&millis);
    assert_eq!(Vec::from_iter(bits), [false, true]);
    assert_eq!(office.count_batch(&millis), 1usize);

    use TimeUnit::{Micros, Millis, Nanos, Seconds};
    for unit in [Seconds, Millis, Micros, Nanos] {
        let timestamps = millis.map(|instant| instant / 1000 * unit.per_second());
        assert_eq!(unit.to_millis(timestamps[0]), MONDAY);
        let (mut flags, mut bitmap) = ([true; 2], [0xff]);
        office.contains_batch_into(&timestamps, unit, &mut flags);
        office.contains_batch_into_bitmap(&timestamps, unit, &mut bitmap);
        assert_eq!((flags, bitmap), ([false, true], [0b10]));
    }
}

#[test]
fn windows() {
    fn count(schedule: &Schedule, range: impl TimeRange) -> u64 {
        schedule.count_windows(range)
    }
    let office = daymask::compile(&format!("{OFFICE} AND D[2026-03-02..2026-03-03]")).unwrap();
    assert_eq!(office.next(monday(0)), Some(monday(9)));
    assert_eq!(office.prev(monday(24)), Some(monday(9)));
    assert_eq!(office.next_millis(MONDAY), Some(MONDAY + 9 * HOUR));
    assert_eq!(office.prev_millis(MONDAY), None);

    let mut all: Windows<'_> = office.windows(monday(10)..monday(99));
    assert_eq!(all.next().map(hours), Some((10, 17)));
    assert_eq!(all.next_back().map(hours), Some((33, 41)));
    let window = office.window_at(monday(10)).unwrap();
    assert_eq!(
        (window.start(), window.end()),
        (monday(9), Some(monday(17)))
    );

    assert_eq!(count(&office, ..), 2);
    assert_eq!(count(&office, monday(24)..), 1);
    assert_eq!(count(&office, ..monday(9)), 0);
    assert_eq!(count(&office, ..=monday(9)), 1);
    assert_eq!(count(&office, monday(9)..=monday(33)), 2);
}

#[test]
fn firings() {
    let sale = daymask::compile("0 * * * * EOD:S2H").unwrap();
    assert!(sale.has_eod());
    assert_eq!(sale.next_firing(monday(0)).map(hours), Some((1, 3)));
    assert_eq!(sale.prev_firing(monday(0)).map(hours), Some((-1, 1)));
    assert_eq!(sale.firing_at(monday(0)).map(hours), Some((0, 2)));
}

#[test]
fn working_time() {
    let office = daymask::compile(OFFICE).unwrap();
    let nine_hours = SignedDuration::from_hours(9);
    let due = MONDAY + 34 * HOUR;
    assert_eq!(office.elapsed(monday(0), monday(34)), nine_hours);
    assert_eq!(office.advance(monday(0), nine_hours), Some(monday(34)));
    assert_eq!(office.elapsed_millis(due, MONDAY), -9 * HOUR);
    assert_eq!(office.advance_millis(MONDAY, 9 * HOUR), Some(due));
    assert_eq!(office.elapsed_batch(&[MONDAY], &[due]), vec![9 * HOUR]);
    assert_eq!(office.advance_batch(&[MONDAY], 9 * HOUR), vec![Some(due)]);
}

#[test]
fn comparing() {
    use Relation::{Disjoint, Equal, Overlap, Subset, Superset};
    let first = daymask::compile("T[9..<12]").unwrap();
    let compare = |other: &str| first.compare(&other.parse().unwrap(), monday(0)..);
    let cases = [
        ("T[9..11>]", Equal, "equal"),
        ("T[9..<17]", Subset, "subset"),
        ("T[9]", Superset, "superset"),
        ("T[13]", Disjoint, "disjoint"),
        ("T[11..<13]", Overlap, "overlap"),
    ];
    for (other, relation, name) in cases {
        assert_eq!(compare(other).relation(), relation);
        assert_eq!(relation.to_string(), name);
    }
    let overlap = compare("T[11..<13]");
    assert_eq!(overlap.only_in_first(), Some(monday(9)));
    assert_eq!(overlap.only_in_second(), Some(monday(12)));
    assert_eq!(overlap.in_both(), Some(monday(11)));
}

#[test]
fn describing() {
    let office = daymask::compile(OFFICE).unwrap();
    assert_eq!(office.to_string(), OFFICE);
    assert!(office.explain().contains("Monday"));
    assert!(office.disassemble().contains("17:00"));
    assert!(office.trace(date(2026, 3, 2)).contains("17:00"));
    let parts: Vec<Part> = office.explain_at(monday(8));
    let whole = (parts[0].depth(), parts[0].text(), parts[0].holds());
    assert_eq!(whole, (0usize, OFFICE, false));
    let week: Calendar = office.calendar(monday(0)..monday(168)).unwrap();
    assert!(week.to_string().contains("2026-03-02"));
    assert!(week.to_svg().contains("<svg"));
}

#[test]
fn storing() {
    let london = Compiler::default().zone("Europe/London");
    let office = london.compile(OFFICE).unwrap();
    let zone: &TimeZone = office.zone();
    assert_eq!(zone.iana_name(), Some("Europe/London"));
    let (whole, stripped): (Vec<u8>, Vec<u8>) = (office.to_bytes(), office.to_stripped_bytes());
    assert!(Schedule::from_bytes(&whole).unwrap().contains(monday(9)));
    assert!(london.load(&stripped).unwrap().contains(monday(9)));

    let shown = Schedule::from_bytes(&stripped).unwrap().to_string();
    assert!(shown.starts_with("dmk:") && daymask::compile(&shown).unwrap().contains(monday(9)));
    #[cfg(feature = "serde")]
    {
        let json = serde_json::to_string(&office).unwrap();
        assert_eq!(json, format!("\"TZ[Europe/London]({OFFICE})\""));
        let read: Schedule = serde_json::from_str(&json).unwrap();
        assert!(read.contains(monday(9)));
    }
}

#[test]
fn sets() {
    let schedules = [OFFICE, "0 2 * * *"].map(|text| daymask::compile(text).unwrap());
    let set = ScheduleSet::new(schedules.clone());
    assert_eq!(ScheduleSet::from_iter(schedules).schedules().len(), 2);
    let held: SetMatches = set.matches(monday(10));
    assert!(held.matched(0) && !held.matched(1) && held.matched_any());
    assert_eq!(held.count(), 1usize);
    let (when, which) = set.next(monday(10)).unwrap();
    assert_eq!(
        (when, Vec::from_iter(which.iter())),
        (monday(26), vec![1usize])
    );
}

#[test]
fn dialects() {
    let cases = [
        (Dialect::Ptw, "ptw", "WD[MON]"),
        (Dialect::Cron, "cron", "0 0 * * 1"),
        (Dialect::Timeslot, "timeslot", "Mondays"),
        (Dialect::Rule, "rule", "t.weekday = 1"),
    ];
    for (dialect, name, mondays) in cases {
        assert_eq!(dialect.to_string(), name);
        assert_eq!(name.parse::<Dialect>().unwrap(), dialect);
        let compiler = Compiler::new().dialect(dialect).optimize(false);
        assert!(compiler.compile(mondays).unwrap().contains(MONDAY));
    }
}

#[test]
fn libraries() {
    let mut library = Library::new();
    assert!(library.is_empty() && Library::default().zone().is_none());
    library.set_zone("Asia/Tokyo");
    let backup = Entry::new("0 2 * * *").with_dialect(Dialect::Cron);
    let backup = backup.with_zone("UTC").with_title("Backup");
    let replaced: Option<Entry> = library.set("backup", backup).unwrap();
    assert!(replaced.is_none());
    library.set("office", OFFICE).unwrap();
    library.set("spare", String::from("T[9]")).unwrap();
    assert_eq!(library.remove("spare").unwrap().expression(), "T[9]");
    assert_eq!(
        (library.len(), library.zone()),
        (2usize, Some("Asia/Tokyo"))
    );
    let ids = Vec::from_iter(library.iter().map(|(id, _): (&str, &Entry)| id));
    assert_eq!(ids, ["backup", "office"]);
    let backup = library.get("backup").unwrap();
    assert_eq!(backup.dialect(), Some(Dialect::Cron));
    assert_eq!(
        (backup.zone(), backup.title()),
        (Some("UTC"), Some("Backup"))
    );

    let owned = Compiler::new().library(library.clone());
    let shared = Compiler::new().library(Arc::new(library));
    assert!(owned.compile("office").unwrap().contains(monday(0)));
    assert!(shared.compile("REF[backup]").unwrap().contains(monday(2)));
}

#[test]
fn library_files() {
    let library = Library::from_toml("[schedules]\nnine = 'T[9]'").unwrap();
    assert_eq!(library.get("nine").unwrap().expression(), "T[9]");

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("library.toml");
    std::fs::write(&path, "[schedules]\nshut = { dates = 'shut.txt' }").unwrap();
    std::fs::write(folder.path().join("shut.txt"), "2026-03-02\n").unwrap();
    let library = Library::from_file(path).unwrap();
    assert_eq!(library.get("shut").unwrap().expression(), "D[2026-03-02]");
}

#[test]
fn zones_of_the_host() {
    let compiler = Compiler::new().zone_lookup(|_: &str| Some(TimeZone::fixed(tz::offset(3))));
    let nine = compiler.compile("TZ[Mars/Olympus](T[9])").unwrap();
    assert_eq!(nine.next(monday(0)), Some(monday(6)));
}

#[test]
fn errors_and_warnings() {
    let error: Error = daymask::compile("WD[0]").unwrap_err();
    assert_eq!((error.span(), error.entry()), (Some(3..4), None));
    assert!(error.to_string().contains(error.message()) && error.help().is_some());

    let (_, warnings): (Schedule, Vec<Warning>) = Compiler::new()
        .compile_with_warnings("M[2] AND MD[30]")
        .unwrap();
    let warning = &warnings[0];
    assert_eq!((warning.span(), warning.entry()), (Some(0..15), None));
    assert!(warning.to_string().contains(warning.message()));
    assert_ne!(warning.help(), Some(""));
}

#[test]
fn kinds_of_error() {
    let mut library = Library::new();
    library.set("circle", "REF[circle]").unwrap();
    assert_eq!(
        library.set("", "T[9]").unwrap_err().kind(),
        ErrorKind::Library
    );
    let compiler = Compiler::new().library(library);
    let cases = [
        ("T[9", ErrorKind::Syntax),
        ("WD[8]", ErrorKind::InvalidValue),
        ("t.hour = true", ErrorKind::Type),
        ("t.hour = 99999999999999999999", ErrorKind::Overflow),
        ("t.hour = t.minute", ErrorKind::Unsupported),
        ("TZ[Mars/Olympus](T[9])", ErrorKind::UnknownZone),
        ("REF[square]", ErrorKind::UnknownReference),
        ("circle", ErrorKind::Cycle),
        ("dmk:00", ErrorKind::Bytecode(LoadErrorKind::NotBytecode)),
    ];
    for (expression, kind) in cases {
        assert_eq!(compiler.compile(expression).unwrap_err().kind(), kind);
    }
    let limited = [
        compiler.clone().source_limit(1usize),
        compiler.clone().nesting_limit(0usize),
        compiler.clone().library_limit(0usize),
        compiler.clone().size_limit(1usize),
        compiler.clone().work_limit(1u64),
    ];
    for compiler in limited {
        let error = compiler.compile("(T[9])").unwrap_err();
        assert_eq!(error.kind(), ErrorKind::LimitExceeded);
    }
    let from_vm = Error::from(daymask_vm::Program::from_bytes(b"").unwrap_err());
    assert_eq!(
        from_vm.kind(),
        ErrorKind::Bytecode(LoadErrorKind::Truncated)
    );
}

#[test]
fn rules() {
    let variables = [("placed", Type::Date), ("term", Type::Period)];
    let due: Rule = Compiler::new()
        .compile_rule("placed + term", &variables)
        .unwrap();
    assert_eq!(due.result_type(), Type::Date);
    let term = Period::new(1, 2).unwrap();
    assert_eq!(
        (term.months(), term.days(), Period::default().days()),
        (1i32, 2i32, 0)
    );
    let values = [Value::from(date(2026, 3, 2)), Value::from(term)];
    assert_eq!(
        due.evaluate(&values).unwrap(),
        Value::Date(date(2026, 4, 4))
    );
}

#[test]
fn values_of_rules() {
    let (day, nine) = (date(2026, 3, 2), time(9, 0, 0, 0));
    let (moment, hour) = (day.to_datetime(nine), SignedDuration::from_hours(1));
    let month = Period::new(1, 0).unwrap();
    let check = |value: Value, converted: Value, value_type: Type, name: &str, text: &str| {
        assert_eq!((&value, value.value_type()), (&converted, value_type));
        assert_eq!(
            (&*value_type.to_string(), &*value.to_string()),
            (name, text)
        );
        assert_eq!(Value::parse(name.parse().unwrap(), text).unwrap(), value);
    };
    check(
        Value::Boolean(true),
        true.into(),
        Type::Boolean,
        "boolean",
        "true",
    );
    check(
        Value::Integer(7),
        7i64.into(),
        Type::Integer,
        "integer",
        "7",
    );
    check(
        Value::String(Arc::from("a")),
        "a".into(),
        Type::String,
        "string",
        "a",
    );
    check(
        Value::Date(day),
        day.into(),
        Type::Date,
        "date",
        "2026-03-02",
    );
    check(
        Value::Time(nine),
        nine.into(),
        Type::Time,
        "time",
        "09:00:00",
    );
    check(
        Value::DateTime(moment),
        moment.into(),
        Type::DateTime,
        "datetime",
        "2026-03-02T09:00:00",
    );
    check(
        Value::Duration(hour),
        hour.into(),
        Type::Duration,
        "duration",
        "PT1H",
    );
    check(
        Value::Period(month),
        month.into(),
        Type::Period,
        "period",
        "P1M",
    );
}
