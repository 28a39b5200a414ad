//! The build that only runs bytecode.

use daymask_vm::{Loader, Program};
use jiff::tz::TimeZone;

pub type Loaded = Box<Program>;

pub fn program_of(loaded: &Loaded) -> &Program {
    loaded
}

pub fn load_bytes(
    bytes: &[u8],
    find_zone: impl Fn(&str) -> Option<TimeZone>,
) -> Result<Loaded, String> {
    Loader::with_zones(find_zone)
        .load(bytes)
        .map(Box::new)
        .map_err(|error| error.to_string())
}
