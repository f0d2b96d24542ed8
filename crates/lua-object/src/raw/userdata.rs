//! Full userdata: a Rust value, a metatable and some Lua values.

use super::{Gc, Header, Kind, RawHeap, RawTable, RawValue, Slot};
use crate::OutOfMemory;
use std::any::Any;

#[repr(C)]
pub struct RawUserdata {
    pub header: Header,
    /// How many user values follow.
    value_count: u16,
    pub metatable: Option<Gc<RawTable>>,
    pub payload: Box<dyn Any>,
}

impl Gc<RawUserdata> {
    #[inline]
    pub fn value_count(self) -> usize {
        usize::from(self.value_count)
    }

    #[inline]
    pub fn value(self, index: usize) -> Option<Slot> {
        // SAFETY: that many values follow the object.
        (index < self.value_count()).then(|| unsafe { Slot::new(self.tail()) }.plus(index))
    }
}

impl RawHeap {
    pub fn new_userdata(
        &mut self,
        payload: Box<dyn Any>,
        value_count: u16,
    ) -> Result<Gc<RawUserdata>, (OutOfMemory, Box<dyn Any>)> {
        let size = size_of::<RawUserdata>() + usize::from(value_count) * Slot::SIZE;
        let cell = match self.allocate_payload_cell(size, size_of_val(&*payload)) {
            Ok(cell) => cell,
            Err(error) => return Err((error, payload)),
        };
        let header = Header::new(Kind::Userdata);
        // SAFETY: the cell has room for the object and its values.
        let userdata = unsafe {
            Gc::emplace(cell, RawUserdata { header, value_count, metatable: None, payload })
        };
        (0..).map_while(|index| userdata.value(index)).for_each(|slot| slot.set(RawValue::NIL));
        Ok(userdata)
    }
}
