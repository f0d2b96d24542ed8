//! Plain Rust functions as Lua functions: no `&Lua`, and one parameter for each argument.

use super::Function;
use crate::{Deferred, ExternalError, FromLuaMulti, IntoLua, IntoLuaMulti, Lua, MaybeSend, Value};

/// A function that [`Function::wrap`] takes. `A` is the tuple of its parameters.
pub trait LuaNativeFn<A: FromLuaMulti> {
    /// What it returns.
    type Output;

    /// Calls it.
    fn call(&self, args: A) -> Self::Output;
}

/// A function that [`Function::wrap_mut`] takes. `A` is the tuple of its parameters.
pub trait LuaNativeFnMut<A: FromLuaMulti> {
    /// What it returns.
    type Output;

    /// Calls it.
    fn call(&mut self, args: A) -> Self::Output;
}

/// A function that [`Function::wrap_async`] takes. `A` is the tuple of its parameters.
#[cfg(feature = "async")]
pub trait LuaNativeAsyncFn<A: FromLuaMulti> {
    /// What its future gives.
    type Output;

    /// Calls it.
    fn call(&self, args: A) -> impl Future<Output = Self::Output> + MaybeSend + 'static;
}

macro_rules! arities {
    ($($first:ident $($rest:ident)*)?) => {
        arities!(@one $($first $($rest)*)?);
        $(arities!($($rest)*);)?
    };
    (@one $($type:ident)*) => {
        #[allow(non_snake_case)]
        impl<Func, $($type,)* Out> LuaNativeFn<($($type,)*)> for Func
        where
            Func: Fn($($type),*) -> Out + MaybeSend + 'static,
            ($($type,)*): FromLuaMulti,
        {
            type Output = Out;

            #[inline]
            fn call(&self, ($($type,)*): ($($type,)*)) -> Out {
                self($($type),*)
            }
        }

        #[allow(non_snake_case)]
        impl<Func, $($type,)* Out> LuaNativeFnMut<($($type,)*)> for Func
        where
            Func: FnMut($($type),*) -> Out + MaybeSend + 'static,
            ($($type,)*): FromLuaMulti,
        {
            type Output = Out;

            #[inline]
            fn call(&mut self, ($($type,)*): ($($type,)*)) -> Out {
                self($($type),*)
            }
        }

        #[cfg(feature = "async")]
        #[allow(non_snake_case)]
        impl<Func, $($type,)* Fut, Out> LuaNativeAsyncFn<($($type,)*)> for Func
        where
            Func: Fn($($type),*) -> Fut + MaybeSend + 'static,
            ($($type,)*): FromLuaMulti,
            Fut: Future<Output = Out> + MaybeSend + 'static,
        {
            type Output = Out;

            fn call(&self, ($($type,)*): ($($type,)*)) -> impl Future<Output = Out> + MaybeSend + 'static {
                self($($type),*)
            }
        }
    };
}

arities!(A B C D E F G H I J K L M N O P);

impl Function {
    /// A Rust function that becomes a Lua function when it is given to a state. An `Err` is thrown.
    pub fn wrap<F, A, R, E>(func: F) -> impl IntoLua
    where
        F: LuaNativeFn<A, Output = Result<R, E>> + MaybeSend + 'static,
        A: FromLuaMulti,
        R: IntoLuaMulti,
        E: ExternalError,
    {
        Deferred(move |lua: &Lua| {
            lua.create_function(move |_, args| func.call(args).map_err(E::into_lua_err))
                .map(Value::Function)
        })
    }

    /// Like [`wrap`](Self::wrap), for a closure that changes what it captures.
    pub fn wrap_mut<F, A, R, E>(mut func: F) -> impl IntoLua
    where
        F: LuaNativeFnMut<A, Output = Result<R, E>> + MaybeSend + 'static,
        A: FromLuaMulti,
        R: IntoLuaMulti,
        E: ExternalError,
    {
        Deferred(move |lua: &Lua| {
            lua.create_function_mut(move |_, args| func.call(args).map_err(E::into_lua_err))
                .map(Value::Function)
        })
    }

    /// Like [`wrap`](Self::wrap), but nothing is thrown: an `Err` is returned as `nil` and the error.
    pub fn wrap_raw<F, A>(func: F) -> impl IntoLua
    where
        F: LuaNativeFn<A> + MaybeSend + 'static,
        F::Output: IntoLuaMulti,
        A: FromLuaMulti,
    {
        Deferred(move |lua: &Lua| {
            lua.create_function(move |_, args| Ok(func.call(args))).map(Value::Function)
        })
    }

    /// Like [`wrap_raw`](Self::wrap_raw), for a closure that changes what it captures.
    pub fn wrap_raw_mut<F, A>(mut func: F) -> impl IntoLua
    where
        F: LuaNativeFnMut<A> + MaybeSend + 'static,
        F::Output: IntoLuaMulti,
        A: FromLuaMulti,
    {
        Deferred(move |lua: &Lua| {
            lua.create_function_mut(move |_, args| Ok(func.call(args))).map(Value::Function)
        })
    }

    /// Like [`wrap`](Self::wrap), for an async function.
    #[cfg(feature = "async")]
    pub fn wrap_async<F, A, R, E>(func: F) -> impl IntoLua
    where
        F: LuaNativeAsyncFn<A, Output = Result<R, E>> + MaybeSend + 'static,
        A: FromLuaMulti,
        R: IntoLuaMulti,
        E: ExternalError,
    {
        Deferred(move |lua: &Lua| {
            lua.create_awaiting(move |stack, args| {
                super::start_awaiting(stack, func.call(args), |output| {
                    output.map_err(E::into_lua_err)
                })
            })
        })
    }

    /// Like [`wrap_raw`](Self::wrap_raw), for an async function.
    #[cfg(feature = "async")]
    pub fn wrap_raw_async<F, A>(func: F) -> impl IntoLua
    where
        F: LuaNativeAsyncFn<A> + MaybeSend + 'static,
        F::Output: IntoLuaMulti,
        A: FromLuaMulti,
    {
        Deferred(move |lua: &Lua| {
            lua.create_awaiting(move |stack, args| {
                // Unlike a closure, `Ok` itself is `'static` only if the output is.
                #[allow(clippy::redundant_closure)]
                super::start_awaiting(stack, func.call(args), |output| Ok(output))
            })
        })
    }
}
