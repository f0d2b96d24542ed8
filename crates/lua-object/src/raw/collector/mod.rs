//! The collector: non-moving, generational and incremental.
//!
//! Marks are *sticky*: an object that survives a collection stays marked, and that makes it old. A
//! **young collection** marks from the roots and from what the barriers recorded, stops at old
//! objects, and sweeps only the pages that were allocated from since the last one. A **whole-heap
//! cycle** swaps the meaning of the two mark bits, which unmarks everything at once, and then marks
//! and sweeps in small steps between which the program runs.
//!
//! One invariant serves both: a black object refers to no unmarked one, unless it is the running
//! thread. Storing an unmarked value in a black object makes the object gray again; in a large
//! table it marks the value instead, so that the table is never scanned twice.
//!
//! Both modes run both kinds of collection. In the incremental mode a young collection is
//! invisible: it neither clears weak references nor finalizes, so those happen only as part of
//! whole cycles, as programs written for that mode expect.

mod atomic;
mod finalize;
mod mark;
mod pace;
mod sweep;
mod verify;
mod weak;

use super::{Flags, Gc, Header, RawHeap, RawTable, RawThread, RawValue};
use crate::CollectorMode;
use pace::Pace;
pub use pace::Stress;
use std::collections::VecDeque;

/// Sweeping a byte costs this much less than marking one.
const SWEEP_DISCOUNT: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    /// No cycle is under way. Young collections run only now.
    Idle,
    Marking,
    Sweeping,
}

pub(super) struct Collector {
    /// The flag that means "marked" at present.
    mark: Flags,
    phase: Phase,
    /// Counts the ends of marking, after each of which unmarked objects may be freed.
    collections: u64,
    /// Marked objects that have not been traversed.
    gray: Vec<Gc<Header>>,
    /// Objects that were black and have been changed. They wait for the end of marking.
    dirty: Vec<Gc<Header>>,
    /// Large black tables, each with the place where its traversal goes on.
    partial: Vec<(Gc<RawTable>, mark::Progress)>,
    /// Whether a gray object is on no list, because there was no memory for it.
    overflowed: bool,
    /// How often this cycle has gone back to the roots.
    rescans: u8,
    /// The weak tables that marking has met, and whether it heeds weakness at all.
    weak: Vec<(Gc<RawTable>, weak::Weakness)>,
    heeds_weakness: bool,
    /// Objects to finalize when they die, in the order in which that was asked for.
    finalizable: Vec<RawValue>,
    /// Dead objects whose finalizers are due. It always has room for all of the list above.
    due: VecDeque<RawValue>,
    pub(super) threads: Vec<Gc<RawThread>>,
    /// How much of each list had survived the last collection.
    old_finalizable: usize,
    old_threads: usize,
    /// How many of the first large objects the sweep under way has still to look at.
    unswept_large: usize,
    /// Roughly the bytes that marking has traversed since this was last reset.
    work: usize,
    may_move_stacks: bool,
    pace: Pace,
}

impl Collector {
    pub fn new() -> Collector {
        Collector {
            mark: Flags::EVEN_MARK,
            phase: Phase::Idle,
            collections: 0,
            gray: Vec::new(),
            dirty: Vec::new(),
            partial: Vec::new(),
            overflowed: false,
            rescans: 0,
            weak: Vec::new(),
            heeds_weakness: true,
            finalizable: Vec::new(),
            due: VecDeque::new(),
            threads: Vec::new(),
            old_finalizable: 0,
            old_threads: 0,
            unswept_large: 0,
            work: 0,
            may_move_stacks: true,
            pace: Pace::new(),
        }
    }
}

impl RawHeap {
    /// Changes whenever objects that were unreachable may have been freed.
    #[inline(always)]
    pub fn collections(&self) -> u64 {
        self.collector.collections
    }

    #[inline(always)]
    pub(super) fn is_sweeping(&self) -> bool {
        self.collector.phase == Phase::Sweeping
    }

    /// Collects everything that is unreachable now.
    pub fn collect_everything(&mut self) {
        if self.collector.phase != Phase::Idle {
            self.advance_cycle(usize::MAX);
        }
        self.advance_cycle(usize::MAX);
        self.schedule();
    }

    /// Like [`collect_everything`](Self::collect_everything), and leaves the stacks where they are.
    pub fn collect_in_emergency(&mut self) {
        self.collector.may_move_stacks = false;
        self.collect_everything();
        self.collector.may_move_stacks = true;
    }

    fn collect_young(&mut self) {
        self.collector.heeds_weakness = self.collector.pace.mode == CollectorMode::Generational;
        self.finish_marking(atomic::Extent::Young);
        self.sweep_young();
        self.verify();
    }

    fn begin_cycle(&mut self) {
        let collector = &mut self.collector;
        collector.mark ^= Flags::EVEN_MARK | Flags::ODD_MARK;
        collector.phase = Phase::Marking;
        collector.heeds_weakness = true;
        collector.rescans = 0;
        collector.overflowed = false;
        collector.gray.clear();
        collector.dirty.clear();
        self.shapes.begin_cycle();
        self.mark_permanent_roots();
        self.mark_roots();
    }

    /// Does about `work` bytes of a cycle, starting one if need be. Says whether the cycle ended.
    fn advance_cycle(&mut self, work: usize) -> bool {
        if self.collector.phase == Phase::Idle {
            self.begin_cycle();
        }
        self.collector.work = 0;
        while self.collector.phase == Phase::Marking {
            if !self.drain(work) {
                return false;
            }
            // Catching up with the program a few times keeps the final pause short.
            if self.collector.rescans < 2 && work != usize::MAX {
                self.collector.rescans += 1;
                self.rescan();
                continue;
            }
            self.finish_marking(atomic::Extent::Whole);
            self.begin_sweep();
        }
        let left = work.saturating_sub(self.collector.work);
        if !self.sweep(left.saturating_mul(SWEEP_DISCOUNT)) {
            return false;
        }
        self.collector.phase = Phase::Idle;
        self.collector.pace.turnover = 0;
        self.collector.gray.shrink_to(1 << 12);
        self.strings.shrink();
        self.verify();
        true
    }
}
