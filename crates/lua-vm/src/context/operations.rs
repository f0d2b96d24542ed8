//! Calls and operators, which may run Lua code. They pop their operands and push their results.
//!
//! An operand that the stack lacks is nil. After an error, a native function should return it at
//! once: the variables of the functions that failed stay open until it reaches a handler.

use super::{Context, unbind};
use crate::machine::{Comparison, Outcome};
use crate::native::Action;
use crate::{ArithOp, Error, Event, Field, NativeFn, Result, Return, TValue, Variant};
use lua_meta::raw::Key;
use lua_object::raw::{FrameFlags, RawValue, ReturnInfo, Route};

/// The most results that a caller can ask for by number.
const MAX_WANTED: usize = i16::MAX as usize;

impl<'s> Context<'s> {
    /// Checks a call of the value below `arguments`, and makes room for its results.
    #[inline(always)]
    fn prepare_call(&self, arguments: usize, results: Option<usize>) -> Result<i16> {
        let vm = self.vm();
        let wanted = results.unwrap_or(0);
        if arguments >= self.top() || wanted > MAX_WANTED {
            return Err(vm.runtime_error("invalid call from a native function"));
        }
        if wanted > arguments + 1 && !vm.has_room(wanted) {
            vm.grow_stack(wanted)?;
        }
        Ok(results.map_or(ReturnInfo::ALL, |wanted| wanted as i16))
    }

    /// Calls the value below the top `arguments` values, and replaces them all with so many
    /// results, or with all there are. A yield or a pause cannot cross this call.
    #[doc(alias = "lua_call")]
    #[inline]
    pub fn call(&mut self, arguments: usize, results: Option<usize>) -> Result<()> {
        let wanted = self.prepare_call(arguments, results)?;
        self.vm().call(arguments, wanted, FrameFlags::empty())
    }

    /// Like [`call`](Self::call), but an error stops here, and its value replaces the function and
    /// the arguments. `handler` is the position of a message handler, below the function.
    #[doc(alias = "lua_pcall")]
    #[inline]
    pub fn protected_call(
        &mut self,
        arguments: usize,
        results: Option<usize>,
        handler: Option<usize>,
    ) -> Result<()> {
        let vm = self.vm();
        let handler = handler.filter(|&position| position < self.top().saturating_sub(arguments));
        let handler =
            handler.and_then(|position| self.slot(position)).map(|slot| vm.index_of(slot));
        let wanted = self.prepare_protected_call(arguments, results)?;
        vm.protected_call(arguments, wanted, handler, FrameFlags::empty(), |_, _| {})
    }

    /// Like [`protected_call`](Self::protected_call), and `inspect` sees an error before any frame
    /// is dropped: level 0 is the function that failed, and [`thrown`](Self::thrown) has the value.
    #[inline]
    pub fn protected_call_with(
        &mut self,
        arguments: usize,
        results: Option<usize>,
        inspect: impl FnOnce(&Context<'s>, Error),
    ) -> Result<()> {
        let wanted = self.prepare_protected_call(arguments, results)?;
        self.vm().protected_call(arguments, wanted, None, FrameFlags::empty(), inspect)
    }

    #[inline(always)]
    fn prepare_protected_call(&self, arguments: usize, results: Option<usize>) -> Result<i16> {
        self.prepare_call(arguments, results)
            .map_err(|error| self.leave_error(arguments.saturating_add(1), error))
    }

    /// Replaces the top `count` values with the value of an error, if there is room.
    #[cold]
    pub(super) fn leave_error(&self, count: usize, error: Error) -> Error {
        let vm = self.vm();
        let value = vm.take_thrown(error);
        self.set_top(self.top().saturating_sub(count))
            .and_then(|()| vm.push(value))
            .err()
            .unwrap_or(error)
    }

    /// Ends a native function with a call like [`call`](Self::call), after which `continuation`
    /// runs in its place, with the same stack. A yield or a pause can cross this call.
    #[doc(alias = "lua_callk")]
    pub fn call_then(
        &self,
        arguments: usize,
        results: Option<usize>,
        continuation: NativeFn,
    ) -> Result<Return> {
        self.vm().continuation = Some((continuation, self.prepare_call(arguments, results)?));
        Ok(Return::with(Action::Call, arguments))
    }

    /// The top `N` values, which stay on the stack so that they are alive.
    #[inline(always)]
    fn operands<const N: usize>(&self) -> Result<[RawValue; N]> {
        self.set_top(self.top().max(N))?;
        let first = self.vm().top.minus(N);
        Ok(std::array::from_fn(|index| first.plus(index).get()))
    }

    /// Replaces the top `count` values with the results of a call.
    fn call_instead<const N: usize>(
        &mut self,
        count: usize,
        call: [RawValue; N],
        results: i16,
    ) -> Result<()> {
        let mut vm = self.vm();
        vm.top = vm.top.minus(count);
        call.into_iter().try_for_each(|value| vm.push(value))?;
        vm.call(N - 1, results, FrameFlags::empty())
    }

    /// Replaces the top `count` values with an outcome.
    #[inline]
    fn settle(&mut self, count: usize, outcome: Outcome) -> Result<()> {
        let mut vm = self.vm();
        match outcome {
            Outcome::Value(value) => {
                vm.top = vm.top.minus(count);
                vm.push(value)
            }
            Outcome::Call(call) => self.call_instead(count, call, 1),
        }
    }

    /// Replaces an object and a key with `object[key]`.
    #[doc(alias = "lua_gettable")]
    pub fn index(&mut self) -> Result<()> {
        let [object, key] = self.operands()?;
        self.settle(2, self.vm().read(object, key)?)
    }

    /// Pops an object, a key and a value, and does `object[key] = value`.
    #[doc(alias = "lua_settable")]
    pub fn set_index(&mut self) -> Result<()> {
        self.store(3, self.operands()?, Key::Computed)
    }

    /// Does a store whose operands are reachable, and pops `count` values.
    #[inline]
    fn store(&mut self, count: usize, operands: [RawValue; 3], origin: Key) -> Result<()> {
        let mut vm = self.vm();
        match vm.write(operands, origin)? {
            Some(call) => self.call_instead(count, call, 0)?,
            None => vm.top = vm.top.minus(count),
        }
        Ok(())
    }

    /// Pushes `object[key]`, for the object at a position.
    #[doc(alias = "lua_geti")]
    #[inline]
    pub fn get_element(&mut self, position: usize, key: i64) -> Result<()> {
        self.settle(0, self.vm().read(self.raw_arg(position), RawValue::integer(key))?)
    }

    /// Pops a value and does `object[key] = value`, for the object at a position.
    #[doc(alias = "lua_seti")]
    #[inline]
    pub fn set_element(&mut self, position: usize, key: i64) -> Result<()> {
        let [value] = self.operands()?;
        self.store(1, [self.raw_arg(position), RawValue::integer(key), value], Key::Computed)
    }

    /// Pushes `object[name]`, for the object at a position.
    #[doc(alias = "lua_getfield")]
    pub fn get_field(&mut self, position: usize, name: &str) -> Result<()> {
        self.push_string(name.as_bytes())?;
        let [key] = self.operands()?;
        self.settle(1, self.vm().read(self.raw_arg(position), key)?)
    }

    /// Pops a value and does `object[name] = value`, for the object at a position.
    #[doc(alias = "lua_setfield")]
    pub fn set_field(&mut self, position: usize, name: &str) -> Result<()> {
        self.operands::<1>()?;
        self.push_string(name.as_bytes())?;
        let [value, key] = self.operands()?;
        self.store(2, [self.raw_arg(position), key, value], Key::Constant)
    }

    /// The length of the value at a position, which must come out as an integer.
    #[doc(alias = "luaL_len")]
    pub fn length(&mut self, position: usize) -> Result<i64> {
        self.settle(0, self.vm().length(self.raw_arg(position))?)?;
        let length = self.pop().to_number().and_then(|number| number.to_integer());
        length.ok_or_else(|| self.error("object length is not an integer"))
    }

    /// Replaces two operands, or one for a unary operator, with the result.
    #[doc(alias = "lua_arith")]
    pub fn arith(&mut self, op: ArithOp) -> Result<()> {
        let (count, [left, right]) = match op {
            ArithOp::Neg | ArithOp::BitNot => (1, [self.operands::<1>()?[0]; 2]),
            _ => (2, self.operands()?),
        };
        self.settle(count, self.vm().arith(op, left, right)?)
    }

    /// Replaces two operands with their concatenation.
    #[doc(alias = "lua_concat")]
    pub fn concat(&mut self) -> Result<()> {
        self.operands::<2>()?;
        let vm = self.vm();
        self.settle(2, vm.concat_step(vm.top.minus(2), vm.top.minus(1))?.1)
    }

    /// Pops two operands, and says whether the first is less.
    pub fn less_than(&mut self) -> Result<bool> {
        let [left, right] = self.operands()?;
        self.decide(self.vm().order(Event::Lt, left, right)?)
    }

    /// Pops two operands, and says whether the first is less or equal.
    pub fn less_equal(&mut self) -> Result<bool> {
        let [left, right] = self.operands()?;
        self.decide(self.vm().order(Event::Le, left, right)?)
    }

    /// Pops two operands, and says whether they are equal.
    pub fn equals(&mut self) -> Result<bool> {
        let [left, right] = self.operands()?;
        self.decide(self.vm().equals(left, right))
    }

    fn decide(&mut self, comparison: Comparison) -> Result<bool> {
        match comparison {
            Comparison::Known(holds) => self.set_top(self.top() - 2).map(|()| holds),
            Comparison::Call(call, route) => {
                self.call_instead(2, call, 1)?;
                Ok(self.pop().is_truthy() == (route == Route::Test))
            }
        }
    }

    /// Pushes the string that `tostring` gives for the value at a position.
    #[doc(alias = "luaL_tolstring")]
    pub fn push_display(&mut self, position: usize) -> Result<()> {
        let value = self.raw_arg(position);
        let handler = unbind(self.metafield(self.arg(position), Field::ToString));
        if handler.is_nil() {
            return self.retry(|cx| cx.push(cx.plain_text(cx.arg(position))?));
        }
        self.call_instead(0, [handler, value], 1)?;
        self.retry(|cx| match cx.to_text(cx.peek())? {
            Some(text) => {
                cx.set(cx.top(), text);
                Ok(())
            }
            None => Err(cx.error("'__tostring' must return a string")),
        })
    }

    fn plain_text<'a>(&'a self, value: TValue<'a, 's>) -> Result<TValue<'a, 's>> {
        let word = match value.variant() {
            Variant::Nil => "nil",
            Variant::Boolean(true) => "true",
            Variant::Boolean(false) => "false",
            Variant::Integer(_) | Variant::Float(_) | Variant::String(_) => {
                return Ok(self.to_text(value)?.into());
            }
            _ => {
                let name = self.metafield(value, Field::Name).as_string();
                let name = name.map_or(value.type_of().name().as_bytes(), |it| {
                    super::errors::until_nul(it.as_bytes())
                });
                let address = format!(": {:#x}", value.address().unwrap_or(0));
                let text = self.new_string_with(name.len() + address.len(), |text| {
                    text[..name.len()].copy_from_slice(name);
                    text[name.len()..].copy_from_slice(address.as_bytes());
                });
                return Ok(text?.into());
            }
        };
        Ok(self.new_string(word)?.into())
    }
}
