//! Roots, the lives of userdata, accounting and the limit.

use crate::{churn, rooted_table, table_of, text, with_heap};
use lua_object::{CollectorMode, Heap, OutOfMemory, TValue};
use pretty_assertions::assert_eq;
use std::any::Any;
use std::cell::Cell;
use std::rc::Rc;

const MODES: [CollectorMode; 2] = [CollectorMode::Incremental, CollectorMode::Generational];

/// Counts how often it is dropped.
struct Payload(Rc<Cell<u32>>);

impl Drop for Payload {
    fn drop(&mut self) {
        self.0.set(self.0.get() + 1);
    }
}

fn watched<'a, 's>(heap: &'a Heap<'s>, drops: &Rc<Cell<u32>>) -> TValue<'a, 's> {
    heap.new_userdata(Payload(drops.clone()), 0).unwrap().into()
}

#[test]
fn a_root_keeps_its_value_until_it_is_changed_or_released() {
    with_heap(|heap| {
        let drops = Rc::default();
        let root = heap.new_root(watched(heap, &drops)).unwrap();
        heap.collect();
        assert_eq!(drops.get(), 0);
        heap.set_root(&root, watched(heap, &drops));
        heap.collect();
        assert_eq!(drops.get(), 1);
        heap.release(root);
        heap.collect();
        assert_eq!(drops.get(), 2);
    });
}

#[test]
fn roots_that_take_released_places_stay_apart() {
    with_heap(|heap| {
        let mut roots = Vec::new();
        for serial in 0..300 {
            roots.push((serial, heap.new_root(text(heap, format!("root {serial}"))).unwrap()));
            if serial % 7 == 6 {
                roots.drain(serial % 3..serial % 3 + 4).for_each(|(_, root)| heap.release(root));
                heap.collect();
            }
        }
        for (serial, root) in roots {
            assert_eq!(heap.root(&root), text(heap, format!("root {serial}")));
        }
    });
}

#[test]
fn a_root_of_another_heap_gives_nothing_of_that_heap() {
    let foreign = with_heap(|heap| rooted_table(heap));
    with_heap(|heap| {
        assert_eq!(heap.root(&foreign), TValue::NIL);
        heap.release(foreign);
        let own = heap.new_root(1).unwrap();
        heap.collect();
        assert_eq!(heap.root(&own), 1.into());
    });
}

#[test]
fn each_payload_is_dropped_exactly_once() {
    for mode in MODES {
        let counters: Vec<Rc<Cell<u32>>> = (0..900).map(|_| Rc::default()).collect();
        let drops = || counters.iter().map(|drops| drops.get()).collect::<Vec<_>>();
        with_heap(|heap| {
            heap.set_collector_mode(mode);
            let kept = rooted_table(heap);
            for (serial, drops) in (0..).zip(&counters[..600]) {
                let userdata = watched(heap, drops);
                if serial % 2 == 0 {
                    table_of(heap, &kept).set(heap, serial, userdata).unwrap();
                }
                churn(heap, 4);
            }
            heap.collect();
            assert_eq!(drops()[..600], [0, 1].repeat(300));
            counters[600..].iter().for_each(|drops| _ = watched(heap, drops));
        });
        assert_eq!(drops(), [1; 900]);
    }
}

#[test]
fn a_userdata_keeps_its_user_values_and_metatable_but_not_a_cycle() {
    with_heap(|heap| {
        let drops = Rc::default();
        let root = heap.new_root(heap.new_userdata(7u8, 2).unwrap()).unwrap();
        heap.collect();

        let (userdata, metatable) = (heap.root(&root).as_userdata().unwrap(), heap.new_table());
        assert_eq!((userdata.payload::<u8>(), userdata.payload::<i8>()), (Some(&7), None));
        assert_eq!([1, 2].map(|index| userdata.user_value(index)), [Some(TValue::NIL), None]);
        assert!(userdata.set_user_value(heap, 0, userdata.into()));
        assert!(userdata.set_user_value(heap, 1, watched(heap, &drops)));
        assert!(!userdata.set_user_value(heap, 2, true.into()));
        metatable.unwrap().set(heap, 1, watched(heap, &drops)).unwrap();
        heap.set_metatable(userdata.into(), metatable.ok());
        churn(heap, 2 << 10);
        assert_eq!(drops.get(), 0);
        heap.release(root);
        heap.collect();
        assert_eq!(drops.get(), 2);
    });
}

#[test]
fn a_refused_userdata_drops_or_gives_back_its_payload() {
    with_heap(|heap| {
        let drops = Rc::<Cell<u32>>::default();
        heap.set_memory_limit(Some(0));
        assert_eq!(heap.new_userdata(Payload(drops.clone()), 1000), Err(OutOfMemory));
        assert_eq!(drops.get(), 1);
        let mut payload: Option<Box<dyn Any>> = Some(Box::new(Payload(drops.clone())));
        assert_eq!(heap.new_boxed_userdata(&mut payload, 1000), Err(OutOfMemory));
        heap.set_memory_limit(None);
        let userdata = heap.new_boxed_userdata(&mut payload, 1000).unwrap();
        assert!(payload.is_none() && userdata.payload::<Payload>().is_some());
        assert_eq!(drops.get(), 1);
    });
}

#[test]
fn memory_returns_to_its_starting_figure() {
    for mode in MODES {
        with_heap(|heap| {
            heap.set_collector_mode(mode);
            heap.collect();
            let start = heap.used_memory();
            let root = rooted_table(heap);
            for size in 0..300 {
                let table = heap.new_table().unwrap();
                for key in 0..size % 50 {
                    let name = heap.new_string(format!("name {key} of {}", size % 9)).unwrap();
                    match size % 3 {
                        0 => table.set_field(heap, name, table).unwrap(),
                        1 => table.set(heap, name, text(heap, vec![0; size * 7 + 2])).unwrap(),
                        _ => {
                            table.set(heap, key as i64, heap.new_userdata([0; 99], 3).ok()).unwrap()
                        }
                    }
                }
                table_of(heap, &root).set(heap, table, true).unwrap();
                churn(heap, 2);
            }
            heap.collect();
            assert!(heap.used_memory() > start + (1 << 20));
            heap.release(root);
            // The names of a shape outlive it by no more than one cycle.
            heap.collect();
            heap.collect();
            assert_eq!(heap.used_memory(), start, "{mode:?}");
        });
    }
}

#[test]
fn garbage_stays_bounded_unless_the_collector_is_stopped() {
    for mode in MODES {
        with_heap(|heap| {
            heap.set_collector_mode(mode);
            churn(heap, 8 << 10);
            assert!(heap.used_memory() < 1 << 20);
            heap.set_collector_running(false);
            churn(heap, 4 << 10);
            assert!(heap.used_memory() > 3 << 20);
            heap.collect();
            assert!(heap.used_memory() < 1 << 20 && !heap.is_collector_running());
        });
    }
}

#[test]
fn the_limit_refuses_allocation_until_a_collection_makes_room() {
    with_heap(|heap| {
        let limit = 1 << 20;
        heap.set_memory_limit(Some(limit));
        assert_eq!(heap.memory_limit(), Some(limit));
        assert_eq!(heap.headroom(), limit - heap.used_memory());
        assert_eq!(heap.new_string(vec![0; limit]).err(), Some(OutOfMemory));
        let made = (0..limit).take_while(|_| heap.new_table().is_ok()).count();
        assert!((limit / 64..limit / 40).contains(&made), "{made}");
        heap.collect();
        assert!(heap.new_string(vec![0; limit / 2]).is_ok());
    });
}

#[test]
fn a_long_list_is_marked_without_recursion() {
    with_heap(|heap| {
        let drops = Rc::default();
        let head = (0..100_000).fold(watched(heap, &drops), |next, _| {
            let link = heap.new_table_with_capacity(1, 0).unwrap();
            link.set(heap, 1, next).unwrap();
            link.into()
        });
        let root = heap.new_root(head).unwrap();
        heap.collect();
        assert_eq!(drops.get(), 0);
        heap.release(root);
        heap.collect();
        assert_eq!(drops.get(), 1);
    });
}
