//! Runs an official Lua test suite that the user has unpacked.
//!
//! The suite writes files where it runs, so it runs from a copy and the original stays as it was.

use std::fs;
use std::path::Path;
use std::time::Duration;

use walkdir::WalkDir;

use super::{Report, Runner, Subject};
use crate::process::last_lines;
use crate::{LEVELS, Result, workspace};

/// The default time limit, which leaves room for a debug build.
pub const TIME_LIMIT: Duration = Duration::from_secs(1800);

const DRIVER: &str = "all.lua";

/// Runs the whole suite in `directory`, or each of its files that the runner's filter names.
pub fn run(runner: &Runner, subject: &Subject, directory: &Path) -> Result<Report> {
    let suite = [directory.to_owned(), directory.join("testes")]
        .into_iter()
        .find(|candidate| candidate.join(DRIVER).is_file())
        .ok_or_else(|| format!("there is no {DRIVER} in {}", directory.display()))?;
    let driver = String::from_utf8_lossy(&fs::read(suite.join(DRIVER))?).into_owned();
    let level = LEVELS
        .into_iter()
        .find(|&level| driver.contains(&format!("\"Lua {}\"", level.name())))
        .ok_or("the suite is for neither Lua 5.3 nor Lua 5.4")?;
    let interpreter = subject
        .at(level)
        .filter(|_| runner.levels.contains(&level))
        .ok_or_else(|| format!("the suite is for Lua {level}"))?
        .under(&runner.wrapper);

    let mut names = vec![DRIVER.to_owned()];
    if !runner.filter.0.is_empty() {
        let files = workspace::files_under(&suite, "lua")?;
        names = files.iter().map(|file| workspace::relative_name(file, &suite)).collect();
        names.retain(|name| runner.filter.selects(name));
    }
    if names.is_empty() {
        return Err("no file of the suite matches".into());
    }

    let mut report = Report::default();
    for name in names {
        let scratch = tempfile::tempdir()?;
        copy_tree(&suite, scratch.path())?;
        let invocation = interpreter.with("-e").with("_port=true").with(&name);
        let outcome = runner.launch(&invocation, scratch.path())?;
        let passed = outcome.succeeded() && (name != DRIVER || outcome.stdout.contains("final OK"));
        let problem = (!passed).then(|| {
            let (stdout, stderr) =
                (last_lines(&outcome.stdout, 15), last_lines(&outcome.stderr, 25));
            format!("{stdout}\n{stderr}\n{}", outcome.ending())
        });
        report.record(format!("{name} of the official {} suite", level.name()), problem);
    }
    Ok(report)
}

/// Copies contents only, so that the copy of a read-only suite can be written to.
fn copy_tree(from: &Path, to: &Path) -> Result<()> {
    for entry in WalkDir::new(from).follow_links(true) {
        let entry = entry?;
        let destination = to.join(entry.path().strip_prefix(from)?);
        if entry.file_type().is_dir() {
            fs::create_dir_all(destination)?;
        } else {
            fs::write(destination, fs::read(entry.path())?)?;
        }
    }
    Ok(())
}
