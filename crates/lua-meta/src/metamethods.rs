//! The safe face of the lookups in [`raw`](crate::raw).

use crate::raw::{self, ChainError, Names};
use crate::{AccessError, Event, Field};
use lua_object::raw::RawValue;
use lua_object::{Function, Heap, OutOfMemory, TString, TValue, Table};
use std::marker::PhantomData;

/// The names of the events in one heap, and the lookups that need them.
pub struct Metamethods<'s> {
    names: Names,
    brand: PhantomData<*mut &'s ()>,
}

/// How a read or a write ends.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Resolved<'a, 's> {
    /// With this value, which was read or has been stored.
    Value(TValue<'a, 's>),
    /// With a call of `function(object, key)` for a read, or `function(object, key, value)`.
    #[doc(alias = "luaT_callTM")]
    Call {
        /// The metamethod.
        function: Function<'a, 's>,
        /// The value whose metatable holds it, which need not be where the access began.
        object: TValue<'a, 's>,
    },
}

impl<'s> Metamethods<'s> {
    /// Interns the names of the events, which are then never collected.
    #[doc(alias = "luaT_init")]
    pub fn new(heap: &Heap<'s>) -> Result<Metamethods<'s>, OutOfMemory> {
        // SAFETY: nothing else uses the heap meanwhile, and the brand ties the names to it.
        let names = Names::new(unsafe { &mut *heap.as_raw() })?;
        Ok(Metamethods { names, brand: PhantomData })
    }

    /// The key of an event.
    pub fn name<'a>(&self, heap: &'a Heap<'s>, event: Event) -> TString<'a, 's> {
        let name = bind(heap, self.names.event(event).into()).as_string();
        name.unwrap_or_else(|| unreachable!("names are strings"))
    }

    /// The metamethod that a metatable has for an event, or nil.
    #[doc(alias = "luaT_gettm", alias = "fasttm")]
    pub fn lookup<'a>(&self, metatable: Table<'a, 's>, event: Event) -> TValue<'a, 's> {
        let found = self.names.lookup(unbind(metatable.into()).as_table(), event);
        // SAFETY: the value was in a table of this heap during the borrow.
        unsafe { TValue::from_raw(found) }
    }

    /// Whether a metatable remembers that it lacks an event, so that a lookup is one test.
    pub fn is_known_absent(&self, metatable: Table<'_, 's>, event: Event) -> bool {
        raw::is_known_absent(unbind(metatable.into()).as_table(), event)
    }

    /// The metamethod that a value has for an event, or nil.
    #[doc(alias = "luaT_gettmbyobj")]
    pub fn of<'a>(
        &self,
        heap: &'a Heap<'s>,
        value: TValue<'a, 's>,
        event: Event,
    ) -> TValue<'a, 's> {
        heap.metatable(value).map_or(TValue::NIL, |metatable| self.lookup(metatable, event))
    }

    /// A field of a value's metatable, or nil.
    #[doc(alias = "luaL_getmetafield")]
    pub fn field<'a>(
        &self,
        heap: &'a Heap<'s>,
        value: TValue<'a, 's>,
        field: Field,
    ) -> TValue<'a, 's> {
        let name = bind(heap, self.names.field(field).into());
        heap.metatable(value).map_or(TValue::NIL, |metatable| metatable.get(name))
    }

    /// `object[key]`, following `__index`.
    #[doc(alias = "luaV_finishget")]
    pub fn index<'a>(
        &self,
        heap: &'a Heap<'s>,
        object: TValue<'a, 's>,
        key: TValue<'a, 's>,
    ) -> Result<Resolved<'a, 's>, AccessError> {
        // SAFETY: nothing else uses the heap meanwhile.
        let end = self.names.read(unsafe { &*heap.as_raw() }, unbind(object), unbind(key));
        publish(heap, end)
    }

    /// `object[key] = value`, following `__newindex`.
    #[doc(alias = "luaV_finishset")]
    pub fn new_index<'a>(
        &self,
        heap: &'a Heap<'s>,
        object: TValue<'a, 's>,
        key: TValue<'a, 's>,
        value: TValue<'a, 's>,
    ) -> Result<Resolved<'a, 's>, AccessError> {
        let [object, key, value] = [object, key, value].map(unbind);
        // SAFETY: nothing else uses the heap meanwhile, and a store does not collect.
        let end = self.names.write(
            unsafe { &mut *heap.as_raw() },
            object,
            key,
            value,
            raw::Key::Computed,
        );
        publish(heap, end)
    }
}

fn unbind(value: TValue<'_, '_>) -> RawValue {
    // SAFETY: this file uses raw values only within the borrow that they came from.
    unsafe { value.into_raw() }
}

fn bind<'a, 's>(_: &'a Heap<'s>, value: RawValue) -> TValue<'a, 's> {
    // SAFETY: this file binds only pinned names and values that it has just read from this heap.
    unsafe { TValue::from_raw(value) }
}

fn publish<'a, 's>(
    heap: &'a Heap<'s>,
    end: Result<raw::Access, ChainError>,
) -> Result<Resolved<'a, 's>, AccessError> {
    Ok(match end? {
        raw::Access::Value(value) => Resolved::Value(bind(heap, value)),
        raw::Access::Call { function, object } => match bind(heap, function).as_function() {
            Some(function) => Resolved::Call { function, object: bind(heap, object) },
            None => unreachable!("only functions end a chain with a call"),
        },
    })
}
