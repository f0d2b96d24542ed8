//! Running a child with a time limit, and measuring what it used.
//!
//! Output goes to unnamed files rather than pipes, so a child never blocks on a full pipe and no
//! reader thread is needed. Time and memory are the kernel's own account of that child.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{Read, Seek};
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use std::{env, thread};

use wait4::Wait4;

use crate::Result;

/// A runaway child's output is read only up to this many bytes.
const OUTPUT_LIMIT: u64 = 4 << 20;

/// A program with its first arguments.
#[derive(Clone, Debug)]
pub struct Invocation(Vec<OsString>);

/// What a child did.
#[derive(Debug)]
pub struct Outcome {
    /// How it ended, or `None` if it was stopped at the time limit.
    pub status: Option<ExitStatus>,
    /// Its standard output.
    pub stdout: String,
    /// Its standard error.
    pub stderr: String,
    /// User and system time together.
    pub cpu_time: Duration,
    /// Its largest resident size in bytes. Linux counts the parent's size at the moment of the
    /// spawn as a floor, so whoever measures must stay small.
    pub peak_memory: u64,
}

impl Invocation {
    /// A program, by path or by a name to be found on `PATH`.
    pub fn new(program: impl AsRef<OsStr>) -> Self {
        Self(vec![program.as_ref().to_owned()])
    }

    /// This invocation with one more argument.
    #[must_use]
    pub fn with(&self, argument: impl AsRef<OsStr>) -> Self {
        Self([&self.0[..], &[argument.as_ref().to_owned()]].concat())
    }

    /// This invocation as the arguments of a wrapper, such as `valgrind -q`.
    #[must_use]
    pub fn under(&self, wrapper: &[String]) -> Self {
        Self(wrapper.iter().map(OsString::from).chain(self.0.iter().cloned()).collect())
    }

    /// Whether the program starts and answers `-v`, as every Lua interpreter and compiler does.
    pub fn is_installed(&self) -> bool {
        self.with("-v").command().output().is_ok_and(|output| output.status.success())
    }

    /// A command that none of the user's Lua settings reach.
    pub fn command(&self) -> Command {
        let mut command = Command::new(&self.0[0]);
        command.args(&self.0[1..]).stdin(Stdio::null());
        for (name, _) in env::vars_os() {
            if name.as_encoded_bytes().starts_with(b"LUA_") {
                command.env_remove(name);
            }
        }
        command
    }

    /// Runs the program in the current directory.
    pub fn run(&self, time_limit: Duration) -> Result<Outcome> {
        run(&mut self.command(), time_limit)
    }
}

/// Runs `command` to its end or to the time limit.
pub fn run(command: &mut Command, time_limit: Duration) -> Result<Outcome> {
    let (stdout, stderr) = (tempfile::tempfile()?, tempfile::tempfile()?);
    command.stdout(stdout.try_clone()?).stderr(stderr.try_clone()?);
    let mut child = command
        .spawn()
        .map_err(|error| format!("cannot run {}: {error}", command.get_program().display()))?;
    let start = Instant::now();
    let (status, usage) = loop {
        if let Some(ended) = child.try_wait4()? {
            break (Some(ended.status), ended.rusage);
        }
        if start.elapsed() > time_limit {
            child.kill()?;
            break (None, child.wait4()?.rusage);
        }
        // Short runs are noticed at once, and long ones are hardly disturbed.
        let pause = start.elapsed() / 8;
        thread::sleep(pause.clamp(Duration::from_micros(250), Duration::from_millis(25)));
    };
    Ok(Outcome {
        status,
        stdout: read_back(stdout)?,
        stderr: read_back(stderr)?,
        cpu_time: usage.utime + usage.stime,
        peak_memory: usage.maxrss,
    })
}

fn read_back(mut file: File) -> Result<String> {
    let mut bytes = Vec::new();
    file.rewind()?;
    file.take(OUTPUT_LIMIT).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

impl Outcome {
    /// Whether the child exited with status 0.
    pub fn succeeded(&self) -> bool {
        self.status.is_some_and(|status| status.success())
    }

    /// How the child ended, in words.
    pub fn ending(&self) -> String {
        self.status.map_or("stopped at the time limit".to_owned(), |status| status.to_string())
    }

    /// The outcome if the child succeeded, or else an error with its last words.
    pub fn or_error(self) -> Result<Self> {
        if self.succeeded() {
            return Ok(self);
        }
        Err(format!("{}\n{}", self.ending(), last_lines(&self.stderr, 12)).into())
    }
}

/// The last `count` lines of `text`.
pub fn last_lines(text: &str, count: usize) -> String {
    let lines: Vec<_> = text.lines().collect();
    lines[lines.len().saturating_sub(count)..].join("\n")
}
