//! The sizes of types, values, and strings.

use crate::{text, with_heap};
use lua_object::raw::{Header, RawString, RawTable, RawUserdata};
use lua_object::{Number, OutOfMemory, Root, TString, TValue, Table, Type};
use pretty_assertions::assert_eq;

#[test]
#[cfg(target_pointer_width = "64")]
fn sizes_are_pinned() {
    assert_eq!(size_of::<TValue>(), 16);
    assert_eq!(size_of::<Option<TValue>>(), 16);
    assert_eq!(size_of::<Option<Table>>(), 8);
    assert_eq!(size_of::<Option<TString>>(), 8);
    assert_eq!(size_of::<Root>(), 4);
    assert_eq!(size_of::<Header>(), 2);
    assert_eq!(size_of::<RawTable>(), 48);
    assert_eq!(size_of::<RawString>(), 16);
    assert_eq!(size_of::<RawUserdata>(), 32);
}

#[test]
fn values_know_their_type_and_truth() {
    with_heap(|heap| {
        for (value, of, is_truthy, has_address) in [
            (TValue::NIL, Type::Nil, false, false),
            (false.into(), Type::Boolean, false, false),
            (true.into(), Type::Boolean, true, false),
            (0.into(), Type::Number, true, false),
            (f64::NAN.into(), Type::Number, true, false),
            (text(heap, ""), Type::String, true, true),
            (TValue::light_userdata(0), Type::LightUserdata, true, true),
            (heap.new_table().unwrap().into(), Type::Table, true, true),
            (heap.new_userdata((), 0).unwrap().into(), Type::Userdata, true, true),
        ] {
            let found = (value.type_of(), value.is_truthy(), value.address().is_some());
            assert_eq!(found, (of, is_truthy, has_address), "{value:?}");
        }
    });
}

#[test]
fn equality_is_exact_across_integers_and_floats() {
    assert_eq!(TValue::from(1), 1.0.into());
    assert_eq!(TValue::from(0), (-0.0).into());
    assert_eq!(TValue::from(i64::MIN), (i64::MIN as f64).into());
    assert_ne!(TValue::from(i64::MAX), (i64::MAX as f64).into());
    assert_ne!(TValue::from(f64::NAN), f64::NAN.into());
    assert_ne!(TValue::NIL, false.into());
    assert_ne!(TValue::from(8), TValue::light_userdata(8));
}

#[test]
fn only_to_number_converts() {
    with_heap(|heap| {
        assert_eq!(TValue::from(1.0).as_integer(), None);
        assert_eq!(TValue::from(1).as_float(), None);
        assert_eq!(text(heap, " 0x10 ").as_number(), None);
        assert_eq!(text(heap, " 0x10 ").to_number(), Some(Number::Integer(16)));
        assert_eq!(text(heap, "1\0").to_number(), None);
    });
}

#[test]
fn strings_hold_any_bytes_and_compare_by_contents() {
    with_heap(|heap| {
        for length in (0..100).chain([494, 495, 496, 497, 70_000]) {
            let bytes: Vec<u8> = (0..length).map(|index| (index * 37) as u8).collect();
            let first = heap.new_string(&bytes).unwrap();
            let second = heap.new_string_with(length, |it| it.copy_from_slice(&bytes)).unwrap();
            assert_eq!(first.as_bytes(), bytes);
            assert_eq!(first, second);
            let is_interned = TValue::from(first).address() == TValue::from(second).address();
            assert_eq!(is_interned, length <= 40, "{length}");
            for index in 0..length.min(100) {
                let mut other = bytes.clone();
                other[index] ^= 1;
                assert_ne!(first, heap.new_string(other).unwrap());
            }
        }
    });
}

#[test]
fn a_string_that_is_filled_in_place_starts_as_zeroes() {
    with_heap(|heap| {
        for length in [5, 50, 5000] {
            (0..100).for_each(|_| _ = heap.new_string(vec![0xff; length]));
            heap.collect();
            assert_eq!(heap.new_string_with(length, |_| {}).unwrap().as_bytes(), vec![0; length]);
        }
    });
}

#[test]
fn absurd_sizes_are_errors() {
    with_heap(|heap| {
        for size in [usize::MAX, usize::MAX - 16, usize::MAX / 2] {
            assert_eq!(heap.new_string_with(size, |_| {}).err(), Some(OutOfMemory));
            assert_eq!(heap.new_table_with_capacity(size, 0).err(), Some(OutOfMemory));
            assert_eq!(heap.new_table_with_capacity(0, size).err(), Some(OutOfMemory));
            assert_eq!(heap.new_record(size, size).err(), Some(OutOfMemory));
            assert_eq!(heap.new_table().unwrap().reserve(heap, size), Err(OutOfMemory));
        }
    });
}
