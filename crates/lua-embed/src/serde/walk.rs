//! Reading a graph of tables as a tree, for the deserializer and for `Serialize` alike.
//!
//! A script can build a small graph whose tree is enormous, by sharing tables. So in a state with a
//! memory limit, the tree may be only so many times larger than that limit.

use std::cell::{Cell, RefCell};
use std::ffi::c_void;
use std::rc::Rc;

use super::de::Options;
use crate::{Error, Result, Table, Value};

const MAX_EXPANSION: usize = 8;

/// What a value counts as, besides the bytes of a string.
const VALUE_SIZE: usize = 32;

/// One reading, from its root down.
#[derive(Clone, Debug, Default)]
pub(super) struct Walk(Rc<State>);

#[derive(Debug, Default)]
struct State {
    options: Options,
    /// The tables that lead to the current value.
    path: RefCell<Vec<*const c_void>>,
    size: Cell<usize>,
}

/// Takes a table off the path when it is dropped.
pub(super) struct Inside(Walk);

impl Drop for Inside {
    fn drop(&mut self) {
        self.0.0.path.borrow_mut().pop();
    }
}

fn failure(message: impl Into<String>) -> Error {
    Error::DeserializeError(message.into())
}

pub(super) fn unsupported(value: &Value) -> Error {
    failure(format!("unsupported value type `{}`", value.type_name()))
}

/// The greatest key, if all are positive integers and at least half of those up to it are there.
fn last_index(table: crate::stack::RawTable<'_>) -> Option<i64> {
    let (count, last) = table.pairs().try_fold((0, 0), |(count, last), (key, _)| {
        Some((count + 1, key.as_integer().filter(|&key| key > 0)?.max(last)))
    })?;
    (last <= 2 * count).then_some(last)
}

impl Walk {
    pub fn new(options: Options) -> Walk {
        Walk(Rc::new(State { options, ..State::default() }))
    }

    pub fn options(&self) -> &Options {
        &self.0.options
    }

    pub fn enter(&self, table: &Table) -> Result<Inside> {
        let mut path = self.0.path.borrow_mut();
        if path.len() >= self.options().recursion_limit {
            return Err(failure("recursion limit exceeded"));
        }
        path.push(table.to_pointer());
        Ok(Inside(self.clone()))
    }

    /// Whether a table is an array rather than a map.
    pub fn is_array(&self, table: &Table) -> Result<bool> {
        table.0.link().visit(|stack| {
            let (table, marker) = (table.raw(stack), stack.host().array_metatable.get());
            Ok(if marker.is_some_and(|marker| stack.root(marker) == table.metatable().into()) {
                true
            } else if table.pairs().next().is_none() {
                self.options().encode_empty_tables_as_array
            } else if self.options().detect_mixed_tables {
                last_index(table).is_some()
            } else {
                table.length() > 0
            })
        })
    }

    /// The elements up to the table's length, holes included.
    pub fn elements(&self, table: &Table) -> Result<Vec<Value>> {
        let length = table.0.link().visit(|stack| {
            let table = table.raw(stack);
            let last = self.options().detect_mixed_tables.then(|| last_index(table)).flatten();
            Ok(last.unwrap_or_else(|| table.length()) as usize)
        })?;
        self.count(table, length.saturating_mul(VALUE_SIZE))?;
        let mut elements = Vec::new();
        elements.try_reserve_exact(length).map_err(|_| Error::out_of_memory())?;
        for index in 1..=length {
            let element = table.raw_get(index)?;
            if self.admits(table, &element)? {
                elements.push(element);
            }
        }
        Ok(elements)
    }

    pub fn entries(&self, table: &Table) -> Result<Vec<(Value, Value)>> {
        let mut entries = Vec::new();
        for entry in table.pairs::<Value, Value>() {
            let (key, value) = entry?;
            self.count(table, 2 * VALUE_SIZE)?;
            if self.admits(table, &key)? && self.admits(table, &value)? {
                entries.try_reserve(1).map_err(|_| Error::out_of_memory())?;
                entries.push((key, value));
            }
        }
        if self.options().sort_keys {
            entries.sort_by(|left, right| left.0.key_order(&right.0));
        }
        Ok(entries)
    }

    /// Whether a value in a table is read, rather than skipped.
    fn admits(&self, table: &Table, value: &Value) -> Result<bool> {
        let is_supported = match value {
            Value::Table(inner) if self.0.path.borrow().contains(&inner.to_pointer()) => {
                return if self.options().deny_recursive_tables {
                    Err(failure("recursive table detected"))
                } else {
                    Ok(false)
                };
            }
            Value::String(text) => {
                self.count(table, text.with_bytes(<[u8]>::len)?).map(|()| true)?
            }
            Value::Nil
            | Value::Boolean(_)
            | Value::Integer(_)
            | Value::Number(_)
            | Value::Table(_) => true,
            Value::UserData(userdata) => userdata.is_serializable(),
            _ => value.is_null(),
        };
        // One that is denied fails when it is read, which an ignored field never is.
        Ok(is_supported || self.options().deny_unsupported_types)
    }

    fn count(&self, table: &Table, bytes: usize) -> Result<()> {
        self.0.size.update(|size| size.saturating_add(bytes));
        table.0.link().visit(|stack| {
            if stack.memory_limit().is_some_and(|limit| self.0.size.get() / MAX_EXPANSION > limit) {
                return Err(failure(
                    "the value is too large once its shared parts are written out",
                ));
            }
            stack.lua().charge(bytes / 16)
        })
    }
}
