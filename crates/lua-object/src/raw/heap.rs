//! The heap: everything that one Lua state has allocated.

use super::collector::Collector;
use super::interner::Interner;
use super::memory::{Account, Blocks, Cells, Pool};
use super::roots::Roots;
use super::shape::Shapes;
use super::watch::Watch;
use super::{Gc, RawString, RawTable, RawThread, RawValue};
use crate::{OutOfMemory, Type};
use lua_number::Level;
use std::any::Any;
use std::ptr::NonNull;

/// The hot fields come first, so that instructions reach them with short displacements.
#[repr(C)]
pub struct RawHeap {
    pub(super) account: Account,
    pub(super) watch: Watch,
    /// The thread that is running. Its stack changes with no barrier.
    pub running: Option<Gc<RawThread>>,
    pub(super) index_name: Gc<RawString>,
    pub(super) mode_name: Gc<RawString>,
    pub(super) collector: Collector,
    pub(super) cells: Cells,
    pub(super) blocks: Blocks,
    pub(super) pool: Pool,
    pub(super) strings: Interner,
    pub(super) shapes: Shapes,
    pub(super) roots: Roots,
    /// Strings that are never collected.
    pub(super) pinned: Vec<Gc<RawString>>,
    /// The metatable that all values of a type share. These are roots.
    pub(super) type_metatables: [Option<Gc<RawTable>>; Type::COUNT],
    /// The error that is on its way to a handler. It is a root.
    pub thrown: RawValue,
    /// The Rust values of dead objects, for the owner of the heap to drop at a safe moment.
    pub dead_payloads: Vec<Box<dyn Any>>,
    pub(super) live_payloads: usize,
}

impl RawHeap {
    /// The level decides the two things in which the heap's workings show in a program: the length
    /// of a table with holes, and when the variables of a dead coroutine die.
    ///
    /// # Safety
    /// The raw contract applies to everything that the heap hands out.
    pub unsafe fn new(level: Level) -> Result<RawHeap, OutOfMemory> {
        // SAFETY: both names are replaced before anything follows them.
        let unset = unsafe { Gc::from_address(NonNull::<RawString>::dangling().as_ptr() as usize) };
        let mut heap = RawHeap {
            account: Account::new(),
            watch: Watch { epoch: 1, tables: Vec::new() },
            running: None,
            index_name: unset,
            mode_name: unset,
            collector: Collector::new(),
            cells: Cells::new(),
            blocks: Blocks::new(),
            pool: Pool::default(),
            strings: Interner::new()?,
            shapes: Shapes::new()?,
            roots: Roots::default(),
            pinned: Vec::new(),
            type_metatables: [None; Type::COUNT],
            thrown: RawValue::NIL,
            dead_payloads: Vec::new(),
            live_payloads: 0,
        };
        heap.pool.level = level;
        heap.index_name = heap.pin("__index")?;
        heap.mode_name = heap.pin("__mode")?;
        heap.schedule();
        Ok(heap)
    }

    /// A string that lives as long as the heap.
    #[doc(alias = "luaC_fix")]
    pub fn pin(&mut self, text: &str) -> Result<Gc<RawString>, OutOfMemory> {
        self.pinned.try_reserve(1)?;
        let string = self.new_string(text.as_bytes())?;
        self.mark(string.erase());
        self.pinned.push(string);
        Ok(string)
    }

    #[inline(always)]
    pub fn type_metatable(&self, of: Type) -> Option<Gc<RawTable>> {
        self.type_metatables[of as usize]
    }

    /// The metatable of any value: its own, or that of its type.
    #[inline(always)]
    pub fn metatable_of(&self, value: RawValue) -> Option<Gc<RawTable>> {
        if let Some(table) = value.as_table() {
            table.metatable
        } else if let Some(userdata) = value.as_userdata() {
            userdata.metatable
        } else {
            self.type_metatable(value.type_of())
        }
    }

    /// Sets the metatable of a value, or of its type. Finalization is the caller's business.
    pub fn set_metatable_of(&mut self, value: RawValue, metatable: Option<Gc<RawTable>>) {
        if let Some(table) = value.as_table() {
            table.set_metatable(self, metatable);
        } else if let Some(mut userdata) = value.as_userdata() {
            userdata.metatable = metatable;
            self.barrier(userdata.erase(), metatable.map_or(RawValue::NIL, RawValue::from));
        } else {
            self.type_metatables[value.type_of() as usize] = metatable;
        }
    }
}

impl Drop for RawHeap {
    fn drop(&mut self) {
        self.free_everything();
    }
}
