//! The quick path for `2026-03-02T09:15:00`, perhaps with a fraction and `Z` or `+01:00`, which is
//! most of what there is.

use daymask_vm::raw::{CivilDate, DAY, HOUR, MINUTE, SECOND};

use super::reading::Reading;

const REMEMBERED_MONTHS: usize = 512;

/// The first day and the length of recent months. Working one out takes longer than the rest of a
/// record does.
#[derive(Clone)]
pub struct Months(Box<[(i32, i32, i8); REMEMBERED_MONTHS]>);

impl Months {
    pub fn new() -> Months {
        Months(Box::new([(-1, 0, 0); REMEMBERED_MONTHS]))
    }

    /// The day number of a date, if there is such a date.
    #[inline(always)]
    pub fn day(&mut self, year: i64, month: i64, day: i64) -> Option<i64> {
        let count = (1..=12)
            .contains(&month)
            .then_some((year * 12 + month) as i32)?;
        let slot = &mut self.0[count as usize % REMEMBERED_MONTHS];
        if slot.0 != count {
            let first = CivilDate {
                year,
                month: month as i8,
                day: 1,
            };
            *slot = (count, first.to_day() as i32, first.days_in_month());
        }
        (1..=i64::from(slot.2))
            .contains(&day)
            .then(|| i64::from(slot.1) + day - 1)
    }
}

/// Eight bytes that have a shape, in which `0` stands for any digit, as the number at each place
/// and the next.
#[inline(always)]
fn pairs(bytes: &[u8], shape: &[u8; 8]) -> Option<[u8; 8]> {
    let values = u64::from_le_bytes(*bytes.first_chunk()?) ^ u64::from_le_bytes(*shape);
    // Adding this carries into a byte's top bit if a digit is over 9, or a separator differs at
    // all.
    let headroom = u64::from_le_bytes(shape.map(|byte| if byte == b'0' { 0x76 } else { 0x7f }));
    let fits = (values.wrapping_add(headroom) | values) & u64::from_le_bytes([0x80; 8]) == 0;
    fits.then(|| (values * 10 + (values >> 8)).to_le_bytes())
}

/// `None` leaves the cell to the general reader, which also words the errors.
#[inline(always)]
pub fn read(cell: &[u8], months: &mut Months) -> Option<Reading> {
    let (head, mut rest) = cell
        .split_first_chunk::<19>()
        .filter(|(head, _)| matches!(head[10], b'T' | b' '))?;
    let [century, _, year, ..] = pairs(head, b"0000-00-")?.map(i64::from);
    let [_, _, _, month, _, _, day, _] = pairs(&head[2..], b"00-00-00")?.map(i64::from);
    let [hour @ 0..24, _, _, minute @ 0..60, _, _, second @ 0..60, _] =
        pairs(&head[11..], b"00:00:00")?.map(i64::from)
    else {
        return None;
    };
    let mut wall = months.day(century * 100 + year, month, day)? * DAY
        + hour * HOUR
        + minute * MINUTE
        + second * SECOND;
    if let [b'.', b'0'..=b'9', ..] = rest {
        let digits;
        (digits, rest) = rest[1..].split_at(
            rest[1..]
                .iter()
                .take_while(|byte| byte.is_ascii_digit())
                .count(),
        );
        wall += digits
            .iter()
            .zip([100, 10, 1])
            .map(|(digit, worth)| i64::from(digit - b'0') * worth)
            .sum::<i64>();
    }
    match *rest {
        [] => Some(Reading::Wall(wall)),
        [b'Z'] => Some(Reading::Instant(wall)),
        [sign @ (b'+' | b'-'), h1, h2, colon, m1, m2] => {
            let [hours @ 0..24, _, _, minutes @ 0..60, ..] =
                pairs(&[h1, h2, colon, m1, m2, 0, 0, 0], b"00:00\0\0\0")?.map(i64::from)
            else {
                return None;
            };
            let offset = hours * HOUR + minutes * MINUTE;
            Some(Reading::Instant(if sign == b'-' {
                wall + offset
            } else {
                wall - offset
            }))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whatever_it_accepts_jiff_reads_the_same() {
        let (original, mut months, mut accepted) =
            (*b"2024-02-29T19:45:30.125+05:30", Months::new(), 0);
        for (at, byte) in
            (0..original.len()).flat_map(|at| (0..=u8::MAX).map(move |byte| (at, byte)))
        {
            let mut text = original;
            text[at] = byte;
            if let Some(reading) = read(&text, &mut months) {
                let expected = jiff::fmt::temporal::DateTimeParser::new()
                    .parse_timestamp(text)
                    .unwrap();
                assert_eq!(
                    reading,
                    Reading::Instant(expected.as_nanosecond().div_euclid(1_000_000) as i64)
                );
                accepted += 1;
            }
        }
        assert!(accepted > 100);
    }
}
