//! Builds and runs the targets in `xtask/fuzz/`.
//!
//! They are libFuzzer programs. The coverage counters need only flags that stable Rust has, and the
//! `checked` feature does the work of a sanitizer, which could not see inside the heap's pages.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use crate::conformance::Report;
use crate::{Filter, Result, workspace};

/// Each target, with the directory of its seeds and the length of its longest input.
const TARGETS: [(&str, &str, usize); 3] = [
    ("compiler", "tests", 2048),
    ("chunks", "tests", 6144),
    ("strings", "xtask/fuzz/seeds/strings", 256),
];

const COVERAGE_FLAGS: &str = "--cfg fuzzing -Cpasses=sancov-module \
    -Cllvm-args=-sanitizer-coverage-level=3 \
    -Cllvm-args=-sanitizer-coverage-inline-8bit-counters \
    -Cllvm-args=-sanitizer-coverage-pc-table";

/// Runs each selected target for `duration`. What it learns is kept for the next run.
pub fn run(filter: &Filter, duration: Duration) -> Result<Report> {
    let directory = workspace::target_directory()?.join("fuzz");
    let programs = build(&directory)?;
    let mut report = Report::default();
    for (name, seeds, longest) in TARGETS.into_iter().filter(|(name, ..)| filter.selects(name)) {
        let corpus = directory.join("corpus").join(name);
        fs::create_dir_all(&corpus)?;
        let status = Command::new(programs.join(name))
            .arg(format!("-max_total_time={}", duration.as_secs().max(1)))
            .arg(format!("-max_len={longest}"))
            .arg(format!("-artifact_prefix={}-", directory.join(name).display()))
            .args(["-timeout=20", "-verbosity=0", "-print_final_stats=1"])
            .args([corpus, workspace::root().join(seeds)])
            .status()?;
        let advice = || format!("give the saved input to {}", programs.join(name).display());
        report.record(name.to_owned(), (!status.success()).then(advice));
    }
    Ok(report)
}

/// Builds the targets and returns the directory that they are in.
fn build(directory: &Path) -> Result<PathBuf> {
    // Naming the platform keeps the flags away from build scripts.
    let host = Command::new("rustc").args(["--print", "host-tuple"]).output()?.stdout;
    let host = str::from_utf8(&host)?.trim();
    workspace::succeed(
        workspace::cargo(directory)
            .args(["build", "--release", "--target", host])
            .env("RUSTFLAGS", COVERAGE_FLAGS)
            .current_dir(workspace::root().join("xtask/fuzz")),
    )?;
    Ok(directory.join(host).join("release"))
}
