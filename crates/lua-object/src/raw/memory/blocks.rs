//! Memory that objects own and free themselves.
//!
//! A freed block goes on the list of its own page, so that a page that empties can serve any class.

use super::{CLASS_COUNT, FreeCell, PageRef, SizeClass, large_layout};
use crate::OutOfMemory;
use crate::raw::{CHECKED, RawHeap};
use std::alloc;
use std::ptr::{self, NonNull};

pub struct Blocks {
    free: [*mut FreeCell; CLASS_COUNT],
    /// The pages whose own free list is not empty.
    open: [Option<PageRef>; CLASS_COUNT],
}

impl Blocks {
    pub fn new() -> Blocks {
        Blocks { free: [ptr::null_mut(); CLASS_COUNT], open: [None; CLASS_COUNT] }
    }

    fn link(&mut self, mut page: PageRef) {
        let list = &mut self.open[page.class.index()];
        if let Some(mut first) = *list {
            first.previous = Some(page);
        }
        page.previous = None;
        page.push_on(list);
    }

    fn unlink(&mut self, page: PageRef) {
        match page.previous {
            Some(mut previous) => previous.next = page.next,
            None => self.open[page.class.index()] = page.next,
        }
        if let Some(mut next) = page.next {
            next.previous = page.previous;
        }
    }
}

impl RawHeap {
    /// A block of `size` bytes, which must not be zero.
    #[inline]
    pub(in crate::raw) fn allocate_block(&mut self, size: usize) -> Result<*mut u8, OutOfMemory> {
        let Some(class) = SizeClass::of(size) else {
            return Ok(self.allocate_large(size)?.as_ptr());
        };
        self.inject_failure()?;
        let mut block = self.blocks.free[class.index()];
        if block.is_null() {
            block = self.open_block_page(class)?;
        }
        // SAFETY: a free list holds free blocks.
        self.blocks.free[class.index()] = unsafe { (*block).next };
        self.account.credit -= class.size() as isize;
        Ok(block.cast())
    }

    #[inline(never)]
    fn open_block_page(&mut self, class: SizeClass) -> Result<*mut FreeCell, OutOfMemory> {
        self.admit(class.size())?;
        let mut page = match self.blocks.open[class.index()] {
            Some(page) => {
                self.blocks.unlink(page);
                page
            }
            None => self.take_page(class)?,
        };
        page.used = page.capacity() as u16;
        Ok(std::mem::replace(&mut page.free, ptr::null_mut()))
    }

    /// # Safety
    /// `block` must be a block of this heap of `size` bytes, and is not used again.
    #[inline]
    pub(in crate::raw) unsafe fn free_block(&mut self, block: *mut u8, size: usize) {
        // SAFETY: the caller vouches for the block; a small one lies in a page.
        unsafe {
            if CHECKED {
                block.write_bytes(0xDB, size);
            }
            let Some(class) = SizeClass::of(size) else {
                return self.free_large(block, size);
            };
            let mut page = PageRef::containing(block);
            let next = std::mem::replace(&mut page.free, block.cast());
            (*block.cast::<FreeCell>()).next = next;
            page.used -= 1;
            self.refund(class.size());
            if next.is_null() {
                self.blocks.link(page);
            } else if page.used == 0 {
                self.blocks.unlink(page);
                self.pool.give_back(page);
            }
        }
    }

    /// Changes a block's size and keeps its first `keep` bytes. A failure leaves it as it was.
    ///
    /// # Safety
    /// As for `free_block`, if this succeeds. `keep` must not exceed either size.
    pub(in crate::raw) unsafe fn resize_block(
        &mut self,
        block: *mut u8,
        old_size: usize,
        new_size: usize,
        keep: usize,
    ) -> Result<*mut u8, OutOfMemory> {
        if CHECKED || SizeClass::of(old_size.min(new_size)).is_some() {
            let moved = self.allocate_block(new_size)?;
            // SAFETY: both blocks hold `keep` bytes, and the caller gives up the old one.
            unsafe {
                moved.copy_from_nonoverlapping(block, keep);
                self.free_block(block, old_size);
            }
            return Ok(moved);
        }
        let growth = new_size.saturating_sub(old_size);
        self.admit(growth)?;
        let moved = self.ask_system(growth, |_| {
            // SAFETY: a large block was allocated with this layout.
            NonNull::new(unsafe { alloc::realloc(block, large_layout(old_size), new_size) })
        })?;
        self.account.credit -= new_size as isize - old_size as isize;
        Ok(moved.as_ptr())
    }
}
