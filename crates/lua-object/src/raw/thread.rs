//! Threads as data: a stack of values, a stack of frames, and the variables that are still open.
//!
//! Every slot of the value stack holds a valid value at all times, even above the top, because a
//! collection clears what it does not mark. Nothing that the machine trusts is kept there: frames
//! are apart, so that no write to a register can redirect a return.

use super::{
    Closure, Code, Gc, Header, Kind, NativeClosure, NativeCode, RawHeap, RawValue, Slot, Upvalue,
};
use crate::OutOfMemory;
use std::ops::{Deref, DerefMut};
use std::ptr;

/// Slots past a stack's limit that may be written without a check: enough to set up a metamethod
/// call or to hold an error.
pub const STACK_SLACK: usize = 5;

const INITIAL_SLOTS: usize = 24;
const INITIAL_FRAMES: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ThreadStatus {
    /// Not started, or finished: it has no frames. It can be started if a function is on its stack.
    Idle,
    Running,
    /// Waiting for a coroutine that it resumed.
    Normal,
    Yielded,
    /// Stopped, with the coroutines that it resumed, until the host goes on with it.
    Paused,
    /// Ended by an error. Its frames remain, for tracebacks and for closing.
    Failed,
}

/// How a running coroutine was resumed, which decides where its yields and errors go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resumption {
    /// By `coroutine.resume`.
    Resume,
    /// By a function from `coroutine.wrap`.
    Wrap,
    /// By Rust code.
    Host,
    /// By Rust code that is ready for a pause.
    PausableHost,
}

/// What kind of function a frame runs.
#[derive(Clone, Copy)]
pub enum Callee {
    /// The bottom frame of a thread runs nothing.
    None,
    Lua(Gc<Closure>),
    Native(*const NativeCode),
    NativeClosure(Gc<NativeClosure>),
}

/// What happens when a frame returns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(u8)]
pub enum Route {
    /// The Lua caller goes on, and one result is all that it needs to be given.
    Direct,
    /// The Lua caller goes on, with several results, padded with nil.
    Padded,
    /// The result decides the comparison that the caller is making.
    Test,
    /// Likewise, but negated: `__lt` stood in for `__le`.
    NegatedTest,
    /// The caller goes on with its concatenation.
    Concat,
    /// The caller runs its instruction again, to close its next variable.
    Close,
    /// The caller is a protected call, which has succeeded.
    Protected,
    /// The caller is a protected call that has failed and is closing variables.
    Unwind,
    /// The caller is a native function that left a continuation.
    Continuation,
    /// Rust code is waiting for the results.
    Host,
    /// The coroutine is finished.
    Finish,
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[repr(transparent)]
    pub struct FrameFlags: u8 {
        const NATIVE = 1;
        const NATIVE_CLOSURE = 1 << 1;
        /// The frame replaced that of its real caller.
        const TAIL_CALLED = 1 << 2;
        /// The function was called as a hook.
        const HOOK = 1 << 3;
        /// The function was called as a finalizer.
        const FINALIZER = 1 << 4;
        /// The frame is a protected call, where errors stop.
        const CATCHES = 1 << 5;
        /// The protected call has a message handler in its first slot.
        const HANDLES = 1 << 6;
        /// The frame failed, and lies above the top one until the error reaches a handler.
        const SET_ASIDE = 1 << 7;
    }
}

/// Where a frame's results go. It is one word, so that a call instruction can hold it ready-made.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(8))]
pub struct ReturnInfo {
    /// The place of the first result, in bytes from the frame's base.
    pub destination: i32,
    /// How many results the caller wants, or [`ReturnInfo::ALL`].
    pub wanted: i16,
    pub route: Route,
    pub flags: FrameFlags,
}

impl ReturnInfo {
    pub const ALL: i16 = -1;

    /// For a call whose results replace the function and its arguments.
    #[inline(always)]
    pub const fn in_place(wanted: i16, route: Route) -> ReturnInfo {
        ReturnInfo { destination: -(Slot::SIZE as i32), wanted, route, flags: FrameFlags::empty() }
    }
}

/// One running call.
#[repr(C)]
pub struct Frame {
    /// The address of the function; `returns.flags` says of which kind.
    pub function: usize,
    /// The first register or argument.
    pub base: Slot,
    /// The next instruction of a Lua function.
    pub next: *const Code,
    pub returns: ReturnInfo,
    /// The number of extra arguments of a vararg function, or what a native function needs in
    /// order to go on.
    pub extra: usize,
}

/// A pointer into the frames of a thread. By the raw contract it is not used after they have moved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub struct FramePtr(*mut Frame);

impl FramePtr {
    #[inline(always)]
    pub fn above(self) -> FramePtr {
        FramePtr(self.0.wrapping_add(1))
    }

    #[inline(always)]
    pub fn below(self) -> FramePtr {
        FramePtr(self.0.wrapping_sub(1))
    }

    #[inline(always)]
    pub fn is_lua(self) -> bool {
        !self.returns.flags.intersects(FrameFlags::NATIVE | FrameFlags::NATIVE_CLOSURE)
    }

    /// The function of a frame that is known to be a Lua frame.
    #[inline(always)]
    pub fn closure(self) -> Gc<Closure> {
        crate::checked_assert!(self.is_lua());
        // SAFETY: a Lua frame holds the address of a closure, and keeps it alive.
        unsafe { Gc::from_address(self.function) }
    }

    #[inline(always)]
    pub fn callee(self) -> Callee {
        if self.is_lua() {
            Callee::Lua(self.closure())
        } else if self.returns.flags.contains(FrameFlags::NATIVE_CLOSURE) {
            // SAFETY: the flag says what the address is, and the frame keeps the closure alive.
            Callee::NativeClosure(unsafe { Gc::from_address(self.function) })
        } else if self.function == 0 {
            Callee::None
        } else {
            Callee::Native(self.function as *const NativeCode)
        }
    }

    #[inline(always)]
    pub fn function_value(self) -> RawValue {
        match self.callee() {
            Callee::None => RawValue::NIL,
            Callee::Lua(closure) => closure.into(),
            // SAFETY: the address came from a value of this kind.
            Callee::Native(code) => unsafe { RawValue::native(code) },
            Callee::NativeClosure(closure) => closure.into(),
        }
    }

    /// The end of the registers of a Lua frame.
    #[inline(always)]
    pub fn extent(self) -> Slot {
        self.base.offset_bytes(self.closure().frame_bytes as isize)
    }

    /// Where the caller put the first argument. A vararg function has its registers above them.
    #[inline(always)]
    pub fn arguments(self) -> Slot {
        match self.callee() {
            Callee::Lua(closure) if closure.direct_arguments == Closure::INDIRECT => {
                self.base.minus(usize::from(closure.proto.parameter_count) + self.extra)
            }
            _ => self.base,
        }
    }

    /// Where the first result goes.
    #[inline(always)]
    pub fn destination(self) -> Slot {
        self.base.offset_bytes(self.returns.destination as isize)
    }
}

impl Deref for FramePtr {
    type Target = Frame;

    #[inline(always)]
    fn deref(&self) -> &Frame {
        // SAFETY: see the type. Every frame of the array is initialized.
        unsafe { &*self.0 }
    }
}

impl DerefMut for FramePtr {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Frame {
        // SAFETY: see the type. The reference lasts for one field access.
        unsafe { &mut *self.0 }
    }
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct HookEvents: u8 {
        const CALL = 1;
        const RETURN = 1 << 1;
        const LINE = 1 << 2;
        const COUNT = 1 << 3;
    }
}

/// A thread's debug hook.
#[derive(Clone, Copy)]
pub struct HookState {
    pub function: RawValue,
    pub events: HookEvents,
    /// Whether a hook or a finalizer is running, during which no hook is called.
    pub suspended: bool,
    pub period: u32,
    pub countdown: u32,
    /// The instruction that the line hook saw last.
    pub last_pc: u32,
}

#[repr(C)]
pub struct RawThread {
    pub header: Header,
    pub status: ThreadStatus,
    pub resumption: Resumption,
    /// The machine's count of nested calls when this thread resumed another.
    pub nesting: u16,
    /// How many calls from Rust are in progress on this thread. A yield cannot cross them.
    pub host_calls: u16,
    /// The end of the live values. The machine keeps this and `frame` elsewhere while the thread
    /// runs, and writes them back before anything looks.
    pub top: Slot,
    pub frame: FramePtr,
    pub stack: Slot,
    /// The end of the stack, less the slack.
    pub stack_limit: Slot,
    pub frames: FramePtr,
    /// The last frame of the array.
    pub frame_limit: FramePtr,
    /// The open upvalues, highest register first.
    open_upvalues: Option<Gc<Upvalue>>,
    /// The stack indexes of the variables that are to be closed, lowest first.
    pub to_close: Vec<u32>,
    /// The thread that resumed this one.
    pub resumer: Option<Gc<RawThread>>,
    /// For a paused thread, the coroutine that was running. For a failed one, the error.
    pub link: RawValue,
    pub hook: HookState,
}

impl Gc<RawThread> {
    #[inline]
    pub fn slot_count(self) -> usize {
        self.stack_limit.since(self.stack)
    }

    #[inline]
    pub fn frame_capacity(self) -> usize {
        self.depth_of(self.frame_limit) + 1
    }

    /// How many frames lie below `frame`, the bottom one included.
    #[inline]
    pub fn depth_of(self, frame: FramePtr) -> usize {
        (frame.0 as usize - self.frames.0 as usize) / size_of::<Frame>()
    }

    #[inline]
    pub fn frame_at(self, depth: usize) -> FramePtr {
        FramePtr(self.frames.0.wrapping_add(depth))
    }

    pub(super) fn live_frames(self) -> impl Iterator<Item = FramePtr> {
        (0..=self.depth_of(self.frame)).map(move |depth| self.frame_at(depth))
    }

    pub(super) fn open_upvalues(self) -> impl Iterator<Item = Gc<Upvalue>> {
        std::iter::successors(self.open_upvalues, |upvalue| upvalue.next_open())
    }

    /// Whether a register from `level` up has an open upvalue.
    #[inline(always)]
    pub fn has_upvalues_from(self, level: Slot) -> bool {
        self.open_upvalues.is_some_and(|upvalue| upvalue.place >= level)
    }

    /// Whether a register from `level` up is to be closed.
    #[inline(always)]
    pub fn has_variables_to_close_from(self, level: Slot) -> bool {
        self.to_close.last().is_some_and(|&index| self.stack.plus(index as usize) >= level)
    }

    /// The upvalue for a register, made if there is none.
    #[inline(always)]
    pub fn capture(mut self, heap: &mut RawHeap, place: Slot) -> Result<Gc<Upvalue>, OutOfMemory> {
        let (mut previous, mut next) = (None, self.open_upvalues);
        while let Some(upvalue) = next.filter(|upvalue| upvalue.place >= place) {
            if upvalue.place == place {
                return Ok(upvalue);
            }
            (previous, next) = (Some(upvalue), upvalue.next_open());
        }
        let upvalue = heap.new_upvalue(place)?;
        upvalue.set_next_open(next);
        match previous {
            Some(previous) => previous.set_next_open(Some(upvalue)),
            None => self.open_upvalues = Some(upvalue),
        }
        Ok(upvalue)
    }

    /// Closes the upvalues of the registers from `level` up.
    #[inline(always)]
    pub fn close_upvalues(self, heap: &mut RawHeap, level: Slot) {
        while let Some((upvalue, value)) = self.close_highest_upvalue(level) {
            heap.barrier(upvalue.erase(), value);
        }
    }

    /// Closes one upvalue at or above `level`, with no barrier.
    #[inline(always)]
    pub(super) fn close_highest_upvalue(mut self, level: Slot) -> Option<(Gc<Upvalue>, RawValue)> {
        let upvalue = self.open_upvalues.filter(|upvalue| upvalue.place >= level)?;
        self.open_upvalues = upvalue.next_open();
        let value = upvalue.place.get();
        upvalue.close_with(value);
        Some((upvalue, value))
    }

    /// Gives the stack `count` slots and the slack. They must cover all that the frames use.
    pub fn resize_stack(mut self, heap: &mut RawHeap, count: usize) -> Result<(), OutOfMemory> {
        let (old, old_total, total) =
            (self.stack, self.slot_count() + STACK_SLACK, count + STACK_SLACK);
        let kept = old_total.min(total);
        // SAFETY: the stack is a block of that size, and every pointer into it is moved below.
        let new = unsafe {
            let [from, to, keep] = [old_total, total, kept].map(|slots| slots * Slot::SIZE);
            Slot::new(heap.resize_block(old.as_ptr().cast(), from, to, keep)?.cast())
        };
        new.plus(kept).run(total - kept).for_each(|slot| slot.set(RawValue::NIL));
        let moved = |slot: Slot| new.offset_bytes(slot.bytes_since(old));
        self.live_frames().for_each(|mut frame| frame.base = moved(frame.base));
        self.open_upvalues().for_each(|mut upvalue| upvalue.place = moved(upvalue.place));
        self.top = moved(self.top);
        self.stack = new;
        self.stack_limit = new.plus(count);
        Ok(())
    }

    /// Gives the thread room for `count` frames, which must cover those in use.
    pub fn resize_frames(mut self, heap: &mut RawHeap, count: usize) -> Result<(), OutOfMemory> {
        let (depth, old_count) = (self.depth_of(self.frame), self.frame_capacity());
        let kept = old_count.min(count);
        // SAFETY: the frames are a block of that size, and zeroes are a valid frame.
        unsafe {
            let [from, to, keep] = [old_count, count, kept].map(|n| n * size_of::<Frame>());
            let frames = heap.resize_block(self.frames.0.cast(), from, to, keep)?.cast::<Frame>();
            frames.add(kept).write_bytes(0, count - kept);
            self.frames = FramePtr(frames);
        }
        self.frame = self.frame_at(depth);
        self.frame_limit = self.frame_at(count - 1);
        Ok(())
    }

    /// How many slots are in use or promised: to registers, to open variables and to results.
    pub fn slots_needed(self) -> usize {
        let frames = self.live_frames().map(|frame| {
            let results = frame.destination().plus(frame.returns.wanted.max(0) as usize);
            results.max(if frame.is_lua() { frame.extent() } else { frame.base })
        });
        let upvalue = self.open_upvalues.map(|upvalue| upvalue.place.plus(1));
        let variable = self.to_close.last().map(|&index| self.stack.plus(index as usize + 1));
        frames.chain(upvalue).chain(variable).fold(self.top, Slot::max).since(self.stack)
    }

    /// Halves the stacks if they are mostly unused.
    pub(super) fn shrink(self, heap: &mut RawHeap) {
        // A failure only leaves the thread as large as it was.
        let slots = self.slot_count();
        if slots > 16 * INITIAL_SLOTS && slots > 4 * self.slots_needed() {
            let _ = self.resize_stack(heap, slots / 2);
        }
        let frames = self.frame_capacity();
        if frames > 4 * (self.depth_of(self.frame) + 8 * INITIAL_FRAMES) {
            let _ = self.resize_frames(heap, frames / 2);
        }
    }

    /// # Safety
    /// The thread is dead and is not used again.
    pub(super) unsafe fn release(self, heap: &mut RawHeap) {
        // SAFETY: the thread owns two blocks of these sizes, and its list.
        unsafe {
            let stack_size = (self.slot_count() + STACK_SLACK) * Slot::SIZE;
            heap.free_block(self.stack.as_ptr().cast(), stack_size);
            heap.free_block(self.frames.0.cast(), self.frame_capacity() * size_of::<Frame>());
            ptr::drop_in_place(self.as_ptr());
        }
    }
}

impl RawHeap {
    pub fn new_thread(&mut self) -> Result<Gc<RawThread>, OutOfMemory> {
        const STACK_SIZE: usize = (INITIAL_SLOTS + STACK_SLACK) * Slot::SIZE;
        const FRAMES_SIZE: usize = INITIAL_FRAMES * size_of::<Frame>();
        self.collector.threads.try_reserve(1)?;
        let stack = self.allocate_block(STACK_SIZE)?;
        // SAFETY: each block is freed at most once, with its size, if a later allocation fails.
        // Zeroes are valid as nil values and as frames, and the cell has room for the object.
        let thread = unsafe {
            let frames = self.allocate_block(FRAMES_SIZE);
            let frames = frames.inspect_err(|_| self.free_block(stack, STACK_SIZE))?;
            let cell = self.allocate_cell(size_of::<RawThread>()).inspect_err(|_| {
                self.free_block(stack, STACK_SIZE);
                self.free_block(frames, FRAMES_SIZE);
            })?;
            stack.write_bytes(0, STACK_SIZE);
            frames.write_bytes(0, FRAMES_SIZE);
            let (stack, mut frames) = (Slot::new(stack.cast()), FramePtr(frames.cast()));
            frames.base = stack;
            frames.returns.flags = FrameFlags::NATIVE;
            let thread = RawThread {
                header: Header::new(Kind::Thread),
                status: ThreadStatus::Idle,
                resumption: Resumption::Host,
                nesting: 0,
                host_calls: 0,
                top: stack,
                frame: frames,
                stack,
                stack_limit: stack.plus(INITIAL_SLOTS),
                frames,
                frame_limit: FramePtr(frames.0.add(INITIAL_FRAMES - 1)),
                open_upvalues: None,
                to_close: Vec::new(),
                resumer: None,
                link: RawValue::NIL,
                hook: HookState {
                    function: RawValue::NIL,
                    events: HookEvents::empty(),
                    suspended: false,
                    period: 0,
                    countdown: 0,
                    last_pc: 0,
                },
            };
            Gc::emplace(cell, thread)
        };
        self.collector.threads.push(thread);
        Ok(thread)
    }
}
