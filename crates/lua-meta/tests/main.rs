//! Metamethods, through the public API. Only a virtual machine can make a function, so chains that
//! end in one are in `functions`, which borrows one.

mod absence;
mod chains;
mod events;
mod functions;

use lua_meta::{Event, Metamethods};
use lua_object::{Arena, Heap, TValue, Table};

fn with_heap(test: impl for<'s> FnOnce(&mut Heap<'s>, &Metamethods<'s>)) {
    Arena::new().unwrap().enter(|heap| {
        let meta = Metamethods::new(heap).unwrap();
        test(heap, &meta);
    });
}

fn text<'a, 's>(heap: &'a Heap<'s>, text: &str) -> TValue<'a, 's> {
    heap.new_string(text).unwrap().into()
}

/// Gives `value` a new metatable, which has `handler` for `event`.
fn handle<'a, 's>(
    heap: &'a Heap<'s>,
    value: TValue<'a, 's>,
    event: Event,
    handler: TValue<'a, 's>,
) -> Table<'a, 's> {
    let metatable = heap.new_table().unwrap();
    metatable.set(heap, text(heap, event.name()), handler).unwrap();
    heap.set_metatable(value, Some(metatable));
    metatable
}

/// A table from which `event` leads to `end` in so many steps.
fn chain<'a, 's>(
    heap: &'a Heap<'s>,
    event: Event,
    steps: usize,
    end: TValue<'a, 's>,
) -> TValue<'a, 's> {
    (0..steps).fold(end, |next, _| {
        let link = heap.new_table().unwrap().into();
        handle(heap, link, event, next);
        link
    })
}
