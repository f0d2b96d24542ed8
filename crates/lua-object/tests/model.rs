//! A table against a map, through any history of stores, traversals, collections and failures.
//!
//! Values and object keys are reachable only through the table, and each says who it is, so a
//! missed barrier shows as a wrong pair.

use crate::{churn, rooted_table, table_of, with_heap};
use lua_object::{CollectorMode, Heap, OutOfMemory, Root, StoreError, TValue, Variant};
use pretty_assertions::assert_eq;
use proptest::prelude::*;
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Key {
    Integer(i64),
    /// This and a half.
    Fraction(u8),
    Boolean(bool),
    Name(u8),
    LongName(u8),
    Light(u8),
    Object(u8),
}

#[derive(Clone, Debug)]
enum Step {
    Set(Key),
    SetByFloat(i64),
    SetField(u8),
    Remove(Key),
    RemoveField(u8),
    /// Sets or removes so many keys, from a start and with a stride.
    Run {
        start: i64,
        stride: i64,
        count: i64,
        removes: bool,
    },
    Fields(u8),
    Pop,
    Reserve(usize),
    Copy {
        start: i64,
        count: i64,
        to: i64,
    },
    /// Traverses with `next`, removing every so many keys and perhaps collecting after each.
    Clear {
        period: usize,
        collects: bool,
    },
    Collect,
    Churn(usize),
    /// Limits memory to so much more than is in use.
    Limit(Option<usize>),
}

fn keys() -> impl Strategy<Value = Key> {
    prop_oneof![
        6 => (-2i64..40).prop_map(Key::Integer),
        1 => prop_oneof![40i64..600, any::<i64>(), Just(i64::MAX)].prop_map(Key::Integer),
        1 => (0u8..8).prop_map(Key::Fraction),
        1 => any::<bool>().prop_map(Key::Boolean),
        3 => (0u8..40).prop_map(Key::Name),
        1 => (0u8..8).prop_map(Key::LongName),
        1 => (0u8..8).prop_map(Key::Light),
        2 => (0u8..16).prop_map(Key::Object),
    ]
}

fn steps() -> impl Strategy<Value = Step> {
    let stride = prop_oneof![4 => Just(1i64), 2 => Just(-1), 1 => 2i64..5, 1 => Just(1 << 32)];
    prop_oneof![
        8 => keys().prop_map(Step::Set),
        1 => (-2i64..40).prop_map(Step::SetByFloat),
        4 => (0u8..40).prop_map(Step::SetField),
        4 => keys().prop_map(Step::Remove),
        2 => (0u8..40).prop_map(Step::RemoveField),
        4 => (prop_oneof![Just(1i64), 0i64..300], stride, 0i64..300, any::<bool>())
            .prop_map(|(start, stride, count, removes)| Step::Run { start, stride, count, removes }),
        1 => (0u8..40).prop_map(Step::Fields),
        2 => Just(Step::Pop),
        1 => (0usize..700).prop_map(Step::Reserve),
        2 => (0i64..20, 0i64..20, 0i64..20)
            .prop_map(|(start, count, to)| Step::Copy { start, count, to }),
        1 => (1usize..4, any::<bool>())
            .prop_map(|(period, collects)| Step::Clear { period, collects }),
        1 => Just(Step::Collect),
        2 => (0usize..200).prop_map(Step::Churn),
        2 => proptest::option::of(prop_oneof![Just(0usize), 0usize..8000]).prop_map(Step::Limit),
    ]
}

struct Model {
    root: Root,
    /// The serial number of each key's value.
    values: BTreeMap<Key, i64>,
    /// When each key other than an index came, if it has never been removed.
    arrivals: BTreeMap<Key, Option<i64>>,
    serial: i64,
    limit: Option<usize>,
}

impl Model {
    fn key<'a, 's>(&self, heap: &'a Heap<'s>, key: Key) -> TValue<'a, 's> {
        match key {
            Key::Integer(key) => key.into(),
            Key::Fraction(key) => (f64::from(key) + 0.5).into(),
            Key::Boolean(key) => key.into(),
            Key::Name(key) => heap.new_string([key; 3]).unwrap().into(),
            Key::LongName(key) => heap.new_string([key; 50]).unwrap().into(),
            Key::Light(key) => TValue::light_userdata(key.into()),
            Key::Object(serial) => {
                let mut keys = table_of(heap, &self.root).pairs().map(|(key, _)| key);
                keys.find(|&other| identify(other) == key)
                    .unwrap_or_else(|| heap.new_userdata(serial, 0).unwrap().into())
            }
        }
    }

    /// Runs one operation under the limit, and says whether it had the memory.
    fn limited(&self, heap: &Heap<'_>, action: impl FnOnce() -> Result<(), StoreError>) -> bool {
        heap.set_memory_limit(self.limit);
        let result = action();
        if self.limit.is_some() {
            heap.set_memory_limit(None);
            assert!(matches!(result, Ok(()) | Err(StoreError::OutOfMemory(OutOfMemory))));
        } else {
            assert_eq!(result, Ok(()));
        }
        result.is_ok()
    }

    fn store(&mut self, heap: &Heap<'_>, key: Key, how: How, removes: bool) {
        self.serial += 1;
        let value = match self.serial % 3 {
            _ if removes => TValue::NIL,
            0 => self.serial.into(),
            1 => heap.new_string(format!("{:02}", self.serial)).unwrap().into(),
            _ => heap.new_userdata(self.serial, 0).unwrap().into(),
        };
        let (table, lua_key) = (table_of(heap, &self.root), self.key(heap, key));
        let is_done = self.limited(heap, || match how {
            How::Plain => table.set(heap, lua_key, value),
            How::Float => table.set(heap, lua_key.as_integer().unwrap() as f64, value),
            How::Field => Ok(table.set_field(heap, lua_key.as_string().unwrap(), value)?),
        });
        assert!(is_done || !self.values.contains_key(&key), "a key that exists needs no memory");
        if removes || !is_done {
            self.forget(key);
        } else {
            self.values.insert(key, self.serial);
            self.arrivals.entry(key).or_insert(Some(self.serial));
        }
    }

    fn forget(&mut self, key: Key) {
        self.values.remove(&key);
        self.arrivals.insert(key, None);
    }

    fn take(&mut self, heap: &mut Heap<'_>, step: Step) {
        let table = table_of(heap, &self.root);
        match step {
            Step::Set(key) => self.store(heap, key, How::Plain, false),
            Step::SetByFloat(key) => self.store(heap, Key::Integer(key), How::Float, false),
            Step::SetField(name) => self.store(heap, Key::Name(name), How::Field, false),
            Step::Remove(key) => self.store(heap, key, How::Plain, true),
            Step::RemoveField(name) => self.store(heap, Key::Name(name), How::Field, true),
            Step::Run { start, stride, count, removes } => (0..count).for_each(|index| {
                self.store(heap, Key::Integer(start + index * stride), How::Plain, removes);
            }),
            Step::Fields(count) => {
                (0..count).for_each(|name| self.store(heap, Key::Name(name), How::Field, false));
            }
            Step::Pop => self.store(heap, Key::Integer(table.length()), How::Plain, true),
            Step::Reserve(length) => _ = self.limited(heap, || Ok(table.reserve(heap, length)?)),
            Step::Copy { start, count, to } => {
                if table.copy_within(heap, start..start + count, to) {
                    let old = self.values.clone();
                    for index in 0..count {
                        match old.get(&Key::Integer(start + index)) {
                            Some(&it) => self.values.insert(Key::Integer(to + index), it),
                            None => self.values.remove(&Key::Integer(to + index)),
                        };
                    }
                }
            }
            Step::Clear { period, collects } => self.clear(heap, period, collects),
            Step::Collect => heap.collect(),
            Step::Churn(kilobytes) => churn(heap, kilobytes),
            Step::Limit(more) => self.limit = more.map(|more| heap.used_memory() + more),
        }
    }

    fn clear(&mut self, heap: &mut Heap<'_>, period: usize, collects: bool) {
        let expected: Vec<_> =
            table_of(heap, &self.root).pairs().map(|it| identify(it.0)).collect();
        let (cursor, mut visited) = (heap.new_root(TValue::NIL).unwrap(), Vec::new());
        while let Some((key, _)) = table_of(heap, &self.root).next(heap.root(&cursor)).unwrap() {
            heap.set_root(&cursor, key);
            visited.push(identify(key));
            if visited.len() % period == 0 {
                table_of(heap, &self.root).set(heap, key, TValue::NIL).unwrap();
                self.forget(identify(key));
                // The length operator may trim the array part.
                table_of(heap, &self.root).length();
                if collects && expected.len() - visited.len() < 20 {
                    heap.collect();
                }
            }
        }
        heap.release(cursor);
        assert_eq!(visited, expected);
    }

    /// Compares everything, and gives the order of the keys.
    fn check(&self, heap: &Heap<'_>) -> Vec<Key> {
        let table = table_of(heap, &self.root);
        let pairs: Vec<_> = table.pairs().map(|(key, it)| (identify(key), serial_of(it))).collect();
        assert_eq!(pairs.len(), self.values.len());
        assert_eq!(BTreeMap::from_iter(pairs.iter().copied()), self.values);
        for &key in self.arrivals.keys().chain(self.values.keys()) {
            let value = table.get(self.key(heap, key));
            let found = (!value.is_nil()).then(|| serial_of(value));
            assert_eq!(found, self.values.get(&key).copied(), "{key:?}");
        }

        let has =
            |key: Option<i64>| key.is_some_and(|it| self.values.contains_key(&Key::Integer(it)));
        let border = table.length();
        assert!(border == 0 || (border > 0 && has(Some(border))), "{border} is absent");
        assert!(!has(border.checked_add(1)), "{border} has a successor");

        let order: Vec<_> = pairs.into_iter().map(|(key, _)| key).collect();
        let fields = order.iter().filter(|key| !matches!(key, Key::Integer(1..)));
        assert!(fields.filter_map(|key| self.arrivals[key]).is_sorted(), "{order:?}");
        order
    }
}

#[derive(Clone, Copy)]
enum How {
    Plain,
    Float,
    Field,
}

fn identify(key: TValue<'_, '_>) -> Key {
    match key.variant() {
        Variant::Integer(key) => Key::Integer(key),
        Variant::Float(key) => Key::Fraction(key as u8),
        Variant::Boolean(key) => Key::Boolean(key),
        Variant::String(key) if key.as_bytes().len() == 3 => Key::Name(key.as_bytes()[0]),
        Variant::String(key) => Key::LongName(key.as_bytes()[0]),
        Variant::LightUserdata(key) => Key::Light(key as u8),
        Variant::Userdata(key) => Key::Object(*key.payload().unwrap()),
        other => panic!("{other:?} was never a key"),
    }
}

fn serial_of(value: TValue<'_, '_>) -> i64 {
    match value.as_userdata() {
        Some(userdata) => *userdata.payload().unwrap(),
        None => value.to_number().unwrap().to_integer().unwrap(),
    }
}

/// Takes the steps in a new heap, and gives the final order of the keys.
fn run(steps: &[Step], mode: CollectorMode, pause: u32) -> Vec<Key> {
    with_heap(|heap| {
        heap.set_collector_mode(mode);
        heap.set_collector_pause(pause);
        let (values, arrivals) = Default::default();
        let mut model =
            Model { root: rooted_table(heap), values, arrivals, serial: 0, limit: None };
        for step in steps {
            model.take(heap, step.clone());
            model.check(heap);
        }
        model.check(heap)
    })
}

fn modes() -> impl Strategy<Value = CollectorMode> {
    prop_oneof![Just(CollectorMode::Incremental), Just(CollectorMode::Generational)]
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(64))]

    #[test]
    fn a_table_is_a_map(
        steps in prop::collection::vec(steps(), 0..50),
        mode in modes(),
        pause in prop_oneof![Just(0), Just(200)],
    ) {
        run(&steps, mode, pause);
    }

    /// Each heap has a hash seed and addresses of its own.
    #[test]
    fn the_order_of_keys_depends_only_on_the_history(
        steps in prop::collection::vec(steps(), 0..20),
        mode in modes(),
    ) {
        prop_assert_eq!(run(&steps, mode, 200), run(&steps, mode, 200));
    }
}
