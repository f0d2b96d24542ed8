//! What each operator means for any operands. Instructions come here when their fast paths do not
//! apply, and so does the API.

use super::{Fault, Side, Transfer, Vm};
use crate::code::Ip;
use crate::{ArithOp, Event, Level, Number, Result, UnknownKey};
use lua_meta::raw::{Access, Key};
use lua_number::ArithError;
use lua_object::raw::{Gc, RawTable, RawValue, Route, Slot};

/// The result of an operator, or the call that gives it: a metamethod and two arguments.
#[derive(Clone, Copy)]
pub(crate) enum Outcome {
    Value(RawValue),
    Call([RawValue; 3]),
}

/// The result of a comparison, or the call that gives it by the route that says how.
#[derive(Clone, Copy)]
pub(crate) enum Comparison {
    Known(bool),
    Call([RawValue; 3], Route),
}

pub(crate) const fn event_of(op: ArithOp) -> Event {
    match op {
        ArithOp::Add => Event::Add,
        ArithOp::Sub => Event::Sub,
        ArithOp::Mul => Event::Mul,
        ArithOp::Mod => Event::Mod,
        ArithOp::Pow => Event::Pow,
        ArithOp::Div => Event::Div,
        ArithOp::FloorDiv => Event::IDiv,
        ArithOp::BitAnd => Event::BAnd,
        ArithOp::BitOr => Event::BOr,
        ArithOp::BitXor => Event::BXor,
        ArithOp::ShiftLeft => Event::Shl,
        ArithOp::ShiftRight => Event::Shr,
        ArithOp::Neg => Event::Unm,
        ArithOp::BitNot => Event::BNot,
    }
}

impl Vm {
    /// Gives an outcome to a register of the top frame.
    #[inline]
    pub fn finish_with(self, outcome: Outcome, destination: Slot) -> Transfer {
        match outcome {
            Outcome::Value(value) => {
                destination.set(value);
                Transfer::RUN
            }
            Outcome::Call(call) => self.call_above_frame(call, Some(destination), Route::Direct),
        }
    }

    /// Ends the comparison that the top frame is making: takes the jump after it, or skips that.
    #[inline(always)]
    pub fn finish_test(mut self, holds: bool) -> Transfer {
        let ip = Ip::current(self.frame);
        if holds != (ip.instruction(self.frame).a() != 0) {
            self.frame.next = ip.following().following().code();
        }
        Transfer::RUN
    }

    #[inline]
    pub fn read(self, object: RawValue, key: RawValue) -> Result<Outcome> {
        self.charge_for_comparing(key);
        match self.names.read(&self.heap, object, key) {
            Ok(Access::Value(value)) => Ok(Outcome::Value(value)),
            Ok(Access::Call { function, object }) => Ok(Outcome::Call([function, object, key])),
            Err(error) => Err(self.fault(Fault::Access(error))),
        }
    }

    /// Stores, or gives the call that is to. The operands must be reachable.
    pub fn write(
        self,
        [object, key, value]: [RawValue; 3],
        origin: Key,
    ) -> Result<Option<[RawValue; 4]>> {
        self.charge_for_comparing(key);
        self.retrying(|mut vm| {
            let machine = &mut *vm;
            match machine.names.write(&mut machine.heap, object, key, value, origin) {
                Ok(Access::Value(_)) => Ok(None),
                Ok(Access::Call { function, object }) => Ok(Some([function, object, key, value])),
                Err(error) => Err(vm.fault(Fault::Access(error))),
            }
        })
    }

    /// `next(table, key)`. The empty slots that it passes count as work.
    #[inline]
    pub fn next_pair(
        mut self,
        table: Gc<RawTable>,
        key: RawValue,
    ) -> Result<Option<(RawValue, RawValue)>, UnknownKey> {
        self.charge_for_comparing(key);
        let mut position = table.position_after(key).ok_or(UnknownKey)?;
        let start = table.slots_before(position);
        let pair = table.advance(&mut position);
        let end =
            pair.map_or(table.elements().1 + table.entry_count(), |_| table.slots_before(position));
        self.fuel -= (end.saturating_sub(start) / 16) as isize;
        Ok(pair)
    }

    /// The number that a value is, or that a string spells.
    pub fn to_number(mut self, value: RawValue) -> Option<Number> {
        value.as_number().or_else(|| {
            let text = value.as_string()?.bytes();
            self.fuel -= (text.len() / 16) as isize;
            Number::parse(text)
        })
    }

    /// A unary operator is given its operand twice.
    pub fn arith(self, op: ArithOp, left: RawValue, right: RawValue) -> Result<Outcome> {
        // Lua 5.3 converts strings itself, to floats for arithmetic. Lua 5.4 leaves it to their
        // metatable.
        let number = |value: RawValue| match value.as_number() {
            None if self.level == Level::Lua53 => self.to_number(value).map(|number| {
                if op.is_bitwise() { number } else { Number::Float(number.to_float()) }
            }),
            number => number,
        };
        let fault = match (number(left), number(right)) {
            (Some(a), Some(b)) => match lua_number::arith(self.level, op, a, b) {
                Ok(result) => return Ok(Outcome::Value(result.into())),
                Err(ArithError::NotAnInteger) => Fault::NotAnInteger(if a.to_integer().is_none() {
                    Side::Left
                } else {
                    Side::Right
                }),
                Err(error) => return Err(self.runtime_error(error.to_string())),
            },
            (a, _) => {
                let action = if op.is_bitwise() {
                    "perform bitwise operation on"
                } else {
                    "perform arithmetic on"
                };
                if a.is_none() {
                    Fault::Operand(action, Side::Left, left)
                } else {
                    Fault::Operand(action, Side::Right, right)
                }
            }
        };
        match self.names.of_either(&self.heap, left, right, event_of(op)) {
            handler if handler.is_nil() => Err(self.fault(fault)),
            handler => Ok(Outcome::Call([handler, left, right])),
        }
    }

    pub fn length(self, value: RawValue) -> Result<Outcome> {
        if let Some(string) = value.as_string() {
            return Ok(Outcome::Value(RawValue::integer(string.length() as i64)));
        }
        match (self.names.of(&self.heap, value, Event::Len), value.as_table()) {
            (handler, _) if !handler.is_nil() => Ok(Outcome::Call([handler, value, value])),
            (_, Some(table)) => Ok(Outcome::Value(RawValue::integer(table.border()))),
            (_, None) => Err(self.fault(Fault::Operand("get length of", Side::Left, value))),
        }
    }

    #[inline]
    fn charge_for_comparing(mut self, value: RawValue) {
        if let Some(string) = value.as_string() {
            self.fuel -= (string.length() / 64) as isize;
        }
    }

    pub fn equals(self, left: RawValue, right: RawValue) -> Comparison {
        self.charge_for_comparing(left);
        let is_equal = left.raw_equals(right);
        let may_ask = left.tag() == right.tag()
            && (left.as_table().is_some() || left.as_userdata().is_some());
        if is_equal || !may_ask {
            return Comparison::Known(is_equal);
        }
        match self.names.of_either(&self.heap, left, right, Event::Eq) {
            handler if handler.is_nil() => Comparison::Known(false),
            handler => Comparison::Call([handler, left, right], Route::Test),
        }
    }

    /// `left < right` for [`Event::Lt`], and otherwise `left <= right`.
    pub fn order(mut self, event: Event, left: RawValue, right: RawValue) -> Result<Comparison> {
        let is_strict = event == Event::Lt;
        if let Some((a, b)) = left.as_number().zip(right.as_number()) {
            return Ok(Comparison::Known(if is_strict { a < b } else { a <= b }));
        }
        if let Some((a, b)) = left.as_string().zip(right.as_string()) {
            self.fuel -= (a.length().min(b.length()) / 64) as isize;
            return Ok(Comparison::Known(if is_strict {
                a.bytes() < b.bytes()
            } else {
                a.bytes() <= b.bytes()
            }));
        }
        let handler = self.names.of_either(&self.heap, left, right, event);
        if !handler.is_nil() {
            return Ok(Comparison::Call([handler, left, right], Route::Test));
        }
        let handler = self.names.of_either(&self.heap, right, left, Event::Lt);
        if is_strict || handler.is_nil() {
            return Err(self.fault(Fault::Compare(left, right)));
        }
        Ok(Comparison::Call([handler, right, left], Route::NegatedTest))
    }
}
