//! Pages, and the chunks of system memory that they are cut from.

use super::SizeClass;
use crate::raw::{Header, Kind};
use lua_number::Level;
use std::alloc::{self, Layout};
use std::ops::{Deref, DerefMut};
use std::ptr::{self, NonNull};

pub const PAGE_SIZE: usize = 8 << 10;
const PAGES_PER_CHUNK: usize = u32::BITS as usize;
const CHUNK_LAYOUT: Layout = match Layout::from_size_align(PAGES_PER_CHUNK * PAGE_SIZE, PAGE_SIZE) {
    Ok(layout) => layout,
    Err(_) => unreachable!(),
};

/// The start of a page. Pages are aligned to their size, so a block's address gives its page.
#[repr(C, align(64))]
pub struct Page {
    pub free: *mut FreeCell,
    pub next: Option<PageRef>,
    /// Only the lists of block pages are linked both ways.
    pub previous: Option<PageRef>,
    chunk: u32,
    /// Blocks of this page that are not on its own free list.
    pub used: u16,
    capacity: u16,
    pub class: SizeClass,
    /// The heap's level, which a table can find here without being told its heap.
    pub level: Level,
}

/// An unused cell or block.
#[repr(C)]
pub struct FreeCell {
    pub header: Header,
    pub next: *mut FreeCell,
}

/// A pointer to a page that the pool has handed out and not yet taken back.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct PageRef(NonNull<Page>);

impl PageRef {
    /// # Safety
    /// `memory` must lie in a page that is in use.
    #[inline(always)]
    pub unsafe fn containing(memory: *mut u8) -> PageRef {
        let page = memory.map_addr(|address| address & !(PAGE_SIZE - 1));
        // SAFETY: pages are never at address zero.
        PageRef(unsafe { NonNull::new_unchecked(page.cast()) })
    }

    pub fn capacity(self) -> usize {
        self.capacity.into()
    }

    /// Every cell, last first, so that pushing them on a list leaves it in address order.
    #[inline(always)]
    pub fn cells(self) -> impl Iterator<Item = *mut FreeCell> {
        let first = self.0.as_ptr().wrapping_add(1).cast::<FreeCell>();
        let size = self.class.size();
        let mut cell = first.wrapping_byte_add(self.capacity() * size);
        std::iter::from_fn(move || {
            (cell != first).then(|| {
                cell = cell.wrapping_byte_sub(size);
                cell
            })
        })
    }

    /// Pushes this page on a list that is linked one way.
    pub fn push_on(mut self, list: &mut Option<PageRef>) {
        self.next = list.replace(self);
    }

    pub fn pop(list: &mut Option<PageRef>) -> Option<PageRef> {
        let page = (*list)?;
        *list = page.next;
        Some(page)
    }
}

impl Deref for PageRef {
    type Target = Page;

    #[inline(always)]
    fn deref(&self) -> &Page {
        // SAFETY: see the type. The reference lasts for one field access.
        unsafe { self.0.as_ref() }
    }
}

impl DerefMut for PageRef {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Page {
        // SAFETY: see the type. The reference lasts for one field access.
        unsafe { self.0.as_mut() }
    }
}

struct Chunk {
    /// Null once the chunk has gone back to the system.
    memory: *mut u8,
    /// One bit for each page that is not in use.
    spare: u32,
}

/// The pages that no size class is using.
#[derive(Default)]
pub struct Pool {
    chunks: Vec<Chunk>,
    /// Chunks with a spare page, and released chunks that have not been noticed yet. This list and
    /// the next have room for every chunk, so giving a page back never allocates.
    open: Vec<u32>,
    released: Vec<u32>,
    spare_pages: usize,
    pages_taken: usize,
    /// Spare bytes beyond this go back to the system.
    pub reserve: usize,
    pub level: Level,
}

impl Pool {
    /// A page with all its cells on its free list, if one is at hand.
    pub fn take_spare(&mut self, class: SizeClass) -> Option<PageRef> {
        loop {
            let index = *self.open.last()?;
            let chunk = &mut self.chunks[index as usize];
            if chunk.memory.is_null() {
                self.open.pop();
                self.released.push(index);
                continue;
            }
            let number = chunk.spare.trailing_zeros() as usize;
            chunk.spare &= chunk.spare - 1;
            if chunk.spare == 0 {
                self.open.pop();
            }
            self.spare_pages -= 1;
            // A small state touches half as much memory if its first pages are only half used.
            self.pages_taken = self.pages_taken.saturating_add(1);
            let size = if self.pages_taken < PAGES_PER_CHUNK { PAGE_SIZE / 2 } else { PAGE_SIZE };
            let capacity = ((size - size_of::<Page>()) / class.size()) as u16;
            let (free, level) = (ptr::null_mut(), self.level);
            let page = Page {
                free,
                next: None,
                previous: None,
                chunk: index,
                used: 0,
                capacity,
                class,
                level,
            };
            // SAFETY: the page lies in a live chunk, and its bit said that it was unused.
            return Some(unsafe { format(chunk.memory.add(number * PAGE_SIZE), page) });
        }
    }

    /// Like `take_spare`, from a new chunk.
    pub fn take_new(&mut self, class: SizeClass) -> Option<PageRef> {
        if self.released.is_empty() {
            let count = self.chunks.len() + 1;
            self.chunks.try_reserve(1).ok()?;
            self.open.try_reserve(count).ok()?;
            self.released.try_reserve(count).ok()?;
            self.released.push(u32::try_from(self.chunks.len()).ok()?);
            self.chunks.push(Chunk { memory: ptr::null_mut(), spare: 0 });
        }
        // SAFETY: the layout's size is not zero.
        let memory = NonNull::new(unsafe { alloc::alloc(CHUNK_LAYOUT) })?.as_ptr();
        let index = self.released.pop()?;
        self.chunks[index as usize] = Chunk { memory, spare: u32::MAX };
        self.open.push(index);
        self.spare_pages += PAGES_PER_CHUNK;
        self.take_spare(class)
    }

    /// Takes back a page that holds nothing and is on no list.
    pub fn give_back(&mut self, page: PageRef) {
        let index = page.chunk;
        let chunk = &mut self.chunks[index as usize];
        if chunk.spare == 0 {
            self.open.push(index);
        }
        chunk.spare |= 1 << ((page.0.as_ptr() as usize - chunk.memory as usize) / PAGE_SIZE);
        self.spare_pages += 1;
        if chunk.spare == u32::MAX && self.spare_pages * PAGE_SIZE > self.reserve {
            // SAFETY: the chunk was allocated with this layout, and none of its pages is in use.
            unsafe { alloc::dealloc(chunk.memory, CHUNK_LAYOUT) };
            chunk.memory = ptr::null_mut();
            self.spare_pages -= PAGES_PER_CHUNK;
        }
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        for chunk in self.chunks.iter().filter(|chunk| !chunk.memory.is_null()) {
            // SAFETY: the chunk was allocated with this layout, and its heap is going away.
            unsafe { alloc::dealloc(chunk.memory, CHUNK_LAYOUT) };
        }
    }
}

/// # Safety
/// `memory` must be an unused page, and the header true of it.
unsafe fn format(memory: *mut u8, header: Page) -> PageRef {
    // SAFETY: the page is ours to write, and `cells` stays inside it.
    unsafe {
        memory.cast::<Page>().write(header);
        let mut page = PageRef::containing(memory);
        let mut next = ptr::null_mut();
        for cell in page.cells() {
            cell.write(FreeCell { header: Header::new(Kind::Free), next });
            next = cell;
        }
        page.free = next;
        page
    }
}
