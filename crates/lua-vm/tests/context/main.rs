//! The machine as a host uses it: through `State` and `Context`, at both levels.

mod budget;
mod calls;
mod hooks;
mod misuse;
#[path = "../support/mod.rs"]
mod support;
mod threads;
mod values;

use lua_vm::{Context, Error, Level, Result, Resumed, Return, TValue, Variant};
use support::{new_state, push_chunk, set_global};

fn at_both_levels(test: impl Fn(&mut Context<'_>)) {
    for &level in Level::ALL {
        new_state(level).enter(&test);
    }
}

fn define(
    cx: &Context<'_>,
    name: &str,
    function: impl Fn(&mut Context<'_>) -> Result<Return> + 'static,
) {
    set_global(cx, name, cx.new_function(function, &[]).unwrap());
}

fn show(value: TValue<'_, '_>) -> String {
    match value.variant() {
        Variant::Boolean(value) => value.to_string(),
        Variant::Integer(value) => value.to_string(),
        Variant::Float(value) => format!("{value:?}"),
        Variant::String(value) => String::from_utf8_lossy(value.as_bytes()).into(),
        _ => value.type_of().name().into(),
    }
}

/// Pops all but `kept` values, and gives their text.
fn take(cx: &Context<'_>, kept: usize) -> String {
    let values: Vec<_> = (kept + 1..=cx.top()).map(|position| show(cx.arg(position))).collect();
    cx.set_top(kept).unwrap();
    values.join(", ")
}

/// The results of a chunk, or the kind and the value of its error.
fn run(cx: &mut Context<'_>, source: &str) -> String {
    let kept = cx.top();
    push_chunk(cx, source);
    match cx.protected_call(0, None, None) {
        Ok(()) => take(cx, kept),
        Err(error) => format!("{error:?}: {}", take(cx, kept)),
    }
}

/// Leaves the results of a chunk on the stack.
fn push_results(cx: &mut Context<'_>, source: &str) {
    push_chunk(cx, source);
    cx.call(0, None).unwrap();
}

/// Empties the stack, and puts a coroutine for a chunk at position 1.
fn spawn(cx: &Context<'_>, source: &str) {
    cx.set_top(0).unwrap();
    push_chunk(cx, source);
    cx.set(1, cx.new_thread(cx.arg(1)).unwrap());
}

/// Resumes the coroutine at position 1 with the values above it, and pops those that it gives.
fn resume(cx: &mut Context<'_>, pausable: bool) -> (Result<Resumed, Error>, String) {
    (cx.resume(1, cx.top() - 1, pausable), take(cx, 1))
}

/// Checks that calls, coroutines, collections and the full depth of nesting all still work.
fn assert_usable(cx: &mut Context<'_>) {
    let source =
        "local function nest(n) if n == 0 then return 0 end return 1 + call(nest, n - 1) end
        collect()
        return wrap(function(a) yield(a + 1) end)(1), nest(190), pcall(error, 'caught')";
    assert_eq!(cx.current_thread(), cx.main_thread());
    assert_eq!(cx.depth(cx.main_thread()), 0);
    assert_eq!(run(cx, source), "2, 190, false, caught");
}
