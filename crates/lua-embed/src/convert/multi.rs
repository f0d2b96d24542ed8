//! Lists of values: tuples, [`Variadic`] and [`MultiValue`]. Only the last two ever allocate.

use std::collections::{VecDeque, vec_deque};
use std::ops::{Deref, DerefMut};

use super::Blame;
use crate::stack::Stack;
use crate::{FromLua, FromLuaMulti, IntoLua, IntoLuaMulti, Lua, Result, Value};

/// Any number of values of any types.
#[derive(Clone, Debug, Default)]
pub struct MultiValue(VecDeque<Value>);

/// Any number of values of one type, as the last of the arguments or results.
///
/// ```
/// # use lua_embed::{Lua, Variadic};
/// # let lua = Lua::new();
/// let sum = lua.create_function(|_, terms: Variadic<f64>| Ok(terms.iter().sum::<f64>()))?;
/// assert_eq!(sum.call::<f64>((1, 2, 3.5))?, 6.5);
/// # Ok::<(), lua_embed::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Variadic<T>(Vec<T>);

impl MultiValue {
    /// No values.
    pub const fn new() -> MultiValue {
        MultiValue(VecDeque::new())
    }

    /// No values, and room for `capacity`.
    pub fn with_capacity(capacity: usize) -> MultiValue {
        MultiValue(VecDeque::with_capacity(capacity))
    }

    /// The values of a vector.
    pub fn from_vec(vec: Vec<Value>) -> MultiValue {
        vec.into()
    }

    /// The values, as a vector.
    pub fn into_vec(self) -> Vec<Value> {
        self.into()
    }
}

impl<T> Variadic<T> {
    /// No values.
    pub const fn new() -> Variadic<T> {
        Variadic(Vec::new())
    }

    /// No values, and room for `capacity`.
    pub fn with_capacity(capacity: usize) -> Variadic<T> {
        Variadic(Vec::with_capacity(capacity))
    }
}

macro_rules! list {
    ([$($generic:ident)?] $list:ty, $inner:ty, $item:ty) => {
        impl<$($generic)?> Deref for $list {
            type Target = $inner;

            #[inline]
            fn deref(&self) -> &$inner {
                &self.0
            }
        }

        impl<$($generic)?> DerefMut for $list {
            #[inline]
            fn deref_mut(&mut self) -> &mut $inner {
                &mut self.0
            }
        }

        impl<$($generic)?> From<Vec<$item>> for $list {
            fn from(values: Vec<$item>) -> Self {
                Self(values.into())
            }
        }

        impl<$($generic)?> From<$list> for Vec<$item> {
            fn from(values: $list) -> Self {
                values.0.into()
            }
        }

        impl<$($generic)?> FromIterator<$item> for $list {
            fn from_iter<I: IntoIterator<Item = $item>>(values: I) -> Self {
                Self(values.into_iter().collect())
            }
        }

        impl<$($generic)?> IntoIterator for $list {
            type Item = $item;
            type IntoIter = <$inner as IntoIterator>::IntoIter;

            fn into_iter(self) -> Self::IntoIter {
                self.0.into_iter()
            }
        }
    };
}

list!([] MultiValue, VecDeque<Value>, Value);
list!([T] Variadic<T>, Vec<T>, T);

impl<'a> IntoIterator for &'a MultiValue {
    type Item = &'a Value;
    type IntoIter = vec_deque::Iter<'a, Value>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl IntoLuaMulti for MultiValue {
    fn into_lua_multi(self, _: &Lua) -> Result<MultiValue> {
        Ok(self)
    }
}

impl IntoLuaMulti for &MultiValue {
    fn into_lua_multi(self, _: &Lua) -> Result<MultiValue> {
        Ok(self.clone())
    }

    fn push_lua_values(self, stack: &mut Stack<'_>) -> Result<usize> {
        stack.make_room_for(self.len())?;
        self.iter().try_for_each(|value| stack.put(value)).map(|()| self.len())
    }
}

impl FromLuaMulti for MultiValue {
    fn from_lua_multi(values: MultiValue, _: &Lua) -> Result<MultiValue> {
        Ok(values)
    }

    fn from_lua_stack(stack: &mut Stack<'_>, first: usize, blame: Blame<'_>) -> Result<MultiValue> {
        Variadic::from_lua_stack(stack, first, blame).map(|values| values.0.into())
    }
}

impl<T: IntoLua> IntoLuaMulti for Variadic<T> {
    fn into_lua_multi(self, lua: &Lua) -> Result<MultiValue> {
        self.into_iter().map(|value| value.into_lua(lua)).collect()
    }

    fn push_lua_values(self, stack: &mut Stack<'_>) -> Result<usize> {
        let count = self.len();
        stack.make_room_for(count)?;
        self.into_iter().try_for_each(|value| stack.put(value)).map(|()| count)
    }
}

impl<T: FromLua> FromLuaMulti for Variadic<T> {
    fn from_lua_multi(values: MultiValue, lua: &Lua) -> Result<Self> {
        values.into_iter().map(|value| T::from_lua(value, lua)).collect()
    }

    fn from_lua_stack(stack: &mut Stack<'_>, first: usize, _: Blame<'_>) -> Result<Self> {
        let positions = first..stack.top() + 1;
        let mut values = Vec::with_capacity(positions.len());
        for position in positions {
            values.push(stack.read(position)?);
        }
        Ok(Variadic(values))
    }
}

impl<T: IntoLua> IntoLuaMulti for T {
    fn into_lua_multi(self, lua: &Lua) -> Result<MultiValue> {
        Ok(vec![self.into_lua(lua)?].into())
    }

    #[inline(always)]
    fn push_lua_values(self, stack: &mut Stack<'_>) -> Result<usize> {
        stack.put(self).map(|()| 1)
    }
}

impl<T: FromLua> FromLuaMulti for T {
    fn from_lua_multi(mut values: MultiValue, lua: &Lua) -> Result<T> {
        T::from_lua(values.pop_front().unwrap_or_default(), lua)
    }

    #[inline(always)]
    fn from_lua_stack(stack: &mut Stack<'_>, first: usize, blame: Blame<'_>) -> Result<T> {
        #[inline(never)]
        fn convert<T: FromLua>(
            stack: &mut Stack<'_>,
            position: usize,
            blame: Blame<'_>,
        ) -> Result<T> {
            let value = stack.read(position)?;
            T::from_lua(value, stack.lua()).map_err(|error| blame.at(position, error))
        }

        match T::from_lua_immediate(stack.arg(first), stack) {
            Some(value) => Ok(value),
            None => convert(stack, first, blame),
        }
    }
}

/// Lua's convention for a failure that is not thrown: the value, or `nil` and the error.
impl<T: IntoLua, E: IntoLua> IntoLuaMulti for std::result::Result<T, E> {
    fn into_lua_multi(self, lua: &Lua) -> Result<MultiValue> {
        self.map_or_else(
            |error| (Value::Nil, error).into_lua_multi(lua),
            |value| value.into_lua_multi(lua),
        )
    }

    #[inline]
    fn push_lua_values(self, stack: &mut Stack<'_>) -> Result<usize> {
        match self {
            Ok(value) => value.push_lua_values(stack),
            Err(error) => (Value::Nil, error).push_lua_values(stack),
        }
    }
}

/// Nothing, or `nil` and the error.
impl<E: IntoLua> IntoLuaMulti for std::result::Result<(), E> {
    fn into_lua_multi(self, lua: &Lua) -> Result<MultiValue> {
        self.map_or_else(
            |error| (Value::Nil, error).into_lua_multi(lua),
            |()| Ok(MultiValue::new()),
        )
    }
}

impl IntoLuaMulti for () {
    fn into_lua_multi(self, _: &Lua) -> Result<MultiValue> {
        Ok(MultiValue::new())
    }

    #[inline(always)]
    fn push_lua_values(self, _: &mut Stack<'_>) -> Result<usize> {
        Ok(0)
    }
}

impl FromLuaMulti for () {
    fn from_lua_multi(_: MultiValue, _: &Lua) -> Result<()> {
        Ok(())
    }

    #[inline(always)]
    fn from_lua_stack(_: &mut Stack<'_>, _: usize, _: Blame<'_>) -> Result<()> {
        Ok(())
    }
}

/// Tuples of every length up to the one given. The last part takes all the remaining values.
macro_rules! tuples {
    ([$($done:tt)*] $last:tt $next:ident $($rest:tt)*) => {
        tuples!([$($done)*] $last);
        tuples!([$($done)* $next $last] $($rest)*);
    };
    ([$($done:ident $done_index:tt)*] $last:tt) => {
        impl<$($done: IntoLua,)* Last: IntoLuaMulti> IntoLuaMulti for ($($done,)* Last,) {
            fn into_lua_multi(self, lua: &Lua) -> Result<MultiValue> {
                let mut values = MultiValue::new();
                $(values.push_back(self.$done_index.into_lua(lua)?);)*
                values.extend(self.$last.into_lua_multi(lua)?);
                Ok(values)
            }

            #[inline(always)]
            fn push_lua_values(self, stack: &mut Stack<'_>) -> Result<usize> {
                $(stack.put(self.$done_index)?;)*
                self.$last.push_lua_values(stack).map(|count| count.saturating_add($last))
            }
        }

        impl<$($done: FromLua,)* Last: FromLuaMulti> FromLuaMulti for ($($done,)* Last,) {
            #[allow(unused_mut)]
            fn from_lua_multi(mut values: MultiValue, lua: &Lua) -> Result<Self> {
                Ok(($($done::from_lua(values.pop_front().unwrap_or_default(), lua)?,)* Last::from_lua_multi(values, lua)?,))
            }

            #[inline(always)]
            fn from_lua_stack(stack: &mut Stack<'_>, first: usize, blame: Blame<'_>) -> Result<Self> {
                Ok((
                    $($done::from_lua_stack(stack, first + $done_index, blame)?,)*
                    Last::from_lua_stack(stack, first + $last, blame)?,
                ))
            }
        }
    };
}

tuples!([] 0 A 1 B 2 C 3 D 4 E 5 F 6 G 7 H 8 I 9 J 10 K 11 L 12 M 13 N 14 O 15);
