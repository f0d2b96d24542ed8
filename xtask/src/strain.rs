//! The conformance scripts and the tests under strain: with the collector running all the time,
//! with little memory and stack, under valgrind, and with many more random cases.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::conformance::{Report, Runner, Script, Subject};
use crate::process::{self, last_lines};
use crate::{Level, Result, workspace};

/// The values of `PERILUNE_GC_STRESS`.
pub const STRESS_KINDS: [&str; 3] = ["young", "step", "full"];

/// Runs its arguments with 2 GB of address space and 2 MB of stack.
const CONFINED: [&str; 4] =
    ["sh", "-c", "ulimit -v 2097152 && ulimit -s 2048 && exec \"$@\"", "sh"];

const VALGRIND: &str = "valgrind --quiet --error-exitcode=99 --leak-check=full \
    --show-leak-kinds=definite --errors-for-leak-kinds=definite";

/// The crates that have property tests.
const PROPERTY_CRATES: [&str; 6] =
    ["lua-number", "lua-lexer", "lua-bytecode", "lua-compiler", "lua-object", "lua-stdlib"];

/// Makes a build with the `checked` feature and returns the path of `perilune`.
pub fn build_checked() -> Result<PathBuf> {
    let target = checked_directory()?;
    let arguments = ["--bin", "perilune", "--features", "checked"];
    workspace::succeed(checked_cargo("build", &target).args(arguments))?;
    Ok(target.join("release").join(workspace::executable_name("perilune")))
}

fn checked_directory() -> Result<PathBuf> {
    Ok(workspace::target_directory()?.join("checked"))
}

/// A light optimisation makes the runs many times quicker, and the build not much slower.
fn checked_cargo(action: &str, target: &Path) -> Command {
    let mut command = workspace::cargo(target);
    command
        .args([action, "--release"])
        .env("CARGO_PROFILE_RELEASE_OPT_LEVEL", "1")
        .env("CARGO_PROFILE_RELEASE_DEBUG_ASSERTIONS", "true")
        .env("CARGO_PROFILE_RELEASE_OVERFLOW_CHECKS", "true");
    command
}

/// Runs the scripts under a checked build that collects at every safe point, in each of these
/// ways, and in each collector mode that a script can choose at its level.
pub fn stress(runner: &Runner, binary: &Path, kinds: &[String]) -> Result<Report> {
    let settings = [
        (Level::Lua54, "generational"),
        (Level::Lua54, "incremental"),
        (Level::Lua53, "incremental"),
    ];
    let mut report = Report::default();
    for kind in kinds {
        for (level, mode) in settings.iter().filter(|(level, _)| runner.levels.contains(level)) {
            let mut environment = vec![("PERILUNE_GC_STRESS".to_owned(), kind.clone())];
            environment.push(("LUA_INIT_5_4".to_owned(), format!("collectgarbage '{mode}'")));
            let runner =
                Runner { levels: vec![*level], skip_heavy: true, environment, ..runner.clone() };
            let part = runner.run(&Subject::Perilune(binary.to_owned()))?;
            report.absorb(part, &format!("{kind}, {mode}"));
        }
    }
    Ok(report)
}

/// Runs the scripts that go past each limit, and those that use up all memory, under confinement.
pub fn limits(runner: &Runner, binaries: &[PathBuf]) -> Result<Report> {
    let mut report = Report::default();
    for binary in binaries {
        for directory in ["tests/limits", "xtask/exhaustion"] {
            let runner = Runner {
                directory: workspace::root().join(directory),
                wrapper: CONFINED.map(str::to_owned).into(),
                ..runner.clone()
            };
            let part = runner.run(&Subject::Perilune(binary.clone()))?;
            report.absorb(part, &binary.display().to_string());
        }
    }
    Ok(report)
}

/// Runs the scripts under valgrind and fails on any memory error or leak.
///
/// Valgrind takes a second to start, so all share one process for each level, and their output is
/// not compared. `conformance --wrapper` gives each its own.
pub fn valgrind(runner: &Runner, binary: &Path) -> Result<Report> {
    let scripts = Script::load_all(&runner.directory)?;
    let wrapper: Vec<_> = VALGRIND.split_whitespace().map(str::to_owned).collect();
    let mut report = Report::default();
    for &level in &runner.levels {
        let is_chosen = |script: &&Script| {
            script.runs_at(level) && !script.heavy && runner.filter.selects(&script.name)
        };
        let paths: Vec<_> = scripts.iter().filter(is_chosen).map(|script| &script.path).collect();
        let scratch = tempfile::tempdir()?;
        let interpreter = Subject::Perilune(binary.to_owned()).at(level).ok_or("no such level")?;
        let driver = workspace::root().join("xtask/src/strain/together.lua");
        let mut command = interpreter.with(driver).under(&wrapper).command();
        let outcome = process::run(command.args(&paths).current_dir(&scratch), runner.time_limit)?;
        println!("{} scripts at {level}: {}", paths.len(), last_lines(&outcome.stdout, 1));
        let problem = format!("{}\n{}", outcome.ending(), last_lines(&outcome.stderr, 60));
        report.record(format!("valgrind at {level}"), (!outcome.succeeded()).then_some(problem));
    }
    Ok(report)
}

/// Runs the tests of the crates that have property tests, optimised and checked, with so many cases
/// for each property.
pub fn properties(cases: u32) -> Result<()> {
    workspace::succeed(
        checked_cargo("test", &checked_directory()?)
            .args(["--lib", "--tests", "--features", "lua-stdlib/checked"])
            .args(PROPERTY_CRATES.iter().flat_map(|name| ["--package", name]))
            .env("PROPTEST_CASES", cases.to_string()),
    )
}
