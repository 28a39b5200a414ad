//! Comparing two programs' instants, a block at a time, without filling their tables.

use alloc::sync::Arc;
use core::ops::RangeBounds;

use crate::hash::{HASHER, Map};
use crate::machine::{Frame, Profile, overlaps};
use crate::program::Program;
use crate::time::{blocks_of, supported_part};

/// The earliest instants in the first only, in the second only, and in both.
pub type Witnesses = [Option<i64>; 3];

/// Looks for the witnesses that are still missing.
pub fn witnesses(
    first: &Program,
    second: &Program,
    range: impl RangeBounds<i64>,
    mut found: Witnesses,
) -> Witnesses {
    let range = supported_part(range);
    let (mut first, mut second) = (first.runner(), second.runner());
    let mut pairs = PairMemo(Map::with_hasher(HASHER));
    for block in blocks_of(&range) {
        if found.iter().all(Option::is_some) {
            break;
        }
        let ((left, left_store), (right, right_store)) =
            (first.run(block, &range), second.run(block, &range));
        let mut here: Witnesses = [None; 3];
        for a in left.core() {
            for b in right.0.iter().filter(|b| !(a.days & b.days).is_empty()) {
                let times = pairs.first_times(&left_store[a.profile], &right_store[b.profile]);
                for kind in (0..3).filter(|&kind| found[kind].is_none()) {
                    let day = times[kind].and_then(|time| Some(((a.days & b.days).first()?, time)));
                    let instant =
                        day.map(|(day, time)| Frame::of(block).midnight(day) + i64::from(time));
                    here[kind] = here[kind].into_iter().chain(instant).min();
                }
            }
        }
        found = core::array::from_fn(|kind| found[kind].or(here[kind]));
    }
    found
}

type FirstTimes = [Option<u32>; 3];

/// Results for long profiles, by address. Each entry holds its profiles, so that the addresses stay
/// theirs.
struct PairMemo(Map<[*const Profile; 2], (FirstTimes, [Arc<Profile>; 2])>);

impl PairMemo {
    fn first_times(&mut self, a: &Arc<Profile>, b: &Arc<Profile>) -> FirstTimes {
        let compute = || {
            let (in_a, in_b) = (a.spans.iter().copied(), b.spans.iter().copied());
            let only_a = overlaps(in_a.clone(), b.gaps()).next();
            let only_b = overlaps(a.gaps(), in_b.clone()).next();
            [only_a, only_b, overlaps(in_a, in_b).next()].map(|span| span.map(|span| span.start))
        };
        if a.spans.len() + b.spans.len() <= 8 {
            return compute();
        }
        if self.0.len() >= 4096 {
            self.0.clear();
        }
        self.0
            .entry([a, b].map(Arc::as_ptr))
            .or_insert_with(|| (compute(), [a.clone(), b.clone()]))
            .0
    }
}
