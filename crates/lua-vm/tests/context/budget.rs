//! Polls, the count of work, and halts.

use crate::*;
use lua_vm::Poll;
use pretty_assertions::assert_eq;
use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::rc::Rc;

fn halt_after(cx: &Context<'_>, work: u64) {
    let end = cx.work_done() + work;
    cx.set_poll(Some(Rc::new(move |cx| match cx.work_done() < end {
        true => Ok(Poll::Continue),
        false => Err(cx.halt(cx.new_string("spent")?)),
    })));
}

#[test]
fn no_script_outlasts_a_halt() {
    let prelude = "local function spin() while true do end end";
    for source in [
        "spin()",
        "::again:: goto again",
        "repeat until false",
        "for _ = 1, 1 / 0 do end",
        "for _ in create do end",
        "local function f() return f() end f()",
        "while true do pcall(spin) end",
        "while true do pcall(error) end",
        "while true do xpcall(spin, spin) end",
        "while true do xpcall(error, spin) end",
        "while true do resume(create(spin)) end",
        "while true do pcall(wrap(call), spin) end",
        "local f = wrap(function() while true do yield() end end) while true do f() end",
        "return setmetatable({}, { __index = spin }).x",
        "setmetatable({}, { __gc = spin }) collect()",
        "while true do swallow(spin) end",
        "pcall(busy)",
    ] {
        at_both_levels(|cx| {
            define(cx, "swallow", |cx| {
                _ = cx.protected_call(0, None, None);
                Ok(Return::NONE)
            });
            define(cx, "busy", |cx| {
                loop {
                    cx.charge(10)?;
                }
            });
            halt_after(cx, 10_000);
            assert_eq!(run(cx, &format!("{prelude} {source} ")), "Halted: spent", "{source}");
            cx.set_poll(None);
            assert!(cx.is_halted());
            assert_eq!(run(cx, "ran = true"), "Halted: spent");
            cx.clear_halt();
            assert_eq!(run(cx, "return ran"), "nil");
            assert_usable(cx);
        });
    }
}

#[test]
fn a_halt_runs_no_close_handler() {
    new_state(Level::Lua54).enter(|cx| {
        define(cx, "stop", |cx| Err(cx.halt(1)));
        let variable =
            "local _ <close> = setmetatable({}, { __close = function() ran = true end })";
        for call in ["f()", "pcall(f)", "wrap(f)()"] {
            let source = format!("local function f() {variable} stop() end {call}");
            assert_eq!(run(cx, &source), "Halted: 1");
            cx.clear_halt();
            assert_eq!(run(cx, "return ran"), "nil");
        }
    });
}

#[test]
fn a_poll_may_raise_an_ordinary_error() {
    at_both_levels(|cx| {
        cx.set_poll(Some(Rc::new(|cx| Err(cx.error("interrupted!")))));
        assert_eq!(
            run(cx, "return pcall(function() while true do end end)"),
            "false, interrupted!"
        );
    });
}

#[test]
fn polls_come_once_an_interval_and_a_turn_of_a_loop_is_one_unit() {
    at_both_levels(|cx| {
        let polls = Rc::new(Cell::new(0));
        let counter = polls.clone();
        cx.set_poll(Some(Rc::new(move |_| {
            counter.set(counter.get() + 1);
            Ok(Poll::Continue)
        })));
        cx.set_poll_interval(1000);
        let before = cx.work_done();
        assert_eq!(run(cx, "for _ = 1, 50000 do end"), "");
        assert!((49_999..50_050).contains(&(cx.work_done() - before)));
        assert!((49..=50).contains(&polls.get()), "{polls:?}");
    });
}

#[test]
fn stepping_reaches_the_lines_between_two_polls() {
    at_both_levels(|cx| {
        let lines = Rc::new(RefCell::new(BTreeSet::new()));
        let seen = lines.clone();
        cx.set_poll_interval(10);
        cx.set_poll(Some(Rc::new(move |cx| {
            seen.borrow_mut().extend(cx.frame(cx.current_thread(), 0).unwrap().current_line());
            Ok(Poll::Step(1))
        })));
        let source =
            "local a = 0 for _ = 1, 50 do\n a = a + 1\n a = a + 2\n a = a + 3 end return a";
        assert_eq!(run(cx, source), "300");
        assert_eq!(*lines.borrow(), [1, 2, 3, 4].into());
    });
}
