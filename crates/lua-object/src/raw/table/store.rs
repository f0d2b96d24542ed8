//! Stores without metamethods.

use super::{RawTable, normalize};
use crate::raw::{Flags, Gc, RawHeap, RawString, RawValue, Shape, ShapeRef, Slot, Tag};
use crate::{OutOfMemory, StoreError};

impl Gc<RawTable> {
    #[inline]
    pub fn set(self, heap: &mut RawHeap, key: RawValue, value: RawValue) -> Result<(), StoreError> {
        let key = normalize(key);
        if let Some(key) = key.as_integer() {
            return Ok(self.set_integer(heap, key, value)?);
        }
        if key.is_nil() {
            return Err(StoreError::NilKey);
        }
        if key.as_float().is_some_and(f64::is_nan) {
            return Err(StoreError::NanKey);
        }
        Ok(self.set_found(heap, key, self.find(key), value)?)
    }

    #[inline(always)]
    pub fn set_integer(
        self,
        heap: &mut RawHeap,
        key: i64,
        value: RawValue,
    ) -> Result<(), OutOfMemory> {
        let slot = match self.element(key) {
            None if !value.is_nil() => self.push_element(key),
            slot => slot,
        };
        match slot {
            Some(slot) => {
                slot.set(value);
                heap.barrier(self.erase(), value);
                Ok(())
            }
            None => self.set_beyond_elements(heap, key, value),
        }
    }

    #[inline(never)]
    fn set_beyond_elements(
        self,
        heap: &mut RawHeap,
        key: i64,
        value: RawValue,
    ) -> Result<(), OutOfMemory> {
        self.set_found(heap, RawValue::integer(key), self.find_integer(key), value)
    }

    /// Stores under a short string that the program spells out, so that the table may keep a shape.
    ///
    /// Even nil takes a slot in a shaped table, so that objects made by the same code have the same
    /// shape whichever of their fields are set.
    pub fn set_constant(
        self,
        heap: &mut RawHeap,
        key: Gc<RawString>,
        value: RawValue,
    ) -> Result<(), OutOfMemory> {
        let mut slot = self.find_short(key);
        if let (None, Some(shape)) = (slot, self.shape())
            && let Some(extended) = heap.extend_shape(shape, key)
        {
            slot = Some(self.add_field(heap, extended)?);
        }
        self.set_found(heap, RawValue::short_string(key), slot, value)
    }

    /// Gives the table the shape that adds one key to its own, and nil as that key's value.
    #[inline]
    fn add_field(self, heap: &mut RawHeap, shape: ShapeRef) -> Result<Slot, OutOfMemory> {
        let index = shape.count() - 1;
        if !self.has_room_for(shape) {
            self.grow_fields(heap, (index * 2).clamp(4, Shape::MAX_KEYS))?;
        }
        let field = self.fields.plus(index);
        field.set(RawValue::NIL);
        self.set_shape(shape);
        Ok(field)
    }

    /// Stores under a valid, normalized key, given what [`find`](Self::find) said of it.
    #[inline(always)]
    pub fn set_found(
        mut self,
        heap: &mut RawHeap,
        key: RawValue,
        slot: Option<Slot>,
        value: RawValue,
    ) -> Result<(), OutOfMemory> {
        let is_new = slot.is_none_or(Slot::is_nil);
        if let Some(key) = key.as_short_string() {
            if is_new {
                self.absent_events = 0;
            }
            // Constructors often assign `__index` afresh for every object, to the same value.
            let is_same = |slot: Slot| slot.tag() == value.tag() && slot.bits() == value.bits();
            let changes_chains = match key == heap.index_name {
                true => !slot.is_some_and(is_same),
                false => is_new && key.has(Flags::SOUGHT),
            };
            if changes_chains {
                heap.disturb(self);
            }
        }
        match slot {
            Some(slot) => {
                slot.set(value);
                if let (true, Some(dictionary)) = (is_new, self.dictionary()) {
                    dictionary.set_first_live(0);
                }
            }
            None if value.is_nil() => {}
            None => {
                match (key.as_integer(), self.dictionary()) {
                    (Some(key), _) if let Some(slot) = self.push_element(key) => slot.set(value),
                    (index, Some(dictionary))
                        if !dictionary.is_full()
                            && index.is_none_or(|it| self.is_far_from_array(it)) =>
                    {
                        dictionary.push(key, value)
                    }
                    _ => self.insert(heap, key, value)?,
                }
                heap.barrier(self.erase(), key);
            }
        }
        heap.barrier(self.erase(), value);
        Ok(())
    }

    #[inline(never)]
    fn insert(self, heap: &mut RawHeap, key: RawValue, value: RawValue) -> Result<(), OutOfMemory> {
        if let Some((shape, key)) = self.shape().zip(key.as_short_string())
            && let Some(extended) = heap.extend_shape_warily(shape, key)
        {
            self.add_field(heap, extended)?.set(value);
            return Ok(());
        }
        loop {
            if key.tag() == Tag::Integer && self.make_element(heap, key.bits() as i64)? {
                self.array.plus(key.bits() as usize - 1).set(value);
                return Ok(());
            }
            if let Some(dictionary) = self.dictionary().filter(|dictionary| !dictionary.is_full()) {
                dictionary.push(key, value);
                return Ok(());
            }
            self.make_room(heap, key)?;
        }
    }

    /// Whether the fields of this shaped table have room for the keys of `shape`.
    #[inline(always)]
    pub fn has_room_for(self, shape: ShapeRef) -> bool {
        shape.count() <= usize::from(self.field_capacity)
    }

    /// Gives the table the shape that adds one key to its own, for which it has room. The table is
    /// plain, and the caller must write the new field.
    #[inline(always)]
    pub fn advance_shape(self, shape: ShapeRef) {
        crate::checked_assert!(self.shape().is_some_and(|own| own.count() + 1 == shape.count()));
        crate::checked_assert!(self.has_room_for(shape) && self.is_plain());
        self.set_shape(shape);
    }

    /// Moves the fields of a shaped table to a block with room for `capacity`.
    pub(super) fn grow_fields(
        mut self,
        heap: &mut RawHeap,
        capacity: usize,
    ) -> Result<(), OutOfMemory> {
        let block = heap.allocate_block(capacity * Slot::SIZE)?;
        // SAFETY: the block has room for the fields, which replace the old ones.
        unsafe {
            let fields = Slot::new(block.cast());
            fields.move_from(self.fields, self.shape().map_or(0, ShapeRef::count));
            self.release_fields(heap);
            self.fields = fields;
        }
        self.field_capacity = capacity as u8;
        self.header.flags |= Flags::OWNS_FIELDS;
        heap.disturb(self);
        Ok(())
    }
}
