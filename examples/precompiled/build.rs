//! Compiles the schedule, so that a mistake in it fails the build and the program needs no parser.

use std::path::Path;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let schedule = daymask::compile("TZ[+01:00](T[22..<6] OR WD[SAT,SUN])")?;
    std::fs::write(
        Path::new(&std::env::var("OUT_DIR")?).join("off-peak.dmk"),
        schedule.to_stripped_bytes(),
    )?;
    println!("cargo::rerun-if-changed=build.rs");
    Ok(())
}
