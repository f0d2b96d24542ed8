//! Sweeping: unmarked cells go back on the free lists of their pages.
//!
//! Nothing is allocated in a page that waits for the sweep, so an unmarked object there is dead.

use super::Phase;
use crate::raw::memory::{CLASS_COUNT, FreeCell, PAGE_SIZE, PageRef};
use crate::raw::{
    CHECKED, Flags, Gc, Header, Kind, NativeClosure, Proto, RawHeap, RawTable, RawThread,
    RawUserdata, SizeClass,
};
use std::any::Any;
use std::ptr;

/// A page is allocated from again once one cell in this many is free. Each use costs a sweep.
const REUSE_RATIO: usize = 8;

/// Spare pages that even a small heap keeps.
const MIN_RESERVE: usize = 1 << 20;

impl RawHeap {
    /// Sweeps what has been allocated since the last collection.
    pub(super) fn sweep_young(&mut self) {
        self.cells.free.fill(ptr::null_mut());
        for class in 0..CLASS_COUNT {
            while let Some(page) = PageRef::pop(&mut self.cells.pages[class].young) {
                // An empty page stays with its class, which is about to need it again.
                let free = self.sweep_page(page);
                self.shelve(page, free);
            }
        }
        let mut kept = self.cells.old_large;
        for index in self.cells.old_large..self.cells.large.len() {
            let entry = self.cells.large[index];
            if self.sweep_large(entry) {
                self.cells.large[kept] = entry;
                kept += 1;
            }
        }
        self.cells.large.truncate(kept);
        self.cells.old_large = kept;
    }

    pub(super) fn begin_sweep(&mut self) {
        self.collector.phase = Phase::Sweeping;
        self.collector.pace.survivors = self.total();
        self.pool.reserve = (self.total() / 2).max(MIN_RESERVE);
        self.cells.free.fill(ptr::null_mut());
        for pages in &mut self.cells.pages {
            pages.unswept = [pages.young.take(), pages.open.take(), pages.crowded.take()];
        }
        self.cells.old_large = self.cells.large.len();
        self.collector.unswept_large = self.cells.old_large;
    }

    /// Sweeps about `bytes` of the heap, and says whether the sweep is complete.
    pub(super) fn sweep(&mut self, bytes: usize) -> bool {
        self.without_credit(|heap| {
            let mut swept = 0;
            while let Some(index) = heap.collector.unswept_large.checked_sub(1) {
                if swept > bytes {
                    return false;
                }
                heap.collector.unswept_large = index;
                swept += PAGE_SIZE / 8;
                if !heap.sweep_large(heap.cells.large[index]) {
                    // The last old object takes its place, and the last young one takes that one's.
                    heap.cells.old_large -= 1;
                    heap.cells.large.swap(index, heap.cells.old_large);
                    heap.cells.large.swap_remove(heap.cells.old_large);
                }
            }
            for class in 0..CLASS_COUNT {
                while let Some(page) = heap.pop_unswept(class) {
                    match heap.sweep_page(page) {
                        free if free == page.capacity() => heap.pool.give_back(page),
                        free => heap.shelve(page, free),
                    }
                    swept += PAGE_SIZE;
                    if swept > bytes {
                        return false;
                    }
                }
            }
            true
        })
    }

    /// Sweeps one page of a class that has run out of cells, if one is waiting.
    pub(in crate::raw) fn sweep_for_allocation(&mut self, class: SizeClass) -> bool {
        let Some(page) = self.pop_unswept(class.index()) else { return false };
        let free = self.without_credit(|heap| heap.sweep_page(page));
        self.shelve(page, free);
        true
    }

    /// Runs part of a cycle's sweep. What it frees lowers the total but does not delay the next step.
    fn without_credit<T>(&mut self, sweep: impl FnOnce(&mut RawHeap) -> T) -> T {
        let credit = self.account.credit;
        let result = sweep(self);
        let freed = (self.account.credit - credit) as usize;
        self.collector.pace.survivors = self.collector.pace.survivors.saturating_sub(freed);
        self.set_credit(credit);
        result
    }

    fn pop_unswept(&mut self, class: usize) -> Option<PageRef> {
        self.cells.pages[class].unswept.iter_mut().find_map(PageRef::pop)
    }

    fn shelve(&mut self, page: PageRef, free: usize) {
        let pages = &mut self.cells.pages[page.class.index()];
        let is_open = free * REUSE_RATIO >= page.capacity();
        page.push_on(if is_open { &mut pages.open } else { &mut pages.crowded });
    }

    /// Rebuilds a page's free list, and returns its length.
    fn sweep_page(&mut self, mut page: PageRef) -> usize {
        let (mark, size) = (self.collector.mark, page.class.size());
        let (mut next, mut free, mut were_free) = (ptr::null_mut(), 0, 0);
        for cell in page.cells() {
            // SAFETY: every cell starts with a header, and an unmarked object here is dead.
            unsafe {
                let header = (*cell).header;
                if header.flags.intersects(mark) {
                    continue;
                }
                were_free += usize::from(header.kind == Kind::Free);
                if needs_release(header) {
                    self.release(Gc::from_address(cell as usize));
                }
                if CHECKED {
                    cell.cast::<u8>().write_bytes(0xDB, size);
                }
                cell.write(FreeCell { header: Header::new(Kind::Free), next });
            }
            next = cell;
            free += 1;
        }
        page.free = next;
        self.refund((free - were_free) * size);
        free
    }

    /// Frees a large object unless it is marked, and says whether it lives.
    fn sweep_large(&mut self, (object, size): (Gc<Header>, usize)) -> bool {
        let lives = self.is_marked(object);
        if !lives {
            // SAFETY: the object is dead, and was allocated with that size.
            unsafe {
                self.release(object);
                if CHECKED {
                    object.as_ptr().write(Header::new(Kind::Free));
                }
                self.free_large(object.as_ptr().cast(), size);
            }
        }
        lives
    }

    /// Frees what an object owns.
    ///
    /// # Safety
    /// The object is dead and is not used again. The objects that it refers to may be gone.
    #[inline(never)]
    unsafe fn release(&mut self, object: Gc<Header>) {
        // SAFETY: each cast follows the kind, and each owned field is moved out or dropped once.
        unsafe {
            match object.kind {
                Kind::Free | Kind::Closure | Kind::LongString | Kind::Upvalue => {}
                Kind::Table => object.downcast::<RawTable>().release(self),
                Kind::ShortString => self.forget_string(object.downcast()),
                Kind::Thread => object.downcast::<RawThread>().release(self),
                Kind::Userdata => {
                    self.bury(object.downcast::<RawUserdata>().as_ptr().read().payload)
                }
                Kind::NativeClosure => {
                    if let Some(payload) = object.downcast::<NativeClosure>().payload.take() {
                        self.bury(payload);
                    }
                }
                Kind::Proto => self.refund(object.downcast::<Proto>().as_ptr().read().owned_bytes),
            }
        }
    }

    fn bury(&mut self, payload: Box<dyn Any>) {
        self.refund(size_of_val(&*payload));
        self.live_payloads -= 1;
        self.dead_payloads.push(payload);
    }

    /// Visits every object, dead or alive. `visit` must not allocate or free cells.
    pub(super) fn for_each_object(&mut self, mut visit: impl FnMut(&mut RawHeap, Gc<Header>)) {
        for pages in self.cells.pages {
            let lists = [pages.open, pages.crowded, pages.young].into_iter().chain(pages.unswept);
            for page in lists.flat_map(|first| std::iter::successors(first, |page| page.next)) {
                for cell in page.cells() {
                    // SAFETY: every cell starts with a header, which says whether it is an object.
                    unsafe {
                        if (*cell).header.kind != Kind::Free {
                            visit(self, Gc::from_address(cell as usize));
                        }
                    }
                }
            }
        }
        for index in 0..self.cells.large.len() {
            visit(self, self.cells.large[index].0);
        }
    }

    /// Frees every object, as the heap goes away. The pages go with the pool.
    pub(in crate::raw) fn free_everything(&mut self) {
        self.for_each_object(|heap, object| {
            if needs_release(*object) && object.kind != Kind::ShortString {
                // SAFETY: nothing uses any object again.
                unsafe { heap.release(object) };
            }
        });
        while let Some((object, size)) = self.cells.large.pop() {
            // SAFETY: the object was allocated with that size.
            unsafe { self.free_large(object.as_ptr().cast(), size) };
        }
    }
}

#[inline(always)]
fn needs_release(header: Header) -> bool {
    header.kind > Kind::Upvalue || header.flags.intersects(Flags::OWNS_ARRAY | Flags::OWNS_FIELDS)
}
