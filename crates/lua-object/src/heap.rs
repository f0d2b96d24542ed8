//! The heap, as safe code sees it.

use crate::raw::{MAX_SHORT_LENGTH, RawHeap, try_box};
use crate::{Borrow, OutOfMemory, TString, TValue, Table, Userdata};
use std::any::Any;
use std::cell::UnsafeCell;

/// The owner of a heap that has no virtual machine.
pub struct Arena(RawHeap);

impl Arena {
    /// An empty heap.
    pub fn new() -> Result<Arena, OutOfMemory> {
        // SAFETY: only the branded types of this crate get at the contents.
        Ok(Arena(unsafe { RawHeap::new(lua_number::Level::default()) }?))
    }

    /// Runs `action` with the heap, under a brand of its own.
    pub fn enter<R>(&mut self, action: impl for<'s> FnOnce(&mut Heap<'s>) -> R) -> R {
        // SAFETY: `Heap` is transparent, and the brand is fresh.
        action(unsafe { &mut *(&raw mut self.0).cast() })
    }
}

/// A value that collections keep, until it is given to [`Heap::release`].
///
/// It means something only to the heap that made it. Another gives some value of its own.
#[derive(Debug, PartialEq, Eq)]
#[must_use = "a root keeps its value until it is released"]
pub struct Root(u32);

impl Root {
    /// Stands in for a root. Its value is nil, and releasing it does nothing.
    pub const NONE: Root = Root(u32::MAX);
}

/// What a program sees of young collections.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CollectorMode {
    /// Only whole-heap cycles clear weak references and call finalizers. A step advances a cycle.
    Incremental,
    /// Young collections do so too. A step is a young collection.
    Generational,
}

/// The heap with the brand `'s`. See the [crate's front page](crate).
#[repr(transparent)]
pub struct Heap<'s>(UnsafeCell<RawHeap>, Borrow<'static, 's>);

impl<'s> Heap<'s> {
    /// Runs `action`, which must neither collect nor call code from outside this crate.
    #[inline(always)]
    pub(crate) fn with<R>(&self, action: impl FnOnce(&mut RawHeap) -> R) -> R {
        // SAFETY: the heap is confined to one thread, and `action` cannot come back here.
        action(unsafe { &mut *self.0.get() })
    }

    /// The representation. Using the pointer needs the raw contract.
    #[doc(hidden)]
    #[inline(always)]
    pub fn as_raw(&self) -> *mut RawHeap {
        self.0.get()
    }

    /// A string with these contents.
    #[inline]
    pub fn new_string(&self, bytes: impl AsRef<[u8]>) -> Result<TString<'_, 's>, OutOfMemory> {
        let bytes = bytes.as_ref();
        self.with(|heap| heap.new_string(bytes)).map(TString::wrap)
    }

    /// A string of `length` bytes, which start as zeroes and which `fill` writes in place.
    #[inline]
    pub fn new_string_with(
        &self,
        length: usize,
        fill: impl FnOnce(&mut [u8]),
    ) -> Result<TString<'_, 's>, OutOfMemory> {
        if let Some(bytes) = [0; MAX_SHORT_LENGTH].get_mut(..length) {
            fill(bytes);
            return self.new_string(bytes);
        }
        // SAFETY: the string is long, its bytes are written here, and nothing else can reach it yet.
        unsafe {
            let (string, bytes) = self.with(|heap| heap.new_long_string(length))?;
            bytes.write_bytes(0, length);
            fill(std::slice::from_raw_parts_mut(bytes, length));
            Ok(TString::wrap(string))
        }
    }

    /// An empty table.
    #[inline]
    pub fn new_table(&self) -> Result<Table<'_, 's>, OutOfMemory> {
        self.new_table_with_capacity(0, 0)
    }

    /// An empty table with room for the keys from 1 to `elements`, and for `keys` others.
    #[inline]
    pub fn new_table_with_capacity(
        &self,
        elements: usize,
        keys: usize,
    ) -> Result<Table<'_, 's>, OutOfMemory> {
        self.with(|heap| heap.new_table(elements, keys)).map(Table::wrap)
    }

    /// An empty table with room for `elements`, and for `fields` that [`Table::set_field`] will add.
    #[inline]
    pub fn new_record(&self, elements: usize, fields: usize) -> Result<Table<'_, 's>, OutOfMemory> {
        self.with(|heap| heap.new_shaped_table(heap.empty_shape(), fields, elements))
            .map(Table::wrap)
    }

    /// A table with these values at the keys from 1, as a constructor makes it: nils count towards
    /// its length unless they come last. It has room for `fields` that [`Table::set_field`] will add.
    pub fn new_list<'a>(
        &'a self,
        values: impl ExactSizeIterator<Item = TValue<'a, 's>>,
        fields: usize,
    ) -> Result<Table<'a, 's>, OutOfMemory> {
        let table = self.new_record(values.len(), fields)?;
        for (key, value) in (1..).zip(values) {
            // The table is new, so it needs no barrier.
            table.0.push_element(key).into_iter().for_each(|slot| slot.set(value.0));
        }
        Ok(table)
    }

    /// A userdata that owns `payload` and has room for `user_values` Lua values. The payload is
    /// dropped some time after the userdata dies.
    pub fn new_userdata<T: Any>(
        &self,
        payload: T,
        user_values: u16,
    ) -> Result<Userdata<'_, 's>, OutOfMemory> {
        self.new_boxed_userdata(&mut Some(try_box(payload)?), user_values)
    }

    /// Like [`new_userdata`](Self::new_userdata), but takes the payload only on success, so that
    /// the caller can collect and try again. With no payload, the userdata holds `()`.
    pub fn new_boxed_userdata(
        &self,
        payload: &mut Option<Box<dyn Any>>,
        user_values: u16,
    ) -> Result<Userdata<'_, 's>, OutOfMemory> {
        let boxed = payload.take().unwrap_or_else(|| Box::new(()));
        self.with(|heap| heap.new_userdata(boxed, user_values)).map(Userdata::wrap).map_err(
            |(error, boxed)| {
                *payload = Some(boxed);
                error
            },
        )
    }

    /// The metatable of a value. Tables and full userdata have their own; the values of any other
    /// type share one.
    #[doc(alias = "lua_getmetatable")]
    #[inline]
    pub fn metatable(&self, value: TValue<'_, 's>) -> Option<Table<'_, 's>> {
        self.with(|heap| heap.metatable_of(value.0)).map(Table::wrap)
    }

    /// Sets what [`metatable`](Self::metatable) gives. It does not look for a finalizer.
    pub fn set_metatable(&self, value: TValue<'_, 's>, metatable: Option<Table<'_, 's>>) {
        self.with(|heap| heap.set_metatable_of(value.0, metatable.map(|table| table.0)));
    }

    /// Keeps a value alive across collections.
    #[inline]
    pub fn new_root<'a>(&'a self, value: impl Into<TValue<'a, 's>>) -> Result<Root, OutOfMemory> {
        let value = value.into().0;
        self.with(|heap| heap.add_root(value)).map(Root)
    }

    /// The value of a root.
    #[inline]
    pub fn root(&self, root: &Root) -> TValue<'_, 's> {
        TValue::wrap(self.with(|heap| heap.root(root.0)))
    }

    /// Changes the value of a root.
    #[inline]
    pub fn set_root(&self, root: &Root, value: TValue<'_, 's>) {
        self.with(|heap| heap.set_root(root.0, value.0));
    }

    /// Stops keeping a root's value.
    #[inline]
    pub fn release(&self, root: Root) {
        self.with(|heap| heap.remove_root(root.0));
    }

    /// Frees everything that no root leads to.
    pub fn collect(&mut self) {
        self.0.get_mut().collect_everything();
        self.0.get_mut().dead_payloads.clear();
    }

    /// Does as much collecting as the allocation since the last call warrants, often none.
    #[inline]
    pub fn collect_if_due(&mut self) {
        let heap = self.0.get_mut();
        if heap.is_collection_due() {
            heap.collect_due();
            heap.dead_payloads.clear();
        }
    }

    /// Bytes in use, garbage included.
    pub fn used_memory(&self) -> usize {
        self.with(|heap| heap.total())
    }

    /// The limit on [`used_memory`](Self::used_memory).
    pub fn memory_limit(&self) -> Option<usize> {
        self.with(|heap| heap.limit())
    }

    /// Sets a limit beyond which allocation fails. Small objects may pass it by a page of each size.
    pub fn set_memory_limit(&self, bytes: Option<usize>) {
        self.with(|heap| heap.set_limit(bytes));
    }

    /// How many more bytes the limit allows. Buffers outside the heap should stay below this.
    #[inline]
    pub fn headroom(&self) -> usize {
        self.with(|heap| heap.headroom())
    }

    /// The collector's mode, at first [`CollectorMode::Incremental`].
    pub fn collector_mode(&self) -> CollectorMode {
        self.with(|heap| heap.collector_mode())
    }

    /// Sets the collector's mode.
    pub fn set_collector_mode(&self, mode: CollectorMode) {
        self.with(|heap| heap.set_collector_mode(mode));
    }

    /// Whether allocation leads to collections.
    pub fn is_collector_running(&self) -> bool {
        self.with(|heap| heap.is_collector_running())
    }

    /// Stops or restarts the collections that allocation leads to.
    pub fn set_collector_running(&self, running: bool) {
        self.with(|heap| heap.set_collector_running(running));
    }

    /// Sets how large the heap may grow before a whole-heap cycle starts, in percent of what the
    /// last one left, and returns the previous setting. The default is 200.
    pub fn set_collector_pause(&self, percent: u32) -> u32 {
        self.with(|heap| heap.set_pause(percent))
    }

    /// Sets how much each step of a cycle does, in percent of the default, and returns the previous
    /// setting.
    pub fn set_collector_speed(&self, percent: u32) -> u32 {
        self.with(|heap| heap.set_speed(percent))
    }
}
