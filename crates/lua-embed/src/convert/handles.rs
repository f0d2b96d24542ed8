//! Values, handles and errors, and the types that choose between others.

use either::Either;
use lua_vm::TValue;

use super::short_type_name;
use crate::error::Thrown;
use crate::handle::Ref;
use crate::stack::{Raw, Stack};
use crate::{
    AnyUserData, Error, FromLua, Function, IntoLua, Lua, LuaString, Result, Table, Thread, Value,
};

impl IntoLua for Value {
    #[inline]
    fn into_lua(self, _: &Lua) -> Result<Value> {
        Ok(self)
    }

    #[inline]
    fn lua_immediate<'x>(&self, stack: &'x Stack<'_>) -> Option<Raw<'x>> {
        match self {
            Value::Nil => Some(TValue::NIL),
            Value::Boolean(value) => Some((*value).into()),
            Value::Integer(value) => Some((*value).into()),
            Value::Number(value) => Some((*value).into()),
            Value::LightUserData(value) => value.lua_immediate(stack),
            _ => self.handle()?.get_in(stack),
        }
    }
}

impl IntoLua for &Value {
    #[inline]
    fn into_lua(self, _: &Lua) -> Result<Value> {
        Ok(self.clone())
    }

    #[inline]
    fn lua_immediate<'x>(&self, stack: &'x Stack<'_>) -> Option<Raw<'x>> {
        Value::lua_immediate(self, stack)
    }
}

impl FromLua for Value {
    #[inline]
    fn from_lua(value: Value, _: &Lua) -> Result<Value> {
        Ok(value)
    }

    #[inline]
    fn from_lua_immediate(raw: Raw<'_>, stack: &Stack<'_>) -> Option<Value> {
        Value::lift(raw, stack).ok()
    }
}

macro_rules! handles_into_lua {
    ($($type:ident => $variant:ident),*) => {$(
        impl IntoLua for $type {
            #[inline]
            fn into_lua(self, _: &Lua) -> Result<Value> {
                Ok(Value::$variant(self))
            }

            #[inline(always)]
            fn lua_immediate<'x>(&self, stack: &'x Stack<'_>) -> Option<Raw<'x>> {
                self.0.get_in(stack)
            }
        }

        impl IntoLua for &$type {
            #[inline]
            fn into_lua(self, _: &Lua) -> Result<Value> {
                Ok(Value::$variant(self.clone()))
            }

            #[inline(always)]
            fn lua_immediate<'x>(&self, stack: &'x Stack<'_>) -> Option<Raw<'x>> {
                self.0.get_in(stack)
            }
        }
    )*};
}

handles_into_lua!(LuaString => String, Table => Table, Function => Function, Thread => Thread, AnyUserData => UserData);

macro_rules! handles_from_lua {
    ($($type:ident, $variant:ident, $name:literal => |$raw:ident| $part:expr;)*) => {$(
        impl FromLua for $type {
            #[inline]
            fn from_lua(value: Value, _: &Lua) -> Result<$type> {
                match value {
                    Value::$variant(handle) => Ok(handle),
                    other => Err(Error::conversion(other.type_name(), $name, None)),
                }
            }

            #[inline(always)]
            fn from_lua_immediate($raw: Raw<'_>, stack: &Stack<'_>) -> Option<$type> {
                Ref::try_new(stack, $part?).map($type)
            }
        }
    )*};
}

handles_from_lua! {
    Table, Table, "table" => |raw| raw.as_table();
    Function, Function, "function" => |raw| raw.as_function();
    Thread, Thread, "thread" => |raw| raw.as_thread();
    AnyUserData, UserData, "userdata" => |raw| raw.as_userdata().filter(|it| it.payload::<Thrown>().is_none());
}

impl IntoLua for Error {
    fn into_lua(self, _: &Lua) -> Result<Value> {
        Ok(Value::Error(Box::new(self)))
    }
}

/// Any other value than an error becomes a [`RuntimeError`](Error::RuntimeError) with its text.
impl FromLua for Error {
    fn from_lua(value: Value, _: &Lua) -> Result<Error> {
        match value {
            Value::Error(error) => Ok(*error),
            other => other.to_string().map(Error::RuntimeError),
        }
    }
}

#[cfg(feature = "anyhow")]
impl IntoLua for anyhow::Error {
    fn into_lua(self, lua: &Lua) -> Result<Value> {
        Error::from(self).into_lua(lua)
    }
}

impl<T: IntoLua> IntoLua for Option<T> {
    #[inline]
    fn into_lua(self, lua: &Lua) -> Result<Value> {
        self.map_or(Ok(Value::Nil), |value| value.into_lua(lua))
    }

    #[inline(always)]
    fn lua_immediate<'x>(&self, stack: &'x Stack<'_>) -> Option<Raw<'x>> {
        self.as_ref().map_or(Some(TValue::NIL), |value| value.lua_immediate(stack))
    }
}

impl<T: FromLua> FromLua for Option<T> {
    #[inline]
    fn from_lua(value: Value, lua: &Lua) -> Result<Self> {
        if value.is_nil() { Ok(None) } else { T::from_lua(value, lua).map(Some) }
    }

    #[inline(always)]
    fn from_lua_immediate(raw: Raw<'_>, stack: &Stack<'_>) -> Option<Self> {
        if raw.is_nil() { Some(None) } else { T::from_lua_immediate(raw, stack).map(Some) }
    }
}

impl<L: IntoLua, R: IntoLua> IntoLua for Either<L, R> {
    #[inline]
    fn into_lua(self, lua: &Lua) -> Result<Value> {
        either::for_both!(self, value => value.into_lua(lua))
    }
}

/// The left type is tried first.
impl<L: FromLua, R: FromLua> FromLua for Either<L, R> {
    fn from_lua(value: Value, lua: &Lua) -> Result<Self> {
        let from = value.type_name();
        L::from_lua(value.clone(), lua)
            .map(Either::Left)
            .or_else(|_| R::from_lua(value, lua).map(Either::Right))
            .map_err(|_| Error::conversion(from, short_type_name::<Self>(), None))
    }

    #[inline]
    fn from_lua_immediate(raw: Raw<'_>, stack: &Stack<'_>) -> Option<Self> {
        L::from_lua_immediate(raw, stack).map(Either::Left)
    }
}
