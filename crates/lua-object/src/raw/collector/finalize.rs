//! The queues of objects that have finalizers. The collector only fills them; a virtual machine
//! makes the calls.

use crate::OutOfMemory;
use crate::raw::{Flags, RawHeap, RawValue};

impl RawHeap {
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
