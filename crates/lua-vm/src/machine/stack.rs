//! Growing the running thread's stacks, and the limits on them.

use super::Vm;
use crate::{Error, Result};
use lua_object::raw::{FramePtr, Gc, RawThread, RawValue, Route, Slot};

/// The most slots that a thread may use.
pub(crate) const MAX_SLOTS: usize = 1_000_000;

/// What a thread gets beyond that, to handle the overflow.
const OVERFLOW_SLOTS: usize = 1_000;

/// The most protected calls, resumes and calls from Rust that may be nested.
pub(crate) const MAX_NESTING: u16 = 200;

/// A place on the running thread's stack that stays valid when the stack moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct StackIndex(isize);

impl Vm {
    #[inline(always)]
    pub fn index_of(self, slot: Slot) -> StackIndex {
        StackIndex(slot.bytes_since(self.thread().stack))
    }

    /// The slot of an index. A collection may have shrunk the stack if it is above the top.
    #[inline(always)]
    pub fn slot(self, index: StackIndex) -> Slot {
        self.thread().stack.offset_bytes(index.0)
    }

    #[inline(always)]
    pub fn depth(self) -> usize {
        self.thread().depth_of(self.frame)
    }

    /// Writes the machine's copies back to the running thread.
    #[inline(always)]
    pub fn save(self) {
        let mut thread = self.thread();
        thread.top = self.top;
        thread.frame = self.frame;
    }

    /// Takes the machine's copies from the running thread.
    #[inline(always)]
    pub fn reload(mut self) {
        let thread = self.thread();
        self.top = thread.top;
        self.frame = thread.frame;
        self.stack_limit = thread.stack_limit;
        self.frame_limit = thread.frame_limit;
    }

    /// The end of everything that the top frame may be using.
    #[inline]
    pub fn safe_top(self) -> Slot {
        if self.frame.is_lua() { self.top.max(self.frame.extent()) } else { self.top }
    }

    #[inline(always)]
    pub fn push(mut self, value: RawValue) -> Result<()> {
        if self.top >= self.stack_limit {
            return self.grow_and_push(value);
        }
        self.top.set(value);
        self.top = self.top.plus(1);
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn grow_and_push(self, value: RawValue) -> Result<()> {
        self.grow_stack(1)?;
        self.push(value)
    }

    /// Writes values at the top with no check. There must be room, if only in the slack.
    #[inline(always)]
    pub fn push_unchecked<const N: usize>(mut self, values: [RawValue; N]) -> Slot {
        let first = self.top;
        lua_object::checked_assert!(
            first.plus(N) <= self.stack_limit.plus(lua_object::raw::STACK_SLACK)
        );
        first.run(N).zip(values).for_each(|(slot, value)| slot.set(value));
        self.top = first.plus(N);
        first
    }

    #[inline(always)]
    pub fn has_room(self, count: usize) -> bool {
        self.stack_limit.bytes_since(self.top) / Slot::SIZE as isize
            >= count.min(2 * MAX_SLOTS) as isize
    }

    /// Makes room for `count` slots above the top. It may collect everything above the safe top.
    #[inline(always)]
    pub fn reserve(self, count: usize) -> Result<()> {
        if self.has_room(count) { Ok(()) } else { self.retrying(|vm| vm.grow_stack(count)) }
    }

    /// Makes room for `count` slots above the top, without collecting.
    #[cold]
    #[inline(never)]
    pub fn grow_stack(self, count: usize) -> Result<()> {
        self.save();
        let thread = self.thread();
        if self.grow_thread(thread, count)? {
            return Ok(());
        }
        if thread.slot_count() > MAX_SLOTS {
            return Err(Error::Handler);
        }
        self.resize(thread, MAX_SLOTS + OVERFLOW_SLOTS)?;
        Err(self.runtime_error(self.overflow_message()))
    }

    /// Makes room for `count` slots above the saved top of any thread, if the limit allows.
    pub fn grow_thread(self, thread: Gc<RawThread>, count: usize) -> Result<bool> {
        let needed = thread.top.since(thread.stack).saturating_add(count);
        if needed > thread.slot_count() && needed <= MAX_SLOTS {
            self.resize(thread, (2 * thread.slot_count()).clamp(needed, MAX_SLOTS))?;
        }
        Ok(needed <= thread.slot_count())
    }

    fn resize(mut self, thread: Gc<RawThread>, slots: usize) -> Result<()> {
        self.save();
        self.set_aside = None;
        thread.resize_stack(&mut self.heap, slots)?;
        self.reload();
        Ok(())
    }

    /// The reference runs metamethods on the C stack, and reports their runaway recursion so.
    fn overflow_message(self) -> &'static str {
        let thread = self.thread();
        let is_metamethod = |frame: FramePtr| {
            let Some((bytecode, pc)) = crate::code::position_of(frame.below()) else {
                return false;
            };
            let is_call = bytecode.code.get(pc).is_some_and(|instruction| {
                use lua_bytecode::OpCode::{Call, TailCall};
                matches!(instruction.opcode(), Call | TailCall)
            });
            !is_call && frame.returns.route != Route::Host
        };
        let frames = (1..=self.depth()).map(|depth| thread.frame_at(depth));
        let is_deep =
            frames.filter(|&frame| is_metamethod(frame)).nth(MAX_NESTING.into()).is_some();
        if is_deep { "C stack overflow" } else { "stack overflow" }
    }

    /// Takes back the slots that were lent to handle an overflow, once they are no longer in use.
    pub fn end_overflow(self) {
        let thread = self.thread();
        self.save();
        if thread.slot_count() > MAX_SLOTS && thread.slots_needed() <= MAX_SLOTS {
            // A failure leaves the next overflow to be reported as one in a handler.
            let _ = self.resize(thread, MAX_SLOTS);
        }
    }

    /// Makes room for one more frame.
    #[inline(always)]
    pub fn reserve_frame(self) -> Result<()> {
        if self.frame < self.frame_limit { Ok(()) } else { self.grow_frames() }
    }

    #[cold]
    #[inline(never)]
    fn grow_frames(self) -> Result<()> {
        self.retrying(|mut vm| {
            vm.save();
            let thread = vm.thread();
            thread.resize_frames(&mut vm.heap, 2 * thread.frame_capacity())?;
            vm.reload();
            Ok(())
        })
    }

    /// Counts one more nested call, unless that is too many.
    #[inline(always)]
    pub fn nest(mut self) -> Result<()> {
        self.nesting += 1;
        if self.nesting < MAX_NESTING { Ok(()) } else { self.nest_deeply() }
    }

    /// The call that reaches the limit fails and stays counted, so that a message handler can nest
    /// a little further.
    #[cold]
    fn nest_deeply(self) -> Result<()> {
        match self.nesting - MAX_NESTING {
            0 => Err(self.runtime_error("C stack overflow")),
            beyond if beyond < MAX_NESTING / 10 => Ok(()),
            _ => Err(Error::Handler),
        }
    }
}
