//! Allocation and accounting.
//!
//! Small things live in pages of one size class. *Cells* hold objects and are freed by sweeping;
//! *blocks* hold what objects own (arrays, fields, stacks) and are freed by their owner. Anything
//! larger comes from the global allocator. Every byte is charged to one counter, whose sign also
//! says whether the collector is due.

mod blocks;
mod cells;
mod pool;

pub(super) use blocks::Blocks;
pub(super) use cells::Cells;
pub(super) use pool::{FreeCell, PAGE_SIZE, PageRef, Pool};

use super::RawHeap;
use crate::OutOfMemory;
use std::alloc::{self, Layout};
use std::ptr::NonNull;

const GRANULE: usize = 16;
pub(super) const MAX_SMALL_SIZE: usize = 512;
pub(super) const CLASS_COUNT: usize = MAX_SMALL_SIZE / GRANULE + 1;

/// Address space that a large heap holds back and gives up when the system refuses memory, so
/// that the small infallible allocations of error handling and of the host still succeed.
const BALLAST_SIZE: usize = 4 << 20;

/// One of the sizes that pages are cut into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct SizeClass(u8);

impl SizeClass {
    /// The smallest class that holds `size` bytes, unless that is too much for a page.
    #[inline(always)]
    pub const fn of(size: usize) -> Option<SizeClass> {
        if size <= MAX_SMALL_SIZE { Some(SizeClass(size.div_ceil(GRANULE) as u8)) } else { None }
    }

    #[inline(always)]
    pub const fn size(self) -> usize {
        self.0 as usize * GRANULE
    }

    #[inline(always)]
    pub(super) fn index(self) -> usize {
        // SAFETY: `of` is the only constructor, and it bounds the class.
        unsafe { std::hint::assert_unchecked((self.0 as usize) < CLASS_COUNT) };
        self.0 as usize
    }
}

/// The byte counts of a heap.
pub(super) struct Account {
    /// Bytes that may be allocated before the collector is due.
    pub credit: isize,
    /// Bytes that will be in use when `credit` is zero.
    pub total_when_due: isize,
    pub limit: usize,
    ballast: Vec<u8>,
    /// Allocations left before one is made to fail, in checked builds.
    failure_countdown: Option<u64>,
    /// How many more fail after that one.
    failures_left: u64,
}

impl Account {
    pub fn new() -> Account {
        Account {
            credit: 0,
            total_when_due: 0,
            limit: usize::MAX,
            ballast: Vec::new(),
            failure_countdown: None,
            failures_left: 0,
        }
    }
}

impl RawHeap {
    /// Bytes in use, garbage included.
    #[inline]
    pub fn total(&self) -> usize {
        (self.account.total_when_due - self.account.credit) as usize
    }

    pub fn limit(&self) -> Option<usize> {
        (self.account.limit != usize::MAX).then_some(self.account.limit)
    }

    pub fn set_limit(&mut self, limit: Option<usize>) {
        self.account.limit = limit.unwrap_or(usize::MAX);
        self.set_credit(self.account.credit.min(0));
    }

    /// How many more bytes the limit allows.
    #[inline]
    pub fn headroom(&self) -> usize {
        self.account.limit.saturating_sub(self.total())
    }

    /// Counts memory that is allocated elsewhere on behalf of an object.
    #[inline]
    pub fn charge(&mut self, bytes: usize) -> Result<(), OutOfMemory> {
        self.admit(bytes)?;
        self.account.credit -= bytes as isize;
        Ok(())
    }

    /// Undoes [`charge`](Self::charge).
    #[inline]
    pub fn refund(&mut self, bytes: usize) {
        self.account.credit += bytes as isize;
    }

    /// Makes `failures` allocations in a row fail, after `successes` more have succeeded. This has
    /// an effect in checked builds only.
    pub fn fail_allocations(&mut self, successes: u64, failures: u64) {
        self.account.failure_countdown = (failures > 0).then_some(successes);
        self.account.failures_left = failures;
    }

    /// Whether failures that were asked for are still to come.
    pub fn has_failures_pending(&self) -> bool {
        self.account.failure_countdown.is_some()
    }

    /// Moves the point at which the collector is due, and leaves the total as it is.
    pub(super) fn set_credit(&mut self, credit: isize) {
        self.account.total_when_due += credit - self.account.credit;
        self.account.credit = credit;
    }

    #[inline]
    fn admit(&mut self, bytes: usize) -> Result<(), OutOfMemory> {
        self.inject_failure()?;
        if bytes > self.headroom() || bytes > isize::MAX as usize / 4 {
            return Err(OutOfMemory);
        }
        Ok(())
    }

    #[inline(always)]
    fn inject_failure(&mut self) -> Result<(), OutOfMemory> {
        if !super::CHECKED {
            return Ok(());
        }
        match &mut self.account.failure_countdown {
            None => {}
            Some(0) => {
                self.account.failures_left -= 1;
                if self.account.failures_left == 0 {
                    self.account.failure_countdown = None;
                }
                return Err(OutOfMemory);
            }
            Some(left) => *left -= 1,
        }
        Ok(())
    }

    /// Runs a request to the global allocator, keeping the ballast out of its reach.
    fn ask_system<T>(
        &mut self,
        bytes: usize,
        request: impl FnOnce(&mut RawHeap) -> Option<T>,
    ) -> Result<T, OutOfMemory> {
        if self.account.ballast.capacity() == 0 && self.total() + bytes > 4 * BALLAST_SIZE {
            self.account.ballast.try_reserve_exact(BALLAST_SIZE)?;
        }
        request(self).ok_or_else(|| {
            self.account.ballast = Vec::new();
            OutOfMemory
        })
    }

    fn take_page(&mut self, class: SizeClass) -> Result<PageRef, OutOfMemory> {
        match self.pool.take_spare(class) {
            Some(page) => Ok(page),
            None => self.ask_system(0, |heap| heap.pool.take_new(class)),
        }
    }

    fn allocate_large(&mut self, size: usize) -> Result<NonNull<u8>, OutOfMemory> {
        self.admit(size)?;
        // SAFETY: large sizes are not zero.
        let request = |_: &mut _| NonNull::new(unsafe { alloc::alloc(large_layout(size)) });
        let memory = self.ask_system(size, request)?;
        self.account.credit -= size as isize;
        Ok(memory)
    }

    /// # Safety
    /// `memory` must have come from `allocate_large(size)`, and is not used again.
    pub(super) unsafe fn free_large(&mut self, memory: *mut u8, size: usize) {
        // SAFETY: the caller vouches for the memory and its size.
        unsafe { alloc::dealloc(memory, large_layout(size)) };
        self.refund(size);
    }
}

fn large_layout(size: usize) -> Layout {
    // SAFETY: `admit` keeps sizes far below the greatest that a layout allows.
    unsafe { Layout::from_size_align_unchecked(size, align_of::<u64>()) }
}

/// `Box::new` that reports failure instead of aborting.
pub fn try_box<T>(value: T) -> Result<Box<T>, OutOfMemory> {
    if size_of::<T>() == 0 {
        return Ok(Box::new(value));
    }
    // SAFETY: the size is not zero, and a box may own memory that the global allocator gave for
    // the layout of its contents.
    unsafe {
        let memory = NonNull::new(alloc::alloc(Layout::new::<T>())).ok_or(OutOfMemory)?.cast();
        memory.write(value);
        Ok(Box::from_raw(memory.as_ptr()))
    }
}
