//! Tables: an array part, and fields in insertion order that are found through a key index.
//!
//! The **array part** holds the keys `1..=capacity`; no such key is ever a field. Only the first
//! `length` elements are initialized, and the rest read as nil.
//!
//! The **fields** are laid out in one of two ways. While their keys are a few short strings, the
//! index is a shared [`Shape`](super::Shape) and the fields are bare values. Any other key turns the
//! table into a [dictionary], which owns its index. Either way a field stays in its slot when it is
//! set to nil, so a traversal survives that; only adding a key moves anything.
//!
//! A new table keeps both parts in its own cell when they fit, so a constructor allocates once.

mod array;
mod dictionary;
mod rebuild;
mod store;
mod traverse;

pub(super) use dictionary::EntryRef;
pub use traverse::Position;

use super::memory::MAX_SMALL_SIZE;
use super::{
    Flags, Gc, Header, Kind, Layout, RawHeap, RawString, RawValue, ShapeRef, SizeClass, Slot, Tag,
};
use crate::{OutOfMemory, checked_assert};
use dictionary::Dictionary;
use std::mem::offset_of;
use std::ptr::NonNull;

/// The `field_capacity` of a dictionary.
const DICTIONARY: u8 = u8::MAX;

/// How many values fit in a table's own cell.
const INLINE_SLOTS: usize = (MAX_SMALL_SIZE - size_of::<RawTable>()) / Slot::SIZE;

#[repr(C)]
pub struct RawTable {
    pub header: Header,
    /// Bit `e` is set once event `e` is known to be missing. Any store that could add such a key
    /// clears them all.
    pub absent_events: u8,
    field_capacity: u8,
    pub layout: Layout,
    array: Slot,
    length: u32,
    capacity: u32,
    /// The values of a shaped table, or a dictionary's block.
    fields: Slot,
    index: Index,
    pub metatable: Option<Gc<RawTable>>,
}

/// `field_capacity` says which of these it is.
#[derive(Clone, Copy)]
union Index {
    shape: ShapeRef,
    buckets: *mut u32,
}

/// The place of a field in every table of one layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct SlotOffset(pub u16);

/// How a constructor makes its table: the keys, and the room to leave in the table's own cell.
#[derive(Clone, Copy, Debug)]
#[repr(C, align(8))]
pub struct TablePlan {
    class: SizeClass,
    keys: u8,
    elements: u8,
    /// These two lie as they do in a table.
    fields: u8,
    layout: Layout,
}

const _: () = assert!(
    offset_of!(TablePlan, fields) == offset_of!(RawTable, field_capacity)
        && offset_of!(TablePlan, layout) == offset_of!(RawTable, layout)
);

impl TablePlan {
    /// A plan with room for at least the shape's keys, if it all fits in one cell.
    pub fn new(shape: ShapeRef, fields: usize, elements: usize) -> Option<TablePlan> {
        let fields = fields.max(shape.count());
        let slots = fields.checked_add(elements).filter(|&slots| slots <= INLINE_SLOTS)?;
        Some(TablePlan {
            layout: shape.layout,
            class: SizeClass::of(size_of::<RawTable>() + slots * Slot::SIZE)?,
            keys: shape.count() as u8,
            fields: fields as u8,
            elements: elements as u8,
        })
    }

    pub fn fields(self) -> usize {
        self.fields.into()
    }

    pub fn elements(self) -> usize {
        self.elements.into()
    }

    /// # Safety
    /// `cell` must be of the plan's class, and `shape` the one that the plan was made for.
    #[inline(always)]
    unsafe fn build(&self, cell: NonNull<u8>, shape: ShapeRef) -> Gc<RawTable> {
        checked_assert!(shape.layout == self.layout);
        // SAFETY: the class has room for the table, its fields and its elements.
        unsafe {
            let fields = Slot::new(cell.cast::<RawTable>().add(1).cast().as_ptr());
            fields.each(self.keys.into(), |field| field.set(RawValue::NIL));
            let table = RawTable {
                header: Header::new(Kind::Table),
                absent_events: 0,
                field_capacity: self.fields,
                layout: self.layout,
                array: fields.plus(self.fields()),
                length: 0,
                capacity: self.elements.into(),
                fields,
                index: Index { shape },
                metatable: None,
            };
            let table = Gc::emplace(cell, table);
            // The first word is written again as a whole, which replaces its several small stores:
            // a wider load could not be forwarded from those.
            let rest = std::ptr::from_ref(self).cast::<u64>().read()
                & !u64::from_ne_bytes([!0, !0, !0, 0, 0, 0, 0, 0]);
            cell.cast::<u64>()
                .write(rest | u64::from_ne_bytes([Kind::Table as u8, 0, 0, 0, 0, 0, 0, 0]));
            table
        }
    }
}

impl RawHeap {
    /// A table made to a plan for `shape`, if a cell is at hand.
    #[inline(always)]
    pub fn pop_table(&mut self, plan: &TablePlan, shape: ShapeRef) -> Option<Gc<RawTable>> {
        // SAFETY: the cell is of the plan's class.
        self.pop_cell(plan.class).map(|cell| unsafe { plan.build(cell, shape) })
    }

    /// A table whose keys are those of `shape`, all nil, with room for so many fields and elements.
    pub fn new_shaped_table(
        &mut self,
        shape: ShapeRef,
        fields: usize,
        elements: usize,
    ) -> Result<Gc<RawTable>, OutOfMemory> {
        let whole = TablePlan::new(shape, fields, elements);
        let empty = self.empty_shape();
        let (plan, planned) = match whole.or_else(|| TablePlan::new(shape, fields, 0)) {
            Some(plan) => (plan, shape),
            None => (TablePlan::new(empty, 0, 0).ok_or(OutOfMemory)?, empty),
        };
        let cell = self.allocate_cell(plan.class.size())?;
        // SAFETY: the cell is of the plan's class.
        let table = unsafe { plan.build(cell, planned) };
        if planned != shape {
            table.grow_fields(self, shape.count())?;
            table.fields.run(shape.count()).for_each(|field| field.set(RawValue::NIL));
            table.set_shape(shape);
        }
        if whole.is_none() {
            table.reserve_array(self, elements)?;
        }
        Ok(table)
    }

    /// An empty table with room for so many elements, and for so many keys of any kind.
    pub fn new_table(&mut self, elements: usize, keys: usize) -> Result<Gc<RawTable>, OutOfMemory> {
        let table = self.new_shaped_table(self.empty_shape(), 0, elements)?;
        if keys > 0 {
            table.move_to_new_dictionary(self, keys, elements)?;
        }
        Ok(table)
    }
}

impl Gc<RawTable> {
    /// The shared index, unless the table owns one.
    #[inline(always)]
    pub fn shape(self) -> Option<ShapeRef> {
        // SAFETY: the capacity says which member is in use.
        (self.field_capacity != DICTIONARY).then(|| unsafe { self.index.shape })
    }

    #[inline(always)]
    fn dictionary(self) -> Option<Dictionary> {
        // SAFETY: the capacity says that these two are the parts of a dictionary.
        (self.field_capacity == DICTIONARY).then(|| unsafe {
            Dictionary::from_parts(self.fields.as_ptr().cast(), self.index.buckets)
        })
    }

    #[inline(always)]
    fn parts(self) -> Result<ShapeRef, Dictionary> {
        match self.dictionary() {
            Some(dictionary) => Err(dictionary),
            // SAFETY: a table that is no dictionary has a shape.
            None => Ok(unsafe { self.index.shape }),
        }
    }

    #[inline(always)]
    fn set_shape(mut self, shape: ShapeRef) {
        self.layout = shape.layout;
        self.index = Index { shape };
    }

    /// The field at an offset that was found in a table of this layout.
    #[inline(always)]
    pub fn field(self, offset: SlotOffset) -> Slot {
        self.fields.offset_bytes(offset.0 as isize)
    }

    /// The layout and offset by which a site can find `slot`, one of this table's fields, again.
    pub fn locate(mut self, heap: &mut RawHeap, slot: Slot) -> Option<(Layout, SlotOffset)> {
        let offset = u16::try_from(slot.bytes_since(self.fields)).ok()?;
        if self.layout == Layout::ANONYMOUS {
            self.layout = heap.shapes.new_layout()?;
        }
        Some((self.layout, SlotOffset(offset)))
    }

    /// The slot of a short string. It may hold nil.
    #[inline(always)]
    pub fn find_short(self, key: Gc<RawString>) -> Option<Slot> {
        match self.parts() {
            Ok(shape) => shape.find(key).map(|slot| self.fields.plus(slot)),
            Err(dictionary) => dictionary.find_short(key),
        }
    }

    /// The slot of an integer. It may hold nil.
    #[inline(always)]
    pub fn find_integer(self, key: i64) -> Option<Slot> {
        self.element(key).or_else(|| self.dictionary()?.find_integer(key))
    }

    /// The slot of any key. It may hold nil.
    #[inline(always)]
    pub fn find(self, key: RawValue) -> Option<Slot> {
        match key.as_common_key() {
            Some(key) => self.find_common(key),
            None => self.find_rare(key),
        }
    }

    /// Like `find`, for what [`RawValue::as_common_key`] has given.
    #[inline(always)]
    pub fn find_common(self, key: RawValue) -> Option<Slot> {
        if let Some(key) = key.as_short_string() {
            self.find_short(key)
        } else if let Some(key) = key.as_integer() {
            self.find_integer(key)
        } else {
            self.dictionary()?.find_by_bits(key)
        }
    }

    /// Whether neither the collector nor a chain needs to hear of a change.
    #[inline(always)]
    pub fn is_unobserved(self) -> bool {
        !self.has(Flags::BLACK | Flags::WATCHED)
    }

    /// Whether the table is unobserved and remembers no absent event, so that a field can be given
    /// its first value with no more ado.
    #[inline(always)]
    pub fn is_plain(self) -> bool {
        // SAFETY: the first four bytes are the kind, the flags, the events and the capacity.
        let word = unsafe { self.as_ptr().cast::<u32>().read() };
        word & u32::from_ne_bytes([0, Flags::BLACK.union(Flags::WATCHED).bits(), u8::MAX, 0]) == 0
    }

    #[inline(never)]
    fn find_rare(self, key: RawValue) -> Option<Slot> {
        self.dictionary()?.find(key)
    }

    #[inline(always)]
    pub fn get(self, key: RawValue) -> RawValue {
        self.find(key).map_or(RawValue::NIL, Slot::get)
    }

    #[inline(always)]
    pub fn get_integer(self, key: i64) -> RawValue {
        self.find_integer(key).map_or(RawValue::NIL, Slot::get)
    }

    #[inline(always)]
    pub fn get_short(self, key: Gc<RawString>) -> RawValue {
        self.find_short(key).map_or(RawValue::NIL, Slot::get)
    }

    #[inline]
    pub fn set_metatable(mut self, heap: &mut RawHeap, metatable: Option<Gc<RawTable>>) {
        if std::mem::replace(&mut self.metatable, metatable) != metatable {
            heap.disturb(self);
        }
        if let Some(metatable) = metatable {
            heap.barrier(self.erase(), metatable.into());
        }
    }

    /// How many slots a traversal of the whole table could visit without its growing.
    #[inline]
    pub(super) fn span(self) -> usize {
        self.capacity as usize + self.dictionary().map_or(0, Dictionary::capacity)
    }

    /// Frees what the table owns.
    ///
    /// # Safety
    /// The table is dead. Its shape may be gone.
    pub(super) unsafe fn release(self, heap: &mut RawHeap) {
        // SAFETY: nothing uses the parts again.
        unsafe {
            self.release_array(heap);
            self.release_fields(heap);
        }
    }

    /// # Safety
    /// The caller replaces the fields, or the table is dead.
    unsafe fn release_fields(mut self, heap: &mut RawHeap) {
        if self.has(Flags::OWNS_FIELDS) {
            let shaped_size = usize::from(self.field_capacity) * Slot::SIZE;
            let size = self.dictionary().map_or(shaped_size, Dictionary::size);
            // SAFETY: the flag says that the fields are a block, and that is its size.
            unsafe { heap.free_block(self.fields.as_ptr().cast(), size) };
            self.header.flags -= Flags::OWNS_FIELDS;
        }
    }
}

impl RawValue {
    /// The normal form of a key that is valid and is not a long string.
    #[inline(always)]
    pub fn as_common_key(self) -> Option<RawValue> {
        if matches!(self.tag(), Tag::ShortString | Tag::Integer) || self.tag() >= Tag::Table {
            return Some(self);
        }
        std::hint::cold_path();
        let is_rare = matches!(self.tag(), Tag::Nil | Tag::LongString)
            || self.as_float().is_some_and(f64::is_nan);
        (!is_rare).then(|| normalize(self))
    }
}

/// The form of a key that tables hold: a float with an integer value is that integer, and a boolean
/// has no stray bits.
#[inline(always)]
fn normalize(key: RawValue) -> RawValue {
    match key.tag() {
        Tag::Float => {
            key.as_float().and_then(lua_number::float::to_integer).map_or(key, RawValue::integer)
        }
        Tag::True | Tag::False => RawValue::boolean(key.is_truthy()),
        _ => key,
    }
}
