//! Threads as data: a stack of values, a stack of frames, and the variables that are still open.
//!
//! Every slot of the value stack holds a valid value at all times, even above the top, because a
//! collection clears what it does not mark. Nothing that the machine trusts is kept there.

use super::{Frame, FrameFlags, FramePtr, Gc, Header, Kind, RawHeap, RawValue, Slot, Upvalue};
use crate::OutOfMemory;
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
