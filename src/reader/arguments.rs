//! Times that are given one by one, rather than in a file.

use jiff::tz::TimeZone;

use super::options::Options;
use super::tally::{INVALID, Tallies};
use super::time::{Reading, TimeReader};
use crate::wall_clock::WallClock;

/// Times without an offset are read in `zone`, and the word `now` is `now`. The error says what is
/// wrong.
pub fn read_arguments(
    texts: &[&str],
    options: &Options,
    zone: &TimeZone,
    now: i64,
) -> Result<(Vec<i64>, Tallies), String> {
    let mut reader = TimeReader::new(options.clone());
    let mut clock = WallClock::new(zone.clone());
    let mut instants = Vec::new();
    let mut tallies = Tallies::default();
    for &text in texts {
        instants.push(match reader.read(text.as_bytes()) {
            _ if text.eq_ignore_ascii_case("now") => now,
            Ok(Reading::Instant(instant)) => instant,
            Ok(Reading::Wall(wall) | Reading::Date(wall)) => {
                let (instant, is_unclear) = clock.resolve(wall);
                if is_unclear {
                    tallies.unclear.note(|| text.into());
                }
                instant
            }
            Err(why) if options.skips_invalid => {
                tallies
                    .skipped
                    .note(|| why.explain(text.as_bytes(), options));
                INVALID
            }
            Err(why) => return Err(why.explain(text.as_bytes(), options)),
        });
    }
    Ok((instants, tallies))
}
