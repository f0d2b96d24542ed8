//! Making strings and tables, and converting values.

use lua_vm::TValue;

use crate::stack::{Raw, Stack, operation};
use crate::{
    FromLua, FromLuaMulti, Function, Integer, IntoLua, IntoLuaMulti, LightUserData, Lua, LuaString,
    MultiValue, Number, Result, Table, Thread, Value,
};

impl Lua {
    /// A string of any bytes.
    #[inline]
    pub fn create_string(&self, s: impl AsRef<[u8]>) -> Result<LuaString> {
        let bytes = s.as_ref();
        self.link()
            .enter(|stack| stack.create(|stack| Ok(stack.new_string(bytes)?.into())).map(LuaString))
    }

    /// An empty table.
    #[inline]
    pub fn create_table(&self) -> Result<Table> {
        self.create_table_with_capacity(0, 0)
    }

    /// An empty table with room for `narr` elements and `nrec` other keys.
    #[inline]
    pub fn create_table_with_capacity(&self, narr: usize, nrec: usize) -> Result<Table> {
        self.link().enter(|stack| {
            stack.create(|stack| Ok(stack.new_table_with_capacity(narr, nrec)?.into())).map(Table)
        })
    }

    /// A table with these keys and values.
    pub fn create_table_from<K: IntoLua, V: IntoLua>(
        &self,
        iter: impl IntoIterator<Item = (K, V)>,
    ) -> Result<Table> {
        self.link().visit(|stack| {
            let table = self.create_table()?;
            iter.into_iter().try_for_each(|(key, value)| table.store(stack, key, value))?;
            Ok(table)
        })
    }

    /// A table with these elements.
    pub fn create_sequence_from<T: IntoLua>(
        &self,
        iter: impl IntoIterator<Item = T>,
    ) -> Result<Table> {
        let elements = iter.into_iter();
        self.link().visit(|stack| {
            let table = self.create_table_with_capacity(elements.size_hint().0, 0)?;
            elements.zip(1i64..).try_for_each(|(value, key)| table.store(stack, key, value))?;
            Ok(table)
        })
    }

    /// The metatable that all values of a type share.
    pub fn type_metatable<T: LuaType>(&self) -> Option<Table> {
        self.link().insist(|stack| {
            stack.put_with(T::sample)?;
            stack.fetch(stack.metatable(stack.peek()).into()).finish(stack)
        })
    }

    /// Sets the metatable that all values of a type share.
    pub fn set_type_metatable<T: LuaType>(&self, metatable: Option<Table>) {
        self.link().insist(|stack| {
            stack.put(metatable)?;
            stack.attempt(|stack| stack.set_metatable(T::sample(stack)?, stack.peek().as_table()))
        });
    }

    /// A string as it is, or the text of a number.
    #[inline]
    pub fn coerce_string(&self, v: Value) -> Result<Option<LuaString>> {
        match v {
            Value::String(string) => Ok(Some(string)),
            Value::Integer(_) | Value::Number(_) => self.link().enter(|stack| {
                stack.put(v)?;
                stack
                    .create(|stack| Ok(stack.to_text(stack.peek())?.into()))
                    .map(|text| Some(LuaString(text)))
            }),
            _ => Ok(None),
        }
    }

    /// The integer that a number is, or that a string spells, exactly.
    pub fn coerce_integer(&self, v: Value) -> Result<Option<Integer>> {
        Ok(v.to_lua_number()?.and_then(|number| number.to_integer()))
    }

    /// The float nearest to a number, or to what a string spells.
    pub fn coerce_number(&self, v: Value) -> Result<Option<Number>> {
        Ok(v.to_lua_number()?.map(|number| number.to_float()))
    }

    /// Converts a Rust value to a Lua value.
    pub fn pack(&self, t: impl IntoLua) -> Result<Value> {
        t.into_lua(self)
    }

    /// Converts a Lua value to a Rust value.
    pub fn unpack<T: FromLua>(&self, value: Value) -> Result<T> {
        T::from_lua(value, self)
    }

    /// Converts one Rust value to another by way of Lua.
    pub fn convert<U: FromLua>(&self, value: impl IntoLua) -> Result<U> {
        U::from_lua(value.into_lua(self)?, self)
    }

    /// Converts a Rust value to a list of Lua values.
    pub fn pack_multi(&self, t: impl IntoLuaMulti) -> Result<MultiValue> {
        t.into_lua_multi(self)
    }

    /// Converts a list of Lua values to a Rust value.
    pub fn unpack_multi<T: FromLuaMulti>(&self, value: MultiValue) -> Result<T> {
        T::from_lua_multi(value, self)
    }
}

/// A Rust type that stands for a Lua type whose values share one metatable.
pub trait LuaType {
    #[doc(hidden)]
    fn sample<'x>(stack: &'x Stack<'_>) -> lua_vm::Result<Raw<'x>>;
}

macro_rules! types {
    ($($type:ty => |$stack:pat_param| $sample:expr;)*) => {$(
        impl LuaType for $type {
            fn sample<'x>($stack: &'x Stack<'_>) -> lua_vm::Result<Raw<'x>> {
                Ok($sample)
            }
        }
    )*};
}

types! {
    bool => |_| true.into();
    Number => |_| 0.into();
    LightUserData => |_| TValue::light_userdata(0);
    LuaString => |stack| stack.new_string("")?.into();
    Function => |stack| stack.native(&operation::INDEX).into();
    Thread => |stack| stack.main_thread().into();
}
