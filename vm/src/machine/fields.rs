//! The values of the instructions that pop nothing.

use core::ops::Range;

use super::day_fields::overlapping;
use super::days::Days;
use super::store::{ProfileId, Recipe};
use super::value::{Value, Workspace};
use crate::operand::ListField;
use crate::time::{DAY, FRAME_DAYS, SECOND};

impl<'a> Workspace<'a, '_> {
    pub fn list(&mut self, field: ListField, index: u32, list: &[Range<i64>]) -> Value<'a> {
        match field {
            ListField::YearDay => self.on_days(self.frame.year_days(list), ProfileId::FULL),
            ListField::Year => self.on_days(self.frame.years(list), ProfileId::FULL),
            ListField::Date => {
                let dates = overlapping(list, self.frame.days()).iter();
                self.intervals(dates.map(|days| days.start * DAY..days.end * DAY))
            }
            ListField::DateTime => {
                self.intervals(overlapping(list, self.frame.instants()).iter().cloned())
            }
            ListField::Time => {
                let profile = self
                    .store
                    .derive(&[Recipe::Times as u32, index], |_, builder| {
                        list.iter().for_each(|span| {
                            builder.add(span.start as u32, span.end as u32, span.start > 0)
                        });
                    });
                self.on_days(Days::ALL, profile)
            }
        }
    }

    pub fn clock(&mut self, hours: u32, minutes: u64, seconds: u64) -> Value<'a> {
        let halves = |mask: u64| [mask as u32, (mask >> 32) as u32];
        let ([m1, m2], [s1, s2]) = (halves(minutes), halves(seconds));
        let profile = self.store.derive(
            &[Recipe::Clock as u32, hours, m1, m2, s1, s2],
            |_, builder| {
                for hour in runs(hours.into()).flatten() {
                    for minute in runs(minutes).flatten() {
                        let at = |second: u32| ((hour * 60 + minute) * 60 + second) * SECOND as u32;
                        runs(seconds).for_each(|run| builder.join(at(run.start), at(run.end)));
                    }
                }
            },
        );
        self.on_days(Days::ALL, profile)
    }

    pub fn every(&mut self, anchor: i64, period: i64, length: i64) -> Value<'a> {
        // The last start at or before an instant, or else the first of all.
        let start_for =
            |instant: i64| anchor + (instant - anchor).div_euclid(period).max(0) * period;
        if period >= DAY {
            let frame = self.frame.instants();
            let starts = (0..).map(|count| start_for(frame.start) + count * period);
            return self.intervals(
                starts
                    .take_while(|&start| start < frame.end)
                    .map(|start| start..start + length),
            );
        }
        let mut result = self.partition();
        for index in 0..FRAME_DAYS {
            let midnight = self.frame.midnight(index);
            let first = start_for(midnight) - midnight;
            if first < DAY {
                let key = [
                    Recipe::Every as u32,
                    first as u32,
                    period as u32,
                    length as u32,
                ];
                let profile = self.store.derive(&key, |_, builder| {
                    for start in (first..DAY).step_by(period as usize) {
                        builder.add(
                            start.max(0) as u32,
                            (start + length).clamp(0, DAY) as u32,
                            start >= 0,
                        );
                    }
                });
                result.assign_day(index, profile);
            }
        }
        result.finish()
    }
}

/// The runs of set bits in a mask whose top bit is clear.
fn runs(mut mask: u64) -> impl Iterator<Item = Range<u32>> {
    core::iter::from_fn(move || {
        let start = (mask != 0).then(|| mask.trailing_zeros())?;
        let end = start + (mask >> start).trailing_ones();
        mask = mask >> end << end;
        Some(start..end)
    })
}
