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
mod mark;
mod sweep;
mod verify;
mod weak;

use super::{Flags, Gc, Header, RawHeap, RawTable, RawThread, RawValue};
use crate::{CollectorMode, OutOfMemory};
use std::collections::VecDeque;

/// The bounds on what is allocated between young collections. The least fits in a level 2 cache;
/// the greatest bounds their pauses.
const MIN_NURSERY: usize = 128 << 10;
const MAX_NURSERY: usize = 2 << 20;

/// What is allocated between two steps of a cycle.
const STEP_SIZE: usize = 32 << 10;

/// Bytes marked for each byte allocated, at the default step multiplier.
const MARK_SPEED: usize = 16;

/// Sweeping a byte costs this much less than marking one.
const SWEEP_DISCOUNT: usize = 2;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    /// No cycle is under way. Young collections run only now.
    Idle,
    Marking,
    Sweeping,
}

/// Collecting far too often, to expose a missing root or barrier.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stress {
    /// A young collection at every safe point.
    Young,
    /// A very small step of a cycle at every safe point.
    Step,
    /// A whole cycle at every safe point.
    Full,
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

/// When to collect.
struct Pace {
    mode: CollectorMode,
    running: bool,
    stress: Option<Stress>,
    /// How large the heap may grow before a cycle starts, in percent of what the last one left.
    pause: u32,
    /// The speed of a cycle, in percent of the default.
    speed: u32,
    /// What the last cycle left.
    survivors: usize,
    /// What has been allocated since, freed or not.
    turnover: usize,
    /// What the last young collection spent on roots and changed objects.
    root_work: usize,
    /// The credit that was last given.
    granted: isize,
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
            pace: Pace {
                mode: CollectorMode::Incremental,
                running: true,
                stress: None,
                pause: 200,
                speed: 100,
                survivors: 0,
                turnover: 0,
                root_work: 0,
                granted: 0,
            },
        }
    }
}

impl RawHeap {
    /// Whether enough has been allocated for [`collect_due`](Self::collect_due) to have work.
    #[inline(always)]
    pub fn is_collection_due(&self) -> bool {
        self.account.credit < 0
    }

    /// Changes whenever objects that were unreachable may have been freed.
    #[inline(always)]
    pub fn collections(&self) -> u64 {
        self.collector.collections
    }

    #[inline(always)]
    pub(super) fn is_sweeping(&self) -> bool {
        self.collector.phase == Phase::Sweeping
    }

    /// Collects as much as the allocation since the last call warrants.
    pub fn collect_due(&mut self) {
        let pace = &mut self.collector.pace;
        let allocated = (pace.granted - self.account.credit).max(0) as usize;
        pace.turnover = pace.turnover.saturating_add(allocated);
        match (pace.running, pace.stress, self.collector.phase) {
            (false, ..) => {}
            (_, Some(Stress::Full), _) => self.collect_everything(),
            (_, Some(Stress::Step), _) => _ = self.advance_cycle(512),
            (_, _, Phase::Idle) => {
                self.collect_young();
                if self.is_cycle_due() {
                    self.begin_cycle();
                }
            }
            _ => _ = self.advance_cycle(self.work_for(allocated.max(STEP_SIZE / 8))),
        }
        self.schedule();
    }

    /// Collects as if `bytes` had been allocated, and says whether that ended a collection.
    pub fn collect_step(&mut self, bytes: usize) -> bool {
        /// Below this size a whole cycle is no longer than a young collection may be.
        const SMALL_HEAP: usize = 1 << 20;
        let generational = self.collector.pace.mode == CollectorMode::Generational;
        if generational && self.total() < SMALL_HEAP.max(bytes) {
            self.collect_everything();
            return true;
        }
        let finished =
            if generational && self.collector.phase == Phase::Idle && !self.is_cycle_due() {
                self.collect_young();
                true
            } else {
                self.advance_cycle(self.work_for(bytes.max(1 << 10)))
            };
        self.schedule();
        finished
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

    fn work_for(&self, allocated: usize) -> usize {
        let speed = self.collector.pace.speed.clamp(25, 10_000) as usize;
        (allocated.saturating_mul(MARK_SPEED) / 100).saturating_mul(speed)
    }

    fn is_cycle_due(&self) -> bool {
        let pace = &self.collector.pace;
        let survivors = pace.survivors.max(MIN_NURSERY);
        // Even a heap that does not grow has cycles, so that finalizers and weak tables get a turn.
        let patience = if pace.mode == CollectorMode::Incremental { 8 } else { 32 };
        // A cycle starts before the pause is over, since the heap grows while it runs, and since only
        // what survives a young collection counts towards it.
        let growth = (survivors / 160).saturating_mul(pace.pause.saturating_sub(100) as usize);
        self.total() >= survivors.saturating_add(growth) || pace.turnover / patience >= survivors
    }

    /// Sets the credit for the next stretch of the program.
    pub(super) fn schedule(&mut self) {
        let pace = &self.collector.pace;
        let bytes = match self.collector.phase {
            Phase::Idle => {
                (self.total() / 8).clamp(MIN_NURSERY, MAX_NURSERY).max(pace.root_work * 4)
            }
            Phase::Marking | Phase::Sweeping => STEP_SIZE,
        };
        let credit = match pace.stress {
            Some(_) => isize::MIN / 4,
            None => bytes.min((self.headroom() / 2).max(STEP_SIZE / 8)) as isize,
        };
        self.collector.pace.granted = credit;
        self.set_credit(credit);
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

    pub fn collector_mode(&self) -> CollectorMode {
        self.collector.pace.mode
    }

    pub fn set_collector_mode(&mut self, mode: CollectorMode) {
        self.collector.pace.mode = mode;
    }

    pub fn is_collector_running(&self) -> bool {
        self.collector.pace.running
    }

    pub fn set_collector_running(&mut self, running: bool) {
        self.collector.pace.running = running;
    }

    pub fn set_pause(&mut self, percent: u32) -> u32 {
        std::mem::replace(&mut self.collector.pace.pause, percent)
    }

    pub fn set_speed(&mut self, percent: u32) -> u32 {
        std::mem::replace(&mut self.collector.pace.speed, percent)
    }

    pub fn set_stress(&mut self, stress: Option<Stress>) {
        self.collector.pace.stress = stress;
        self.schedule();
    }

    /// Asks for a table or userdata to be finalized when it dies, unless that was asked already.
    pub fn finalize_later(&mut self, value: RawValue) -> Result<(), OutOfMemory> {
        /// Such objects stand for scarce things like open files, so they bring collections nearer.
        const WEIGHT: usize = 512;
        let Some(mut object) = value.as_object().filter(|object| !object.has(Flags::FINALIZABLE))
        else {
            return Ok(());
        };
        let collector = &mut self.collector;
        collector.finalizable.try_reserve(1)?;
        collector.due.try_reserve(collector.finalizable.len() + 1)?;
        collector.finalizable.push(value);
        object.flags |= Flags::FINALIZABLE;
        collector.pace.turnover = collector.pace.turnover.saturating_add(8 * WEIGHT);
        self.set_credit(self.account.credit - WEIGHT as isize);
        Ok(())
    }

    #[inline]
    pub fn finalizers_due(&self) -> usize {
        self.collector.due.len()
    }

    /// The next object whose finalizer is to run. From here on it is an ordinary object.
    pub fn take_due(&mut self) -> Option<RawValue> {
        let value = self.collector.due.pop_front()?;
        value.as_object()?.flags -= Flags::FINALIZABLE;
        Some(value)
    }

    /// Makes every finalizer due, as when a state closes.
    pub fn finalize_everything(&mut self) {
        let collector = &mut self.collector;
        collector.due.extend(collector.finalizable.drain(..).rev());
        collector.old_finalizable = 0;
    }
}
