//! Runs `command.txt`: every command, flag and output form, with its exit status.

use std::process::Command;

#[test]
fn every_form_prints_what_it_did() {
    let folder = tempfile::tempdir().unwrap();
    let transcript = include_str!("command.txt");
    let mut wrong = Vec::new();
    for exchange in transcript.split("\n$ ").skip(1) {
        let (line, expected) = exchange.split_once('\n').unwrap_or((exchange, ""));
        let script = format!(r#"daymask() {{ "$DAYMASK" "$@"; }}; {line} || echo "[status $?]""#);
        let output = Command::new("sh")
            .args(["-c", &script])
            .env("DAYMASK", env!("CARGO_BIN_EXE_daymask"))
            .current_dir(&folder)
            .output()
            .unwrap();
        let printed = String::from_utf8(output.stdout).unwrap();
        if printed.trim_end() != expected.trim_end() {
            wrong.push(format!("$ {line}\n{printed}"));
        }
    }
    assert!(transcript.matches("\n$ ").count() > 60);
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}
