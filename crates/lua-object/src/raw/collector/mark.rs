//! Marking, and the barriers that keep it true while the program runs.

use super::Phase;
use crate::raw::table::EntryRef;
use crate::raw::{
    Closure, Flags, Gc, Header, Kind, NativeClosure, Proto, RawHeap, RawTable, RawThread,
    RawUserdata, RawValue, STACK_SLACK, Slot, Upvalue,
};

/// A table with room for more values than this is traversed a slice at a time, and only once.
const LARGE_TABLE: usize = 256;

/// How far the traversal of a large table has come.
#[derive(Clone, Copy, Default)]
pub(super) struct Progress {
    elements: usize,
    entries: usize,
}

impl RawHeap {
    #[inline(always)]
    pub(super) fn is_marked(&self, object: Gc<Header>) -> bool {
        object.has(self.collector.mark)
    }

    /// Whether storing `value` in a black object needs [`barrier`](Self::barrier).
    #[inline(always)]
    pub fn is_unmarked(&self, value: RawValue) -> bool {
        value.as_object().is_some_and(|object| !self.is_marked(object))
    }

    /// Must follow every store of `value` into `owner`.
    #[inline(always)]
    pub fn barrier(&mut self, owner: Gc<Header>, value: RawValue) {
        if owner.has(Flags::BLACK)
            && let Some(object) = value.as_object()
        {
            self.barrier_for_object(owner, object);
        }
    }

    /// The barrier for a reference that is not a value.
    #[inline(always)]
    pub fn barrier_for_object(&mut self, owner: Gc<Header>, object: Gc<Header>) {
        if !self.is_marked(object) {
            self.restore_invariant(owner, object);
        }
    }

    #[inline(never)]
    fn restore_invariant(&mut self, owner: Gc<Header>, object: Gc<Header>) {
        // SAFETY: the kind was checked.
        let is_large = owner.kind == Kind::Table
            && unsafe { owner.downcast::<RawTable>() }.span() > LARGE_TABLE;
        if is_large && self.is_marked(owner) {
            self.mark(object);
        } else {
            self.touch(owner);
        }
    }

    /// The barrier for any number of stores into `owner`: it will be traversed again.
    #[inline(always)]
    pub fn touch(&mut self, owner: Gc<Header>) {
        if owner.has(Flags::BLACK) {
            self.make_dirty(owner);
        }
    }

    #[inline(never)]
    fn make_dirty(&mut self, mut owner: Gc<Header>) {
        owner.flags -= Flags::BLACK;
        // An unmarked object was black in the last cycle, which no longer counts.
        if self.is_marked(owner) {
            match self.collector.dirty.try_reserve(1) {
                Ok(()) => self.collector.dirty.push(owner),
                Err(_) => self.collector.overflowed = true,
            }
        }
    }

    /// Must accompany any move of values within a table, which could carry one behind a traversal
    /// that is under way.
    #[inline(always)]
    pub(in crate::raw) fn note_rearranged(&mut self, table: Gc<RawTable>) {
        if !self.collector.partial.is_empty() && table.has(Flags::BLACK) {
            self.abandon_partial(table);
        }
    }

    #[inline(never)]
    fn abandon_partial(&mut self, table: Gc<RawTable>) {
        if let Some(index) = self.collector.partial.iter().rposition(|entry| entry.0 == table) {
            self.collector.partial.remove(index);
            self.touch(table.erase());
        }
    }

    #[inline(always)]
    pub(super) fn mark_value(&mut self, value: RawValue) {
        if let Some(object) = value.as_object() {
            self.mark(object);
        }
    }

    #[inline(always)]
    pub(in crate::raw) fn mark(&mut self, mut object: Gc<Header>) {
        if self.is_marked(object) {
            return;
        }
        let stale = Flags::EVEN_MARK | Flags::ODD_MARK | Flags::BLACK;
        object.flags = (object.flags - stale) | self.collector.mark;
        if !matches!(object.kind, Kind::ShortString | Kind::LongString) {
            self.push_gray(object);
        }
    }

    #[inline(always)]
    fn push_gray(&mut self, object: Gc<Header>) {
        let gray = &mut self.collector.gray;
        if gray.len() < gray.capacity() || gray.try_reserve(64).is_ok() {
            gray.push(object);
        } else {
            self.collector.overflowed = true;
        }
    }

    /// Marks the roots that are old from birth, and so matter only to a whole cycle.
    pub(super) fn mark_permanent_roots(&mut self) {
        for index in 0..self.pinned.len() {
            self.mark(self.pinned[index].erase());
        }
        for string in self.strings.single_bytes.into_iter().flatten() {
            self.mark(string.erase());
        }
    }

    /// Marks the roots that change with no barrier.
    pub(super) fn mark_roots(&mut self) {
        for index in 0..self.roots.values.len() {
            self.mark_value(self.roots.values[index]);
        }
        for index in 0..self.collector.due.len() {
            self.mark_value(self.collector.due[index]);
        }
        self.collector.work += (self.roots.values.len() + self.collector.due.len()) * Slot::SIZE;
        for table in self.type_metatables.into_iter().flatten() {
            self.mark(table.erase());
        }
        self.mark_value(self.thrown);
        if let Some(thread) = self.running {
            self.touch(thread.erase());
            self.mark(thread.erase());
        }
    }

    /// Goes back to the roots and to the objects that have changed.
    pub(super) fn rescan(&mut self) {
        self.mark_roots();
        while let Some(object) = self.collector.dirty.pop() {
            self.traverse(object);
        }
    }

    /// Traverses gray objects until none is left, which it reports, or the work reaches `limit`.
    pub(super) fn drain(&mut self, limit: usize) -> bool {
        self.drain_with(limit, |_, _| {})
    }

    /// Like `drain`, and tells `visit` of each object.
    #[inline(always)]
    pub(super) fn drain_with(
        &mut self,
        limit: usize,
        mut visit: impl FnMut(&mut RawHeap, Gc<Header>),
    ) -> bool {
        while self.collector.work < limit {
            if let Some(object) = self.collector.gray.pop() {
                self.traverse(object);
                visit(self, object);
            } else if let Some((table, progress)) = self.collector.partial.pop() {
                self.traverse_slice(table, progress);
            } else if std::mem::take(&mut self.collector.overflowed) {
                self.traverse_unlisted();
            } else {
                return true;
            }
        }
        false
    }

    /// Finds the gray objects by looking at every object.
    #[cold]
    fn traverse_unlisted(&mut self) {
        self.collector.heeds_weakness = false;
        self.for_each_object(|heap, object| {
            let is_string = matches!(object.kind, Kind::ShortString | Kind::LongString);
            if heap.is_marked(object) && !object.has(Flags::BLACK) && !is_string {
                heap.traverse(object);
            }
        });
    }

    #[inline(always)]
    pub(super) fn traverse(&mut self, mut object: Gc<Header>) {
        object.flags |= Flags::BLACK;
        if object.kind == Kind::Table {
            // SAFETY: the kind was checked.
            self.traverse_table(unsafe { object.downcast() });
        } else {
            self.traverse_other(object);
        }
    }

    #[inline(always)]
    fn traverse_table(&mut self, table: Gc<RawTable>) {
        if let Some(shape) = table.shape() {
            shape.keep();
        }
        if let Some(metatable) = table.metatable {
            self.mark(metatable.erase());
            if self.may_be_weak(metatable) && self.traverse_if_weak(table, metatable) {
                return;
            }
        }
        let mut slots = 3;
        for slot in table.shaped_fields() {
            self.mark_value(slot.get());
            slots += 1;
        }
        let (array, length) = table.elements();
        if length > LARGE_TABLE || table.entry_count() > 0 {
            self.traverse_slice(table, Progress::default());
        } else {
            array.run(length).for_each(|slot| self.mark_value(slot.get()));
            slots += length;
        }
        self.collector.work += slots * Slot::SIZE;
    }

    /// Marks the next elements and entries of a table, and leaves a note if there are more.
    #[inline(never)]
    fn traverse_slice(&mut self, table: Gc<RawTable>, mut progress: Progress) {
        let (array, length) = table.elements();
        let can_stop = table.span() <= LARGE_TABLE || self.collector.partial.try_reserve(1).is_ok();
        let slice = if can_stop { LARGE_TABLE } else { usize::MAX };
        let elements = length.saturating_sub(progress.elements).min(slice);
        array.plus(progress.elements).run(elements).for_each(|slot| self.mark_value(slot.get()));
        let entries = table.entry_count().saturating_sub(progress.entries).min(slice);
        for entry in table.entries_from(progress.entries).take(entries) {
            if self.is_occupied(entry) {
                self.mark_value(entry.key());
                self.mark_value(entry.value().get());
            }
        }
        progress.elements += elements;
        progress.entries += entries;
        self.collector.work += (elements + 2 * entries) * Slot::SIZE;
        if progress.elements < length || progress.entries < table.entry_count() {
            self.collector.partial.push((table, progress));
        }
    }

    /// Whether an entry has a value. If not, it stops referring to a key that may die.
    #[inline(always)]
    pub(super) fn is_occupied(&self, entry: EntryRef) -> bool {
        let is_empty = entry.value().is_nil();
        if is_empty && self.is_unmarked(entry.key()) {
            entry.kill();
        }
        !is_empty
    }

    #[inline(never)]
    fn traverse_other(&mut self, object: Gc<Header>) {
        // SAFETY: each cast follows the kind.
        let slots = unsafe {
            match object.kind {
                Kind::Closure => self.traverse_closure(object.downcast()),
                Kind::Upvalue => self.traverse_upvalue(object.downcast()),
                Kind::NativeClosure => self.traverse_native_closure(object.downcast()),
                Kind::Userdata => self.traverse_userdata(object.downcast()),
                Kind::Proto => self.traverse_proto(object.downcast()),
                Kind::Thread => self.traverse_thread(object.downcast()),
                Kind::Free | Kind::Table | Kind::ShortString | Kind::LongString => 0,
            }
        };
        self.collector.work += (2 + slots) * Slot::SIZE;
    }

    fn traverse_closure(&mut self, closure: Gc<Closure>) -> usize {
        self.mark(closure.proto.erase());
        (0..closure.upvalue_count()).for_each(|index| self.mark(closure.upvalue(index).erase()));
        closure.upvalue_count() / 2
    }

    fn traverse_upvalue(&mut self, upvalue: Gc<Upvalue>) -> usize {
        self.mark_value(upvalue.place.get());
        0
    }

    fn traverse_native_closure(&mut self, closure: Gc<NativeClosure>) -> usize {
        (0..)
            .map_while(|index| closure.upvalue(index))
            .for_each(|slot| self.mark_value(slot.get()));
        closure.upvalue_count()
    }

    fn traverse_userdata(&mut self, userdata: Gc<RawUserdata>) -> usize {
        userdata.metatable.into_iter().for_each(|metatable| self.mark(metatable.erase()));
        (0..).map_while(|index| userdata.value(index)).for_each(|slot| self.mark_value(slot.get()));
        userdata.value_count()
    }

    fn traverse_proto(&mut self, proto: Gc<Proto>) -> usize {
        proto.constants.iter().for_each(|&constant| self.mark_value(constant));
        proto.children.iter().for_each(|child| self.mark(child.erase()));
        if self.collector.phase == Phase::Marking {
            proto.keep_shapes();
        }
        proto.constants.len() + proto.children.len()
    }

    /// Marks the live part of a stack and clears the rest, so that no stale value outlives its
    /// object.
    fn traverse_thread(&mut self, thread: Gc<RawThread>) -> usize {
        let live = thread.top.since(thread.stack);
        thread.stack.run(live).for_each(|slot| self.mark_value(slot.get()));
        let slots = thread.slot_count() + STACK_SLACK;
        thread.top.run(slots - live).for_each(Slot::clear);
        thread.live_frames().for_each(|frame| self.mark_value(frame.function_value()));
        thread.open_upvalues().for_each(|upvalue| self.mark(upvalue.erase()));
        thread.resumer.into_iter().for_each(|resumer| self.mark(resumer.erase()));
        self.mark_value(thread.link);
        self.mark_value(thread.hook.function);
        if self.collector.may_move_stacks {
            thread.shrink(self);
        }
        slots
    }
}
