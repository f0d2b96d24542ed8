//! The heap verifier, which checked builds run after every collection.

use crate::raw::{
    CHECKED, Closure, Flags, Gc, Header, Kind, NativeClosure, Proto, RawHeap, RawTable, RawThread,
    RawUserdata, RawValue, STACK_SLACK, Upvalue,
};

impl RawHeap {
    /// Panics unless no marked object refers to a freed one, no black one to an unmarked one, and
    /// every key of a marked table can be found.
    pub(super) fn verify(&mut self) {
        /// A large heap is verified less often, so that a stressed run stays linear.
        const BYTES_PER_COLLECTION: usize = 4 << 10;
        if !CHECKED {
            return;
        }
        let period = (self.total() / BYTES_PER_COLLECTION).max(1) as u64;
        if self.collector.pace.stress.is_some() && !self.collections().is_multiple_of(period) {
            return;
        }
        self.for_each_object(|heap, owner| {
            if heap.is_marked(owner) {
                let is_running = heap.running.map(Gc::erase) == Some(owner);
                let is_black = owner.has(Flags::BLACK) && !is_running;
                for_each_reference(owner, &mut |object| {
                    assert!(object.kind != Kind::Free);
                    assert!(!is_black || heap.is_marked(object), "{:?} to {:?}", *owner, *object);
                });
            }
        });
        assert!(self.watch.tables.iter().all(|table| table.has(Flags::WATCHED)));
    }
}

fn for_each_reference(owner: Gc<Header>, visit: &mut dyn FnMut(Gc<Header>)) {
    let mut values: Vec<RawValue> = Vec::new();
    // SAFETY: each cast follows the kind.
    unsafe {
        match owner.kind {
            Kind::Free | Kind::ShortString | Kind::LongString => {}
            Kind::Table => {
                let table = owner.downcast::<RawTable>();
                values.extend(table.metatable.map(RawValue::from));
                let mut position = Default::default();
                while let Some((key, value)) = table.advance(&mut position) {
                    let found = table.get(key);
                    assert!(found.tag() == value.tag() && found.bits() == value.bits());
                    values.extend([key, value]);
                }
            }
            Kind::Closure => {
                let closure = owner.downcast::<Closure>();
                visit(closure.proto.erase());
                (0..closure.upvalue_count())
                    .for_each(|index| visit(closure.upvalue(index).erase()));
            }
            // The register of an open upvalue changes with no barrier.
            Kind::Upvalue => values.extend(owner.downcast::<Upvalue>().closed_value()),
            Kind::NativeClosure => {
                let closure = owner.downcast::<NativeClosure>();
                values.extend((0..).map_while(|index| Some(closure.upvalue(index)?.get())));
            }
            Kind::Userdata => {
                let userdata = owner.downcast::<RawUserdata>();
                values.extend(userdata.metatable.map(RawValue::from));
                values.extend((0..).map_while(|index| Some(userdata.value(index)?.get())));
            }
            Kind::Proto => {
                let proto = owner.downcast::<Proto>();
                values.extend(&proto.constants);
                proto.children.iter().for_each(|child| visit(child.erase()));
            }
            Kind::Thread => {
                let thread = owner.downcast::<RawThread>();
                let slots = thread.stack.run(thread.slot_count() + STACK_SLACK);
                values.extend(slots.map(|slot| slot.get()));
                values.extend(thread.live_frames().map(|frame| frame.function_value()));
                values.extend([thread.link, thread.hook.function]);
                thread.open_upvalues().for_each(|upvalue| visit(upvalue.erase()));
            }
        }
    }
    values.into_iter().filter_map(RawValue::as_object).for_each(visit);
}
