//! What a host attaches to a state and asks of it: data, handlers, budgets and collections.

use super::Context;
use crate::{Error, Poll, Result};
use lua_object::raw::RawHeap;
use std::any::{Any, TypeId};
use std::rc::Rc;

/// See [`Context::set_poll`].
pub type PollHandler = Rc<dyn for<'s> Fn(&Context<'s>) -> Result<Poll>>;

/// Takes part of a warning, and whether more of it is to come.
pub type WarningHandler = Rc<dyn Fn(&[u8], bool)>;

impl<'s> Context<'s> {
    /// The state's one value of type `T`, if it has been given one.
    #[inline]
    pub fn data<T: Any>(&self) -> Option<&T> {
        let vm = self.vm();
        let (_, data) = vm.data.iter().find(|(id, _)| *id == TypeId::of::<T>())?;
        // SAFETY: the value is a boxed `T`, and is not dropped before the state is.
        Some(unsafe { &*std::ptr::from_ref(&**data).cast() })
    }

    /// The state's one value of type `T`. It is dropped after the last finalizer has run.
    #[inline]
    pub fn data_or_insert_with<T: Any>(&self, make: impl FnOnce() -> T) -> &T {
        self.data().unwrap_or_else(|| self.insert_data(make))
    }

    #[cold]
    #[inline(never)]
    fn insert_data<T: Any>(&self, make: impl FnOnce() -> T) -> &T {
        let data = Box::new(make());
        self.vm().data.push((TypeId::of::<T>(), data));
        super::known(self.data())
    }

    /// Sets where warnings go. With no handler they are dropped.
    pub fn set_warning_handler(&self, handler: Option<WarningHandler>) {
        let old = std::mem::replace(&mut self.vm().warning_handler, handler);
        drop(old);
    }

    /// Sets the function that gets a turn after every [interval](Self::set_poll_interval) of work,
    /// in whatever code is running: coroutines, finalizers, message handlers and library calls.
    ///
    /// It has no frame of its own, so level 0 is the function that it interrupts. It may return an
    /// ordinary [`error`](Self::error) or a [`halt`](Self::halt).
    pub fn set_poll(&self, handler: Option<PollHandler>) {
        let old = std::mem::replace(&mut self.vm().poll_handler, handler);
        drop(old);
    }

    /// Sets the work between two polls, from now. The default is 4096 units.
    pub fn set_poll_interval(&self, units: u32) {
        self.vm().set_poll_interval(units);
    }

    /// The units of work done since the state was made. A call or a turn of a loop is one unit.
    pub fn work_done(&self) -> u64 {
        self.vm().work_done()
    }

    /// Counts work that a native function does, and polls if that is due. A unit should take a few
    /// nanoseconds: an element, or about 16 bytes.
    #[inline]
    pub fn charge(&self, units: usize) -> Result<()> {
        let mut vm = self.vm();
        vm.fuel -= units.min(1 << 28) as isize;
        if vm.fuel > 0 { Ok(()) } else { vm.poll_in_native() }
    }

    /// Runs `attempt`. If it runs out of memory, drops what it pushed, collects all garbage and
    /// runs it once more.
    #[inline]
    pub fn retry<T>(&mut self, mut attempt: impl FnMut(&Context<'s>) -> Result<T>) -> Result<T> {
        let top = self.top();
        match attempt(self) {
            Err(Error::Memory) => {
                self.set_top(top)?;
                self.vm().collect_in_emergency();
                attempt(self)
            }
            result => result,
        }
    }

    /// Pushes a new string, collecting garbage if there is no room for it.
    #[inline]
    pub fn push_string(&mut self, bytes: &[u8]) -> Result<()> {
        self.retry(|cx| cx.push(cx.new_string(bytes)?))
    }

    /// Fails unless the memory limit allows `bytes` more, after collecting garbage if need be.
    #[inline]
    pub fn make_room(&mut self, bytes: usize) -> Result<()> {
        self.retry(|cx| if cx.headroom() < bytes { Err(Error::Memory) } else { Ok(()) })
    }

    /// Frees everything that is unreachable, and runs the finalizers that this makes due.
    pub fn collect(&mut self) -> Result<()> {
        self.charge(self.used_memory() / 64)?;
        self.vm().collect(RawHeap::collect_everything)
    }

    /// Collects as if `bytes` had been allocated, and says whether that ended a collection.
    pub fn collect_step(&mut self, bytes: usize) -> Result<bool> {
        self.charge(self.used_memory().min(bytes.saturating_add(1 << 16)) / 64)?;
        self.vm().collect(|heap| heap.collect_step(bytes))
    }

    /// Does as much collecting as the allocation since the last safe point warrants, often none.
    /// The machine does this after every native function.
    #[inline]
    pub fn collect_if_due(&mut self) -> Result<()> {
        if self.vm().heap.is_collection_due() { self.vm().collect_due() } else { Ok(()) }
    }

    /// Whether [`collect_if_due`](Self::collect_if_due) would do anything.
    #[inline]
    pub fn is_collection_due(&self) -> bool {
        self.vm().heap.is_collection_due()
    }

    /// Frees everything that is unreachable, as [`retry`](Self::retry) does. It runs no code.
    pub fn collect_in_emergency(&mut self) {
        self.vm().collect_in_emergency();
    }

    /// Whether no call or resume is in progress.
    #[inline]
    pub fn is_idle(&self) -> bool {
        self.vm().drivers == 0
    }

    /// Whether a finalizer is running.
    pub fn is_finalizing(&self) -> bool {
        self.vm().is_finalizing
    }

    /// Closes the main thread's variables and runs every finalizer, as dropping the state does.
    /// Objects made afterwards are never finalized.
    #[doc(alias = "lua_close")]
    pub fn close_state(&mut self) {
        self.vm().close();
    }
}
