//! Every public item of the crate `daymask-vm`.

use std::fmt::Debug;

use daymask_vm::{
    LoadError, LoadErrorKind, Loader, MAX_MILLIS, MIN_MILLIS, Program, TimeUnit, Window, Windows,
};
use jiff::tz::{self, TimeZone};

const OFFICE: &[u8] = include_bytes!("../stored/v1/office.dmk");
const HOUR: i64 = 3_600_000;
/// 2026-03-02T00:00:00Z.
const MONDAY: i64 = 1_772_409_600_000;

/// The compiler checks this.
const _TRAITS: fn() = || {
    fn shared<T: Debug + Send + Sync>() {}
    fn cloned<T: Clone + Debug + Send + Sync>() {}
    fn error<T: std::error::Error + 'static>() {}

    shared::<Program>();
    cloned::<(Loader, LoadError)>();
    error::<LoadError>();
};

#[test]
fn questions() {
    let office = Program::from_bytes(OFFICE).unwrap();
    let (nine, five) = (MONDAY + 9 * HOUR, MONDAY + 17 * HOUR);
    assert!(office.contains_millis(nine) && !office.contains_millis(MIN_MILLIS));
    assert_eq!(office.next_millis(MONDAY), Some(nine));
    assert_eq!(office.next_millis(MAX_MILLIS), None);
    assert_eq!(office.prev_millis(five), Some(nine));
    assert_eq!(office.elapsed_millis(MONDAY, five), 8 * HOUR);
    assert_eq!(office.advance_millis(MONDAY, 8 * HOUR), Some(five));
    assert_eq!(office.count_windows_millis(MONDAY..=five), 1u64);

    let window: Window = office.window_at_millis(nine).unwrap();
    assert_eq!((window.start_millis(), window.end_millis()), (nine, five));
    let mut windows: Windows<'_> = office.windows_millis(MONDAY..);
    assert_eq!(windows.next(), Some(window));

    let (mut flags, mut bitmap) = ([false; 2], [0]);
    office.contains_batch_into(&[nine, five], TimeUnit::Millis, &mut flags);
    office.contains_batch_into_bitmap(&[nine, five], TimeUnit::Millis, &mut bitmap);
    assert_eq!((flags, bitmap), ([true, false], [1]));
    assert_eq!(Vec::from_iter(office.contains_batch(&[nine, five])), flags);
    assert_eq!(office.count_batch(&[nine, five]), 1usize);
}

#[test]
fn loading() {
    use LoadErrorKind::*;
    let kind = |loader: Loader, bytes: &[u8]| loader.load(bytes).unwrap_err().kind();
    let changed = |at: usize| [&OFFICE[..at], &[0xff], &OFFICE[at + 1..]].concat();
    assert_eq!(kind(Loader::new(), &changed(0)), NotBytecode);
    assert_eq!(kind(Loader::new(), &changed(7)), NewerVersion);
    assert_eq!(kind(Loader::new(), &changed(30)), Damaged);
    assert_eq!(kind(Loader::default(), &OFFICE[..30]), Truncated);
    let no_body = [&OFFICE[..8], &[0; 12]].concat();
    assert_eq!(kind(Loader::new(), &no_body), Invalid);
    assert_eq!(
        kind(Loader::new().size_limit(1usize), OFFICE),
        LimitExceeded
    );
    assert_eq!(kind(Loader::new().work_limit(1u64), OFFICE), LimitExceeded);

    let bytes = daymask::compile("TZ[Asia/Tokyo](T[9])").unwrap().to_bytes();
    let error = Loader::with_zones(|_| None).load(&bytes).unwrap_err();
    assert_eq!(error.kind(), UnknownZone);
    let own_zones = Loader::with_zones(|_: &str| Some(TimeZone::fixed(tz::offset(3))));
    assert_eq!(
        own_zones.load(&bytes).unwrap().next_millis(0),
        Some(6 * HOUR)
    );
}
