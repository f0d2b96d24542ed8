//! Reads and writes that follow `__index` and `__newindex`, with no cache.

use super::Names;
use crate::{AccessError, Event, MAX_CHAIN_LENGTH};
use lua_object::StoreError;
use lua_object::raw::{RawHeap, RawValue};

/// How a read or a write ends.
#[derive(Clone, Copy)]
pub enum Access {
    Value(RawValue),
    Call { function: RawValue, object: RawValue },
}

/// Where the key of a store comes from, which decides whether the table may keep a shape.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Key {
    Constant,
    Computed,
}

#[derive(Clone, Copy)]
pub enum ChainError {
    /// The value cannot be indexed. It is the one that the access began with if `is_first`.
    NotIndexable {
        value: RawValue,
        is_first: bool,
    },
    TooLong(Event),
    Store(StoreError),
}

impl From<ChainError> for AccessError {
    fn from(error: ChainError) -> AccessError {
        match error {
            ChainError::NotIndexable { value, .. } => AccessError::NotIndexable(value.type_of()),
            ChainError::TooLong(event) => AccessError::ChainTooLong(event),
            ChainError::Store(error) => AccessError::Store(error),
        }
    }
}

impl Names {
    #[inline]
    pub fn read(
        &self,
        heap: &RawHeap,
        mut object: RawValue,
        key: RawValue,
    ) -> Result<Access, ChainError> {
        for step in 0..=MAX_CHAIN_LENGTH {
            let table = object.as_table();
            if let Some(value) = table.map(|table| table.get(key)).filter(|value| !value.is_nil()) {
                return Ok(Access::Value(value));
            }
            if step == MAX_CHAIN_LENGTH {
                break;
            }
            match self.of(heap, object, Event::Index) {
                function if function.is_function() => return Ok(Access::Call { function, object }),
                next if !next.is_nil() => object = next,
                _ if table.is_some() => return Ok(Access::Value(RawValue::NIL)),
                _ => return Err(ChainError::NotIndexable { value: object, is_first: step == 0 }),
            }
        }
        Err(ChainError::TooLong(Event::Index))
    }

    #[inline]
    pub fn write(
        &self,
        heap: &mut RawHeap,
        mut object: RawValue,
        key: RawValue,
        value: RawValue,
        origin: Key,
    ) -> Result<Access, ChainError> {
        for step in 0..=MAX_CHAIN_LENGTH {
            let handler = self.of(heap, object, Event::NewIndex);
            if let Some(table) = object.as_table() {
                let is_open = handler.is_nil() && step < MAX_CHAIN_LENGTH;
                if is_open || !table.get(key).is_nil() {
                    let stored = match key.as_short_string().filter(|_| origin == Key::Constant) {
                        Some(key) => table.set_constant(heap, key, value).map_err(StoreError::from),
                        None => table.set(heap, key, value),
                    };
                    return stored.map(|()| Access::Value(value)).map_err(ChainError::Store);
                }
            }
            match handler {
                _ if step == MAX_CHAIN_LENGTH => break,
                function if function.is_function() => return Ok(Access::Call { function, object }),
                next if !next.is_nil() => object = next,
                _ => return Err(ChainError::NotIndexable { value: object, is_first: step == 0 }),
            }
        }
        Err(ChainError::TooLong(Event::NewIndex))
    }
}
