//! The committed header is what cbindgen makes of the source.

#[test]
fn the_header_is_current() {
    let config = cbindgen::Config::from_file("cbindgen.toml").unwrap();
    let header = cbindgen::Builder::new()
        .with_src("../src/lib.rs")
        .with_config(config)
        .generate()
        .unwrap();
    let has_changed = header.write_to_file("../include/daymask.h");
    assert!(
        !has_changed,
        "include/daymask.h was out of date and has been rewritten; commit it"
    );
}
