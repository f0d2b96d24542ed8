//! What tables and userdata have in common: both can be indexed and called.

use crate::convert::Blame;
#[cfg(feature = "async")]
use crate::function::AsyncCallFuture;
use crate::stack::{Stack, operation};
use crate::{
    AnyUserData, Error, FromLua, FromLuaMulti, IntoLua, IntoLuaMulti, Result, Table, Value,
};

/// Uses a table or a userdata as Lua code would, metamethods included.
pub trait ObjectLike: crate::Sealed {
    /// Gives `object[key]`.
    fn get<V: FromLua>(&self, key: impl IntoLua) -> Result<V>;

    /// Does `object[key] = value`.
    fn set(&self, key: impl IntoLua, value: impl IntoLua) -> Result<()>;

    /// Does `object(args)`.
    fn call<R: FromLuaMulti>(&self, args: impl IntoLuaMulti) -> Result<R>;

    /// Does `object:name(args)`.
    fn call_method<R: FromLuaMulti>(&self, name: &str, args: impl IntoLuaMulti) -> Result<R>;

    /// Does `object.name(args)`.
    fn call_function<R: FromLuaMulti>(&self, name: &str, args: impl IntoLuaMulti) -> Result<R>;

    /// Like [`call`](Self::call), for code that awaits.
    #[cfg(feature = "async")]
    fn call_async<R: FromLuaMulti>(&self, args: impl IntoLuaMulti) -> AsyncCallFuture<R>;

    /// Like [`call_method`](Self::call_method), for code that awaits.
    #[cfg(feature = "async")]
    fn call_async_method<R: FromLuaMulti>(
        &self,
        name: &str,
        args: impl IntoLuaMulti,
    ) -> AsyncCallFuture<R>;

    /// Like [`call_function`](Self::call_function), for code that awaits.
    #[cfg(feature = "async")]
    fn call_async_function<R: FromLuaMulti>(
        &self,
        name: &str,
        args: impl IntoLuaMulti,
    ) -> AsyncCallFuture<R>;

    /// Gives `tostring(object)`.
    fn to_string(&self) -> Result<String>;

    /// The object as a value.
    fn to_value(&self) -> Value;

    /// Follows a path of keys such as `servers[1].name` or `["a key"].size`. A `?` before a step
    /// makes the whole result `nil` if there is nothing to take that step from.
    fn get_path<V: FromLua>(&self, path: &str) -> Result<V>;
}

macro_rules! objects {
    ($($type:ident => $variant:ident),*) => {$(
        impl crate::Sealed for $type {}

        impl ObjectLike for $type {
            #[inline]
            fn get<V: FromLua>(&self, key: impl IntoLua) -> Result<V> {
                Indexed::read(self, key)
            }

            #[inline]
            fn set(&self, key: impl IntoLua, value: impl IntoLua) -> Result<()> {
                Indexed::write(self, key, value)
            }

            fn call<R: FromLuaMulti>(&self, args: impl IntoLuaMulti) -> Result<R> {
                self.0.link().enter(|stack| stack.put(self).and_then(|()| stack.call_top(args)))
            }

            fn call_method<R: FromLuaMulti>(&self, name: &str, args: impl IntoLuaMulti) -> Result<R> {
                self.call_function(name, (self, args))
            }

            fn call_function<R: FromLuaMulti>(&self, name: &str, args: impl IntoLuaMulti) -> Result<R> {
                self.0.link().enter(|stack| {
                    push_callee(stack, self.read(name)?, name)?;
                    stack.call_top(args)
                })
            }

            #[cfg(feature = "async")]
            fn call_async<R: FromLuaMulti>(&self, args: impl IntoLuaMulti) -> AsyncCallFuture<R> {
                AsyncCallFuture::start(self.0.link(), |stack| stack.put(self), args)
            }

            #[cfg(feature = "async")]
            fn call_async_method<R: FromLuaMulti>(&self, name: &str, args: impl IntoLuaMulti) -> AsyncCallFuture<R> {
                self.call_async_function(name, (self, args))
            }

            #[cfg(feature = "async")]
            fn call_async_function<R: FromLuaMulti>(&self, name: &str, args: impl IntoLuaMulti) -> AsyncCallFuture<R> {
                AsyncCallFuture::start(self.0.link(), |stack| push_callee(stack, self.read(name)?, name), args)
            }

            fn to_string(&self) -> Result<String> {
                self.to_value().to_string()
            }

            fn to_value(&self) -> Value {
                Value::$variant(self.clone())
            }

            fn get_path<V: FromLua>(&self, path: &str) -> Result<V> {
                self.0.link().enter(|stack| follow(stack, self.to_value(), path))
            }
        }
    )*};
}

objects!(Table => Table, AnyUserData => UserData);

trait Indexed {
    fn read<V: FromLua>(&self, key: impl IntoLua) -> Result<V>;
    fn write(&self, key: impl IntoLua, value: impl IntoLua) -> Result<()>;
}

impl Indexed for Table {
    #[inline]
    fn read<V: FromLua>(&self, key: impl IntoLua) -> Result<V> {
        self.get(key)
    }

    #[inline]
    fn write(&self, key: impl IntoLua, value: impl IntoLua) -> Result<()> {
        self.set(key, value)
    }
}

impl Indexed for AnyUserData {
    fn read<V: FromLua>(&self, key: impl IntoLua) -> Result<V> {
        self.0.link().enter(|stack| stack.operate(&operation::INDEX, (self, key)))
    }

    fn write(&self, key: impl IntoLua, value: impl IntoLua) -> Result<()> {
        self.0.link().enter(|stack| stack.operate(&operation::SET_INDEX, (self, key, value)))
    }
}

fn push_callee(stack: &mut Stack<'_>, callee: Value, name: &str) -> Result<()> {
    stack.put(&callee)?;
    if !callee.is_function() && stack.metamethod(stack.peek(), lua_vm::Event::Call).is_nil() {
        return Err(Error::runtime(format!(
            "attempt to call a {} value (function '{name}')",
            callee.type_name()
        )));
    }
    Ok(())
}

fn follow<V: FromLua>(stack: &mut Stack<'_>, mut value: Value, path: &str) -> Result<V> {
    let steps = parse_path(path).ok_or_else(|| Error::runtime(format!("invalid path '{path}'")))?;
    for Step { key, is_optional } in steps {
        value = match &value {
            Value::Table(_) | Value::UserData(_) => {
                stack.operate(&operation::INDEX, (&value, key))?
            }
            _ if is_optional && (value.is_nil() || value.is_null()) => break,
            _ => {
                let message =
                    format!("attempt to index a {} value with key '{key}'", value.type_name());
                return Err(Error::RuntimeError(message));
            }
        };
    }
    stack.put(value)?;
    V::from_lua_stack(stack, stack.top(), Blame::Nobody)
}

struct Step {
    key: either::Either<i64, String>,
    is_optional: bool,
}

fn parse_path(mut rest: &str) -> Option<Vec<Step>> {
    let mut steps = Vec::new();
    while steps.is_empty() || !matches!(rest, "" | "?") {
        let is_optional = rest.starts_with('?');
        rest = &rest[usize::from(is_optional)..];
        let key;
        (key, rest) = match rest.strip_prefix('[') {
            Some(inside) => parse_bracket(inside)?,
            None => {
                let name = rest.strip_prefix('.').or(steps.is_empty().then_some(rest))?;
                let end = name
                    .find(|next: char| !next.is_alphanumeric() && next != '_')
                    .unwrap_or(name.len());
                (end > 0).then(|| (either::Right(name[..end].to_owned()), &name[end..]))?
            }
        };
        steps.push(Step { key, is_optional });
    }
    Some(steps)
}

/// The key that follows a `[`, and what comes after its `]`.
fn parse_bracket(text: &str) -> Option<(either::Either<i64, String>, &str)> {
    let mut characters = text.chars();
    let Some(quote @ ('"' | '\'')) = characters.next() else {
        let (digits, rest) = text.split_once(']')?;
        return Some((either::Left(digits.parse().ok()?), rest));
    };
    let mut key = String::new();
    loop {
        match characters.next()? {
            '\\' => {
                key.push(characters.next().filter(|escaped| matches!(escaped, '"' | '\'' | '\\'))?)
            }
            end if end == quote => {
                return Some((either::Right(key), characters.as_str().strip_prefix(']')?));
            }
            character => key.push(character),
        }
    }
}
