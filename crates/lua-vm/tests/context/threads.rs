//! Coroutines that a host resumes, closes and pauses.

use crate::*;
use lua_vm::{Poll, Status};
use pretty_assertions::assert_eq;
use std::rc::Rc;

fn status(cx: &Context<'_>) -> Status {
    cx.status(cx.arg(1).as_thread().unwrap())
}

fn pause_always(cx: &Context<'_>) {
    cx.set_poll_interval(1);
    cx.set_poll(Some(Rc::new(|_| Ok(Poll::Pause))));
}

/// Resumes until there is no pause, with a collection in each, and counts them.
fn run_through_pauses(cx: &mut Context<'_>) -> (usize, Result<Resumed>, String) {
    for pauses in 0.. {
        match resume(cx, true) {
            (Ok(Resumed::Paused), values) => {
                assert_eq!((&*values, status(cx)), ("", Status::Paused))
            }
            (end, values) => return (pauses, end, values),
        }
        cx.collect().unwrap();
    }
    unreachable!()
}

#[test]
fn values_pass_both_ways() {
    at_both_levels(|cx| {
        spawn(cx, "local a, b = ... return 'done', yield(a + b, nil)");
        assert_eq!(status(cx), Status::Suspended);
        push_results(cx, "return 1, 2");
        assert_eq!(resume(cx, false), (Ok(Resumed::Yielded(2)), "3, nil".into()));
        push_results(cx, "return 4, 5");
        assert_eq!(resume(cx, false), (Ok(Resumed::Finished(3)), "done, 4, 5".into()));
        assert_eq!(status(cx), Status::Finished);
        assert_eq!(resume(cx, false), (Err(Error::Runtime), "cannot resume dead coroutine".into()));
    });
}

#[test]
fn a_failed_coroutine_keeps_its_frames_until_it_is_closed_and_can_then_restart() {
    at_both_levels(|cx| {
        spawn(cx, "local a\n a()");
        let message = "test:2: attempt to call a nil value (local 'a')";
        assert_eq!(resume(cx, false), (Err(Error::Runtime), message.into()));
        let thread = cx.arg(1).as_thread().unwrap();
        assert_eq!(cx.frame(thread, 0).unwrap().current_line(), Some(2));
        assert!(status(cx) == Status::Failed && !cx.restart_thread(thread, TValue::NIL));

        assert_eq!((cx.close_thread(1), take(cx, 1)), (Err(Error::Runtime), message.into()));
        push_chunk(cx, "return 'again'");
        assert!(cx.restart_thread(cx.arg(1).as_thread().unwrap(), cx.pop()));
        assert_eq!(resume(cx, false), (Ok(Resumed::Finished(1)), "again".into()));
    });
}

#[test]
fn a_native_function_yields_and_goes_on_in_its_continuation() {
    at_both_levels(|cx| {
        define(cx, "ask", |cx| cx.yield_values(1, Some(|cx| cx.ret(cx.new_string(take(cx, 0))?))));
        spawn(cx, "return pcall(ask, 'kept', 'question')");
        assert_eq!(resume(cx, false), (Ok(Resumed::Yielded(1)), "question".into()));
        cx.push(42).unwrap();
        assert_eq!(resume(cx, false), (Ok(Resumed::Finished(2)), "true, kept, 42".into()));
        assert_eq!(run(cx, "ask(1)"), "Runtime: attempt to yield from outside a coroutine");
    });
}

#[test]
fn a_coroutine_knows_who_waits_for_it() {
    at_both_levels(|cx| {
        define(cx, "look", |cx| {
            let (current, main) = (cx.current_thread(), cx.main_thread());
            let outer = cx.resumer(current).unwrap();
            assert_eq!(cx.resumer(outer), Some(main));
            let statuses = [current, outer, main].map(|thread| cx.status(thread));
            assert_eq!(statuses, [Status::Running, Status::Normal, Status::Normal]);
            cx.ret(cx.is_yieldable(current))
        });
        spawn(cx, "return wrap(look)(), wrap(call)(look)");
        assert_eq!(resume(cx, false), (Ok(Resumed::Finished(2)), "true, false".into()));
    });
}

#[test]
fn closing_a_suspended_or_paused_coroutine_closes_its_variables() {
    for (wait, expected) in [("yield()", Resumed::Yielded(0)), ("wrap(wait)()", Resumed::Paused)] {
        new_state(Level::Lua54).enter(|cx| {
            define(cx, "wait", |cx| cx.pause(|_| Ok(Return::NONE)));
            let variables =
                "local a <close> = setmetatable({}, { __close = function(_, e) seen = e end })
                local b <close> = setmetatable({}, { __close = function() error('from b') end })";
            spawn(cx, &format!("{variables} {wait}"));
            assert_eq!(resume(cx, true).0, Ok(expected));
            assert_eq!((cx.close_thread(1), take(cx, 1)), (Err(Error::Runtime), "from b".into()));
            assert_eq!((status(cx), run(cx, "return seen")), (Status::Finished, "from b".into()));
            assert_eq!(cx.close_thread(1), Ok(()));
            assert_usable(cx);
        });
    }
}

#[test]
fn a_script_cannot_tell_that_it_is_paused() {
    let prelude = "local function work(...) for _ = 1, 20 do end return ... end
        local t = setmetatable({}, { __index = function(_, key) return work(key) end,
            __add = function() return work(1) end, __lt = function() return work(true) end,
            __concat = function() return work('joined') end })";
    for (source, expected) in [
        ("return work(work(1, nil, 3))", "1, nil, 3"),
        ("return #{ work(1, 2, 3) }", "3"),
        ("return t.key, t + 1, t < t, t <= t, 'a' .. t .. 'b'", "key, 1, true, false, ajoined"),
        ("return pcall(function() error(work('thrown')) end)", "false, thrown"),
        ("for key in function() return work(7) end do return key end", "7"),
        (
            "local outer = wrap(function(a)
                local inner = create(function() return t[yield(work(a))] end)
                local _, first = resume(inner)
                return resume(inner, yield(first))
            end)
            return outer('in'), outer('out')",
            "in, true, out",
        ),
    ] {
        at_both_levels(|cx| {
            pause_always(cx);
            spawn(cx, &format!("{prelude} {source}"));
            let (pauses, end, values) = run_through_pauses(cx);
            assert!(pauses >= 10 && matches!(end, Ok(Resumed::Finished(_))), "{pauses} {end:?}");
            assert_eq!(values, expected);
        });
    }
}

#[test]
fn a_pause_waits_for_rust_code_and_needs_a_pausable_resume() {
    at_both_levels(|cx| {
        pause_always(cx);
        spawn(cx, "call(function() for i = 1, 100 do n = i end end) while true do end");
        while run(cx, "return n") == "nil" {
            assert_eq!(resume(cx, true).0, Ok(Resumed::Paused));
        }
        assert_eq!(run(cx, "return n"), "100");
        let refusal = "cannot resume non-suspended coroutine";
        assert_eq!(resume(cx, false), (Err(Error::Runtime), refusal.into()));
        assert_eq!(resume(cx, true).0, Ok(Resumed::Paused));

        spawn(cx, "for _ = 1, 100 do end");
        assert_eq!(resume(cx, false).0, Ok(Resumed::Finished(0)));
    });
}

#[test]
fn a_native_function_pauses_through_the_coroutines_of_the_script() {
    at_both_levels(|cx| {
        define(cx, "can_pause", |cx| cx.ret(cx.can_pause()));
        define(cx, "wait", |cx| cx.pause(|cx| cx.ret(cx.check_integer(1)? + 1)));
        spawn(cx, "inner = create(wait) return can_pause(), call(can_pause), resume(inner, 1)");
        assert_eq!(resume(cx, true).0, Ok(Resumed::Paused));
        assert_eq!(run(cx, "return resume(inner)"), "false, cannot resume non-suspended coroutine");
        assert_eq!(resume(cx, true), (Ok(Resumed::Finished(4)), "true, false, true, 2".into()));

        let refusal = "attempt to pause across a C-call boundary";
        assert_eq!(run(cx, "wait(1)"), format!("Runtime: {refusal}"));
        spawn(cx, "call(wait, 1)");
        assert_eq!(resume(cx, true), (Err(Error::Runtime), refusal.into()));
    });
}
