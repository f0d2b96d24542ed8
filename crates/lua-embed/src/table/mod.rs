//! Tables.
//!
//! A read or write that needs no metamethod touches neither the stack nor the allocator. All others
//! run as a protected call.

mod iterators;

use std::ffi::c_void;
use std::fmt;

use lua_vm::{Event, StoreError, TValue};

pub use iterators::{TablePairs, TableSequence};

use crate::handle::{Ref, known};
use crate::stack::{Raw, RawTable, Stack, operation};
use crate::{Error, FromLua, Integer, IntoLua, IntoLuaMulti, Result, Value};

const SHORT_CHAIN: usize = 16;

/// A handle to a Lua table. `==` is identity, and `{:#?}` shows the contents.
#[derive(Clone, PartialEq)]
pub struct Table(pub(crate) Ref);

impl Table {
    /// Does `table[key] = value`, which may call `__newindex`.
    #[inline]
    pub fn set(&self, key: impl IntoLua, value: impl IntoLua) -> Result<()> {
        self.0.link().enter(
            #[inline(always)]
            |stack| {
                let table = self.raw(stack);
                if table.metatable().is_none()
                    || stack.metamethod(table.into(), Event::NewIndex).is_nil()
                {
                    return self.store(stack, key, value);
                }
                stack.operate(&operation::SET_INDEX, (self, key, value))
            },
        )
    }

    /// Gives `table[key]`, which may call `__index`.
    #[inline]
    pub fn get<V: FromLua>(&self, key: impl IntoLua) -> Result<V> {
        self.0.link().enter(
            #[inline(always)]
            |stack| {
                let table = self.raw(stack);
                match key.lua_immediate(stack).map(|key| table.get(key)) {
                    Some(value) if !value.is_nil() || table.metatable().is_none() => {
                        stack.fetch(value).finish(stack)
                    }
                    _ => self.inherit(stack, key),
                }
            },
        )
    }

    /// A short chain of `__index` tables is followed here, and anything else by the machine.
    #[inline(never)]
    fn inherit<V: FromLua>(&self, stack: &mut Stack<'_>, key: impl IntoLua) -> Result<V> {
        stack.put(key)?;
        let mut table = self.raw(stack);
        for _ in 0..SHORT_CHAIN {
            let value = table.get(stack.peek());
            let next = if value.is_nil() {
                stack.metamethod(table.into(), Event::Index)
            } else {
                TValue::NIL
            };
            if next.is_nil() {
                return stack.fetch(value).finish(stack);
            }
            let Some(next) = next.as_table() else { break };
            table = next;
        }
        let key = stack.top();
        stack.put_with(|stack| Ok(stack.native(&operation::INDEX).into()))?;
        stack.put(self)?;
        stack.put_with(|stack| Ok(stack.arg(key)))?;
        stack.invoke(2)?;
        stack.read(key + 1)
    }

    /// Whether [`get`](Self::get) gives anything but `nil`.
    pub fn contains_key(&self, key: impl IntoLua) -> Result<bool> {
        Ok(self.get::<Option<bool>>(key)?.is_some())
    }

    /// Does `table[#table + 1] = value`, which may call `__len` and `__newindex`.
    #[inline]
    pub fn push(&self, value: impl IntoLua) -> Result<()> {
        let _hold = self.0.link().hold();
        self.set(following(self.len()?)?, value)
    }

    /// Removes the last element and gives it. Metamethods may be called.
    pub fn pop<V: FromLua>(&self) -> Result<V> {
        self.0.link().enter(|stack| {
            let last = self.len()?;
            let value = if last > 0 { self.get(last)? } else { Value::Nil };
            if last > 0 {
                self.set(last, Value::Nil)?;
            }
            V::from_lua(value, stack.lua())
        })
    }

    /// Removes a key. The elements after an integer key move down. Metamethods may be called.
    pub fn remove(&self, key: impl IntoLua) -> Result<()> {
        self.0.link().enter(|stack| match key.into_lua(stack.lua())? {
            Value::Integer(index) => {
                let last = check_index(index, self.len()?)?;
                (index..last)
                    .try_for_each(|index| self.set(index, self.get::<Value>(index + 1)?))?;
                self.set(last, Value::Nil)
            }
            key => self.set(key, Value::Nil),
        })
    }

    /// Lua's `==`, which may call `__eq`.
    pub fn equals(&self, other: &Table) -> Result<bool> {
        self.0.link().enter(|stack| stack.operate(&operation::EQUALS, (self, other)))
    }

    /// Like [`set`](Self::set), without metamethods.
    #[inline]
    pub fn raw_set(&self, key: impl IntoLua, value: impl IntoLua) -> Result<()> {
        self.0.link().enter(|stack| self.store(stack, key, value))
    }

    /// Like [`get`](Self::get), without metamethods.
    #[inline]
    pub fn raw_get<V: FromLua>(&self, key: impl IntoLua) -> Result<V> {
        self.0.link().enter(|stack| {
            let value = match key.lua_immediate(stack) {
                Some(key) => self.raw(stack).get(key),
                None => {
                    stack.put(key)?;
                    self.raw(stack).get(stack.peek())
                }
            };
            stack.fetch(value).finish(stack)
        })
    }

    /// Inserts an element, and moves those from `idx` on up. No metamethod is called.
    pub fn raw_insert(&self, idx: Integer, value: impl IntoLua) -> Result<()> {
        self.0.link().enter(|stack| {
            stack.put(value)?;
            let end = check_index(idx, self.raw(stack).length().saturating_add(1))?;
            (idx..end).rev().try_for_each(|index| self.copy_element(stack, index, index + 1))?;
            stack.attempt(|stack| store(stack, self.raw(stack), idx.into(), stack.peek()))
        })
    }

    /// Like [`push`](Self::push), without metamethods.
    #[inline]
    pub fn raw_push(&self, value: impl IntoLua) -> Result<()> {
        self.0.link().enter(|stack| self.store(stack, following(self.raw(stack).length())?, value))
    }

    /// Like [`pop`](Self::pop), without metamethods.
    pub fn raw_pop<V: FromLua>(&self) -> Result<V> {
        self.0.link().enter(|stack| {
            let last = self.raw(stack).length();
            let value = stack.fetch(if last > 0 { self.raw(stack).get(last) } else { TValue::NIL });
            if last > 0 {
                self.store(stack, last, Value::Nil)?;
            }
            value.finish(stack)
        })
    }

    /// Like [`remove`](Self::remove), without metamethods.
    pub fn raw_remove(&self, key: impl IntoLua) -> Result<()> {
        self.0.link().enter(|stack| match key.into_lua(stack.lua())? {
            Value::Integer(index) => {
                let last = check_index(index, self.raw(stack).length())?;
                (index..last).try_for_each(|index| self.copy_element(stack, index + 1, index))?;
                self.store(stack, last, Value::Nil)
            }
            key => self.store(stack, key, Value::Nil),
        })
    }

    /// Removes every key. No metamethod is called, and the metatable stays.
    pub fn clear(&self) -> Result<()> {
        self.0.link().enter(|stack| {
            stack.attempt(|stack| {
                let table = self.raw(stack);
                table.pairs().try_for_each(|(key, _)| store(stack, table, key, TValue::NIL))
            })
        })
    }

    /// Gives `#table`, which may call `__len`.
    #[inline]
    pub fn len(&self) -> Result<Integer> {
        self.0.link().enter(|stack| match self.raw(stack) {
            table if table.metatable().is_none() => Ok(table.length()),
            _ => stack.operate(&operation::LENGTH, self),
        })
    }

    /// Like [`len`](Self::len), without metamethods.
    #[inline]
    pub fn raw_len(&self) -> usize {
        self.0.link().insist(|stack| Ok(self.raw(stack).length() as usize))
    }

    /// Whether the table has no key of any type.
    pub fn is_empty(&self) -> bool {
        self.0.link().insist(|stack| Ok(self.raw(stack).pairs().next().is_none()))
    }

    /// The metatable, even one that has `__metatable`.
    pub fn metatable(&self) -> Option<Table> {
        self.0.link().insist(|stack| stack.fetch(self.raw(stack).metatable().into()).finish(stack))
    }

    /// Sets or removes the metatable.
    pub fn set_metatable(&self, metatable: Option<Table>) -> Result<()> {
        self.0.link().enter(|stack| {
            stack.put(metatable)?;
            stack.attempt(|stack| stack.set_metatable(self.0.get(stack), stack.peek().as_table()))
        })
    }

    /// An address that identifies the table.
    pub fn to_pointer(&self) -> *const c_void {
        self.0.to_pointer()
    }

    #[inline(always)]
    pub(crate) fn raw<'x>(&self, stack: &'x Stack<'_>) -> RawTable<'x> {
        known(self.0.get(stack).as_table())
    }

    /// A raw store.
    #[inline(always)]
    pub(crate) fn store<K: IntoLua>(
        &self,
        stack: &mut Stack<'_>,
        key: K,
        value: impl IntoLua,
    ) -> Result<()> {
        if let Some(raw_value) = value.lua_immediate(stack)
            && let Some(raw_key) = key.lua_immediate(stack)
            && store_as::<K>(stack, self.raw(stack), raw_key, raw_value).is_ok()
        {
            return Ok(());
        }
        self.store_slowly(stack, key, value)
    }

    #[inline(never)]
    fn store_slowly<K: IntoLua>(
        &self,
        stack: &mut Stack<'_>,
        key: K,
        value: impl IntoLua,
    ) -> Result<()> {
        let top = stack.top();
        (key, value).push_lua_values(stack)?;
        stack.attempt(|stack| {
            let result = store_as::<K>(stack, self.raw(stack), stack.arg(top + 1), stack.peek());
            result.map_err(|error| stack.store_error(error))
        })?;
        stack.truncate(top);
        Ok(())
    }

    fn copy_element(&self, stack: &mut Stack<'_>, from: Integer, to: Integer) -> Result<()> {
        stack.attempt(|stack| store(stack, self.raw(stack), to.into(), self.raw(stack).get(from)))
    }
}

#[inline(always)]
fn store_as<'x, K: IntoLua>(
    stack: &'x Stack<'_>,
    table: RawTable<'x>,
    key: Raw<'x>,
    value: Raw<'x>,
) -> std::result::Result<(), StoreError> {
    match key.as_string().filter(|_| K::IS_LUA_NAME) {
        Some(name) => Ok(table.set_field(stack, name, value)?),
        None => table.set(stack, key, value),
    }
}

pub(crate) fn store<'x>(
    stack: &'x Stack<'_>,
    table: RawTable<'x>,
    key: Raw<'x>,
    value: Raw<'x>,
) -> lua_vm::Result<()> {
    table.set(stack, key, value).map_err(|error| stack.store_error(error))
}

#[inline]
fn following(length: Integer) -> Result<Integer> {
    length.checked_add(1).ok_or_else(|| Error::runtime("table length overflow"))
}

fn check_index(index: Integer, last: Integer) -> Result<Integer> {
    if (1..=last).contains(&index) { Ok(last) } else { Err(Error::runtime("index out of bounds")) }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match f.alternate() {
            true => crate::value::write_pretty(f, &Value::Table(self.clone())),
            false => write!(f, "Table({:?})", self.0),
        }
    }
}

/// Whether the table's elements, up to the first `nil`, are these.
impl<T: IntoLua + Clone> PartialEq<[T]> for Table {
    fn eq(&self, other: &[T]) -> bool {
        let compare = |stack: &mut Stack<'_>| {
            for (index, expected) in (1..).zip(other) {
                if self.raw_get::<Value>(index as Integer)?
                    != expected.clone().into_lua(stack.lua())?
                {
                    return Ok(false);
                }
            }
            Ok(self.raw_get::<Value>(other.len() + 1)?.is_nil())
        };
        self.0.link().enter(compare).unwrap_or(false)
    }
}

impl<T: IntoLua + Clone> PartialEq<&[T]> for Table {
    fn eq(&self, other: &&[T]) -> bool {
        *self == **other
    }
}

impl<T: IntoLua + Clone, const N: usize> PartialEq<[T; N]> for Table {
    fn eq(&self, other: &[T; N]) -> bool {
        *self == other[..]
    }
}
