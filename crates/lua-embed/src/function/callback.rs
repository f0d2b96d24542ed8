//! Rust closures as Lua functions.
//!
//! The host's closure, the reading of its arguments and the pushing of its results are compiled into
//! one native function. A panic simply unwinds through the machine, which puts itself in order.

use std::cell::RefCell;

use lua_vm::Return;

use super::Function;
use crate::convert::Blame;
use crate::handle::Ref;
use crate::stack::Stack;
use crate::{Error, FromLuaMulti, IntoLuaMulti, Lua, MaybeSend, Result};

/// What a callback does, from its arguments on the stack to its results.
pub(crate) trait Body: Fn(&mut Stack<'_>) -> Result<Return> {}

impl<F: Fn(&mut Stack<'_>) -> Result<Return>> Body for F {}

/// Ends a callback with these results.
#[inline(always)]
pub(crate) fn results(stack: &mut Stack<'_>, values: impl IntoLuaMulti) -> Result<Return> {
    values.push_lua_values(stack).map(Return::top)
}

#[inline(always)]
pub(crate) fn function_body<F, A, R>(
    stack: &mut Stack<'_>,
    name: Option<&str>,
    function: &F,
) -> Result<Return>
where
    F: Fn(&Lua, A) -> Result<R>,
    A: FromLuaMulti,
    R: IntoLuaMulti,
{
    let arguments = A::from_lua_stack(stack, 1, Blame::Arguments(name))?;
    let values = function(stack.lua(), arguments)?;
    results(stack, values)
}

/// Runs a `FnMut`, unless it is running already.
#[inline(always)]
pub(crate) fn mutable<F, R>(
    function: &RefCell<F>,
    run: impl FnOnce(&mut F) -> Result<R>,
) -> Result<R> {
    match function.try_borrow_mut() {
        Ok(mut function) => run(&mut function),
        Err(_) => Err(Error::RecursiveMutCallback),
    }
}

impl Stack<'_> {
    /// A function whose upvalues are the top `upvalues` values. With the `send` feature, the caller
    /// must see to it that `body` is `Send`.
    pub(crate) fn create_callback(
        &mut self,
        upvalues: usize,
        body: impl Body + 'static,
    ) -> Result<Function> {
        let link = self.link().clone();
        self.create_native(
            upvalues,
            #[inline(always)]
            move |cx| {
                let stack = &mut link.stack_of(cx);
                body(stack).map_err(|error| stack.raise(error))
            },
        )
    }

    pub(crate) fn create_native<F>(&mut self, upvalues: usize, function: F) -> Result<Function>
    where
        F: for<'t> Fn(&mut lua_vm::Context<'t>) -> lua_vm::Result<Return> + 'static,
    {
        // A failure would use up the closure, so any garbage in the way must go first. A small
        // object may need a whole new page.
        const PAGE_ALLOWANCE: usize = 64 << 10;
        if self.headroom() < size_of::<F>() + PAGE_ALLOWANCE {
            self.collect_in_emergency();
        }
        let upvalues: Vec<_> =
            (self.top() + 1 - upvalues..=self.top()).map(|position| self.arg(position)).collect();
        let function =
            self.new_function(function, &upvalues).and_then(|function| Ref::new(self, function));
        self.check(function).map(Function)
    }
}

impl Lua {
    /// Makes a Rust closure callable from Lua.
    ///
    /// An `Err` is thrown in Lua, and comes back out with its type intact if nothing catches it. A
    /// panic goes straight to the host's call, past any `pcall`, and leaves the state usable.
    pub fn create_function<F, A, R>(&self, func: F) -> Result<Function>
    where
        F: Fn(&Lua, A) -> Result<R> + MaybeSend + 'static,
        A: FromLuaMulti,
        R: IntoLuaMulti,
    {
        self.link().enter(|stack| {
            stack.create_callback(0, move |stack: &mut Stack<'_>| function_body(stack, None, &func))
        })
    }

    /// Like [`create_function`](Self::create_function), for a closure that changes what it captures.
    /// A call from within itself is [`Error::RecursiveMutCallback`].
    pub fn create_function_mut<F, A, R>(&self, func: F) -> Result<Function>
    where
        F: FnMut(&Lua, A) -> Result<R> + MaybeSend + 'static,
        A: FromLuaMulti,
        R: IntoLuaMulti,
    {
        let func = RefCell::new(func);
        self.create_function(move |lua, arguments| mutable(&func, |func| func(lua, arguments)))
    }
}
