//! Wrong positions, wrong counts and panics: none may leave the state unsound.

use crate::*;
use lua_vm::{ArithOp, Hook, Status};
use pretty_assertions::assert_eq;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::rc::Rc;

const BEYOND: [usize; 6] = [3, 4, 1 << 16, u32::MAX as usize, usize::MAX - 1, usize::MAX];

#[test]
fn a_position_off_the_stack_reads_as_nil_and_changes_nothing() {
    at_both_levels(|cx| {
        define(cx, "misuse", |cx| {
            for position in BEYOND.into_iter().chain([0]) {
                assert_eq!((cx.get(position), cx.arg(position)), (None, TValue::NIL));
                assert_eq!(cx.upvalue(position), TValue::NIL);
                cx.set(position, 9);
                cx.insert(position);
                cx.remove(position);
                cx.set_upvalue(position, 9);
                assert_eq!(cx.check_any(position), Err(Error::Runtime));
                assert_eq!(cx.get_element(position, 1), Err(Error::Runtime));
                assert_eq!(cx.length(position), Err(Error::Runtime));
                assert_eq!(cx.resume(position, 0, false), Err(Error::Runtime));
                assert_eq!(cx.close_thread(position), Err(Error::Runtime));
                assert_eq!(cx.top(), 4);
                cx.set_top(2)?;
            }
            for level in BEYOND {
                assert!(cx.frame(cx.current_thread(), level).is_none());
                assert_eq!(cx.location(level), b"");
            }
            Ok(Return::top(2))
        });
        assert_eq!(run(cx, "local a = 'safe' return a, misuse(1, 2)"), "safe, 1, 2");
    });
}

#[test]
fn a_native_function_cannot_pop_or_return_the_values_of_its_caller() {
    at_both_levels(|cx| {
        define(cx, "pop", |cx| {
            (0..9).for_each(|_| _ = cx.pop());
            cx.ret(cx.peek())
        });
        define(cx, "give", |_| Ok(Return::top(usize::MAX)));
        define(cx, "yield_all", |cx| cx.yield_values(usize::MAX, None));
        assert_eq!(run(cx, "local a = 'safe' return a, pop(1), give(1, 2)"), "safe, nil, 1, 2");
        assert_eq!(run(cx, "return wrap(function(a) yield_all(1) end)('safe')"), "1");
    });
}

#[test]
fn a_call_with_wrong_counts_is_an_error() {
    type Call = fn(&mut Context<'_>, usize, Option<usize>) -> Result<Return>;
    let calls: [Call; 3] = [
        |cx, arguments, results| cx.call(arguments, results).map(|()| Return::NONE),
        |cx, arguments, results| cx.call_then(arguments, results, |_| Ok(Return::NONE)),
        |cx, arguments, results| {
            assert_eq!(cx.protected_call(arguments, results, Some(9)), Err(Error::Runtime));
            Err(cx.throw(cx.pop()))
        },
    ];
    at_both_levels(|cx| {
        for call in calls {
            for counts in [(1, None), (usize::MAX, None), (0, Some(1 << 15)), (0, Some(usize::MAX))]
            {
                define(cx, "misuse", move |cx| call(cx, counts.0, counts.1));
                assert_eq!(
                    run(cx, "misuse(create)"),
                    "Runtime: invalid call from a native function"
                );
            }
        }
        assert_usable(cx);
    });
}

#[test]
fn missing_operands_are_nil() {
    at_both_levels(|cx| {
        assert_eq!(cx.equals(), Ok(true));
        let attempt = |cx: &Context<'_>, result: Result<()>, action: &str| {
            assert_eq!(result, Err(Error::Runtime));
            assert_eq!(show(cx.thrown()), format!("attempt to {action} a nil value"));
            cx.set_top(0).unwrap();
        };
        type Operation = fn(&mut Context<'_>) -> Result<()>;
        let operations: [(Operation, &str); 5] = [
            (|cx| cx.index(), "index"),
            (|cx| cx.set_index(), "index"),
            (|cx| cx.set_field(1, "x"), "index"),
            (|cx| cx.concat(), "concatenate"),
            (|cx| cx.arith(ArithOp::Mul), "perform arithmetic on"),
        ];
        for (operation, action) in operations {
            let result = operation(cx);
            attempt(cx, result, action);
        }
    });
}

#[test]
fn a_resume_or_close_of_the_wrong_thread_is_an_error() {
    at_both_levels(|cx| {
        cx.push(cx.main_thread()).unwrap();
        let refusal = "cannot resume non-suspended coroutine";
        assert_eq!(resume(cx, true), (Err(Error::Runtime), refusal.into()));
        assert_eq!(cx.close_thread(1), Err(Error::Runtime));
        assert_eq!(take(cx, 0), "thread, cannot close a running coroutine");
        for arguments in [1, 2, usize::MAX] {
            spawn(cx, "return");
            assert_eq!(cx.resume(1, arguments, false), Err(Error::Runtime));
            assert_eq!(cx.top(), 1);
        }
        assert_usable(cx);
    });
}

#[test]
fn the_stack_and_the_upvalues_have_limits() {
    at_both_levels(|cx| {
        define(cx, "grow", |cx| {
            assert!(cx.reserve(100_000) && !cx.reserve(1_000_000) && !cx.reserve(usize::MAX));
            cx.set_top(usize::MAX).map(|()| Return::NONE)
        });
        define(cx, "capture", |cx| {
            cx.ret(cx.new_function(|_| Ok(Return::NONE), &[TValue::NIL; 256])?)
        });
        for _ in 0..2 {
            assert_eq!(run(cx, "grow()"), "Runtime: stack overflow");
        }
        assert_eq!(run(cx, "capture()"), "Runtime: test:1: too many upvalues");
        assert_usable(cx);
    });
}

#[test]
fn damaged_bytecode_is_refused() {
    at_both_levels(|cx| {
        let mut chunk = lua_compiler::compile(b"return 1", b"=test", cx.level()).unwrap();
        chunk.constants = Default::default();
        assert_eq!(cx.load(&chunk.into(), TValue::NIL).err(), Some(Error::Runtime));
        assert!(show(cx.thrown()).starts_with("invalid bytecode: "));
    });
}

/// Panics without printing.
fn panic<T>() -> T {
    resume_unwind(Box::new("deliberate"))
}

fn expect_panic<T>(cx: &mut Context<'_>, action: impl FnOnce(&mut Context<'_>) -> T) {
    let payload = catch_unwind(AssertUnwindSafe(|| action(cx))).err().expect("a panic");
    assert_eq!(payload.downcast_ref(), Some(&"deliberate"));
}

#[test]
fn a_panic_reaches_the_host_and_leaves_the_state_usable() {
    at_both_levels(|cx| {
        define(cx, "panic", |_| panic());
        define(cx, "panic_later", |cx| cx.call_then(0, None, |_| panic()));
        cx.push(7).unwrap();
        for source in [
            "panic()",
            "pcall(pcall, panic)",
            "call(call, call, panic)",
            "xpcall(error, panic)",
            "panic_later(collect)",
            "return setmetatable({}, { __index = panic }).x",
            "wrap(function() resume(create(call), panic) end)()",
            "setmetatable({}, { __gc = panic }) collect()",
        ] {
            let source = format!("local a = 'closed' function get() return a end {source}");
            // A count that a panic left too high would add up to the limit of nesting.
            for _ in 0..12 {
                expect_panic(cx, |cx| run(cx, &source));
            }
            assert_usable(cx);
            assert_eq!((cx.top(), run(cx, "return get()")), (1, "closed".into()), "{source}");
        }
        let finalized =
            "setmetatable({}, { __gc = function() ran = true end }) collect() return ran";
        assert_eq!(run(cx, finalized), "true");
    });
}

#[test]
fn a_panic_kills_the_coroutines_that_it_passes() {
    at_both_levels(|cx| {
        define(cx, "panic", |_| panic());
        spawn(cx, "inner = create(panic) resume(inner)");
        expect_panic(cx, |cx| resume(cx, true));
        assert_eq!(cx.status(cx.arg(1).as_thread().unwrap()), Status::Failed);
        assert_eq!(run(cx, "return resume(inner)"), "false, cannot resume dead coroutine");
        assert_usable(cx);
    });
}

#[test]
fn a_panic_in_a_poll_a_hook_or_an_inspection_is_no_worse() {
    at_both_levels(|cx| {
        cx.set_poll(Some(Rc::new(|_| panic())));
        expect_panic(cx, |cx| run(cx, "while true do end"));
        cx.set_poll(None);

        let function = cx.new_function(|_| panic(), &[]).unwrap().into();
        let hook = Hook { function, call: false, returns: false, line: true, count: 0 };
        cx.set_hook(cx.main_thread(), Some(hook));
        for _ in 0..2 {
            expect_panic(cx, |cx| run(cx, "return"));
        }
        cx.set_hook(cx.main_thread(), None);

        push_chunk(cx, "error()");
        expect_panic(cx, |cx| cx.protected_call_with(0, None, |_, _| panic()));
        assert_eq!(cx.top(), 0);
        assert_usable(cx);
    });
}

#[test]
fn a_native_function_may_catch_a_panic_and_go_on() {
    at_both_levels(|cx| {
        define(cx, "panic", |_| panic());
        define(cx, "contain", |cx| {
            expect_panic(cx, |cx| cx.call(0, None));
            cx.ret(cx.top() as i64)
        });
        assert_eq!(run(cx, "return wrap(function() yield(contain(7, wrap(panic))) end)()"), "1");
    });
}
