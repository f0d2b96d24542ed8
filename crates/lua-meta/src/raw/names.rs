//! Finding a metamethod in a metatable, and remembering that there is none.

use crate::{Event, Field};
use lua_object::OutOfMemory;
use lua_object::raw::{Gc, RawHeap, RawString, RawTable, RawValue};

/// The interned keys of a heap's metatables.
pub struct Names {
    events: [Gc<RawString>; Event::ALL.len()],
    fields: [Gc<RawString>; Field::ALL.len()],
}

/// Whether there is no metatable, or it remembers that it lacks the event.
#[inline(always)]
pub fn is_known_absent(metatable: Option<Gc<RawTable>>, event: Event) -> bool {
    metatable.is_none_or(|metatable| metatable.absent_events & event.absence_bit() != 0)
}

impl Names {
    pub fn new(heap: &mut RawHeap) -> Result<Names, OutOfMemory> {
        let first = heap.pin(Event::Index.name())?;
        let mut names = Names { events: [first; _], fields: [first; _] };
        for (name, event) in names.events.iter_mut().zip(Event::ALL) {
            *name = heap.pin(event.name())?;
        }
        for (name, field) in names.fields.iter_mut().zip(Field::ALL) {
            *name = heap.pin(field.name())?;
        }
        Ok(names)
    }

    #[inline(always)]
    pub fn event(&self, event: Event) -> Gc<RawString> {
        self.events[event as usize]
    }

    #[inline(always)]
    pub fn field(&self, field: Field) -> Gc<RawString> {
        self.fields[field as usize]
    }

    /// The metamethod for an event, or nil.
    #[inline(always)]
    pub fn lookup(&self, metatable: Option<Gc<RawTable>>, event: Event) -> RawValue {
        let Some(mut metatable) = metatable.filter(|&it| !is_known_absent(Some(it), event)) else {
            return RawValue::NIL;
        };
        let handler = metatable.get_short(self.event(event));
        if event.is_remembered_when_absent() && handler.is_nil() {
            metatable.absent_events |= event.absence_bit();
        }
        handler
    }

    #[inline]
    pub fn of(&self, heap: &RawHeap, value: RawValue, event: Event) -> RawValue {
        self.lookup(heap.metatable_of(value), event)
    }

    /// The metamethod of a binary operator: the left operand's, or else the right one's.
    #[inline]
    pub fn of_either(
        &self,
        heap: &RawHeap,
        left: RawValue,
        right: RawValue,
        event: Event,
    ) -> RawValue {
        let handler = self.of(heap, left, event);
        if handler.is_nil() { self.of(heap, right, event) } else { handler }
    }

    #[inline]
    pub fn field_of(&self, heap: &RawHeap, value: RawValue, field: Field) -> RawValue {
        heap.metatable_of(value).map_or(RawValue::NIL, |it| it.get_short(self.field(field)))
    }
}
