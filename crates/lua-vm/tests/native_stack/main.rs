//! No handler may leave a frame on the native stack.
//!
//! Optimised builds chain handlers by sibling calls, which Rust does not promise. Each case runs
//! between two probes of the stack pointer, with no poll in between to unwind the chain, and the
//! two must agree to the byte. So one run of one bad path is enough to fail.
//!
//! A case stands before and after each of the `NEIGHBOURS`, which reaches the fused handlers. It
//! runs long enough for its sites to settle, and once more with a collection due at every safe
//! point. Other builds drive the handlers from a loop, so this says most with `--release`.

mod cases;
#[path = "../support/mod.rs"]
mod support;

use lua_vm::raw::{Stress, set_stress};
use lua_vm::{Context, Level, Native, Poll, Return};
use std::cell::Cell;
use std::collections::BTreeSet;
use std::rc::Rc;
use support::{new_state, push_chunk, set_global};

const SMALL_STACK: usize = 512 << 10;

/// A constructor is the slowest site to settle, after 25 runs.
const ROUNDS: u32 = 30;

/// Statements of one instruction, or that begin and end with a common one.
const NEIGHBOURS: &[&str] = &[
    "r = one",
    "r = 1",
    "r = up_one",
    "r = record.x",
    "r = object.inherited",
    "r = _ENV.one",
    "r = list[one]",
    "r = list[1]",
    "r = one + two",
    "r = one + 1",
    "r = half * half",
    "r = #list",
    "record.x = one",
    "list[one] = one",
    "object:method()",
];

/// What else can run just before the first instruction of a case, which stands for `@`.
const SURROUNDINGS: &[&str] = &[
    "if one then @ end",
    "if not none then @ end",
    "if one < two then @ end",
    "if one == 1 then @ end",
    "for _ = 1, 2 do @ end",
    "for _ in next, record do @ end",
];

/// Gives the address of a local.
static PROBE: Native = Native::new(|cx| {
    let local = 0u8;
    cx.ret(std::ptr::from_ref(std::hint::black_box(&local)) as i64)
});

/// Whatever an intrinsic declines ends here.
fn declined(_: &mut Context<'_>) -> lua_vm::Result<Return> {
    Ok(Return::NONE)
}

/// A chunk that returns how far the stack grows while `body` runs `...` times.
///
/// Each global that the body names becomes a local, or an upvalue if it is written `up_name`.
fn chunk(cx: &Context<'_>, body: &str) -> String {
    let words: BTreeSet<_> = body.split(|it: char| !it.is_alphanumeric() && it != '_').collect();
    let (mut upvalues, mut locals) = (String::new(), String::new());
    for word in words {
        if let Some(name) = word.strip_prefix("up_") {
            upvalues += &format!("local {word} = {name}\n");
        } else if cx.globals().get(cx.new_string(word).unwrap()).is_truthy() {
            locals += &format!("local {word} = {word}\n");
        }
    }
    // A call that has to grow the Lua stack takes a deeper route, so each probe is made twice.
    format!(
        "{upvalues} return (function(rounds, ...)
            {locals} local r, s, none
            probe(); local before = probe()
            for _ = 1, rounds do {body} end
            probe(); return before - probe()
        end)(..., 1, 2)"
    )
}

fn among_neighbours(case: &str) -> String {
    let beside = NEIGHBOURS.iter().map(|it| format!("{it}; do {case} end; {it};\n"));
    beside.chain(SURROUNDINGS.iter().map(|it| it.replace('@', case) + ";\n")).collect()
}

/// The bytes by which the native stack grows during `body`.
fn growth(cx: &mut Context<'_>, body: &str, rounds: u32) -> i64 {
    let polls = Rc::new(Cell::new(0));
    let counter = polls.clone();
    cx.set_poll(Some(Rc::new(move |_| {
        counter.set(counter.get() + 1);
        Ok(Poll::Continue)
    })));
    push_chunk(cx, &chunk(cx, body));
    let mut worst = 0;
    for (stress, rounds) in [(None, rounds), (Some(Stress::Young), 1)] {
        cx.push(cx.peek()).unwrap();
        cx.push(i64::from(rounds)).unwrap();
        cx.set_poll_interval(u32::MAX);
        set_stress(cx, stress);
        if cx.protected_call(1, Some(1), None).is_err() {
            panic!("{:?} in: {body}", cx.peek());
        }
        set_stress(cx, None);
        worst = worst.max(cx.pop().as_integer().unwrap().abs());
    }
    assert_eq!(polls.get(), 0, "a poll may hide growth in: {body}");
    cx.pop();
    worst
}

fn on_small_stack(level: Level, test: impl FnOnce(&mut Context<'_>) + Send + 'static) {
    let thread = std::thread::Builder::new().stack_size(SMALL_STACK).spawn(move || {
        new_state(level).enter(|cx| {
            set_global(cx, "probe", cx.native(&PROBE));
            set_global(cx, "userdata", cx.new_userdata((), 0).unwrap());
            let closure = cx.new_function(declined, &[]).unwrap();
            set_global(cx, "native_closure", closure);
            for (name, native, _) in cases::INTRINSICS {
                set_global(cx, name, cx.native(native));
            }
            push_chunk(cx, include_str!("fixtures.lua"));
            cx.call(0, Some(0)).unwrap();
            test(cx);
        });
    });
    thread.unwrap().join().unwrap();
}

fn check(cases: fn(Level) -> Vec<String>) {
    for &level in Level::ALL {
        on_small_stack(level, move |cx| {
            let mut report = String::new();
            for case in cases(level) {
                // Unoptimised builds fuse nothing, and are slow.
                let body = if cfg!(debug_assertions) { &case } else { &among_neighbours(&case) };
                match growth(cx, body, ROUNDS) {
                    0 => {}
                    bytes => report += &format!("{bytes:>8} bytes: {case}\n"),
                }
            }
            assert!(report.is_empty(), "the native stack grows at {level}:\n{report}");
        });
    }
}

#[test]
fn operators() {
    check(cases::operators);
}

#[test]
fn tables() {
    check(cases::tables);
}

#[test]
fn control() {
    check(cases::control);
}

#[test]
fn intrinsics() {
    check(cases::intrinsics);
}

#[test]
fn a_list_whose_batch_needs_an_extra_argument() {
    on_small_stack(Level::Lua54, |cx| {
        assert_eq!(growth(cx, &format!("r = {{ {} }}", "1, ".repeat(512 * 50)), 2), 0);
    });
}

#[test]
fn the_probe_sees_a_deeper_stack() {
    on_small_stack(Level::Lua54, |cx| {
        assert_ne!(growth(cx, "before = call(probe)", 1), 0);
    });
}
