//! The machine: its state, and everything that the instruction handlers leave to ordinary code.
//!
//! The raw contract of `lua-object` holds throughout. In particular, whatever may run Lua code,
//! collect or grow the stack leaves every `Slot` and `FramePtr` stale, so positions that must
//! survive are kept as a [`StackIndex`] or a depth.

mod call;
mod concat;
mod coroutine;
mod driver;
mod fault;
mod hooks;
mod memory;
mod operators;
mod poll;
mod stack;
mod unwind;

pub(crate) use call::{Transfer, deliver};
pub(crate) use fault::{Fault, Side};
pub(crate) use operators::{Comparison, Outcome, event_of};
pub use poll::Poll;
pub(crate) use stack::{MAX_NESTING, StackIndex};

use crate::code::TableSamples;
use crate::{Context, Error, Level, NativeFn, OutOfMemory, PollHandler, Type, WarningHandler};
use lua_meta::raw::{ChainCache, Names};
use lua_object::raw::{
    FramePtr, Gc, RawHeap, RawString, RawTable, RawThread, RawValue, Slot, ThreadStatus,
};
use std::any::{Any, TypeId};
use std::ops::{Deref, DerefMut};
use std::ptr::NonNull;

/// The hot fields come first, so that handlers reach them with short displacements.
#[repr(C)]
pub(crate) struct Machine {
    /// Work that may be done before the driver gets control. Calls and back edges count it down.
    pub fuel: isize,
    /// These four belong to the running thread. In a Lua frame, `top` means something only between
    /// an instruction that sets it and the next, but it always points into the stack.
    pub top: Slot,
    pub frame: FramePtr,
    pub stack_limit: Slot,
    pub frame_limit: FramePtr,
    /// Nested protected calls, resumes and calls from Rust: what the reference calls C calls.
    pub nesting: u16,
    /// Drivers on the native stack.
    pub drivers: u16,
    pub level: Level,
    /// The kind of the error that made a handler exit.
    pub error: Error,
    pub chains: ChainCache,
    pub heap: RawHeap,
    pub names: Names,
    /// By the address of an op that has no room for it, the entry that its call went to last.
    pub entry_guesses: [usize; 64],
    pub type_names: [Gc<RawString>; TYPES.len()],
    pub number_names: [Gc<RawString>; 2],
    memory_message: Gc<RawString>,
    handler_message: Gc<RawString>,
    pub main_thread: Gc<RawThread>,
    pub registry: Gc<RawTable>,
    /// The table that was made for the globals. A script can put another in the registry.
    pub first_globals: Gc<RawTable>,
    /// What a native function that has just returned wants to go on with, and the results it wants.
    pub continuation: Option<(NativeFn, i16)>,
    /// Counts the calls from Rust, so that a native function can be known to have made none.
    pub host_call_count: u32,
    set_aside: Option<unwind::SetAside>,
    pub budget: poll::Budget,
    pub poll_handler: Option<PollHandler>,
    /// For the frame at a depth, the first value and the number of values that a hook is told of.
    pub hook_transfer: Option<(usize, usize, usize)>,
    pub is_finalizing: bool,
    pub is_closing: bool,
    pub samples: TableSamples,
    pub warning_handler: Option<WarningHandler>,
    /// The host's data, by type. It is dropped after the heap.
    pub data: Vec<(TypeId, Box<dyn Any>)>,
}

const TYPES: [Type; 9] = [
    Type::Nil,
    Type::Boolean,
    Type::LightUserdata,
    Type::Number,
    Type::String,
    Type::Table,
    Type::Function,
    Type::Userdata,
    Type::Thread,
];

/// The registry's keys for the main thread and for the globals.
const MAIN_THREAD_KEY: i64 = 1;
pub(crate) const GLOBALS_KEY: i64 = 2;

impl Machine {
    pub fn new(level: Level) -> Result<Machine, OutOfMemory> {
        // SAFETY: this crate keeps the raw contract.
        let mut heap = unsafe { RawHeap::new(level) }?;
        let mut main_thread = heap.new_thread()?;
        main_thread.status = ThreadStatus::Running;
        heap.running = Some(main_thread);
        let (registry, globals) = (heap.new_table(2, 8)?, heap.new_table(0, 64)?);
        registry.set_integer(&mut heap, MAIN_THREAD_KEY, main_thread.into())?;
        registry.set_integer(&mut heap, GLOBALS_KEY, globals.into())?;
        for kept in [RawValue::from(registry), globals.into(), main_thread.into()] {
            heap.add_root(kept)?;
        }
        let memory_message = heap.pin(&Error::Memory.to_string())?;
        let mut type_names = [memory_message; TYPES.len()];
        for of in TYPES {
            type_names[of as usize] = heap.pin(of.name())?;
        }
        let budget = poll::Budget::new(&mut heap)?;
        Ok(Machine {
            fuel: budget.interval(),
            top: main_thread.top,
            frame: main_thread.frame,
            stack_limit: main_thread.stack_limit,
            frame_limit: main_thread.frame_limit,
            nesting: 0,
            drivers: 0,
            level,
            error: Error::Runtime,
            chains: ChainCache::default(),
            names: Names::new(&mut heap)?,
            entry_guesses: [0; _],
            type_names,
            number_names: [heap.pin("integer")?, heap.pin("float")?],
            memory_message,
            handler_message: heap.pin(&Error::Handler.to_string())?,
            heap,
            main_thread,
            registry,
            first_globals: globals,
            continuation: None,
            host_call_count: 0,
            set_aside: None,
            budget,
            poll_handler: None,
            hook_transfer: None,
            is_finalizing: false,
            is_closing: false,
            samples: TableSamples::default(),
            warning_handler: None,
            data: Vec::new(),
        })
    }
}

/// A pointer to the machine.
///
/// The machine outlives every copy. Native functions come back in through other copies, so a
/// reference made from one never lasts across a call that can run code from outside this crate.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Vm(NonNull<Machine>);

impl Vm {
    /// # Safety
    /// The machine must outlive the result and its copies, and stay on one thread meanwhile.
    #[inline(always)]
    pub unsafe fn new(machine: NonNull<Machine>) -> Vm {
        Vm(machine)
    }

    #[inline(always)]
    pub fn as_ptr(self) -> *mut Machine {
        self.0.as_ptr()
    }

    /// The context for outside code. Nothing that this crate holds may borrow the machine.
    #[inline(always)]
    pub fn context<'a, 's>(self) -> &'a mut Context<'s> {
        // SAFETY: a context is a transparent cell around the machine, and is not `Unpin`, so a
        // reference to it does not claim to be the only one.
        unsafe { self.0.cast().as_mut() }
    }

    #[inline(always)]
    pub fn thread(self) -> Gc<RawThread> {
        // SAFETY: a thread is running from the moment that the machine is made.
        unsafe { self.heap.running.unwrap_unchecked() }
    }
}

impl Deref for Vm {
    type Target = Machine;

    #[inline(always)]
    fn deref(&self) -> &Machine {
        // SAFETY: see the type.
        unsafe { self.0.as_ref() }
    }
}

impl DerefMut for Vm {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Machine {
        // SAFETY: see the type.
        unsafe { self.0.as_mut() }
    }
}
