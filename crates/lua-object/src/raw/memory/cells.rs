//! Memory for objects.
//!
//! Each class allocates from one free list, taken whole from a page. Every page is on exactly one
//! of its class's lists, and the `young` list names all the pages that a young collection sweeps.

use super::{CLASS_COUNT, FreeCell, PageRef, SizeClass};
use crate::OutOfMemory;
use crate::raw::{Gc, Header, RawHeap};
use std::ptr::{self, NonNull};

#[derive(Clone, Copy, Default)]
pub struct ClassPages {
    /// Swept pages with enough free cells to be worth allocating from.
    pub open: Option<PageRef>,
    /// The other swept pages.
    pub crowded: Option<PageRef>,
    /// Pages that have been allocated from since they were swept.
    pub young: Option<PageRef>,
    /// What the three lists above held when marking ended, less what has been swept since.
    pub unswept: [Option<PageRef>; 3],
}

pub struct Cells {
    pub free: [*mut FreeCell; CLASS_COUNT],
    pub pages: [ClassPages; CLASS_COUNT],
    /// Objects too large for a page, with their sizes. The survivors of the last sweep come first.
    pub large: Vec<(Gc<Header>, usize)>,
    pub old_large: usize,
}

impl Cells {
    pub fn new() -> Cells {
        Cells {
            free: [ptr::null_mut(); CLASS_COUNT],
            pages: [ClassPages::default(); CLASS_COUNT],
            large: Vec::new(),
            old_large: 0,
        }
    }
}

impl RawHeap {
    /// A cell from the free list, if it has one. The caller must put an object there at once.
    #[inline(always)]
    pub(in crate::raw) fn pop_cell(&mut self, class: SizeClass) -> Option<NonNull<u8>> {
        if crate::raw::CHECKED && self.has_failures_pending() {
            return None;
        }
        let cell = NonNull::new(self.cells.free[class.index()])?;
        // SAFETY: a free list holds free cells.
        self.cells.free[class.index()] = unsafe { cell.as_ref().next };
        self.account.credit -= class.size() as isize;
        Some(cell.cast())
    }

    /// Memory for an object of `size` bytes. The caller must put one there at once.
    #[inline(always)]
    pub(in crate::raw) fn allocate_cell(
        &mut self,
        size: usize,
    ) -> Result<NonNull<u8>, OutOfMemory> {
        match SizeClass::of(size).and_then(|class| self.pop_cell(class)) {
            Some(cell) => Ok(cell),
            None => self.allocate_cell_slowly(size),
        }
    }

    #[inline(never)]
    fn allocate_cell_slowly(&mut self, size: usize) -> Result<NonNull<u8>, OutOfMemory> {
        let Some(class) = SizeClass::of(size) else {
            self.cells.large.try_reserve(1)?;
            let memory = self.allocate_large(size)?;
            // SAFETY: the caller puts an object there before anything reads the list.
            let object = unsafe { Gc::from_address(memory.as_ptr() as usize) };
            self.cells.large.push((object, size));
            return Ok(memory);
        };
        self.admit(class.size())?;
        let cell = match NonNull::new(self.cells.free[class.index()]) {
            Some(cell) => cell,
            None => self.open_page(class)?,
        };
        // SAFETY: a free list holds free cells.
        self.cells.free[class.index()] = unsafe { cell.as_ref().next };
        self.account.credit -= class.size() as isize;
        Ok(cell.cast())
    }

    /// Takes the free list of a page, sweeping a few first if a sweep is under way.
    fn open_page(&mut self, class: SizeClass) -> Result<NonNull<FreeCell>, OutOfMemory> {
        const SWEEP_ATTEMPTS: usize = 8;
        for _ in 0..SWEEP_ATTEMPTS {
            if self.cells.pages[class.index()].open.is_some() || !self.sweep_for_allocation(class) {
                break;
            }
        }
        let mut page = match PageRef::pop(&mut self.cells.pages[class.index()].open) {
            Some(page) => page,
            None => self.take_page(class)?,
        };
        page.push_on(&mut self.cells.pages[class.index()].young);
        NonNull::new(std::mem::replace(&mut page.free, ptr::null_mut())).ok_or(OutOfMemory)
    }
}
