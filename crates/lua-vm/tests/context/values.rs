//! The stack, operators, finalizers and memory.

use crate::*;
use lua_vm::{ArithOp, Native};
use pretty_assertions::assert_eq;
use std::cell::RefCell;
use std::rc::Rc;

#[test]
fn the_stack_can_be_rearranged_and_outlasts_entering_and_collecting() {
    let mut state = new_state(Level::Lua54);
    state.enter(|cx| {
        push_results(cx, "return 1, 2, 3, 'fo' .. 'ur'");
        cx.insert(2);
        cx.remove(3);
        cx.set(1, false);
        cx.set_top(4).unwrap();
    });
    state.enter(|cx| {
        cx.collect().unwrap();
        assert_eq!(take(cx, 0), "false, four, 3, nil");
    });
}

#[test]
fn operators_use_metamethods() {
    type Operation = fn(&mut Context<'_>) -> Result<()>;
    let operations: [(Operation, &str); 13] = [
        (|cx| cx.index(), "index table"),
        (|cx| cx.get_field(1, "x"), "table, table, index x"),
        (|cx| cx.get_element(1, 7), "table, table, index 7"),
        (|cx| cx.push(1).and_then(|()| cx.set_index()), ""),
        (|cx| cx.set_field(1, "x"), "table"),
        (|cx| cx.set_element(1, 7), "table"),
        (|cx| cx.arith(ArithOp::Add), "add"),
        (|cx| cx.arith(ArithOp::Neg), "table, unm"),
        (|cx| cx.concat(), "concat"),
        (|cx| cx.length(1).and_then(|it| cx.push(it)), "table, table, 5"),
        (|cx| cx.equals().and_then(|it| cx.push(it)), "true"),
        (|cx| cx.less_equal().and_then(|it| cx.push(it)), "false"),
        (|cx| cx.push_display(1), "table, table, table"),
    ];
    let objects = "local function give(value) return function() collect() return value end end
        local m = { __add = give 'add', __unm = give 'unm', __concat = give 'concat',
            __len = give(5.0), __eq = give(0), __lt = give(true), __tostring = give 'table',
            __index = function(_, key) return 'index ' .. (key == b and 'table' or key) end,
            __newindex = function(_, key) stores = (stores or '') .. (key == b and 'b' or key) end }
        b = setmetatable({}, m)
        return setmetatable({}, m), b";
    at_both_levels(|cx| {
        for (operation, expected) in operations {
            push_results(cx, objects);
            operation(cx).unwrap();
            assert_eq!(take(cx, 0), expected);
        }
        assert_eq!(run(cx, "return stores"), "bx7");
    });
}

type Log = Rc<RefCell<Vec<String>>>;

fn define_log(cx: &Context<'_>) -> Log {
    let log = Log::default();
    let writer = log.clone();
    define(cx, "log", move |cx| {
        writer.borrow_mut().push(take(cx, 0));
        Ok(Return::NONE)
    });
    log
}

#[test]
fn dropping_a_state_runs_its_finalizers_newest_first_while_its_data_lives() {
    for &level in Level::ALL {
        let log = new_state(level).enter(|cx| {
            cx.data_or_insert_with(|| 7i64);
            define(cx, "data", |cx| cx.ret(cx.data::<i64>().copied()));
            let log = define_log(cx);
            let source = "local m = { __gc = function(t) log(t[1], data()) error() end }
                a = setmetatable({ 'a' }, m) b = setmetatable({ 'b' }, m)";
            assert_eq!(run(cx, source), "");
            log
        });
        assert_eq!(*log.borrow(), ["b, 7", "a, 7"]);
        assert_eq!(Rc::strong_count(&log), 1);
    }
}

#[test]
fn an_error_in_a_finalizer_is_raised_at_5_3_and_is_a_warning_at_5_4() {
    at_both_levels(|cx| {
        let warnings = Rc::new(RefCell::new(String::new()));
        let writer = warnings.clone();
        cx.set_warning_handler(Some(Rc::new(move |text, is_continued| {
            *writer.borrow_mut() += str::from_utf8(text).unwrap();
            *writer.borrow_mut() += if is_continued { "" } else { "\n" };
        })));
        let result = run(cx, "setmetatable({}, { __gc = function() error('late') end }) collect()");
        let expected = match cx.level() {
            Level::Lua53 => ("Runtime: error in __gc metamethod (late)", ""),
            _ => ("", "error in __gc (late)\n"),
        };
        assert_eq!((&*result, &**warnings.borrow()), expected);
    });
}

#[test]
fn live_data_trips_the_memory_limit_and_garbage_does_not() {
    static BLOCK: Native = Native::pure(|cx| cx.ret(cx.new_string_with(300 << 10, |_| {})?));
    at_both_levels(|cx| {
        set_global(cx, "block", cx.native(&BLOCK));
        cx.set_memory_limit(Some(1 << 20));
        cx.set_collector_running(false);
        assert_eq!(
            run(cx, "for i = 1, 20 do block() end for i = 1, 30000 do local _ = {} end"),
            ""
        );
        let hoard = "local list while true do list = { list } end";
        assert_eq!(run(cx, hoard), "Memory: not enough memory");
        assert_eq!(cx.make_room(512 << 10), Ok(()));
        let handled = format!("return xpcall(function() {hoard} end, error)");
        assert_eq!(run(cx, &handled), "false, not enough memory");
        assert_eq!(cx.make_room(1 << 20), Err(Error::Memory));
        assert_usable(cx);
    });
}
