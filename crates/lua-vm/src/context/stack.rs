//! The running function's stack of values.

use super::{Context, unbind};
use crate::{Result, Return, TValue};
use lua_object::raw::{Callee, Gc, NativeClosure, RawValue, Slot};

impl<'s> Context<'s> {
    /// How many values are on the stack. When a function starts, they are its arguments.
    #[inline(always)]
    pub fn top(&self) -> usize {
        let vm = self.vm();
        vm.top.since(vm.frame.base)
    }

    #[inline(always)]
    pub(super) fn slot(&self, position: usize) -> Option<Slot> {
        let index = position.wrapping_sub(1);
        (index < self.top()).then(|| self.vm().frame.base.plus(index))
    }

    #[inline(always)]
    pub(super) fn raw_arg(&self, position: usize) -> RawValue {
        self.slot(position).map_or(RawValue::NIL, Slot::get)
    }

    /// The value at a position, unless the stack is shorter.
    #[inline(always)]
    pub fn get(&self, position: usize) -> Option<TValue<'_, 's>> {
        self.slot(position).map(|slot| self.bind(slot.get()))
    }

    /// The value at a position, or nil.
    #[inline(always)]
    pub fn arg(&self, position: usize) -> TValue<'_, 's> {
        self.bind(self.raw_arg(position))
    }

    /// Replaces the value at a position, unless the stack is shorter.
    #[inline(always)]
    pub fn set<'a>(&'a self, position: usize, value: impl Into<TValue<'a, 's>>) {
        let value = unbind(value);
        if let Some(slot) = self.slot(position) {
            slot.set(value);
        }
    }

    /// The top value, or nil.
    #[inline(always)]
    pub fn peek(&self) -> TValue<'_, 's> {
        self.arg(self.top())
    }

    /// Removes the top value, if there is one, and gives it or nil.
    #[inline(always)]
    pub fn pop(&self) -> TValue<'_, 's> {
        let mut vm = self.vm();
        if vm.top <= vm.frame.base {
            return TValue::NIL;
        }
        vm.top = vm.top.minus(1);
        self.bind(vm.top.get())
    }

    /// Adds a value, growing the stack if need be.
    #[inline(always)]
    pub fn push<'a>(&'a self, value: impl Into<TValue<'a, 's>>) -> Result<()> {
        self.vm().push(unbind(value))
    }

    /// Drops values, or adds nils, until there are `count`.
    #[inline]
    pub fn set_top(&self, count: usize) -> Result<()> {
        let (mut vm, missing) = (self.vm(), count.saturating_sub(self.top()));
        if missing > 0 {
            if !vm.has_room(missing) {
                vm.grow_stack(missing)?;
            }
            vm.top.run(missing).for_each(Slot::clear);
        }
        vm.top = vm.frame.base.plus(count);
        Ok(())
    }

    /// Drops values until there are no more than `count`.
    #[inline(always)]
    pub fn truncate(&self, count: usize) {
        if count < self.top() {
            let mut vm = self.vm();
            vm.top = vm.frame.base.plus(count);
        }
    }

    /// Moves the top value to a position, and those from there up by one.
    pub fn insert(&self, position: usize) {
        if let Some(slot) = self.slot(position) {
            let last = self.vm().top.minus(1);
            let value = last.get();
            slot.plus(1).move_from(slot, last.since(slot));
            slot.set(value);
        }
    }

    /// Removes the value at a position, and moves those above it down.
    pub fn remove(&self, position: usize) {
        if let Some(slot) = self.slot(position) {
            let mut vm = self.vm();
            vm.top = vm.top.minus(1);
            slot.move_from(slot.plus(1), vm.top.since(slot));
        }
    }

    /// Makes room for `count` more values, and says whether the limits allowed it.
    #[doc(alias = "lua_checkstack")]
    #[inline]
    pub fn reserve(&self, count: usize) -> bool {
        self.try_reserve(count) == Ok(true)
    }

    /// Like [`reserve`](Self::reserve), but a lack of memory is an error.
    #[inline]
    pub fn try_reserve(&self, count: usize) -> Result<bool> {
        let vm = self.vm();
        if vm.has_room(count) {
            return Ok(true);
        }
        vm.save();
        vm.grow_thread(vm.thread(), count)
    }

    /// Ends a native function with one result.
    #[inline(always)]
    pub fn ret<'a>(&'a self, value: impl Into<TValue<'a, 's>>) -> Result<Return> {
        self.push(value)?;
        Ok(Return::top(1))
    }

    /// Ends a native function with these results.
    #[inline(always)]
    pub fn ret_all<const N: usize>(&self, values: [TValue<'_, 's>; N]) -> Result<Return> {
        for value in values {
            self.vm().push(unbind(value))?;
        }
        Ok(Return::top(N))
    }

    #[inline(always)]
    pub(super) fn running_closure(&self) -> Option<Gc<NativeClosure>> {
        match self.vm().frame.callee() {
            Callee::NativeClosure(closure) => Some(closure),
            _ => None,
        }
    }

    /// An upvalue of the running native closure, counting from 0, or nil.
    #[inline]
    pub fn upvalue(&self, index: usize) -> TValue<'_, 's> {
        let closure = self.running_closure();
        self.bind(
            closure.and_then(|closure| closure.upvalue(index)).map_or(RawValue::NIL, Slot::get),
        )
    }

    /// Sets an upvalue of the running native closure, if it has that many.
    #[inline]
    pub fn set_upvalue<'a>(&'a self, index: usize, value: impl Into<TValue<'a, 's>>) {
        let (mut vm, value) = (self.vm(), unbind(value));
        if let Some(closure) = vm.frame.function_value().as_native_closure()
            && let Some(slot) = closure.upvalue(index)
        {
            slot.set(value);
            vm.heap.barrier(closure.erase(), value);
        }
    }
}
