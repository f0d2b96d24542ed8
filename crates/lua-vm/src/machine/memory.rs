//! Safe points, finalizers, and the end of a state.

use super::Vm;
use crate::{Error, Event, Level, Result};
use lua_object::raw::{FrameFlags, Gc, RawHeap, RawTable, RawValue};

/// The work that one turn of the collector counts as, so that a poll comes soon after a few large
/// allocations.
const COLLECTION_WORK: isize = 256;

impl Vm {
    /// Runs `attempt`, and if it runs out of memory, collects and runs it once more.
    ///
    /// Whatever it needs must be reachable, from below the safe top if from the stack. The
    /// collection moves no stack and runs no finalizer.
    #[inline(always)]
    pub fn retrying<T>(self, mut attempt: impl FnMut(Vm) -> Result<T>) -> Result<T> {
        let mut has_collected = false;
        loop {
            match attempt(self) {
                Err(Error::Memory) if !has_collected => self.collect_in_emergency(),
                result => return result,
            }
            has_collected = true;
        }
    }

    #[cold]
    #[inline(never)]
    pub fn collect_in_emergency(mut self) {
        self.save();
        self.thread().top = self.safe_top();
        self.set_aside = None;
        self.fuel -= (self.heap.total() / 64) as isize;
        self.heap.collect_in_emergency();
    }

    /// A safe point, at which everything above the top is dead.
    #[inline(never)]
    pub fn collect_due(mut self) -> Result<()> {
        self.fuel -= COLLECTION_WORK;
        self.collect(RawHeap::collect_due)
    }

    /// Runs the collector, then the finalizers and destructors that it has made due.
    pub fn collect<T>(mut self, collect: impl FnOnce(&mut RawHeap) -> T) -> Result<T> {
        self.save();
        self.set_aside = None;
        let result = collect(&mut self.heap);
        self.reload();
        while let Some(payload) = self.heap.dead_payloads.pop() {
            drop(payload);
        }
        if self.heap.finalizers_due() > 0 && !self.is_finalizing && !self.budget.is_halted {
            self.run_finalizers()?;
        }
        Ok(result)
    }

    /// Sets a metatable, and arranges finalization if it has `__gc`.
    #[inline]
    pub fn set_metatable(mut self, value: RawValue, metatable: Option<Gc<RawTable>>) -> Result<()> {
        let has_own = value.as_table().is_some() || value.as_userdata().is_some();
        if has_own && !self.names.lookup(metatable, Event::Gc).is_nil() && !self.is_closing {
            self.heap.finalize_later(value)?;
        }
        self.heap.set_metatable_of(value, metatable);
        Ok(())
    }

    fn run_finalizers(mut self) -> Result<()> {
        struct Finalizing(Vm);

        impl Drop for Finalizing {
            fn drop(&mut self) {
                self.0.is_finalizing = false;
            }
        }

        self.is_finalizing = true;
        let _finalizing = Finalizing(self);
        // With no room to call them, the finalizers wait for the next safe point.
        self.save();
        // Those that become due meanwhile wait too, or one that renews itself would never end.
        let mut due = 0..self.heap.finalizers_due();
        while due.next().is_some()
            && self.nesting + 2 < super::MAX_NESTING
            && self.grow_thread(self.thread(), 2) == Ok(true)
            && let Some(object) = self.heap.take_due()
        {
            let finalizer = self.names.of(&self.heap, object, Event::Gc);
            let is_callable = finalizer.is_function()
                || !self.names.of(&self.heap, finalizer, Event::Call).is_nil();
            if self.level >= Level::Lua54 && !finalizer.is_nil() && !is_callable {
                let parts = [
                    b"attempt to call a ",
                    self.type_name(finalizer),
                    b" value (metamethod '__gc')",
                ];
                let error = self.runtime_error_from(&parts);
                self.report_finalizer_error(error, self.take_thrown(error))?;
            } else if finalizer.is_function() || (self.level >= Level::Lua54 && !finalizer.is_nil())
            {
                self.push_unchecked([finalizer, object]);
                let call = || self.protected_call(1, 0, None, FrameFlags::FINALIZER, |_, _| {});
                if let Err(error) = self.without_hooks(call) {
                    self.top = self.top.minus(1);
                    self.report_finalizer_error(error, self.top.get())?;
                }
            }
            self.save();
        }
        Ok(())
    }

    fn report_finalizer_error(self, error: Error, value: RawValue) -> Result<()> {
        let message = value.as_string().map(|string| string.bytes());
        match error {
            Error::Halted => Err(error),
            _ if self.level >= Level::Lua54 => {
                let message = message.unwrap_or(b"error object is not a string");
                for piece in [b"error in ", b"__gc".as_slice(), b" (", message] {
                    self.context().warn(piece, true);
                }
                self.context().warn(b")", false);
                Ok(())
            }
            _ if self.is_closing => Ok(()),
            Error::Runtime => Err(self.throw_parts(&[
                b"error in __gc metamethod (",
                message.unwrap_or(b"no message"),
                b")",
            ])),
            _ => Err(error),
        }
    }

    /// Closes the main thread's variables and runs every finalizer. Frames stay as they are.
    pub fn close(mut self) {
        let mut main = self.main_thread;
        // The slot below each call holds the last error, which the next variable is given.
        if self.push(RawValue::NIL).is_ok() {
            while self.reserve(3).is_ok()
                && let Some(index) = main.to_close.pop()
            {
                let value = main.stack.plus(index as usize).get();
                let error = self.top.minus(1).get();
                self.push_unchecked([self.names.of(&self.heap, value, Event::Close), value, error]);
                if self.protected_call(2, 0, None, FrameFlags::empty(), |_, _| {}).is_err() {
                    self.top = self.top.minus(1);
                    self.top.minus(1).set(self.top.get());
                }
            }
            self.top = self.top.minus(1);
        }
        self.is_closing = true;
        self.heap.finalize_everything();
        // Only a halt can fail, and it rightly stops the finalizers.
        let _ = self.run_finalizers();
    }
}
