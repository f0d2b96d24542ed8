//! What the fuzz targets share: a state in which any code may run, and a way to damage code.
//!
//! A target asserts little by itself. The build is checked and has overflow checks, so a bad access
//! is a panic, and libFuzzer reports code that stops polling as a time-out.

pub mod mutate;

use std::io;
use std::rc::Rc;
use std::sync::Arc;

use lua_bytecode::Prototype;
use lua_stdlib::{Libraries, Options};
use lua_vm::{CollectorMode, Context, Level, Poll, Result, State, TValue};

const WORK_BUDGET: u64 = 6_000;
const MEMORY_LIMIT: usize = 2 << 20;

/// The level that one bit of an input stands for.
pub fn level_of(choice: usize) -> Level {
    if choice.is_multiple_of(2) { Level::Lua54 } else { Level::Lua53 }
}

/// One of the targets' own scripts, compiled for each level in the order of [`level_of`].
pub struct Script([Arc<Prototype>; 2]);

impl Script {
    pub fn new(source: &str) -> Script {
        Script([0, 1].map(|choice| {
            Arc::new(lua_compiler::compile(source.as_bytes(), b"=fuzz", level_of(choice)).unwrap())
        }))
    }

    /// Pushes it as a function.
    pub fn push(&self, cx: &Context<'_>) -> Result<()> {
        push_function(cx, &self.0[usize::from(cx.level() != level_of(0))])
    }
}

pub fn push_function(cx: &Context<'_>, prototype: &Arc<Prototype>) -> Result<()> {
    cx.push(cx.load(prototype, cx.globals().into())?)
}

/// Calls the function that `push_call` pushes, with the arguments that it pushes after it, under a
/// budget and with no way to the operating system. Then checks that the state still works.
pub fn run(
    level: Level,
    libraries: Libraries,
    choice: usize,
    push_call: impl FnOnce(&Context<'_>) -> Result<()>,
) {
    State::new(level).unwrap().enter(|cx| {
        Options::new().libraries(libraries).sandboxed(true).output(io::sink()).open(cx).unwrap();
        Options::new().libraries(libraries & Libraries::DEBUG).open(cx).unwrap();
        if let Some(debug) = cx.globals().get(cx.new_string("debug").unwrap()).as_table() {
            // It would wait for standard input.
            debug.set_field(cx, cx.new_string("debug").unwrap(), TValue::NIL).unwrap();
        }
        if choice.is_multiple_of(2) {
            cx.set_collector_mode(CollectorMode::Generational);
        }
        cx.set_memory_limit(Some(MEMORY_LIMIT));
        cx.set_poll_interval(200 + choice as u32 % 97);
        cx.set_poll(Some(Rc::new(|cx| match cx.work_done() {
            ..WORK_BUDGET => Ok(Poll::Continue),
            _ => Err(cx.halt(false)),
        })));
        if push_call(cx).is_ok() {
            let _ = cx.protected_call(cx.top() - 1, Some(0), None);
        }
        cx.set_top(0).unwrap();
        // This verifies the heap. It fails only if the budget is spent or a finalizer fails.
        cx.clear_halt();
        cx.set_poll_interval(2_000);
        let _ = cx.collect();
    });
}
