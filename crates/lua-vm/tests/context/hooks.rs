//! Hooks, and looking inside frames and functions.

use crate::*;
use lua_vm::Hook;
use pretty_assertions::assert_eq;
use std::cell::RefCell;
use std::rc::Rc;

/// Hooks the main thread for the letters of `mask`, and gives the log of events.
fn record(cx: &Context<'_>, mask: &str, count: u32) -> Rc<RefCell<Vec<String>>> {
    let events = Rc::new(RefCell::new(Vec::new()));
    let log = events.clone();
    let report = move |cx: &mut Context<'_>| {
        log.borrow_mut().push(show(cx.arg(if cx.arg(2).is_nil() { 1 } else { 2 })));
        Ok(Return::NONE)
    };
    let function = cx.new_function(report, &[]).unwrap().into();
    let [call, returns, line] = ['c', 'r', 'l'].map(|letter| mask.contains(letter));
    cx.set_hook(cx.main_thread(), Some(Hook { function, call, returns, line, count }));
    events
}

#[test]
fn a_hook_hears_of_calls_returns_and_lines() {
    let source = "local function f()\n return 1\n end\n local function g() return f() end\n g()";
    at_both_levels(|cx| {
        for (mask, expected) in [
            ("c", "call, call, tail call"),
            ("r", "return, return"),
            ("l", "3, 4, 5, 4, 2"),
            ("crl", "call, 3, 4, 5, call, 4, tail call, 2, return, return"),
        ] {
            let events = record(cx, mask, 0);
            assert_eq!(run(cx, source), "");
            assert_eq!(events.borrow().join(", "), expected);
        }
    });
}

#[test]
fn a_count_hook_counts_instructions_until_it_is_removed() {
    at_both_levels(|cx| {
        let events = record(cx, "", 100);
        let source = "local a = 0 for _ = 1, 500 do a = a + 1 end";
        run(cx, source);
        assert_eq!(*events.borrow(), ["count"; 10]);
        assert_eq!(cx.hook(cx.main_thread()).map(|hook| hook.count), Some(100));
        cx.set_hook(cx.main_thread(), None);
        run(cx, source);
        assert!(events.borrow().len() == 10 && cx.hook(cx.main_thread()).is_none());
    });
}

#[test]
fn a_hook_that_is_set_in_hot_code_sees_the_next_line_and_frameless_builtins() {
    at_both_levels(|cx| {
        let slot = Rc::new(RefCell::new(None));
        let events = slot.clone();
        define(cx, "start", move |cx| {
            *events.borrow_mut() = Some(record(cx, "cl", 0));
            Ok(Return::NONE)
        });
        let source = "for i = 1, 50 do if i == 50 then start() end\n setmetatable({}, _ENV) end";
        assert_eq!(run(cx, source), "");
        assert_eq!(slot.take().unwrap().borrow().join(", "), "2, call, 1, 2");
    });
}

#[test]
fn an_error_in_a_hook_is_raised_in_the_script() {
    at_both_levels(|cx| {
        push_results(cx, "return error");
        let hook = Hook { function: cx.pop(), call: false, returns: false, line: false, count: 50 };
        cx.set_hook(cx.main_thread(), Some(hook));
        for _ in 0..2 {
            assert_eq!(run(cx, "return pcall(function() while true do end end)"), "false, count");
        }
    });
}

#[test]
fn a_native_function_can_read_and_change_its_caller() {
    at_both_levels(|cx| {
        define(cx, "meddle", |cx| {
            let caller = cx.frame(cx.current_thread(), 1).unwrap();
            assert_eq!(caller.name(), Some(("local", b"f".into())));
            assert_eq!(caller.local(-1).map(|(_, value)| value), Some(2.into()));
            assert!([0, -2, 9, i64::MIN, i64::MAX].iter().all(|&it| caller.local(it).is_none()));
            assert_eq!(caller.set_local(1, 10.into()), Some(b"a".into()));
            assert!(cx.set_function_upvalue(caller.function(), 1, 20.into()));
            assert!(!cx.set_function_upvalue(caller.function(), 2, 30.into()));
            Ok(Return::NONE)
        });
        let source = "local up = 0 local function f(a, ...) meddle() return a + up end
            return f(1, 2), up";
        assert_eq!(run(cx, source), "30, 20");
    });
}
