//! Native functions, closures, protected calls, message handlers and continuations.

use crate::*;
use lua_vm::Native;
use pretty_assertions::assert_eq;
use std::cell::Cell;
use std::rc::Rc;

#[test]
fn a_call_gives_as_many_results_as_are_asked_for() {
    at_both_levels(|cx| {
        define(cx, "native", |cx| Ok(Return::top(cx.top())));
        for function in ["native", "function(...) return ... end"] {
            for (wanted, expected) in
                [(Some(0), ""), (Some(1), "1"), (Some(3), "1, 2, nil"), (None, "1, 2")]
            {
                push_results(cx, &format!("return {function}, 1, 2"));
                cx.call(2, wanted).unwrap();
                assert_eq!(take(cx, 0), expected);
            }
        }
    });
}

#[test]
fn a_native_function_sees_only_its_arguments_and_returns_its_top_values() {
    at_both_levels(|cx| {
        define(cx, "last_and_count", |cx| {
            cx.push(cx.top() as i64)?;
            Ok(Return::top(2))
        });
        cx.push(true).unwrap();
        assert_eq!(run(cx, "return last_and_count(7, nil, 9)"), "9, 3");
        assert_eq!(run(cx, "return last_and_count()"), "0");
    });
}

#[test]
fn arguments_are_converted_or_refused_with_the_usual_messages() {
    at_both_levels(|cx| {
        define(cx, "f", |cx| {
            let count = cx.check_integer(1)?;
            let sign = cx.check_option(2, Some("up"), &[("up", 1), ("down", -1)])?;
            let length = cx.opt_bytes(3)?.map(|bytes| bytes.len() as i64);
            cx.ret_all([(count * sign).into(), length.into()])
        });
        assert_eq!(run(cx, "return f('0x10')"), "16, nil");
        assert_eq!(run(cx, "return f(2.0, 'down', 1.25)"), "-2, 4");
        for (call, complaint) in [
            ("f()", "#1 to 'f' (number expected, got no value)"),
            ("f(1.5)", "#1 to 'f' (number has no integer representation)"),
            ("f(1, 'left')", "#2 to 'f' (invalid option 'left')"),
            ("f(setmetatable({}, { __name = 'Lamp' }))", "#1 to 'f' (number expected, got Lamp)"),
        ] {
            assert_eq!(run(cx, call), format!("Runtime: test:1: bad argument {complaint}"));
        }
        assert_eq!(
            run(cx, "local t = { g = f } t:g()"),
            "Runtime: test:1: calling 'g' on bad self (number expected, got table)"
        );
    });
}

#[test]
fn each_native_closure_has_its_own_upvalues() {
    static SWAP: Native = Native::new(|cx| {
        cx.push(cx.upvalue(0))?;
        cx.set_upvalue(0, cx.arg(1));
        cx.set_upvalue(1, true);
        cx.push(cx.upvalue(1))?;
        Ok(Return::top(2))
    });
    at_both_levels(|cx| {
        set_global(cx, "a", cx.new_closure(&SWAP, &[1.into()]).unwrap());
        set_global(cx, "b", cx.new_closure(&SWAP, &[2.into()]).unwrap());
        assert_eq!(run(cx, "collect() return a { 'kept' }"), "1, nil");
        assert_eq!(run(cx, "collect() return a()[1], b()"), "kept, 2, nil");
        assert_eq!(cx.native(&SWAP), cx.native(&SWAP));
        assert_eq!(run(cx, "return a == b"), "false");
    });
}

#[test]
fn a_rust_closure_lives_while_it_runs_and_is_dropped_after_it_dies() {
    at_both_levels(|cx| {
        let calls = Rc::new(Cell::new(0));
        let counter = calls.clone();
        define(cx, "once", move |cx| {
            set_global(cx, "once", TValue::NIL);
            cx.collect()?;
            counter.set(counter.get() + 1);
            cx.ret(Rc::strong_count(&counter) as i64)
        });
        assert_eq!(run(cx, "return once()"), "2");
        cx.collect().unwrap();
        assert_eq!((calls.get(), Rc::strong_count(&calls)), (1, 1));
    });
}

#[test]
fn a_protected_call_replaces_the_call_with_any_thrown_value() {
    at_both_levels(|cx| {
        push_results(cx, "local t = {} return t, function() call(error, t) end, 1, 2");
        assert_eq!(cx.protected_call(2, Some(3), None), Err(Error::Runtime));
        assert_eq!((cx.top(), cx.arg(2)), (2, cx.arg(1)));
        assert_eq!(run(cx, "error()"), "Runtime: nil");
        define(cx, "fail", |cx| Err(cx.error("broken")));
        assert_eq!(run(cx, "\n\nfail()"), "Runtime: test:3: broken");
    });
}

#[test]
fn an_unprotected_call_leaves_its_error_for_the_host() {
    at_both_levels(|cx| {
        push_chunk(cx, "local a = 'closed' function get() return a end error('thrown')");
        assert_eq!(cx.call(0, None), Err(Error::Runtime));
        assert_eq!((cx.top(), show(cx.thrown())), (0, "thrown".into()));
        assert_usable(cx);
        assert_eq!(run(cx, "return get()"), "closed");
    });
}

#[test]
fn a_message_handler_sees_the_frames_even_through_a_native_function() {
    at_both_levels(|cx| {
        define(cx, "handler", |cx| {
            let frames = (1..).map_while(|level| cx.frame(cx.current_thread(), level));
            let lines: Vec<_> = frames.map(|frame| frame.current_line().unwrap_or(0)).collect();
            cx.ret(cx.new_string(format!("{} at {lines:?}", show(cx.arg(1))))?)
        });
        push_results(cx, "return handler");
        push_chunk(cx, "local function f()\n error('thrown')\n end\n call(f)");
        assert_eq!(cx.protected_call(0, None, Some(1)), Err(Error::Runtime));
        assert_eq!(take(cx, 1), "thrown at [0, 2, 0, 4]");
    });
}

#[test]
fn a_message_handler_that_always_fails_is_an_error_of_its_own() {
    at_both_levels(|cx| {
        push_results(cx, "return error, error, 1");
        assert_eq!(cx.protected_call(1, None, Some(1)), Err(Error::Handler));
        assert_eq!(take(cx, 1), "error in error handling");
        assert_usable(cx);
    });
}

#[test]
fn a_host_can_inspect_the_failing_frame() {
    at_both_levels(|cx| {
        push_chunk(cx, "local width = 7\n return width.x");
        let mut seen = None;
        let result = cx.protected_call_with(0, None, |cx, error| {
            let frame = cx.frame(cx.current_thread(), 0).unwrap();
            let (name, value) = frame.local(1).unwrap();
            seen = Some((error, frame.current_line(), name, show(value), show(cx.thrown())));
        });
        let message = "test:2: attempt to index a number value (local 'width')";
        assert_eq!(result, Err(Error::Runtime));
        assert_eq!(
            seen,
            Some((Error::Runtime, Some(2), "width".into(), "7".into(), message.into()))
        );
        assert_eq!(take(cx, 0), message);
    });
}

#[test]
fn a_yield_crosses_a_continuation_but_not_a_call() {
    at_both_levels(|cx| {
        define(cx, "add_result", |cx| {
            cx.call_then(0, Some(1), |cx| cx.ret(cx.check_integer(1)? + cx.check_integer(2)?))
        });
        assert_eq!(run(cx, "return add_result(1, function() return 2, 9 end)"), "3");
        assert_eq!(run(cx, "local f = wrap(add_result) f(1, yield) collect() return f(5)"), "6");
        assert_eq!(run(cx, "return pcall(add_result, 1, error)"), "false, nil");
        assert_eq!(
            run(cx, "return resume(create(call), yield)"),
            "false, attempt to yield across a C-call boundary"
        );
    });
}

#[test]
fn a_chain_of_continuations_uses_no_native_stack() {
    fn repeat(cx: &mut Context<'_>) -> Result<Return> {
        if !cx.pop().is_truthy() {
            return Ok(Return::NONE);
        }
        cx.push(cx.arg(1))?;
        cx.call_then(0, Some(1), repeat)
    }
    at_both_levels(|cx| {
        define(cx, "again", repeat);
        let source = "local n = 0 again(function() n = n + 1 return n < 50000 end, true) return n";
        assert_eq!(run(cx, source), "50000");
    });
}

#[test]
fn runaway_recursion_through_rust_is_an_error() {
    at_both_levels(|cx| {
        assert_eq!(run(cx, "local function f() call(f) end f()"), "Runtime: C stack overflow");
        assert_usable(cx);
    });
}

#[test]
fn states_of_both_levels_work_inside_each_other() {
    let (mut old, mut new) = (new_state(Level::Lua53), new_state(Level::Lua54));
    let source = "local function f() return function() end end return f() == f(), pcall(function()
        for _ = 1, 2, 0 do end end)";
    old.enter(|old| {
        new.enter(|new| {
            assert_eq!(run(old, source), "true, true");
            assert_eq!(run(new, source), "false, false, test:2: 'for' step is zero");
            push_chunk(old, "return");
            let chunk = old.prototype(old.pop().as_function().unwrap()).unwrap();
            assert_eq!(new.load(chunk, TValue::NIL).err(), Some(Error::Runtime));
            assert_eq!(show(new.thrown()), "chunk is for Lua 5.3, not 5.4");
        });
        define(old, "at_5_4", |cx| {
            let source = show(cx.arg(1));
            cx.ret(cx.new_string(new_state(Level::Lua54).enter(|cx| run(cx, &source)))?)
        });
        assert_eq!(run(old, "return at_5_4 'local a <const> = 1 return a'"), "1");
    });
}
