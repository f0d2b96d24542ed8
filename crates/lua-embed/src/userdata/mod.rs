//! Rust values that Lua code can use, through their fields, methods and metamethods.

mod borrows;
mod class;
mod create;
mod held;
mod metatable;
mod payload;
mod registry;
mod traits;
#[cfg(feature = "userdata-wrappers")]
mod wrappers;

use std::any::TypeId;
use std::ffi::c_void;

pub use borrows::{UserDataOwned, UserDataRef, UserDataRefMut};
pub(crate) use class::Class;
pub use held::Held;
pub use metatable::{MetaMethod, UserDataMetatable, UserDataMetatablePairs};
pub(crate) use payload::{Payload, Revoker, TypeKey};
pub use registry::UserDataRegistry;
pub use traits::{UserData, UserDataFields, UserDataMethods};

use crate::handle::{Ref, known};
use crate::stack::{RawTable, Stack};
use crate::{Error, FromLua, IntoLua, LuaString, Result, Table};

/// A handle to a userdata of any type. `==` is identity.
///
/// [`ObjectLike`](crate::ObjectLike) reads its fields and calls its methods.
#[derive(Clone, Debug, PartialEq)]
pub struct AnyUserData(pub(crate) Ref);

impl AnyUserData {
    /// Whether it holds a `T`.
    pub fn is<T: 'static>(&self) -> bool {
        AnyUserData::type_id(self) == Some(TypeId::of::<T>())
    }

    /// Whether it is a [proxy](crate::Lua::create_proxy) for `T`.
    pub fn is_proxy<T: 'static>(&self) -> bool {
        self.is::<create::UserDataProxy<T>>()
    }

    /// The type of its value, unless that is gone or need not be `'static`.
    pub fn type_id(&self) -> Option<TypeId> {
        self.with_payload(|payload| Ok(payload.value_type())).ok()?
    }

    /// The `__name` of its metatable.
    pub fn type_name(&self) -> Result<LuaString> {
        self.0.link().enter(|stack| {
            let name = stack.create(|stack| {
                match stack.metafield(self.0.get(stack), lua_vm::Field::Name) {
                    name if name.as_string().is_some() => Ok(name),
                    _ => Ok(stack.new_string("userdata")?.into()),
                }
            });
            name.map(LuaString)
        })
    }

    /// Borrows the value. One that a scope has lent needs [`borrow_scoped`](Self::borrow_scoped).
    #[inline]
    pub fn borrow<T: 'static>(&self) -> Result<UserDataRef<T>> {
        self.with_payload(Payload::borrow).map(UserDataRef)
    }

    /// Borrows the value mutably. One that a scope has lent needs
    /// [`borrow_mut_scoped`](Self::borrow_mut_scoped).
    #[inline]
    pub fn borrow_mut<T: 'static>(&self) -> Result<UserDataRefMut<T>> {
        self.with_payload(Payload::borrow).map(UserDataRefMut)
    }

    /// Borrows the value while `f` runs.
    pub fn borrow_scoped<T: 'static, R>(&self, f: impl FnOnce(&T) -> R) -> Result<R> {
        let _hold = self.0.link().hold();
        self.with_payload(|payload| payload.borrow_briefly::<T, false>(TypeKey::of()))
            .map(|value| f(&value))
    }

    /// Borrows the value mutably while `f` runs.
    pub fn borrow_mut_scoped<T: 'static, R>(&self, f: impl FnOnce(&mut T) -> R) -> Result<R> {
        let _hold = self.0.link().hold();
        self.with_payload(|payload| payload.borrow_briefly::<T, true>(TypeKey::of()))
            .map(|mut value| f(&mut value))
    }

    /// Moves the value out. Any later use of the userdata is [`Error::UserDataDestructed`].
    pub fn take<T: 'static>(&self) -> Result<T> {
        self.with_payload(Payload::take).inspect(|_| self.mark_destroyed())
    }

    /// Drops the value now. Any later use of the userdata is [`Error::UserDataDestructed`].
    pub fn destroy(&self) -> Result<()> {
        let _hold = self.0.link().hold();
        self.with_payload(Payload::destroyer)?().inspect(|()| self.mark_destroyed())
    }

    /// Sets the first of the Lua values that the userdata keeps alive.
    pub fn set_user_value(&self, v: impl IntoLua) -> Result<()> {
        self.set_nth_user_value(1, v)
    }

    /// The first of the Lua values that the userdata keeps alive.
    pub fn user_value<V: FromLua>(&self) -> Result<V> {
        self.nth_user_value(1)
    }

    /// Sets a user value by number, from 1 to 65535.
    pub fn set_nth_user_value(&self, n: usize, v: impl IntoLua) -> Result<()> {
        self.user_values()?.raw_set(user_value_index(n)?, v)
    }

    /// A user value by number, from 1 to 65535.
    pub fn nth_user_value<V: FromLua>(&self, n: usize) -> Result<V> {
        self.user_values()?.raw_get(user_value_index(n)?)
    }

    /// Sets a user value by name.
    pub fn set_named_user_value(&self, name: &str, v: impl IntoLua) -> Result<()> {
        self.user_values()?.raw_set(name, v)
    }

    /// A user value by name.
    pub fn named_user_value<V: FromLua>(&self, name: &str) -> Result<V> {
        self.user_values()?.raw_get(name)
    }

    /// The metatable, which all userdata of one type share.
    pub fn metatable(&self) -> Result<UserDataMetatable> {
        self.0.link().enter(|stack| {
            let metatable = self.raw(stack).metatable();
            if metatable.is_some() && metatable == class::existing_destroyed_metatable(stack) {
                return Err(Error::UserDataDestructed);
            }
            stack.fetch(metatable.into()).finish(stack).map(UserDataMetatable)
        })
    }

    /// An address that identifies the userdata.
    pub fn to_pointer(&self) -> *const c_void {
        self.0.to_pointer()
    }

    #[inline(always)]
    fn raw<'x>(&self, stack: &'x Stack<'_>) -> lua_vm::Userdata<'x, 'static> {
        known(self.0.get(stack).as_userdata())
    }

    /// `look` must not call host code.
    #[inline(always)]
    pub(crate) fn with_payload<R>(&self, look: impl FnOnce(&Payload) -> Result<R>) -> Result<R> {
        self.0.link().visit(|stack| match self.raw(stack).payload() {
            Some(payload) => look(payload),
            None => Err(Error::UserDataTypeMismatch),
        })
    }

    /// One table has all the user values, and is made when the first is needed.
    fn user_values(&self) -> Result<Table> {
        self.0.link().enter(|stack| {
            if self.raw(stack).payload::<Payload>().is_none() {
                return Err(Error::UserDataTypeMismatch);
            }
            let table = stack.create(|stack| {
                let userdata = self.raw(stack);
                let table = existing_user_values(userdata).map_or_else(|| stack.new_table(), Ok)?;
                userdata.set_user_value(stack, 0, table.into());
                Ok(table.into())
            });
            table.map(Table)
        })
    }

    /// Gives it the metatable in which everything fails. If there is no memory for that, its own
    /// methods still refuse it.
    pub(crate) fn mark_destroyed(&self) {
        let _ = self.0.link().visit(|stack| {
            stack.attempt(|stack| {
                stack.set_metatable(self.0.get(stack), Some(class::destroyed_metatable(stack)?))
            })
        });
    }
}

fn existing_user_values<'x>(userdata: lua_vm::Userdata<'x, 'static>) -> Option<RawTable<'x>> {
    userdata.user_value(0)?.as_table()
}

fn user_value_index(n: usize) -> Result<u16> {
    u16::try_from(n)
        .ok()
        .filter(|&n| n > 0)
        .ok_or_else(|| Error::runtime("user value index out of bounds"))
}
