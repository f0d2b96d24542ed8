//! Booleans and numbers. Strings are coerced as Lua coerces them, and nothing is ever truncated.

use std::num::{NonZero, Saturating, Wrapping};

use lua_vm::{Number, TValue};

use crate::stack::{Raw, Stack};
use crate::{Error, FromLua, IntoLua, LightUserData, Lua, Result, Value};

impl IntoLua for bool {
    #[inline]
    fn into_lua(self, _: &Lua) -> Result<Value> {
        Ok(Value::Boolean(self))
    }

    #[inline(always)]
    fn lua_immediate<'x>(&self, _: &'x Stack<'_>) -> Option<Raw<'x>> {
        Some((*self).into())
    }
}

/// Every value but `nil` and `false` is true.
impl FromLua for bool {
    #[inline]
    fn from_lua(value: Value, _: &Lua) -> Result<bool> {
        Ok(!matches!(value, Value::Nil | Value::Boolean(false)))
    }

    #[inline(always)]
    fn from_lua_immediate(raw: Raw<'_>, _: &Stack<'_>) -> Option<bool> {
        Some(raw.is_truthy())
    }
}

impl IntoLua for LightUserData {
    #[inline]
    fn into_lua(self, _: &Lua) -> Result<Value> {
        Ok(Value::LightUserData(self))
    }

    #[inline]
    fn lua_immediate<'x>(&self, _: &'x Stack<'_>) -> Option<Raw<'x>> {
        Some(TValue::light_userdata(self.0.expose_provenance()))
    }
}

impl FromLua for LightUserData {
    fn from_lua(value: Value, _: &Lua) -> Result<LightUserData> {
        value
            .as_light_userdata()
            .ok_or_else(|| Error::conversion(value.type_name(), "lightuserdata", None))
    }
}

fn number(value: &Value, to: &str) -> Result<Number> {
    let expectation = "expected number or string coercible to number";
    value
        .to_lua_number()?
        .ok_or_else(|| Error::conversion(value.type_name(), to, Some(expectation)))
}

fn integer<T: TryFrom<i128> + TryFrom<u128>>(value: &Value, to: &str) -> Result<T> {
    let exact = match number(value, to)? {
        Number::Integer(integer) => T::try_from(i128::from(integer)).ok(),
        Number::Float(float) if float.fract() != 0.0 => None,
        Number::Float(float) if (0.0..u128::MAX as f64).contains(&float) => {
            T::try_from(float as u128).ok()
        }
        Number::Float(float) if (i128::MIN as f64..0.0).contains(&float) => {
            T::try_from(float as i128).ok()
        }
        Number::Float(_) => None,
    };
    exact.ok_or_else(|| Error::conversion(value.type_name(), to, Some("out of range")))
}

macro_rules! integers {
    ($($type:ident)*) => {$(
        /// One that does not fit in Lua's integers becomes a float.
        impl IntoLua for $type {
            #[inline]
            fn into_lua(self, _: &Lua) -> Result<Value> {
                Ok(i64::try_from(self).map_or(Value::Number(self as f64), Value::Integer))
            }

            #[inline(always)]
            fn lua_immediate<'x>(&self, _: &'x Stack<'_>) -> Option<Raw<'x>> {
                i64::try_from(*self).ok().map(TValue::from)
            }
        }

        impl FromLua for $type {
            #[inline]
            fn from_lua(value: Value, _: &Lua) -> Result<$type> {
                match value.as_integer().and_then(|integer| integer.try_into().ok()) {
                    Some(integer) => Ok(integer),
                    None => integer(&value, stringify!($type)),
                }
            }

            #[inline(always)]
            fn from_lua_immediate(raw: Raw<'_>, _: &Stack<'_>) -> Option<$type> {
                raw.as_integer()?.try_into().ok()
            }
        }

        impl IntoLua for NonZero<$type> {
            #[inline]
            fn into_lua(self, lua: &Lua) -> Result<Value> {
                self.get().into_lua(lua)
            }
        }

        impl FromLua for NonZero<$type> {
            fn from_lua(value: Value, lua: &Lua) -> Result<Self> {
                let (from, to) = (value.type_name(), concat!("NonZero<", stringify!($type), ">"));
                NonZero::new($type::from_lua(value, lua)?)
                    .ok_or_else(|| Error::conversion(from, to, Some("zero is not valid for this type")))
            }
        }
    )*};
}

integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

macro_rules! floats {
    ($($type:ident)*) => {$(
        impl IntoLua for $type {
            #[inline]
            fn into_lua(self, _: &Lua) -> Result<Value> {
                Ok(Value::Number(self.into()))
            }

            #[inline(always)]
            fn lua_immediate<'x>(&self, _: &'x Stack<'_>) -> Option<Raw<'x>> {
                Some(f64::from(*self).into())
            }
        }

        impl FromLua for $type {
            fn from_lua(value: Value, _: &Lua) -> Result<$type> {
                Ok(number(&value, stringify!($type))?.to_float() as $type)
            }

            #[inline(always)]
            fn from_lua_immediate(raw: Raw<'_>, _: &Stack<'_>) -> Option<$type> {
                Some(raw.as_number()?.to_float() as $type)
            }
        }
    )*};
}

floats!(f32 f64);

macro_rules! newtypes {
    ($($type:ident)*) => {$(
        impl<T: IntoLua> IntoLua for $type<T> {
            #[inline]
            fn into_lua(self, lua: &Lua) -> Result<Value> {
                self.0.into_lua(lua)
            }
        }

        impl<T: FromLua> FromLua for $type<T> {
            #[inline]
            fn from_lua(value: Value, lua: &Lua) -> Result<Self> {
                T::from_lua(value, lua).map($type)
            }
        }
    )*};
}

newtypes!(Wrapping Saturating);
