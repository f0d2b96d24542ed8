//! Chains that end in a function, and the types that only a virtual machine can make.

use crate::{chain, handle};
use lua_meta::{Event, Metamethods, Resolved};
use lua_object::TValue;
use lua_vm::{Context, Level, State, builtin};
use pretty_assertions::assert_eq;

fn with_machine(test: impl for<'s> FnOnce(&Context<'s>, &Metamethods<'s>)) {
    State::new(Level::Lua54).unwrap().enter(|cx| test(cx, &Metamethods::new(cx).unwrap()));
}

#[test]
fn a_function_is_to_be_called_with_the_object_whose_metatable_has_it() {
    with_machine(|cx, meta| {
        let function = cx.native(&builtin::NEXT);
        for steps in [0, 1, 1999] {
            let object = chain(cx, Event::Index, 1, function.into());
            let read = meta.index(cx, chain(cx, Event::Index, steps, object), 1.into());
            assert_eq!(read, Ok(Resolved::Call { function, object }));

            // The key is the function's business, even one that no table would take.
            let object = chain(cx, Event::NewIndex, 1, function.into());
            let start = chain(cx, Event::NewIndex, steps, object);
            let write = meta.new_index(cx, start, TValue::NIL, 1.into());
            assert_eq!(write, Ok(Resolved::Call { function, object }));
        }
    });
}

#[test]
fn a_key_that_is_present_calls_nothing() {
    with_machine(|cx, meta| {
        let (table, function) = (cx.new_table().unwrap(), cx.native(&builtin::NEXT));
        table.set(cx, 1, false).unwrap();
        let metatable = handle(cx, table.into(), Event::Index, function.into());
        metatable.set(cx, meta.name(cx, Event::NewIndex), function).unwrap();
        assert_eq!(meta.index(cx, table.into(), 1.into()), Ok(Resolved::Value(false.into())));
        meta.new_index(cx, table.into(), 1.into(), 2.into()).unwrap();
        assert_eq!(table.get(1), 2.into());
    });
}

#[test]
fn a_callable_table_is_indexed_and_not_called() {
    with_machine(|cx, meta| {
        let callable = chain(cx, Event::Call, 1, cx.native(&builtin::NEXT).into());
        let read = meta.index(cx, chain(cx, Event::Index, 1, callable), 1.into());
        assert_eq!(read, Ok(Resolved::Value(TValue::NIL)));
    });
}

#[test]
fn all_functions_share_a_metatable_and_so_do_all_threads() {
    with_machine(|cx, meta| {
        let coroutine = cx.new_thread(TValue::NIL).unwrap();
        handle(cx, cx.native(&builtin::NEXT).into(), Event::Len, 1.into());
        handle(cx, cx.main_thread().into(), Event::Len, 2.into());
        assert_eq!(meta.of(cx, cx.wrap(coroutine).unwrap().into(), Event::Len), 1.into());
        assert_eq!(meta.of(cx, coroutine.into(), Event::Len), 2.into());
    });
}
