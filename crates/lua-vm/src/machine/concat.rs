//! Concatenation. A run of strings and numbers is joined in one step, from the right.

use super::{Fault, Outcome, Transfer, Vm};
use crate::code::Ip;
use crate::{Event, OutOfMemory, Result};
use lua_number::NumberBuffer;
use lua_object::raw::{Gc, MAX_SHORT_LENGTH, RawString, RawValue, Route, Slot};
use std::mem::MaybeUninit;

/// Results up to this length are put together on the native stack.
const SMALL_RESULT: usize = 208;

/// A string's cell is a whole number of these, so a copy may round its length up.
const CHUNK: usize = 16;

fn is_text(value: RawValue) -> bool {
    value.is_string() || value.as_number().is_some()
}

impl Vm {
    /// Joins the values from `first` to `last`. There is no result if one is neither a string nor
    /// a number, or if there is no memory. Numbers may be replaced by their text.
    #[inline(never)]
    pub fn join(mut self, first: Slot, last: Slot) -> Option<Gc<RawString>> {
        let mut buffer = [MaybeUninit::<u8>::uninit(); SMALL_RESULT + MAX_SHORT_LENGTH + CHUNK];
        let (start, mut length) = (buffer.as_mut_ptr().cast::<u8>(), 0);
        for slot in first.run(last.since(first) + 1) {
            let value = slot.get();
            // SAFETY: `length` is at most `SMALL_RESULT`, which leaves room for a short string
            // rounded up, or for a number. A short string's cell can be read up to its end.
            unsafe {
                if let Some(string) = value.as_short_string() {
                    let (bytes, mut done) = (string.as_ptr().add(1).cast::<u8>(), 0);
                    while done < string.length() {
                        start.add(length + done).copy_from_nonoverlapping(bytes.add(done), CHUNK);
                        done += CHUNK;
                    }
                    length += string.length();
                } else {
                    let mut digits = NumberBuffer::new();
                    let text = match value.as_string() {
                        Some(string) => string.bytes(),
                        None => digits.number(value.as_number()?),
                    };
                    if length + text.len() > SMALL_RESULT {
                        return self.join_long(first, last);
                    }
                    start.add(length).copy_from_nonoverlapping(text.as_ptr(), text.len());
                    length += text.len();
                }
            }
            if length > SMALL_RESULT {
                return self.join_long(first, last);
            }
        }
        // SAFETY: that many bytes have been written.
        self.heap.new_string(unsafe { std::slice::from_raw_parts(start, length) }).ok()
    }

    #[inline(never)]
    fn join_long(mut self, first: Slot, last: Slot) -> Option<Gc<RawString>> {
        let slots = || first.run(last.since(first) + 1);
        if !slots().all(|slot| is_text(slot.get())) {
            return None;
        }
        let mut length = 0usize;
        for slot in slots() {
            let string = self.to_text(slot.get()).ok()??;
            slot.set(string.into());
            length = length.checked_add(string.length())?;
        }
        self.fuel -= (length / 64) as isize;
        // SAFETY: the result is longer than `SMALL_RESULT`, and the parts fill it exactly.
        unsafe {
            let (result, mut end) = self.heap.new_long_string(length).ok()?;
            for bytes in slots().filter_map(|slot| Some(slot.get().as_string()?.bytes())) {
                end.copy_from_nonoverlapping(bytes.as_ptr(), bytes.len());
                end = end.add(bytes.len());
            }
            Some(result)
        }
    }

    /// A string as it is, or the text of a number.
    #[inline]
    pub fn to_text(mut self, value: RawValue) -> Result<Option<Gc<RawString>>, OutOfMemory> {
        match value.as_number() {
            Some(number) => self.heap.new_string(NumberBuffer::new().number(number)).map(Some),
            None => Ok(value.as_string()),
        }
    }

    /// Joins as many values as it can, from `last` down but not below `first`. It gives the slot
    /// of the leftmost that it took, and what is to replace them.
    pub fn concat_step(self, first: Slot, last: Slot) -> Result<(Slot, Outcome)> {
        let mut start = last.minus(1);
        let (left, right) = (start.get(), last.get());
        if !is_text(left) || !is_text(right) {
            return match self.names.of_either(&self.heap, left, right, Event::Concat) {
                handler if handler.is_nil() => {
                    Err(self.fault(Fault::Concat(if is_text(left) { last } else { start })))
                }
                handler => Ok((start, Outcome::Call([handler, left, right]))),
            };
        }
        while start > first && is_text(start.minus(1).get()) {
            start = start.minus(1);
        }
        let joined = self.retrying(|vm| Ok(vm.join(start, last).ok_or(OutOfMemory)?))?;
        Ok((start, Outcome::Value(joined.into())))
    }

    /// Goes on with the top frame's `CONCAT`, whose operands now end at `last`.
    pub fn concat_registers(mut self, mut last: Slot) -> Result<Transfer> {
        let instruction = Ip::current(self.frame).instruction(self.frame);
        let [destination, first] =
            [instruction.a(), instruction.b()].map(|n| self.frame.base.plus(n as usize));
        while last > first {
            match self.concat_step(first, last)? {
                (slot, Outcome::Call(call)) => {
                    return Ok(self.call_above_frame(call, Some(slot), Route::Concat));
                }
                (slot, Outcome::Value(value)) => {
                    slot.set(value);
                    last = slot;
                }
            }
        }
        destination.set(first.get());
        if self.heap.is_collection_due() {
            self.top = first.max(destination.plus(1));
            self.collect_due()?;
        }
        Ok(Transfer::RUN)
    }
}
