//! When the collector runs, and how much it does each time.

use super::Phase;
use crate::CollectorMode;
use crate::raw::RawHeap;

/// The bounds on what is allocated between young collections. The least fits in a level 2 cache;
/// the greatest bounds their pauses.
const MIN_NURSERY: usize = 128 << 10;
const MAX_NURSERY: usize = 2 << 20;

/// What is allocated between two steps of a cycle.
const STEP_SIZE: usize = 32 << 10;

/// Bytes marked for each byte allocated, at the default step multiplier.
const MARK_SPEED: usize = 16;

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

/// When to collect.
pub(super) struct Pace {
    pub mode: CollectorMode,
    running: bool,
    pub stress: Option<Stress>,
    /// How large the heap may grow before a cycle starts, in percent of what the last one left.
    pause: u32,
    /// The speed of a cycle, in percent of the default.
    speed: u32,
    /// What the last cycle left.
    pub survivors: usize,
    /// What has been allocated since, freed or not.
    pub turnover: usize,
    /// What the last young collection spent on roots and changed objects.
    pub root_work: usize,
    /// The credit that was last given.
    granted: isize,
}

impl Pace {
    pub fn new() -> Pace {
        Pace {
            mode: CollectorMode::Incremental,
            running: true,
            stress: None,
            pause: 200,
            speed: 100,
            survivors: 0,
            turnover: 0,
            root_work: 0,
            granted: 0,
        }
    }
}

impl RawHeap {
    /// Whether enough has been allocated for [`collect_due`](Self::collect_due) to have work.
    #[inline(always)]
    pub fn is_collection_due(&self) -> bool {
        self.account.credit < 0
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
        // Near a limit it starts halfway there, which leaves time for finalizers to release garbage.
        self.total() >= survivors.saturating_add(growth.min(self.headroom().max(STEP_SIZE)))
            || pace.turnover / patience >= survivors
    }

    /// Sets the credit for the next stretch of the program.
    pub(in crate::raw) fn schedule(&mut self) {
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
}
