//! What a model cannot say of tables: their errors, their exact borders and their cost.

use crate::{rooted_table, table_of, text, with_heap};
use lua_object::{StoreError, TValue, UnknownKey};
use pretty_assertions::assert_eq;

#[test]
fn nil_and_nan_are_never_keys() {
    with_heap(|heap| {
        let table = heap.new_table().unwrap();
        for value in [TValue::NIL, 1.into()] {
            assert_eq!(table.set(heap, TValue::NIL, value), Err(StoreError::NilKey));
            assert_eq!(table.set(heap, f64::NAN, value), Err(StoreError::NanKey));
        }
        assert_eq!([table.get(TValue::NIL), table.get(f64::NAN)], [TValue::NIL; 2]);
        assert_eq!(table.pairs().count(), 0);
    });
}

#[test]
fn a_float_key_with_an_integer_value_is_that_integer() {
    with_heap(|heap| {
        let table = heap.new_table().unwrap();
        for key in [1.0, -0.0, i64::MIN as f64, i64::MAX as f64] {
            table.set(heap, key, true).unwrap();
        }
        let keys: Vec<_> = table.pairs().map(|(key, _)| key.as_integer()).collect();
        assert_eq!(keys, [Some(1), Some(0), Some(i64::MIN), None]);
    });
}

#[test]
fn next_refuses_a_stranger() {
    with_heap(|heap| {
        let (record, map) = (heap.new_table().unwrap(), heap.new_table().unwrap());
        record.set_field(heap, heap.new_string("a").unwrap(), 1).unwrap();
        map.set(heap, true, 1).unwrap();
        for key in [text(heap, "b"), 100.into(), f64::NAN.into(), map.into()] {
            assert_eq!([record.next(key), map.next(key)], [Err(UnknownKey); 2]);
        }
    });
}

#[test]
fn short_lists_with_gaps_have_the_lengths_that_programs_expect() {
    with_heap(|heap| {
        let cases: [(&[i64], i64); 6] = [
            (&[2], 0),
            (&[2, 3], 0),
            (&[1, 3], 1),
            (&[1, 2, 4], 4),
            (&[1, 2, 3, 5], 3),
            (&[3, 2, 1], 3),
        ];
        for (keys, length) in cases {
            let table = heap.new_table().unwrap();
            keys.iter().for_each(|&key| table.set(heap, key, true).unwrap());
            assert_eq!(table.length(), length, "{keys:?}");
        }
    });
}

#[test]
fn a_border_is_found_among_keys_that_double_up_to_the_greatest_integer() {
    with_heap(|heap| {
        let table = heap.new_table().unwrap();
        (0..63).rev().for_each(|power| table.set(heap, 1i64 << power, true).unwrap());
        table.set(heap, i64::MAX, true).unwrap();
        let border = table.length();
        assert!(table.get(border).is_truthy());
        assert!(border == i64::MAX || table.get(border + 1).is_nil());
    });
}

#[test]
fn copy_within_refuses_ranges_outside_the_list() {
    with_heap(|heap| {
        let table = heap.new_table().unwrap();
        (1..=4).for_each(|key| table.set(heap, key, key).unwrap());
        let (least, most) = (i64::MIN, i64::MAX);
        for (start, end, to) in
            [(0, 2, 1), (1, 6, 1), (1, 3, 4), (3, 2, 1), (least, most, 1), (1, 2, most), (1, 2, 0)]
        {
            assert!(!table.copy_within(heap, start..end, to), "{start}..{end} to {to}");
        }
        assert!(table.copy_within(heap, 1..4, 2));
        let values: Vec<_> = table.pairs().filter_map(|(_, value)| value.as_integer()).collect();
        assert_eq!(values, [1, 1, 2, 3]);
    });
}

#[test]
#[cfg(target_pointer_width = "64")]
fn records_with_the_same_fields_cost_only_their_values() {
    with_heap(|heap| {
        let (list, count) = (rooted_table(heap), 10_000);
        table_of(heap, &list).reserve(heap, count).unwrap();
        heap.collect();
        let before = heap.used_memory();
        for serial in 1..=count as i64 {
            let point = heap.new_record(0, 2).unwrap();
            for name in ["x", "y"] {
                point.set_field(heap, heap.new_string(name).unwrap(), serial).unwrap();
            }
            table_of(heap, &list).set(heap, serial, point).unwrap();
        }
        heap.collect();
        assert_eq!((heap.used_memory() - before) / count, 48 + 2 * 16);
    });
}

#[test]
fn a_queue_does_not_grow_as_it_moves_along() {
    with_heap(|heap| {
        let (queue, before) = (heap.new_table().unwrap(), heap.used_memory());
        for key in 1..50_000 {
            queue.set(heap, key, true).unwrap();
            queue.set(heap, key - 100, TValue::NIL).unwrap();
        }
        assert_eq!(queue.pairs().count(), 100);
        assert!(heap.used_memory() - before < 256 << 10);
    });
}
