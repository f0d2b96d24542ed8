//! Runs the scripts under the workspace's `tests/` folder with the `perilune` that Cargo has built.

use xtask::Level;
use xtask::conformance::{Runner, Subject};

fn check(level: Level) {
    let perilune = Subject::Perilune(env!("CARGO_BIN_EXE_perilune").into());
    let report = Runner { levels: vec![level], ..Runner::default() }.run(&perilune).unwrap();
    assert!(report.is_success(), "\n{report}");
}

#[test]
fn scripts_pass_at_5_3() {
    check(Level::Lua53);
}

#[test]
fn scripts_pass_at_5_4() {
    check(Level::Lua54);
}
