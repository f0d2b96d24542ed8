//! The steps that every operation is made of: entering, allocating, moving values and calling.
//!
//! Each conversion has an immediate form, which works on the machine's own values and gives up on
//! anything unusual, and a general one through [`Value`], which has all the errors.

use std::cell::OnceCell;

use lua_vm::{Native, Root, TValue};

use crate::convert::Blame;
use crate::error::Trace;
use crate::handle::Ref;
pub(crate) use crate::state::Stack;
use crate::{Error, FromLua, FromLuaMulti, IntoLua, IntoLuaMulti, Result, Value, WeakLua};

pub(crate) type Raw<'a> = TValue<'a, 'static>;
pub(crate) type RawTable<'a> = lua_vm::Table<'a, 'static>;

impl WeakLua {
    /// Like `visit`, and gives the collector its turn first, since allocation never collects.
    #[inline(always)]
    pub(crate) fn enter<R>(&self, action: impl FnOnce(&mut Stack<'_>) -> Result<R>) -> Result<R> {
        self.visit(
            #[inline(always)]
            |stack| {
                stack.tidy()?;
                action(stack)
            },
        )
    }

    /// Like `visit`, for the methods whose signatures have no room for an error.
    #[inline(always)]
    #[track_caller]
    pub(crate) fn insist<R>(&self, action: impl FnOnce(&mut Stack<'_>) -> Result<R>) -> R {
        match self.visit(action) {
            Ok(result) => result,
            Err(error) => panic!("{error}"),
        }
    }
}

/// A value on its way out of the state, whose conversion may still need host code.
pub(crate) enum Fetched<T> {
    Ready(T),
    General(lua_vm::Result<Value>),
}

impl<T: FromLua> Fetched<T> {
    #[inline(always)]
    pub fn finish(self, stack: &mut Stack<'_>) -> Result<T> {
        #[inline(never)]
        fn convert<T: FromLua>(value: lua_vm::Result<Value>, stack: &mut Stack<'_>) -> Result<T> {
            T::from_lua(stack.check(value)?, stack.lua())
        }

        match self {
            Fetched::Ready(value) => Ok(value),
            Fetched::General(value) => convert(value, stack),
        }
    }
}

impl<'a> Stack<'a> {
    #[inline(always)]
    pub(crate) fn tidy(&mut self) -> Result<()> {
        if self.is_collection_due() { self.collect_now() } else { Ok(()) }
    }

    #[cold]
    #[inline(never)]
    fn collect_now(&mut self) -> Result<()> {
        self.begin_run();
        self.release_expired();
        let result = self.collect_if_due();
        self.check(result)
    }

    pub(crate) fn release_expired(&self) {
        self.host().signals.take_expired().into_iter().for_each(|root| self.release(root));
    }

    /// Converts the error of a step that was not protected.
    #[inline(always)]
    pub(crate) fn check<T>(&self, result: lua_vm::Result<T>) -> Result<T> {
        result.map_err(|kind| self.describe(kind))
    }

    /// Runs a step that allocates. If memory runs out, collects and runs it once more.
    #[inline(always)]
    pub(crate) fn attempt<T>(
        &mut self,
        mut step: impl FnMut(&Stack<'a>) -> lua_vm::Result<T>,
    ) -> Result<T> {
        let (top, mut has_collected) = (self.top(), false);
        loop {
            match step(self) {
                Err(lua_vm::Error::Memory) if !has_collected => self.recover_memory(top),
                result => return self.check(result),
            }
            has_collected = true;
        }
    }

    #[cold]
    fn recover_memory(&mut self, top: usize) {
        self.truncate(top);
        self.release_expired();
        self.collect_in_emergency();
    }

    /// Makes room for a list of values, whose length the host's data decides.
    pub(crate) fn make_room_for(&mut self, count: usize) -> Result<()> {
        if self.attempt(|stack| stack.try_reserve(count))? {
            Ok(())
        } else {
            Err(Error::StackError)
        }
    }

    /// Makes an object and a handle to it.
    #[inline]
    pub(crate) fn create(
        &mut self,
        mut make: impl for<'x> FnMut(&'x Stack<'a>) -> lua_vm::Result<Raw<'x>>,
    ) -> Result<Ref> {
        self.attempt(|stack| Ref::new(stack, make(stack)?))
    }

    /// One of this crate's own tables, which is made when it is first needed.
    pub(crate) fn own_table(
        &self,
        place: &OnceCell<Root>,
        fill: impl FnOnce(RawTable<'_>) -> lua_vm::Result<()>,
    ) -> lua_vm::Result<RawTable<'_>> {
        if let Some(table) = place.get().and_then(|root| self.root(root).as_table()) {
            return Ok(table);
        }
        let table = self.new_table()?;
        fill(table)?;
        let _ = place.set(self.new_root(table)?);
        Ok(table)
    }

    pub(crate) fn set_name<'x>(
        &'x self,
        table: RawTable<'x>,
        name: &str,
        value: impl Into<Raw<'x>>,
    ) -> lua_vm::Result<()> {
        Ok(table.set_field(self, self.new_string(name)?, value)?)
    }

    #[inline(always)]
    pub(crate) fn fetch<T: FromLua>(&self, raw: Raw<'_>) -> Fetched<T> {
        match T::from_lua_immediate(raw, self) {
            Some(value) => Fetched::Ready(value),
            None => Fetched::General(self.lift_slowly(raw)),
        }
    }

    #[inline(never)]
    fn lift_slowly(&self, raw: Raw<'_>) -> lua_vm::Result<Value> {
        Value::lift(raw, self)
    }

    /// Converts the value at a position.
    #[inline(always)]
    pub(crate) fn read<T: FromLua>(&mut self, position: usize) -> Result<T> {
        self.fetch(self.arg(position)).finish(self)
    }

    /// Converts and pushes a value.
    #[inline(always)]
    pub(crate) fn put(&mut self, value: impl IntoLua) -> Result<()> {
        #[inline(never)]
        fn convert(stack: &mut Stack<'_>, value: impl IntoLua) -> Result<()> {
            let value = value.into_lua(stack.lua())?;
            stack.put_value(&value)
        }

        match value.lua_immediate(self) {
            Some(raw) if self.push(raw).is_ok() => Ok(()),
            _ => convert(self, value),
        }
    }

    pub(crate) fn put_value(&mut self, value: &Value) -> Result<()> {
        if let Value::Error(error) = value {
            return self.put_error(Error::clone(error));
        }
        if value.weak_lua().is_some_and(|link| link != self.link()) {
            return Err(Error::MismatchedState);
        }
        self.put_with(|stack| Ok(value.lua_immediate(stack).unwrap_or_default()))
    }

    #[inline(always)]
    pub(crate) fn put_with(
        &mut self,
        mut make: impl for<'x> FnMut(&'x Stack<'a>) -> lua_vm::Result<Raw<'x>>,
    ) -> Result<()> {
        self.attempt(|stack| stack.push(make(stack)?))
    }

    /// Calls the value below the top `arguments` values, and leaves its results in their place.
    #[inline(always)]
    pub(crate) fn invoke(&mut self, arguments: usize) -> Result<()> {
        self.begin_run();
        let (host, mut trace) = (self.host(), None);
        let result = self.protected_call_with(arguments, None, |cx, kind| {
            trace = Trace::capture(cx, cx.current_thread(), host, kind);
        });
        match result {
            Ok(()) => {
                // There is no trace, and this spares each call the code that would drop one.
                std::mem::forget(trace);
                Ok(())
            }
            Err(kind) => Err(self.caught(kind, trace)),
        }
    }

    /// Calls the top value.
    #[inline(always)]
    pub(crate) fn call_top<R: FromLuaMulti>(&mut self, arguments: impl IntoLuaMulti) -> Result<R> {
        let first = self.top();
        let count = arguments.push_lua_values(self)?;
        self.invoke(count)?;
        R::from_lua_stack(self, first, Blame::Nobody)
    }

    /// Runs an operation that may call metamethods, as a function of its own.
    #[inline(never)]
    pub(crate) fn operate<R: FromLuaMulti>(
        &mut self,
        operation: &'static Native,
        operands: impl IntoLuaMulti,
    ) -> Result<R> {
        let top = self.top();
        self.put_with(|stack| Ok(stack.native(operation).into()))?;
        let result = self.call_top(operands);
        self.truncate(top);
        result
    }
}

/// Lua's operators, for [`Stack::operate`].
pub(crate) mod operation {
    use lua_vm::{Native, Return};

    pub static INDEX: Native = Native::new(|cx| cx.index().map(|()| Return::top(1)));
    pub static SET_INDEX: Native = Native::new(|cx| cx.set_index().map(|()| Return::NONE));
    pub static LENGTH: Native = Native::new(|cx| cx.length(1).and_then(|length| cx.ret(length)));
    pub static EQUALS: Native = Native::new(|cx| cx.equals().and_then(|holds| cx.ret(holds)));
    pub static DISPLAY: Native = Native::new(|cx| cx.push_display(1).map(|()| Return::top(1)));
}
