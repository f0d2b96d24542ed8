//! Weak tables and ephemerons.

use crate::{churn, rooted_table, table_of, text, with_heap};
use lua_object::{CollectorMode, Heap, Root, TValue};
use pretty_assertions::assert_eq;

fn weak_table(heap: &Heap<'_>, mode: &str) -> Root {
    let (root, metatable) = (rooted_table(heap), heap.new_table().unwrap());
    metatable.set(heap, text(heap, "__mode"), text(heap, mode)).unwrap();
    heap.set_metatable(heap.root(&root), Some(metatable));
    root
}

fn count(heap: &Heap<'_>, root: &Root) -> usize {
    table_of(heap, root).pairs().count()
}

#[test]
fn a_pair_goes_when_a_weak_side_of_it_dies() {
    for (mode, expected) in [("", 7), ("k", 6), ("v", 4), ("kv", 3), ("vk", 3), ("k\0v", 6)] {
        with_heap(|heap| {
            let (root, kept) = (weak_table(heap, mode), rooted_table(heap));
            let (table, fresh) = (table_of(heap, &root), || heap.new_table().unwrap());
            table.set_field(heap, heap.new_string("field").unwrap(), fresh()).unwrap();
            table.set(heap, 1, fresh()).unwrap();
            table.set(heap, 0.5, heap.new_userdata((), 0).unwrap()).unwrap();
            table.set(heap, fresh(), 1).unwrap();
            table.set(heap, heap.root(&kept), heap.root(&kept)).unwrap();
            // Strings are values, however long.
            table.set(heap, text(heap, "short"), text(heap, [b'v'; 99])).unwrap();
            table.set(heap, text(heap, [b'k'; 99]), text(heap, "value")).unwrap();
            heap.collect();
            churn(heap, 50);
            assert_eq!(count(heap, &root), expected, "{mode:?}");
            assert_eq!(table_of(heap, &root).get(text(heap, [b'k'; 99])), text(heap, "value"));
        });
    }
}

#[test]
fn a_value_does_not_keep_its_own_key_alive() {
    with_heap(|heap| {
        let root = weak_table(heap, "k");
        let (key, value) = (heap.new_table().unwrap(), heap.new_table().unwrap());
        value.set(heap, 1, key).unwrap();
        table_of(heap, &root).set(heap, key, value).unwrap();
        heap.collect();
        assert_eq!(count(heap, &root), 0);
    });
}

#[test]
fn a_chain_of_ephemerons_lives_and_dies_with_its_first_key() {
    with_heap(|heap| {
        let tables = [weak_table(heap, "k"), weak_table(heap, "k")];
        // Each pair comes before the one that leads to it, which is the worst order for marking.
        let mut next = TValue::from(true);
        for root in tables.iter().cycle().take(5000) {
            let key = heap.new_table().unwrap().into();
            table_of(heap, root).set(heap, key, next).unwrap();
            next = key;
        }
        let first = heap.new_root(next).unwrap();
        heap.collect();
        assert_eq!(tables.each_ref().map(|root| count(heap, root)), [2500; 2]);
        heap.release(first);
        heap.collect();
        assert_eq!(tables.each_ref().map(|root| count(heap, root)), [0; 2]);
    });
}

#[test]
fn allocation_alone_clears_weak_values_in_both_modes() {
    for mode in [CollectorMode::Incremental, CollectorMode::Generational] {
        with_heap(|heap| {
            heap.set_collector_mode(mode);
            let (cache, kept) = (weak_table(heap, "v"), rooted_table(heap));
            heap.collect();
            table_of(heap, &cache).set(heap, 1, heap.root(&kept)).unwrap();
            table_of(heap, &cache).set(heap, 2, heap.new_table().unwrap()).unwrap();
            churn(heap, 8 << 10);
            let pairs: Vec<_> = table_of(heap, &cache).pairs().collect();
            assert_eq!(pairs, [(1.into(), heap.root(&kept))], "{mode:?}");
        });
    }
}
