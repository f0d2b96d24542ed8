//! Making functions, and the tables and metatables of the state.

use super::{Context, known, unbind};
use crate::machine::GLOBALS_KEY;
use crate::{
    Event, Field, Function, Native, Prototype, Result, Return, TString, TValue, Table, UnknownKey,
};
use lua_object::raw::{RawValue, try_box};
use std::any::Any;
use std::sync::Arc;

impl<'s> Context<'s> {
    /// A native function as a value. It needs no allocation.
    #[inline]
    pub fn native(&self, native: &'static Native) -> Function<'_, 's> {
        known(self.bind(native.value()).as_function())
    }

    /// A native function with up to 255 [upvalues](Self::upvalue).
    #[doc(alias = "lua_pushcclosure")]
    pub fn new_closure(
        &self,
        native: &'static Native,
        upvalues: &[TValue<'_, 's>],
    ) -> Result<Function<'_, 's>> {
        self.new_native_closure(native, None, upvalues)
    }

    /// A function made from a Rust closure, with up to 255 [upvalues](Self::upvalue). The closure
    /// is dropped some time after the function dies.
    pub fn new_function<F>(
        &self,
        function: F,
        upvalues: &[TValue<'_, 's>],
    ) -> Result<Function<'_, 's>>
    where
        F: for<'t> Fn(&mut Context<'t>) -> Result<Return> + 'static,
    {
        fn run<F: for<'t> Fn(&mut Context<'t>) -> Result<Return>>(
            cx: &mut Context<'_>,
        ) -> Result<Return> {
            let closure = known(cx.running_closure());
            let payload = std::ptr::from_ref(known(closure.payload.as_deref()));
            // SAFETY: this code is only ever given to closures whose payload is an `F`, and the
            // frame keeps the closure alive until this returns.
            (unsafe { &*payload.cast::<F>() })(cx)
        }

        self.new_native_closure(
            const { &Native::new(run::<F>) },
            Some(try_box(function)?),
            upvalues,
        )
    }

    fn new_native_closure(
        &self,
        native: &'static Native,
        mut payload: Option<Box<dyn Any>>,
        upvalues: &[TValue<'_, 's>],
    ) -> Result<Function<'_, 's>> {
        let count = u8::try_from(upvalues.len()).map_err(|_| self.error("too many upvalues"))?;
        let closure = self.vm().heap.new_native_closure(native.code(), count, &mut payload)?;
        for (index, &value) in upvalues.iter().enumerate() {
            known(closure.upvalue(index)).set(unbind(value));
        }
        Ok(known(self.bind(closure).as_function()))
    }

    /// A function made from a compiled chunk, which is verified first. Its first upvalue, if it has
    /// any, is `environment`, and the others are nil.
    pub fn load(
        &self,
        chunk: &Arc<Prototype>,
        environment: TValue<'_, 's>,
    ) -> Result<Function<'_, 's>> {
        let mut vm = self.vm();
        if chunk.level != vm.level {
            return Err(vm.throw_parts(&[format!(
                "chunk is for Lua {}, not {}",
                chunk.level, vm.level
            )
            .as_bytes()]));
        }
        if let Err(error) = lua_bytecode::verify(chunk) {
            return Err(vm.throw_parts(&[format!("invalid bytecode: {error}").as_bytes()]));
        }
        let proto = vm.heap.new_proto(chunk)?;
        let closure = vm.heap.new_closure(proto)?;
        for index in 0..closure.upvalue_count() {
            let value = if index == 0 { unbind(environment) } else { RawValue::NIL };
            closure.set_upvalue(index, vm.heap.new_closed_upvalue(value)?);
        }
        Ok(known(self.bind(closure).as_function()))
    }

    /// A string as it is, or the text of a number.
    #[doc(alias = "lua_tolstring")]
    #[inline]
    pub fn to_text(&self, value: TValue<'_, 's>) -> Result<Option<TString<'_, 's>>> {
        Ok(self.vm().to_text(unbind(value))?.and_then(|string| self.bind(string).as_string()))
    }

    /// Like [`Table::next`], and counts the work.
    pub(crate) fn next(
        &self,
        table: Table<'_, 's>,
        key: TValue<'_, 's>,
    ) -> Result<Option<(TValue<'_, 's>, TValue<'_, 's>)>, UnknownKey> {
        let pair = self.vm().next_pair(known(unbind(table).as_table()), unbind(key))?;
        Ok(pair.map(|(key, value)| (self.bind(key), self.bind(value))))
    }

    /// The table of globals: what the registry has at index 2.
    #[inline]
    pub fn globals(&self) -> Table<'_, 's> {
        let vm = self.vm();
        known(
            self.bind(vm.registry.get_integer(GLOBALS_KEY).as_table().unwrap_or(vm.first_globals))
                .as_table(),
        )
    }

    /// A table for the host's own use. It has the main thread at index 1 and the globals at 2.
    #[inline]
    pub fn registry(&self) -> Table<'_, 's> {
        known(self.bind(self.vm().registry).as_table())
    }

    /// Sets the metatable of a value or of its type. A table or userdata will be finalized if the
    /// metatable has `__gc` now.
    #[inline]
    pub fn set_metatable(
        &self,
        value: TValue<'_, 's>,
        metatable: Option<Table<'_, 's>>,
    ) -> Result<()> {
        self.vm().set_metatable(unbind(value), unbind(metatable).as_table())
    }

    /// The metamethod that a value has for an event, or nil.
    #[inline]
    pub fn metamethod(&self, value: TValue<'_, 's>, event: Event) -> TValue<'_, 's> {
        let vm = self.vm();
        self.bind(vm.names.of(&vm.heap, unbind(value), event))
    }

    /// A field of a value's metatable, or nil.
    #[doc(alias = "luaL_getmetafield")]
    #[inline]
    pub fn metafield(&self, value: TValue<'_, 's>, field: Field) -> TValue<'_, 's> {
        let vm = self.vm();
        self.bind(vm.names.field_of(&vm.heap, unbind(value), field))
    }
}
