//! Nothing that a script, a chunk or a safe call does may take the host down.
//!
//! These tests need the inside of a state: its allocator, its work count or its thread's stack.
//! Whatever a script can observe by itself is a conformance script instead.

mod allocation;
mod budget;
mod chunks;
mod interface;
mod stack;

use std::io;
use std::rc::Rc;
use std::sync::Arc;

use lua_stdlib::{ChunkMode, Options, compile};
use lua_vm::{Context, Level, Poll, Prototype, Result, State};

fn options() -> Options {
    Options::new().output(io::sink())
}

fn new_state(level: Level) -> State {
    let mut state = State::new(level).unwrap();
    state.enter(|cx| options().open(cx)).unwrap();
    state
}

fn chunk(source: &str, level: Level) -> Arc<Prototype> {
    compile(source.as_bytes(), b"=test", ChunkMode::Text, level).unwrap()
}

fn push_chunk(cx: &mut Context<'_>, chunk: &Arc<Prototype>) -> Result<()> {
    cx.retry(|cx| cx.push(cx.load(chunk, cx.globals().into())?))
}

/// The chunk's first result or its error, which is empty unless it is a string.
fn run(cx: &mut Context<'_>, chunk: &Arc<Prototype>) -> Result<String, String> {
    push_chunk(cx, chunk).map_err(|error| error.to_string())?;
    let result = cx.protected_call(0, Some(1), None);
    let text = cx.pop().as_string().map(|text| String::from_utf8_lossy(text.as_bytes()).into());
    let text = text.unwrap_or_default();
    if result.is_ok() { Ok(text) } else { Err(text) }
}

/// Halts the state after so much more work.
fn set_budget(cx: &Context<'_>, work: u64) {
    let end = cx.work_done() + work;
    cx.set_poll(Some(Rc::new(move |cx| {
        if cx.work_done() < end {
            Ok(Poll::Continue)
        } else {
            Err(cx.halt(cx.new_string("spent")?))
        }
    })));
}
