//! Makes the Nth allocation of a script fail, for every N.
//!
//! The machine answers a failure by collecting and trying again, so one failure tests that a
//! collection is safe at that point, two test the error, and endless ones test the unwinding. Each
//! collection runs the heap verifier.

use std::sync::Arc;

use lua_vm::raw::{fail_allocations, has_failures_pending};
use lua_vm::{CollectorMode, Context, Level, Prototype, State};
use pretty_assertions::assert_eq;

use crate::{chunk, new_state, options, run};

const FAILURES: [u64; 3] = [1, 2, u64::MAX];

/// Scripts that return a string, and pass on any error that they catch.
const SCRIPTS: &str = include_str!("allocation.lua");

/// Calls `attempt` with more and more successes, until it says that no allocation failed. Every
/// attempt must give back the memory that it took, but for `allowance` bytes.
fn for_every_allocation(allowance: i64, mut attempt: impl FnMut(u64) -> bool) -> u64 {
    // The libraries keep a few buffers for each thread.
    attempt(u64::MAX);
    let mut has_failed = true;
    let mut successes = 0;
    while has_failed {
        let usage = allocation_counter::measure(|| has_failed = attempt(successes));
        assert!(usage.bytes_current <= allowance, "{usage:?} after {successes} allocations");
        successes += 1;
    }
    successes
}

fn fails_cleanly(cx: &mut Context<'_>, script: &Arc<Prototype>, expected: &str, place: &str) {
    match run(cx, script) {
        Ok(result) => assert_eq!(result, expected, "{place}"),
        Err(message) => assert!(message.contains("not enough memory"), "{place}: {message}"),
    }
    fail_allocations(cx, 0, 0);
    cx.collect().unwrap();
    assert_eq!(run(cx, script).as_deref(), Ok(expected), "{place}, run again");
}

/// Whether the script makes more than so many allocations.
fn allocates_beyond(mut state: State, script: &Arc<Prototype>, successes: u64) -> bool {
    state.enter(|cx| {
        fail_allocations(cx, successes, 1);
        let _ = run(cx, script);
        !has_failures_pending(cx)
    })
}

fn check_scripts(level: Level, mode: CollectorMode) {
    let fresh = || {
        let mut state = new_state(level);
        state.enter(|cx| cx.set_collector_mode(mode));
        state
    };
    let mut points = 0;
    for source in SCRIPTS.split("\n-- ").skip(1) {
        let (name, source) = source.split_once('\n').unwrap();
        if name.ends_with("at 5.4") && level < Level::Lua54 {
            continue;
        }
        let script = chunk(source, level);
        let expected = fresh().enter(|cx| run(cx, &script)).unwrap();
        assert!(!expected.is_empty(), "{name}");
        // The process lists the files that it has opened, and prunes the list only now and then.
        let allowance = if name == "files" { 1 << 10 } else { 0 };
        points += for_every_allocation(allowance, |successes| {
            for failures in FAILURES {
                let place = format!("{name}, {failures} failures after {successes} allocations");
                fresh().enter(|cx| {
                    fail_allocations(cx, successes, failures);
                    fails_cleanly(cx, &script, &expected, &place);
                });
            }
            allocates_beyond(fresh(), &script, successes)
        });
    }
    println!("{points} points of failure at {level}");
    assert!(points > 500);
}

#[test]
#[cfg_attr(not(feature = "checked"), ignore = "needs the checked feature")]
fn scripts_fail_cleanly_at_5_3() {
    check_scripts(Level::Lua53, CollectorMode::Incremental);
    check_scripts(Level::Lua53, CollectorMode::Generational);
}

#[test]
#[cfg_attr(not(feature = "checked"), ignore = "needs the checked feature")]
fn scripts_fail_cleanly_at_5_4() {
    check_scripts(Level::Lua54, CollectorMode::Incremental);
    check_scripts(Level::Lua54, CollectorMode::Generational);
}

#[test]
#[cfg_attr(not(feature = "checked"), ignore = "needs the checked feature")]
fn opening_the_libraries_fails_cleanly() {
    for &level in Level::ALL {
        let script = chunk("return ('%s'):format(math.pi // 1)", level);
        let points = for_every_allocation(0, |successes| {
            State::new(level).unwrap().enter(|cx| {
                fail_allocations(cx, successes, 1);
                let opened = options().open(cx);
                let has_failed = !has_failures_pending(cx);
                assert!(matches!(opened, Ok(()) | Err(lua_vm::Error::Memory)));
                fail_allocations(cx, 0, 0);
                cx.collect().unwrap();
                options().open(cx).unwrap();
                assert_eq!(run(cx, &script).as_deref(), Ok("3.0"));
                has_failed
            })
        });
        assert!(points > 100);
    }
}
