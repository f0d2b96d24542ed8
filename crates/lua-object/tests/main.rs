//! The heap and its objects, through the safe API.

mod memory;
mod model;
mod tables;
mod values;
mod weak;

use lua_object::{Arena, Heap, Root, TValue, Table};

fn with_heap<R>(test: impl for<'s> FnOnce(&mut Heap<'s>) -> R) -> R {
    Arena::new().unwrap().enter(test)
}

fn text<'a, 's>(heap: &'a Heap<'s>, text: impl AsRef<[u8]>) -> TValue<'a, 's> {
    heap.new_string(text).unwrap().into()
}

fn rooted_table(heap: &Heap<'_>) -> Root {
    heap.new_root(heap.new_table().unwrap()).unwrap()
}

fn table_of<'a, 's>(heap: &'a Heap<'s>, root: &Root) -> Table<'a, 's> {
    heap.root(root).as_table().unwrap()
}

/// Makes about so many kilobytes of garbage, and gives the collector its turn. That takes the cells
/// of whatever was wrongly freed, and leaves a cycle at any stage.
fn churn(heap: &mut Heap<'_>, kilobytes: usize) {
    for serial in 0..kilobytes {
        // The heap may be at its limit.
        _ = heap.new_table();
        _ = heap.new_string(format!("garbage {serial}"));
        _ = heap.new_string([b'#'; 900]);
        heap.collect_if_due();
    }
}
