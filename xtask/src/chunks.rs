//! Checks binary chunks at the 5.3 level against `luac5.3`.
//!
//! Equal bytes over real libraries test the compiler. Running the conformance scripts from each
//! other's chunks tests the loader, and that nothing the virtual machine needs is lost in a chunk.

use std::fs;
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::conformance::{Report, Runner, Subject, in_parallel};
use crate::process::Invocation;
use crate::{Level, Result, workspace};

const TIME_LIMIT: Duration = Duration::from_secs(120);

/// Runs all three checks with `interpreter` and the compiler beside it, printing their reports.
pub fn run(interpreter: &Path, directories: &[PathBuf]) -> Result<bool> {
    let ours = Invocation::new(workspace::compiler_beside(interpreter)).with("--lua=5.3");
    let reference = Invocation::new("luac5.3");
    let runner = Runner { levels: vec![Level::Lua53], ..Runner::default() };

    let mut files = Vec::new();
    for directory in directories {
        files.extend(workspace::files_under(directory, "lua")?);
    }
    if files.is_empty() {
        return Err("there are no Lua files to compile".into());
    }
    let mut report = Report::default();
    let verdicts = in_parallel(&files, runner.jobs, |file| compare(&ours, &reference, file));
    for (file, verdict) in files.iter().zip(verdicts) {
        report.record(file.display().to_string(), verdict?);
    }
    println!("== the same bytes as luac5.3, with and without -s\n{report}");
    let mut passed = report.is_success();

    for (title, compiler, subject) in [
        ("lua5.3 runs the chunks of perilunec", ours, Subject::Reference(Level::Lua53)),
        ("perilune runs the chunks of luac5.3", reference, Subject::Perilune(interpreter.into())),
    ] {
        let report = Runner { compiler: Some(compiler), ..runner.clone() }.run(&subject)?;
        println!("== {title}\n{report}");
        passed &= report.is_success();
    }
    Ok(passed)
}

/// How the two compilers disagree about `file`, if they do. Both may refuse it.
fn compare(ours: &Invocation, reference: &Invocation, file: &Path) -> Result<Option<String>> {
    for (form, ours, reference) in [
        ("full", ours.clone(), reference.clone()),
        ("stripped", ours.with("-s"), reference.with("-s")),
    ] {
        let problem = match (compile(&ours, file)?, compile(&reference, file)?) {
            (Ok(ours), Ok(theirs)) if ours != theirs => format!(
                "the {form} chunks differ from byte {}; ours has {} bytes and luac5.3's {}",
                ours.iter().zip(&theirs).take_while(|(left, right)| left == right).count(),
                ours.len(),
                theirs.len(),
            ),
            (Err(error), Ok(_)) => format!("only perilunec refuses it: {error}"),
            (Ok(_), Err(error)) => format!("only luac5.3 refuses it: {error}"),
            _ => continue,
        };
        return Ok(Some(problem));
    }
    Ok(None)
}

/// The chunk, or inside `Ok` the compiler's refusal.
fn compile(compiler: &Invocation, file: &Path) -> Result<Result<Vec<u8>>> {
    let chunk = tempfile::NamedTempFile::new()?.into_temp_path();
    match compiler.with("-o").with(&chunk).with(file).run(TIME_LIMIT)?.or_error() {
        Ok(_) => Ok(Ok(fs::read(&chunk)?)),
        Err(refusal) => Ok(Err(refusal)),
    }
}
