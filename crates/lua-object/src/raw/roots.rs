//! Values that the host keeps alive.

use super::{RawHeap, RawValue};
use crate::OutOfMemory;

/// A slab of values. A vacant place holds the index of the next vacant one as an integer.
#[derive(Default)]
pub(super) struct Roots {
    pub values: Vec<RawValue>,
    first_vacant: Option<u32>,
}

impl RawHeap {
    #[inline]
    pub fn add_root(&mut self, value: RawValue) -> Result<u32, OutOfMemory> {
        let roots = &mut self.roots;
        if let Some(index) = roots.first_vacant
            && let Some(place) = roots.values.get_mut(index as usize)
        {
            roots.first_vacant = place.as_integer().map(|next| next as u32);
            *place = value;
            return Ok(index);
        }
        let index = u32::try_from(roots.values.len()).map_err(|_| OutOfMemory)?;
        roots.values.try_reserve(1)?;
        roots.values.push(value);
        Ok(index)
    }

    #[inline]
    pub fn root(&self, index: u32) -> RawValue {
        self.roots.values.get(index as usize).copied().unwrap_or(RawValue::NIL)
    }

    #[inline]
    pub fn set_root(&mut self, index: u32, value: RawValue) {
        if let Some(place) = self.roots.values.get_mut(index as usize) {
            *place = value;
        }
    }

    #[inline]
    pub fn remove_root(&mut self, index: u32) {
        if let Some(place) = self.roots.values.get_mut(index as usize) {
            let next = self.roots.first_vacant.replace(index);
            *place = next.map_or(RawValue::NIL, |next| RawValue::integer(next.into()));
        }
    }
}
