//! Sequences, maps and sets, which are all tables. Metamethods are not consulted.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::hash::{BuildHasher, Hash};

use super::short_type_name;
use crate::{Error, FromLua, IntoLua, Lua, Result, Table, Value};

fn table(value: Value, to: impl FnOnce() -> String) -> Result<Table> {
    match value {
        Value::Table(table) => Ok(table),
        other => Err(Error::conversion(other.type_name(), to(), Some("expected table"))),
    }
}

impl<T: IntoLua> IntoLua for Vec<T> {
    fn into_lua(self, lua: &Lua) -> Result<Value> {
        lua.create_sequence_from(self).map(Value::Table)
    }
}

impl<T: FromLua> FromLua for Vec<T> {
    fn from_lua(value: Value, _: &Lua) -> Result<Self> {
        let mut elements = Vec::new();
        for element in table(value, short_type_name::<Self>)?.sequence_values() {
            elements.try_reserve(1).map_err(|_| Error::out_of_memory())?;
            elements.push(element?);
        }
        Ok(elements)
    }
}

impl<T: IntoLua> IntoLua for Box<[T]> {
    fn into_lua(self, lua: &Lua) -> Result<Value> {
        self.into_vec().into_lua(lua)
    }
}

impl<T: FromLua> FromLua for Box<[T]> {
    fn from_lua(value: Value, lua: &Lua) -> Result<Self> {
        Vec::from_lua(value, lua).map(Vec::into_boxed_slice)
    }
}

impl<T: IntoLua + Clone> IntoLua for &[T] {
    fn into_lua(self, lua: &Lua) -> Result<Value> {
        lua.create_sequence_from(self.iter().cloned()).map(Value::Table)
    }
}

impl<T: IntoLua, const N: usize> IntoLua for [T; N] {
    fn into_lua(self, lua: &Lua) -> Result<Value> {
        lua.create_sequence_from(self).map(Value::Table)
    }
}

impl<T: FromLua, const N: usize> FromLua for [T; N] {
    fn from_lua(value: Value, lua: &Lua) -> Result<Self> {
        let from = value.type_name();
        let complain = |found: &str| {
            Error::conversion(
                from,
                short_type_name::<Self>(),
                Some(&format!("expected table of length {N}{found}")),
            )
        };
        if !value.is_table() {
            return Err(complain(""));
        }
        Vec::from_lua(value, lua)?
            .try_into()
            .map_err(|found: Vec<T>| complain(&format!(", got {}", found.len())))
    }
}

impl<K: Eq + Hash + IntoLua, V: IntoLua, S: BuildHasher> IntoLua for HashMap<K, V, S> {
    fn into_lua(self, lua: &Lua) -> Result<Value> {
        lua.create_table_from(self).map(Value::Table)
    }
}

impl<K: Eq + Hash + FromLua, V: FromLua, S: BuildHasher + Default> FromLua for HashMap<K, V, S> {
    fn from_lua(value: Value, _: &Lua) -> Result<Self> {
        table(value, short_type_name::<HashMap<K, V>>)?.pairs().collect()
    }
}

impl<K: Ord + IntoLua, V: IntoLua> IntoLua for BTreeMap<K, V> {
    fn into_lua(self, lua: &Lua) -> Result<Value> {
        lua.create_table_from(self).map(Value::Table)
    }
}

impl<K: Ord + FromLua, V: FromLua> FromLua for BTreeMap<K, V> {
    fn from_lua(value: Value, _: &Lua) -> Result<Self> {
        table(value, short_type_name::<Self>)?.pairs().collect()
    }
}

/// The elements of a sequence, or else the keys. A set that has 1 as a member is no sequence.
fn members<T: FromLua, Set: FromIterator<T>>(table: &Table) -> Result<Set> {
    if matches!(table.raw_get(1)?, Value::Nil | Value::Boolean(true)) {
        table.pairs::<T, bool>().map(|pair| Ok(pair?.0)).collect()
    } else {
        table.sequence_values().collect()
    }
}

/// The members become keys, with the value `true`.
impl<T: Eq + Hash + IntoLua, S: BuildHasher> IntoLua for HashSet<T, S> {
    fn into_lua(self, lua: &Lua) -> Result<Value> {
        lua.create_table_from(self.into_iter().map(|member| (member, true))).map(Value::Table)
    }
}

/// From the elements of a sequence, or else from the keys.
impl<T: Eq + Hash + FromLua, S: BuildHasher + Default> FromLua for HashSet<T, S> {
    fn from_lua(value: Value, _: &Lua) -> Result<Self> {
        members(&table(value, short_type_name::<HashSet<T>>)?)
    }
}

/// The members become keys, with the value `true`.
impl<T: Ord + IntoLua> IntoLua for BTreeSet<T> {
    fn into_lua(self, lua: &Lua) -> Result<Value> {
        lua.create_table_from(self.into_iter().map(|member| (member, true))).map(Value::Table)
    }
}

/// From the elements of a sequence, or else from the keys.
impl<T: Ord + FromLua> FromLua for BTreeSet<T> {
    fn from_lua(value: Value, _: &Lua) -> Result<Self> {
        members(&table(value, short_type_name::<Self>)?)
    }
}
