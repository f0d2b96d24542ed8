//! A sampling profiler.
//!
//! About once a millisecond the VM's poll records the stack, weighted by the processor time used since
//! the last sample. Polls fall on calls and loop ends, so the sample is taken a random number of
//! instructions later; otherwise those lines would get the credit for all the others.
//!
//! The samples are in a static because `os.exit` reports them too, from inside the script.

mod names;
mod report;

use std::collections::HashMap;
use std::fs::File;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use lua_bytecode::Prototype;
use lua_stdlib::raw;
use lua_vm::{Activation, Context, Poll, TValue};

use crate::arguments::Arguments;

const PERIOD: Duration = Duration::from_millis(1);
/// The most instructions between a poll and its sample.
const LONGEST_STEP: u32 = 256;
/// The most work between polls. The amount varies, or polls would keep step with a regular loop.
const POLL_INTERVAL: u32 = 4096;
/// How many of the innermost frames a sample keeps, which bounds its cost.
const DEEPEST: usize = 200;

static PROFILE: Mutex<Option<Profile>> = Mutex::new(None);

fn profile() -> MutexGuard<'static, Option<Profile>> {
    PROFILE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Sets up what `arguments` ask for. A file that cannot be written is refused now, not after the run.
pub fn start(arguments: &Arguments) -> Result<(), String> {
    if !arguments.profile && arguments.flame_graph.is_none() {
        return Ok(());
    }
    let create = |path: &PathBuf| {
        if path.extension().is_some_and(|extension| extension == "lua") {
            return Err(format!(
                "'--flamegraph' needs a file to write, and {} looks like the script",
                path.display()
            ));
        }
        File::create(path)
            .map(|file| (path.clone(), file))
            .map_err(|error| format!("cannot write {}: {error}", path.display()))
    };
    let flame_graph = arguments.flame_graph.as_ref().map(create).transpose()?;
    *profile() =
        Some(Profile { prints_tables: arguments.profile, flame_graph, ..Profile::default() });
    raw::at_exit(|| profile().take().into_iter().for_each(report::write));
    Ok(())
}

/// An index into [`Profile::functions`].
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
struct FunctionId(usize);

struct Function {
    name: Option<String>,
    /// Holding this keeps its address from being reused.
    prototype: Option<Arc<Prototype>>,
}

#[derive(Default)]
struct Profile {
    prints_tables: bool,
    flame_graph: Option<(PathBuf, File)>,
    functions: Vec<Function>,
    by_prototype: HashMap<usize, FunctionId>,
    /// Native closures come and go, so a native function is known by its name.
    by_name: HashMap<String, FunctionId>,
    /// The library names of native functions, by address. Finding one takes a search.
    library_names: HashMap<usize, Option<String>>,
    /// The time in each stack, innermost function first.
    stacks: HashMap<Vec<FunctionId>, Duration>,
    /// The time on each line, with that of the library calls on it.
    lines: HashMap<(FunctionId, u32), Duration>,
    samples: usize,
}

impl Profile {
    fn record(&mut self, cx: &Context<'_>, weight: Duration) {
        let threads =
            std::iter::successors(Some(cx.current_thread()), |&thread| cx.resumer(thread));
        let mut frames = threads.flat_map(|thread| {
            // The main thread's outermost frame is this program's own.
            let depth = cx.depth(thread).saturating_sub(usize::from(thread == cx.main_thread()));
            (0..depth).filter_map(move |level| cx.frame(thread, level))
        });
        let mut stack = Vec::new();
        let mut line = None;
        for frame in frames.by_ref().take(DEEPEST) {
            let function = self.identify(cx, frame);
            line = line.or_else(|| Some((function, frame.current_line()?)));
            stack.push(function);
        }
        if frames.next().is_some() {
            stack.push(self.native("(outer calls)".to_owned()));
        }
        if let Some(line) = line {
            *self.lines.entry(line).or_default() += weight;
        }
        if !stack.is_empty() {
            *self.stacks.entry(stack).or_default() += weight;
            self.samples += 1;
        }
    }

    fn identify<'a, 's>(&mut self, cx: &'a Context<'s>, frame: Activation<'a, 's>) -> FunctionId {
        let text = |name: Vec<u8>| String::from_utf8_lossy(&name).into_owned();
        let called_name = || frame.name().map(|(_, name)| text(name)).filter(|name| name != "?");
        let library_name = || cx.global_name(frame.function()).map(text);
        let Some(prototype) = cx.prototype(frame.function()) else {
            let address = TValue::from(frame.function()).address().unwrap_or(0);
            let name = self.library_names.entry(address).or_insert_with(library_name).clone();
            return self.native(
                name.or_else(called_name).unwrap_or_else(|| "(library function)".to_owned()),
            );
        };
        *self.by_prototype.entry(Arc::as_ptr(prototype).addr()).or_insert_with(|| {
            let name = (prototype.first_line == 0).then(|| "main chunk".to_owned());
            let name = name.or_else(library_name).or_else(called_name);
            self.functions.push(Function { name, prototype: Some(Arc::clone(prototype)) });
            FunctionId(self.functions.len() - 1)
        })
    }

    fn native(&mut self, name: String) -> FunctionId {
        *self.by_name.entry(name).or_insert_with_key(|name| {
            self.functions.push(Function { name: Some(name.clone()), prototype: None });
            FunctionId(self.functions.len() - 1)
        })
    }
}

/// Decides which polls take a sample.
pub struct Sampler {
    due: Instant,
    time_used: Duration,
    is_stepping: bool,
    random: u32,
}

impl Sampler {
    pub fn new() -> Sampler {
        Sampler {
            due: Instant::now(),
            time_used: raw::processor_time(),
            is_stepping: false,
            random: 1,
        }
    }

    pub fn poll(&mut self, cx: &Context<'_>) -> Poll {
        if !self.is_stepping {
            if Instant::now() < self.due {
                return Poll::Continue;
            }
            if cx.frame(cx.current_thread(), 0).is_some_and(|frame| frame.function().is_lua()) {
                self.is_stepping = true;
                return Poll::Step(1 + self.random_below(LONGEST_STEP));
            }
        }
        let time_used = raw::processor_time();
        if let Some(profile) = &mut *profile() {
            profile.record(cx, time_used.saturating_sub(self.time_used));
        }
        (self.due, self.time_used, self.is_stepping) = (Instant::now() + PERIOD, time_used, false);
        cx.set_poll_interval(POLL_INTERVAL - self.random_below(POLL_INTERVAL / 4));
        Poll::Continue
    }

    fn random_below(&mut self, bound: u32) -> u32 {
        self.random = self.random.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (self.random >> 16) % bound
    }
}
