//! Careless use of the safe interface, which must never write outside a stack.

use lua_vm::{Level, TValue};
use pretty_assertions::assert_eq;

use crate::{chunk, new_state, push_chunk};

#[test]
fn room_for_results_survives_a_collection() {
    const RESULTS: usize = 30_000;
    new_state(Level::Lua54).enter(|cx| {
        let script = chunk("for _ = 1, 8 do collectgarbage() end return 7", Level::Lua54);
        push_chunk(cx, &script).unwrap();
        cx.call(0, Some(RESULTS)).unwrap();
        cx.collect().unwrap();
        assert_eq!((cx.top(), cx.arg(1).as_integer()), (RESULTS, Some(7)));
        assert!((2..=RESULTS).all(|position| cx.arg(position).is_nil()));
    });
}

#[test]
fn errors_that_are_never_popped_grow_the_stack() {
    const ATTEMPTS: usize = 5_000;
    new_state(Level::Lua54).enter(|cx| {
        cx.push(cx.new_thread(TValue::NIL).unwrap()).unwrap();
        for _ in 0..ATTEMPTS {
            assert!(cx.resume(1, 0, false).is_err());
        }
        for _ in 0..ATTEMPTS {
            assert!(cx.close_thread(2).is_err());
        }
        cx.collect().unwrap();
        assert_eq!(cx.top(), 1 + 2 * ATTEMPTS);
        assert!((2..=cx.top()).all(|position| cx.arg(position).as_string().is_some()));
    });
}
