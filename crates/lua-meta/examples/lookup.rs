//! Looks up metamethods and inherited fields with no virtual machine.
//!
//! A dialog inherits from a window, which inherits from a widget. Each is its own metatable's
//! `__index`, so a read that misses goes on in the next.

use lua_meta::{Event, Metamethods, Resolved};
use lua_object::{Arena, Heap, TValue, Table};
use std::error::Error;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

fn main() -> Result<()> {
    Arena::new()?.enter(|heap| {
        let meta = Metamethods::new(heap)?;
        let widget = object(heap, &meta, None, &[("width", 10), ("height", 10)])?;
        let window = object(heap, &meta, Some(widget), &[("width", 640)])?;
        let dialog = object(heap, &meta, Some(window), &[("buttons", 2)])?;

        for name in ["buttons", "width", "height", "depth"] {
            let key = TValue::from(heap.new_string(name)?);
            match meta.index(heap, dialog.into(), key)? {
                Resolved::Value(value) => {
                    println!("dialog.{name} is {value:?}; its own is {:?}", dialog.get(key));
                }
                Resolved::Call { function, .. } => println!("dialog.{name} calls {function:?}"),
            }
        }

        let metatable = dialog.metatable().ok_or("the dialog has a metatable")?;
        let report = |moment| {
            let is_known = meta.is_known_absent(metatable, Event::Len);
            println!("{moment}, __len is known to be absent: {is_known}");
        };
        report("at first");
        meta.lookup(metatable, Event::Len);
        report("after a miss");
        metatable.set(heap, heap.new_string("version")?, 2)?;
        report("after a store");

        if let Err(error) = meta.index(heap, 7.into(), 1.into()) {
            println!("(7)[1]: {error}");
        }
        heap.set_metatable(widget.into(), Some(metatable));
        if let Err(error) = meta.index(heap, dialog.into(), 1.into()) {
            println!("once a widget inherits from a window: {error}");
        }
        Ok(())
    })
}

/// A table with these fields, which inherits the others from `parent`.
fn object<'a, 's>(
    heap: &'a Heap<'s>,
    meta: &Metamethods<'s>,
    parent: Option<Table<'a, 's>>,
    fields: &[(&str, i64)],
) -> Result<Table<'a, 's>> {
    let object = heap.new_table()?;
    for &(name, value) in fields {
        object.set_field(heap, heap.new_string(name)?, value)?;
    }
    if let Some(parent) = parent {
        let metatable = heap.new_table()?;
        metatable.set_field(heap, meta.name(heap, Event::Index), parent)?;
        heap.set_metatable(object.into(), Some(metatable));
    }
    Ok(object)
}
