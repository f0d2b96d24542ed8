//! Reads and writes that follow `__index` and `__newindex` through values that are not functions.

use crate::{chain, handle, text, with_heap};
use lua_meta::{AccessError, Event, MAX_CHAIN_LENGTH, Resolved};
use lua_object::{OutOfMemory, StoreError, TValue, Type};
use pretty_assertions::assert_eq;

fn value<'a, 's>(value: impl Into<TValue<'a, 's>>) -> Result<Resolved<'a, 's>, AccessError> {
    Ok(Resolved::Value(value.into()))
}

#[test]
fn a_read_finds_the_nearest_value_that_is_not_nil() {
    with_heap(|heap, meta| {
        let far = heap.new_table().unwrap();
        let near = chain(heap, Event::Index, 3, far.into()).as_table().unwrap();
        let object = chain(heap, Event::Index, 1, near.into());
        for key in [text(heap, "name"), 1.into(), 0.5.into(), true.into(), far.into()] {
            assert_eq!(meta.index(heap, object, key), value(TValue::NIL));
            far.set(heap, key, 1).unwrap();
            assert_eq!(meta.index(heap, object, key), value(1));
            near.set(heap, key, false).unwrap();
            assert_eq!(meta.index(heap, object, key), value(false));
            near.set(heap, key, TValue::NIL).unwrap();
            assert_eq!(meta.index(heap, object, key), value(1));
        }
        for key in [TValue::NIL, f64::NAN.into()] {
            assert_eq!(meta.index(heap, object, key), value(TValue::NIL));
        }
    });
}

#[test]
fn a_write_lands_in_the_first_table_that_has_the_key_or_else_the_last() {
    with_heap(|heap, meta| {
        let far = heap.new_table().unwrap();
        let near = chain(heap, Event::NewIndex, 3, far.into()).as_table().unwrap();
        let object = chain(heap, Event::NewIndex, 1, near.into());
        let key = text(heap, "name");
        let write = |new| {
            assert_eq!(meta.new_index(heap, object, key, new), value(new));
            [object.as_table().unwrap(), near, far].map(|table| table.get(key).as_integer())
        };
        assert_eq!(write(1.into()), [None, None, Some(1)]);
        near.set(heap, key, false).unwrap();
        assert_eq!(write(2.into()), [None, Some(2), Some(1)]);
        assert_eq!(write(TValue::NIL), [None, None, Some(1)]);
        assert_eq!(write(3.into()), [None, None, Some(3)]);
    });
}

#[test]
fn raw_reads_and_writes_bypass_both_events() {
    with_heap(|heap, meta| {
        let (object, other) = (heap.new_table().unwrap(), heap.new_table().unwrap());
        other.set(heap, 1, 10).unwrap();
        let metatable = handle(heap, object.into(), Event::Index, other.into());
        metatable.set(heap, meta.name(heap, Event::NewIndex), other).unwrap();
        assert_eq!(object.get(1), TValue::NIL);
        object.set(heap, 1, 20).unwrap();
        assert_eq!([object.get(1), other.get(1)], [20.into(), 10.into()]);
    });
}

#[test]
fn a_handler_that_is_no_table_is_indexed_in_turn() {
    with_heap(|heap, meta| {
        let (end, userdata) = (heap.new_table().unwrap(), heap.new_userdata((), 0).unwrap().into());
        let through = |event| {
            handle(heap, userdata, event, text(heap, "a string"));
            handle(heap, text(heap, ""), event, false.into());
            handle(heap, true.into(), event, end.into());
            chain(heap, event, 1, userdata)
        };
        assert_eq!(meta.new_index(heap, through(Event::NewIndex), 1.into(), 5.into()), value(5));
        assert_eq!(end.get(1), 5.into());
        assert_eq!(meta.index(heap, through(Event::Index), 1.into()), value(5));
    });
}

#[test]
fn a_value_with_no_handler_cannot_be_indexed() {
    with_heap(|heap, meta| {
        let userdata = heap.new_userdata((), 0).unwrap().into();
        handle(heap, userdata, Event::Add, 1.into());
        for (object, name) in [
            (TValue::NIL, "nil"),
            (false.into(), "boolean"),
            (1.5.into(), "number"),
            (text(heap, "text"), "string"),
            (TValue::light_userdata(8), "userdata"),
            (userdata, "userdata"),
        ] {
            // Nil at the end of a chain is no handler at all.
            for steps in if object.is_nil() { 0..1 } else { 0..3 } {
                let start = |event| chain(heap, event, steps, object);
                let read = meta.index(heap, start(Event::Index), 1.into());
                let write = meta.new_index(heap, start(Event::NewIndex), 1.into(), 1.into());
                assert_eq!(read, Err(AccessError::NotIndexable(object.type_of())));
                assert_eq!(write, read);
                assert_eq!(
                    read.unwrap_err().to_string(),
                    format!("attempt to index a {name} value")
                );
            }
        }
        let read_only = chain(heap, Event::NewIndex, 1, false.into());
        let refused = meta.new_index(heap, read_only, 1.into(), 1.into());
        assert_eq!(refused, Err(AccessError::NotIndexable(Type::Boolean)));
    });
}

#[test]
fn a_chain_may_take_2000_steps_to_a_key() {
    assert_eq!(MAX_CHAIN_LENGTH, 2000);
    with_heap(|heap, meta| {
        let end = heap.new_table().unwrap();
        end.set(heap, 1, 10).unwrap();
        let read = |steps, key: i64| {
            meta.index(heap, chain(heap, Event::Index, steps, end.into()), key.into())
        };
        let too_long = Err(AccessError::ChainTooLong(Event::Index));
        assert_eq!([read(2000, 1), read(2001, 1)], [value(10), too_long]);
        // Finding that the last table has no handler is a step too.
        assert_eq!([read(1999, 2), read(2000, 2)], [value(TValue::NIL), too_long]);

        let write = |steps, key: i64| {
            let object = chain(heap, Event::NewIndex, steps, end.into());
            meta.new_index(heap, object, key.into(), 20.into())
        };
        let too_long = Err(AccessError::ChainTooLong(Event::NewIndex));
        assert_eq!([write(2001, 1), write(2000, 1)], [too_long, value(20)]);
        assert_eq!([write(2000, 2), write(1999, 2)], [too_long, value(20)]);
    });
}

#[test]
fn a_loop_is_an_error() {
    with_heap(|heap, meta| {
        let object = heap.new_table().unwrap().into();
        handle(heap, object, Event::Index, object);
        let error = meta.index(heap, object, 1.into()).unwrap_err();
        assert_eq!(error.to_string(), "'__index' chain too long; possible loop");
        handle(heap, object, Event::NewIndex, object);
        let error = meta.new_index(heap, object, 1.into(), 1.into()).unwrap_err();
        assert_eq!(error.to_string(), "'__newindex' chain too long; possible loop");
    });
}

#[test]
fn the_last_table_may_refuse_a_store() {
    with_heap(|heap, meta| {
        let end = heap.new_table().unwrap();
        let object = chain(heap, Event::NewIndex, 2, end.into());
        let write = |key| meta.new_index(heap, object, key, 1.into()).err();
        assert_eq!(write(TValue::NIL), Some(StoreError::NilKey.into()));
        assert_eq!(write(f64::NAN.into()), Some(StoreError::NanKey.into()));
        heap.set_memory_limit(Some(0));
        let failure = (1..10_000).find_map(|key| write(key.into()));
        assert_eq!(failure, Some(StoreError::from(OutOfMemory).into()));
    });
}
