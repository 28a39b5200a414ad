//! Office hours in each peer, from Unix milliseconds, in every form that might be its fastest.

use chrono::{DateTime, NaiveDateTime, Utc};
use jiff::Timestamp;
use jiff::tz::TimeZone;

pub const OPENING_HOURS: &str = "Mo-Fr 09:00-17:00";

/// A name, and a count of the instants in office hours.
pub type Peer = (String, Box<dyn Fn(&[i64]) -> usize>);

#[inline]
pub fn utc(instant: i64) -> DateTime<Utc> {
    DateTime::from_timestamp_millis(instant).unwrap()
}

#[inline]
pub fn wall_clock(zone: &TimeZone, instant: i64) -> NaiveDateTime {
    utc(instant
        + i64::from(
            zone.to_offset(Timestamp::from_millisecond(instant).unwrap())
                .seconds(),
        ) * 1000)
    .naive_utc()
}

fn peer(name: String, holds: impl Fn(i64) -> bool + 'static) -> Peer {
    (
        name,
        Box::new(move |instants| instants.iter().filter(|&&instant| holds(instant)).count()),
    )
}

/// Each peer that takes a wall-clock time, given one way to get it.
fn on_clock(clock: &str, wall: impl Fn(i64) -> NaiveDateTime + Clone + 'static) -> Vec<Peer> {
    let openhours = openhours::OpenHours::parse(OPENING_HOURS);
    let saffron: saffron::Cron = "* 9-16 * * MON-FRI".parse().unwrap();
    let croner: croner::Cron = "* * 9-16 * * 1-5".parse().unwrap();
    let cron: cron::Schedule = "* * 9-16 * * Mon-Fri".parse().unwrap();
    let opening_hours: opening_hours::OpeningHours = OPENING_HOURS.parse().unwrap();
    let [a, b, c, d, e] = [(); 5].map(|()| wall.clone());
    vec![
        peer(format!("openhours, {clock}"), move |t| {
            openhours.is_open_naive(&a(t))
        }),
        peer(format!("saffron, {clock}"), move |t| {
            saffron.contains(b(t).and_utc())
        }),
        peer(format!("croner, {clock}"), move |t| {
            croner.is_time_matching(&c(t)).unwrap()
        }),
        peer(format!("cron, {clock}"), move |t| {
            cron.includes(d(t).and_utc())
        }),
        peer(format!("opening-hours, {clock}"), move |t| {
            opening_hours.is_open(e(t))
        }),
    ]
}

pub fn in_utc() -> Vec<Peer> {
    on_clock("UTC", |instant| utc(instant).naive_utc())
}

pub fn in_new_york() -> Vec<Peer> {
    let zone = TimeZone::get(crate::workloads::NEW_YORK).unwrap();
    let mut peers = on_clock("New York by jiff", move |instant| {
        wall_clock(&zone, instant)
    });
    peers.extend(
        on_clock("New York by chrono-tz", |instant| {
            utc(instant)
                .with_timezone(&chrono_tz::America::New_York)
                .naive_local()
        })
        .into_iter()
        .take(1),
    );
    peers
}
