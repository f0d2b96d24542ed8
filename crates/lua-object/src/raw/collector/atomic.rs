//! The end of marking, which runs with no pause for the program: after it, unmarked means dead.

use crate::CollectorMode;
use crate::raw::{Flags, RawHeap};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    /// Only what was made since the last collection can die.
    Young,
    Whole,
}

impl RawHeap {
    pub(super) fn finish_marking(&mut self, extent: Extent) {
        let (first_thread, first_finalizable) = match extent {
            Extent::Young => (self.collector.old_threads, self.collector.old_finalizable),
            Extent::Whole => (0, 0),
        };
        let work_before = self.collector.work;
        self.revisit_weak_tables();
        self.rescan();
        if extent == Extent::Young {
            self.collector.pace.root_work = self.collector.work - work_before;
            if self.collector.pace.mode == CollectorMode::Incremental {
                for index in first_finalizable..self.collector.finalizable.len() {
                    self.mark_value(self.collector.finalizable[index]);
                }
            }
        }
        self.drain(usize::MAX);
        self.mark_upvalues_of_dead_threads(first_thread, extent);
        self.drain_with_ephemerons();

        // An object that is about to be finalized leaves weak values now, and weak keys only when
        // it dies again.
        self.clear_weak_values(0);
        let cleared = self.collector.weak.len();
        self.resurrect_finalizable(first_finalizable);
        self.drain_with_ephemerons();
        self.clear_weak_values(cleared);
        self.clear_weak_keys();

        self.close_dead_threads(first_thread);
        if self.watch.tables.iter().any(|table| !self.is_marked(table.erase())) {
            self.forget_chains();
        }
        if extent == Extent::Whole {
            self.collect_shapes();
        } else {
            self.collector.pace.root_work += self.watch.tables.len() * size_of::<usize>();
            self.collector.work = 0;
        }
        self.collector.collections += 1;
    }

    /// A thread writes its registers with no barrier. If it has died since, nothing else will look
    /// at the ones that live closures share.
    fn mark_upvalues_of_dead_threads(&mut self, first: usize, extent: Extent) {
        // In Lua 5.3 they all outlive the first cycle that meets them, and finalizers can tell.
        let spares_new = self.pool.level == lua_number::Level::Lua53 && extent == Extent::Whole;
        for index in first..self.collector.threads.len() {
            let thread = self.collector.threads[index];
            if !self.is_marked(thread.erase()) {
                for upvalue in thread.open_upvalues() {
                    let is_new = !upvalue.has(Flags::EVEN_MARK | Flags::ODD_MARK);
                    if self.is_marked(upvalue.erase()) || (spares_new && is_new) {
                        self.mark_value(upvalue.place.get());
                    }
                }
            }
        }
    }

    /// Closes the upvalues of the dead threads, before the sweep frees either.
    fn close_dead_threads(&mut self, first: usize) {
        let mark = self.collector.mark;
        for thread in self.collector.threads.extract_if(first.., |thread| !thread.has(mark)) {
            while thread.close_highest_upvalue(thread.stack).is_some() {}
        }
        self.collector.old_threads = self.collector.threads.len();
    }

    /// Queues the dead objects that have finalizers, latest first, and marks them.
    fn resurrect_finalizable(&mut self, first: usize) {
        let collector = &mut self.collector;
        let (mark, queued) = (collector.mark, collector.due.len());
        let dead = collector
            .finalizable
            .extract_if(first.., |value| value.as_object().is_some_and(|object| !object.has(mark)));
        dead.for_each(|value| collector.due.push_back(value));
        collector.old_finalizable = collector.finalizable.len();
        collector.due.make_contiguous()[queued..].reverse();
        for index in queued..self.collector.due.len() {
            self.mark_value(self.collector.due[index]);
        }
    }
}
