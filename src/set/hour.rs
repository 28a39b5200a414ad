//! All the schedules of a set, laid out for one hour.

use std::sync::OnceLock;

use daymask_vm::raw::{HOUR, MINUTE};

use crate::schedule::Schedule;

const WORD: usize = usize::BITS as usize;
/// A schedule with more windows than this in the hour is quicker to ask than to list.
const MAX_WINDOWS: usize = 60;

/// Milliseconds into the hour, and a schedule.
type Event = (u32, u32);
/// An instant, and the schedules that start then.
type Start = (i64, Vec<u32>);

pub struct Hour {
    start: i64,
    words: usize,
    /// For each minute, a bit for each schedule that holds its first instant.
    minutes: Vec<usize>,
    /// The starts and ends that fall inside a minute, in order.
    changes: Vec<Event>,
    busy: Vec<u32>,
    /// The starts of all but the busy schedules: those of this hour, and the first after it.
    starts: OnceLock<(Vec<Event>, Option<Start>)>,
}

impl Hour {
    pub fn new(start: i64, schedules: &[Schedule]) -> Hour {
        let words = schedules.len().div_ceil(WORD);
        // At first each minute holds its difference from the one before. The hour's end lands in a
        // spare minute.
        let (mut minutes, mut changes, mut busy) = (vec![0; 61 * words], Vec::new(), Vec::new());
        let mut windows = Vec::with_capacity(MAX_WINDOWS + 1);
        for (schedule, index) in schedules.iter().zip(0..) {
            windows.clear();
            windows.extend(schedule.windows(start..start + HOUR).take(MAX_WINDOWS + 1));
            if windows.len() > MAX_WINDOWS {
                busy.push(index);
                continue;
            }
            for edge in windows
                .iter()
                .flat_map(|window| [window.start_millis(), window.end_millis()])
            {
                let millis = (edge - start) as u32;
                flip(
                    &mut minutes[millis.div_ceil(MINUTE as u32) as usize * words..],
                    index,
                );
                if !millis.is_multiple_of(MINUTE as u32) {
                    changes.push((millis, index));
                }
            }
        }
        for at in words..minutes.len() {
            minutes[at] ^= minutes[at - words];
        }
        changes.sort_unstable_by_key(|&(millis, _)| millis);
        Hour {
            start,
            words,
            minutes,
            changes,
            busy,
            starts: OnceLock::new(),
        }
    }

    pub fn matches(&self, instant: i64, schedules: &[Schedule]) -> Vec<usize> {
        let millis = (instant - self.start) as u32;
        let minute = millis / MINUTE as u32;
        let mut bits = self.minutes[minute as usize * self.words..][..self.words].to_vec();
        let since_minute = &self.changes[self
            .changes
            .partition_point(|&(at, _)| at < minute * MINUTE as u32)..];
        since_minute
            .iter()
            .take_while(|&&(at, _)| at <= millis)
            .for_each(|&(_, index)| flip(&mut bits, index));
        let held = self
            .busy
            .iter()
            .filter(|&&index| schedules[index as usize].contains_millis(instant));
        held.for_each(|&index| flip(&mut bits, index));
        bits
    }

    pub fn next(&self, instant: i64, schedules: &[Schedule]) -> Option<Start> {
        let (starts, after) = self.starts.get_or_init(|| self.list_starts(schedules));
        let later =
            &starts[starts.partition_point(|&(at, _)| self.start + i64::from(at) <= instant)..];
        let listed: Vec<_> = match (later.first(), after) {
            (Some(&(first, _)), _) => {
                let together = later.iter().take_while(|&&(at, _)| at == first);
                together
                    .map(|&(_, index)| (Some(self.start + i64::from(first)), index))
                    .collect()
            }
            (None, after) => after
                .iter()
                .flat_map(|(at, indexes)| indexes.iter().map(|&index| (Some(*at), index)))
                .collect(),
        };
        earliest(
            self.busy
                .iter()
                .map(|&index| (schedules[index as usize].next_millis(instant), index))
                .chain(listed),
        )
    }

    fn list_starts(&self, schedules: &[Schedule]) -> (Vec<Event>, Option<Start>) {
        let mut starts = Vec::new();
        let listed = schedules
            .iter()
            .zip(0..)
            .filter(|(_, index)| self.busy.binary_search(index).is_err());
        let after = earliest(listed.map(|(schedule, index)| {
            let mut next = schedule.next_millis(self.start);
            while let Some(at) = next.filter(|&at| at < self.start + HOUR) {
                starts.push(((at - self.start) as u32, index));
                next = schedule.next_millis(at);
            }
            (next, index)
        }));
        starts.sort_unstable();
        (starts, after)
    }
}

fn flip(words: &mut [usize], index: u32) {
    words[index as usize / WORD] ^= 1 << (index as usize % WORD);
}

/// The earliest of some schedules' next starts.
pub fn earliest(starts: impl Iterator<Item = (Option<i64>, u32)>) -> Option<Start> {
    let mut first = i64::MAX;
    let mut indexes = Vec::new();
    for (at, index) in starts.filter_map(|(at, index)| Some((at?, index))) {
        if at < first {
            first = at;
            indexes.clear();
        }
        if at == first {
            indexes.push(index);
        }
    }
    (!indexes.is_empty()).then_some((first, indexes))
}
