//! What a metatable remembers of the events that it lacks, and what makes it forget.

use crate::{chain, text, with_heap};
use lua_meta::{Event, Metamethods};
use lua_object::{Heap, TString, TValue, Table};
use pretty_assertions::assert_eq;

const REMEMBERED: [Event; 6] =
    [Event::Index, Event::NewIndex, Event::Gc, Event::Mode, Event::Len, Event::Eq];

fn known_absent<'s>(meta: &Metamethods<'s>, metatable: Table<'_, 's>) -> Vec<Event> {
    Event::ALL.iter().copied().filter(|&event| meta.is_known_absent(metatable, event)).collect()
}

#[test]
fn a_miss_is_remembered_for_the_events_up_to_eq() {
    with_heap(|heap, meta| {
        for &event in Event::ALL {
            let metatable = heap.new_table().unwrap();
            assert_eq!(known_absent(meta, metatable), []);
            assert_eq!(meta.lookup(metatable, event), TValue::NIL);
            let expected = Vec::from_iter(REMEMBERED.contains(&event).then_some(event));
            assert_eq!(known_absent(meta, metatable), expected);
            assert_eq!(event.is_remembered_when_absent(), REMEMBERED.contains(&event));
        }
    });
}

#[test]
fn false_is_not_absent() {
    with_heap(|heap, meta| {
        let metatable = heap.new_table().unwrap();
        metatable.set(heap, meta.name(heap, Event::Eq), false).unwrap();
        assert_eq!(meta.lookup(metatable, Event::Eq), false.into());
        assert_eq!(known_absent(meta, metatable), []);
    });
}

type Store = for<'a, 's> fn(&'a Heap<'s>, &Metamethods<'s>, Table<'a, 's>, TString<'a, 's>);

const STORES: &[(&str, Store)] = &[
    ("set", |heap, _, table, name| table.set(heap, name, 7).unwrap()),
    ("set_field", |heap, _, table, name| table.set_field(heap, name, 7).unwrap()),
    ("new_index", |heap, meta, table, name| {
        meta.new_index(heap, table.into(), name.into(), 7.into()).unwrap();
    }),
    ("the end of a __newindex chain", |heap, meta, table, name| {
        let proxy = chain(heap, Event::NewIndex, 2, table.into());
        meta.new_index(heap, proxy, name.into(), 7.into()).unwrap();
    }),
];

type History = for<'a, 's> fn(&'a Heap<'s>, Table<'a, 's>, TString<'a, 's>);

/// What may have happened to a metatable before, each of which sends a store another way.
const HISTORIES: &[(&str, History)] = &[
    ("empty", |_, _, _| {}),
    ("a list", |heap, table, _| (1..9).for_each(|key| table.set(heap, key, key).unwrap())),
    ("a field was removed", |heap, table, name| {
        table.set_field(heap, name, 1).unwrap();
        table.set_field(heap, name, TValue::NIL).unwrap();
    }),
    ("a computed key was removed", |heap, table, name| {
        table.set(heap, name, 1).unwrap();
        table.set(heap, name, TValue::NIL).unwrap();
    }),
    ("the most fields that share an index", |heap, table, _| {
        for serial in 0..32 {
            table.set_field(heap, heap.new_string(format!("f{serial}")).unwrap(), 1).unwrap();
        }
    }),
    ("a full index of its own", |heap, table, _| {
        (0..8).for_each(|serial| table.set(heap, text(heap, &format!("k{serial}")), 1).unwrap());
    }),
];

#[test]
fn every_way_of_storing_forgets() {
    with_heap(|heap, meta| {
        for (how, store) in STORES {
            for (past, history) in HISTORIES {
                for event in REMEMBERED {
                    let (metatable, name) = (heap.new_table().unwrap(), meta.name(heap, event));
                    history(heap, metatable, name);
                    Event::ALL.iter().for_each(|&event| _ = meta.lookup(metatable, event));
                    assert_eq!(known_absent(meta, metatable), REMEMBERED);
                    store(heap, meta, metatable, name);
                    assert_eq!(meta.lookup(metatable, event), 7.into(), "{how}, {past}, {event:?}");
                }
            }
        }
    });
}

#[test]
fn the_collector_sees_a_mode_that_is_added_after_it_has_missed_one() {
    with_heap(|heap, meta| {
        let (table, metatable) = (heap.new_table().unwrap(), heap.new_table().unwrap());
        heap.set_metatable(table.into(), Some(metatable));
        table.set(heap, 1, heap.new_table().unwrap()).unwrap();
        let root = heap.new_root(table).unwrap();
        heap.collect();

        let table = heap.root(&root).as_table().unwrap();
        assert_eq!(table.length(), 1);
        let metatable = table.metatable().unwrap();
        assert_eq!(known_absent(meta, metatable), [Event::Mode]);
        metatable.set(heap, meta.name(heap, Event::Mode), text(heap, "v")).unwrap();
        heap.collect();
        assert_eq!(heap.root(&root).as_table().unwrap().length(), 0);
    });
}
