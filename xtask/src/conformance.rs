//! Runs the scripts under `tests/` and compares what they print with their comments.
//!
//! Each script runs once for each of its levels, in a process and an empty directory of its own.
//! The same runner drives the reference interpreters, which is what keeps the expectations honest.

pub mod official;
mod report;
mod script;

use std::fs;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::Duration;

pub use report::{Failure, Report};
pub use script::{Script, Stream};

use crate::process::{self, Invocation};
use crate::{Filter, LEVELS, Level, Result, parse_level, workspace};

/// The interpreter under test.
#[derive(Clone, Debug)]
pub enum Subject {
    /// A build of `perilune`, which runs every level.
    Perilune(PathBuf),
    /// The installed reference interpreter of one level.
    Reference(Level),
}

impl Subject {
    /// The reference called `lua5.3` or `lua5.4`.
    pub fn reference(name: &str) -> Result<Self> {
        let level = name.strip_prefix("lua").and_then(|level| parse_level(level).ok());
        let level = level.ok_or_else(|| format!("'{name}' is neither lua5.3 nor lua5.4"))?;
        Ok(Self::Reference(level))
    }

    /// How to start it at `level`, if it has that level.
    pub fn at(&self, level: Level) -> Option<Invocation> {
        match self {
            Self::Perilune(path) => Some(Invocation::new(path).with(format!("--lua={level}"))),
            Self::Reference(own) => (*own == level).then(|| Invocation::new(format!("lua{level}"))),
        }
    }
}

/// Which scripts to run, and how.
#[derive(Clone, Debug)]
pub struct Runner {
    /// Where the scripts are.
    pub directory: PathBuf,
    /// Selects scripts by their path below `directory`.
    pub filter: Filter,
    /// The levels to run them at.
    pub levels: Vec<Level>,
    /// Leaves out the scripts marked `heavy`.
    pub skip_heavy: bool,
    /// A command that the interpreter runs under.
    pub wrapper: Vec<String>,
    /// Variables added to the interpreter's environment.
    pub environment: Vec<(String, String)>,
    /// A compiler that takes the flags of `luac`. Its chunk is run in place of the source.
    pub compiler: Option<Invocation>,
    /// How long one script may run.
    pub time_limit: Duration,
    /// How many scripts run at once.
    pub jobs: NonZeroUsize,
}

impl Default for Runner {
    fn default() -> Self {
        Self {
            directory: workspace::root().join("tests"),
            filter: Filter::default(),
            levels: LEVELS.to_vec(),
            skip_heavy: false,
            wrapper: Vec::new(),
            environment: Vec::new(),
            compiler: None,
            time_limit: Duration::from_secs(120),
            jobs: thread::available_parallelism().unwrap_or(NonZeroUsize::MIN),
        }
    }
}

struct Case<'a> {
    script: &'a Script,
    level: Level,
    interpreter: Invocation,
}

impl Runner {
    /// Runs the selected scripts under `subject`.
    pub fn run(&self, subject: &Subject) -> Result<Report> {
        let scripts = Script::load_all(&self.directory)?;
        let mut report = Report::default();
        let mut cases = Vec::new();
        for script in scripts.iter().filter(|script| self.filter.selects(&script.name)) {
            for &level in self.levels.iter().filter(|&&level| script.runs_at(level)) {
                let Some(interpreter) = subject.at(level) else { continue };
                let differs = matches!(subject, Subject::Reference(_)) && script.differs_at(level);
                if differs || (self.skip_heavy && script.heavy) {
                    report.skipped += 1;
                } else {
                    let interpreter = interpreter.under(&self.wrapper);
                    cases.push(Case { script, level, interpreter });
                }
            }
        }
        if cases.is_empty() && report.skipped == 0 {
            return Err("no script matches".into());
        }
        let verdicts = in_parallel(&cases, self.jobs, |case| self.check(case));
        for (case, verdict) in cases.iter().zip(verdicts) {
            report.record(format!("{} at {}", case.script.name, case.level.name()), verdict?);
        }
        Ok(report)
    }

    /// What is wrong with one run, if anything.
    fn check(&self, case: &Case) -> Result<Option<String>> {
        let scratch = tempfile::tempdir()?;
        let working_directory = scratch.path().join("empty");
        fs::create_dir(&working_directory)?;
        let mut file = case.script.path.clone();
        if let Some(compiler) = &self.compiler {
            let chunk = scratch.path().join("chunk.luac");
            let compiled = compiler.with("-o").with(&chunk).with(&file).run(self.time_limit)?;
            if let Err(error) = compiled.or_error() {
                return Ok(Some(format!("the compiler failed: {error}\n")));
            }
            file = chunk;
        }
        let outcome = self.launch(&case.interpreter.with(&file), &working_directory)?;

        let mut problems = String::new();
        for (stream, text) in [(Stream::Output, &outcome.stdout), (Stream::Error, &outcome.stderr)]
        {
            problems +=
                &report::difference(stream, &case.script.expected(stream, case.level), text);
        }
        if outcome.status.and_then(|status| status.code()) != Some(case.script.exit_code) {
            problems +=
                &format!("{}; expected status {}\n", outcome.ending(), case.script.exit_code);
        }
        if let Some(entry) = fs::read_dir(&working_directory)?.next() {
            problems += &format!("left {} behind\n", entry?.file_name().display());
        }
        Ok((!problems.is_empty()).then_some(problems))
    }

    fn launch(&self, invocation: &Invocation, directory: &Path) -> Result<process::Outcome> {
        let mut command = invocation.command();
        command.current_dir(directory).envs(self.environment.iter().cloned());
        process::run(&mut command, self.time_limit)
    }
}

/// Maps `work` over `items` on several threads, and keeps their order.
pub(crate) fn in_parallel<T: Sync, R: Send>(
    items: &[T],
    jobs: NonZeroUsize,
    work: impl Fn(&T) -> R + Sync,
) -> Vec<R> {
    let next = AtomicUsize::new(0);
    let worker = || {
        let mut done = Vec::new();
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(item) = items.get(index) else { return done };
            done.push((index, work(item)));
        }
    };
    let mut results: Vec<_> = thread::scope(|scope| {
        let workers: Vec<_> = (0..jobs.get()).map(|_| scope.spawn(worker)).collect();
        workers.into_iter().flat_map(|worker| worker.join().expect("a worker panicked")).collect()
    });
    results.sort_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}
