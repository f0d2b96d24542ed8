//! The events, their names, and whose metatable a value has.

use crate::{handle, text, with_heap};
use lua_meta::{Event, Field};
use lua_object::TValue;
use pretty_assertions::assert_eq;

#[test]
fn the_events_are_those_of_lua_5_3_in_order_and_then_close() {
    let expected = "index newindex gc mode len eq add sub mul mod pow div idiv band bor bxor shl \
                    shr unm bnot lt le concat call close";
    let expected: Vec<_> = expected.split(' ').map(|name| format!("__{name}")).collect();
    assert_eq!(Event::ALL.iter().map(|event| event.name()).collect::<Vec<_>>(), expected);
    assert!(Event::ALL.is_sorted());
    assert_eq!(Event::Call as usize, 23);
}

#[test]
fn names_are_interned_in_advance_and_never_collected() {
    with_heap(|heap, meta| {
        let addresses: Vec<_> =
            Event::ALL.iter().map(|&it| TValue::from(meta.name(heap, it)).address()).collect();
        // Strings of the names' size would take their cells if those were freed.
        for round in 0..3 {
            heap.collect();
            (0..2000).for_each(|serial| _ = text(heap, &format!("{round}-{serial}")));
        }
        heap.collect();
        let used = heap.used_memory();
        for (&event, address) in Event::ALL.iter().zip(addresses) {
            assert_eq!(meta.name(heap, event).as_bytes(), event.name().as_bytes());
            assert_eq!(text(heap, event.name()).address(), address);
        }
        assert_eq!(heap.used_memory(), used);
    });
}

#[test]
fn each_event_finds_its_own_key_and_no_other() {
    with_heap(|heap, meta| {
        for &present in Event::ALL {
            let object = heap.new_table().unwrap().into();
            handle(heap, object, present, true.into());
            for &event in Event::ALL {
                assert_eq!(meta.of(heap, object, event).is_truthy(), event == present, "{event:?}");
            }
        }
    });
}

#[test]
fn tables_and_full_userdata_have_their_own_metatables() {
    with_heap(|heap, meta| {
        let tables = [(); 2].map(|()| TValue::from(heap.new_table().unwrap()));
        let userdata = [(); 2].map(|()| TValue::from(heap.new_userdata((), 0).unwrap()));
        for [first, second] in [tables, userdata] {
            let metatable = handle(heap, first, Event::Add, 1.into());
            assert_eq!(heap.metatable(first), Some(metatable));
            assert_eq!(meta.of(heap, first, Event::Add), 1.into());
            assert_eq!(heap.metatable(second), None);
            assert_eq!(meta.of(heap, second, Event::Add), TValue::NIL);
        }
    });
}

#[test]
fn every_other_type_shares_one_metatable() {
    with_heap(|heap, meta| {
        let types = [
            [TValue::NIL, TValue::NIL],
            [true.into(), false.into()],
            [1.into(), 2.5.into()],
            [text(heap, "short"), text(heap, &"long".repeat(20))],
            [TValue::light_userdata(8), TValue::light_userdata(16)],
        ];
        for (serial, [first, second]) in (0..).zip(types) {
            assert_eq!(heap.metatable(second), None);
            handle(heap, first, Event::Call, serial.into());
        }
        for (serial, [_, second]) in (0..).zip(types) {
            assert_eq!(meta.of(heap, second, Event::Call), serial.into());
        }
        assert_eq!(heap.metatable(heap.new_userdata((), 0).unwrap().into()), None);
        heap.set_metatable(0.5.into(), None);
        assert_eq!(meta.of(heap, 1.into(), Event::Call), TValue::NIL);
    });
}

#[test]
fn the_metatable_of_a_type_survives_collections() {
    with_heap(|heap, meta| {
        handle(heap, true.into(), Event::Len, text(heap, "kept"));
        heap.collect();
        (0..1000).for_each(|_| _ = heap.new_table());
        assert_eq!(meta.of(heap, false.into(), Event::Len), text(heap, "kept"));
    });
}

#[test]
fn a_metamethod_is_never_inherited() {
    with_heap(|heap, meta| {
        let (object, base) = (heap.new_table().unwrap().into(), heap.new_table().unwrap());
        base.set(heap, meta.name(heap, Event::Add), 1).unwrap();
        let metatable = handle(heap, object, Event::Sub, 2.into());
        handle(heap, metatable.into(), Event::Index, base.into());
        assert_eq!(meta.of(heap, object, Event::Add), TValue::NIL);
    });
}

#[test]
fn the_fields_that_libraries_read_are_found_by_name() {
    with_heap(|heap, meta| {
        let names: Vec<_> = Field::ALL.iter().map(|field| field.name()).collect();
        assert_eq!(names, ["__name", "__tostring", "__metatable", "__pairs", "__ipairs"]);
        let object = heap.new_table().unwrap().into();
        let metatable = handle(heap, object, Event::Add, 1.into());
        for (serial, &field) in (0..).zip(Field::ALL) {
            assert_eq!(meta.field(heap, object, field), TValue::NIL);
            metatable.set(heap, text(heap, field.name()), serial).unwrap();
            assert_eq!(meta.field(heap, object, field), serial.into());
        }
    });
}
