//! Making userdata. Each type's metatable is built once for a state, when it is first needed.

use std::any::TypeId;
use std::marker::PhantomData;

use super::{Class, Payload, TypeKey};
use crate::{
    AnyUserData, Deferred, IntoLua, Lua, MaybeSend, MaybeSync, Result, UserData, UserDataRegistry,
    Value,
};

/// What a proxy for `T` holds.
pub(super) struct UserDataProxy<T>(PhantomData<fn() -> T>);

impl Lua {
    /// Moves a value into a new userdata. Giving the value itself to Lua does the same.
    #[inline]
    pub fn create_userdata<T>(&self, data: T) -> Result<AnyUserData>
    where
        T: UserData + MaybeSend + MaybeSync + 'static,
    {
        self.instantiate(Payload::owned(Some(data)), T::register)
    }

    /// Like [`create_userdata`](Self::create_userdata), for a value that is made by `make`, which can
    /// have the new userdata [hold](AnyUserData::hold) Lua values.
    pub fn create_userdata_with<T>(
        &self,
        make: impl FnOnce(&AnyUserData) -> Result<T>,
    ) -> Result<AnyUserData>
    where
        T: UserData + MaybeSend + MaybeSync + 'static,
    {
        let (payload, fill) = Payload::filler();
        let userdata = self.instantiate(payload, T::register)?;
        fill(make(&userdata)?);
        Ok(userdata)
    }

    /// A userdata of any type. It has the fields and methods that were
    /// [registered](Self::register_userdata_type) for that type, if any.
    #[inline]
    pub fn create_any_userdata<T: MaybeSend + MaybeSync + 'static>(
        &self,
        data: T,
    ) -> Result<AnyUserData> {
        self.instantiate::<T>(Payload::owned(Some(data)), |_| {})
    }

    /// Like [`create_userdata`](Self::create_userdata), and the userdata serializes as its value does.
    #[cfg(feature = "serde")]
    pub fn create_ser_userdata<T>(&self, data: T) -> Result<AnyUserData>
    where
        T: UserData + serde::Serialize + MaybeSend + MaybeSync + 'static,
    {
        self.instantiate(Payload::serializable(data), T::register)
    }

    /// Like [`create_any_userdata`](Self::create_any_userdata), and the userdata serializes as its
    /// value does.
    #[cfg(feature = "serde")]
    pub fn create_ser_any_userdata<T>(&self, data: T) -> Result<AnyUserData>
    where
        T: serde::Serialize + MaybeSend + MaybeSync + 'static,
    {
        self.instantiate::<T>(Payload::serializable(data), |_| {})
    }

    /// Gives fields and methods to a type, perhaps another crate's, for the userdata made from now on.
    pub fn register_userdata_type<T: 'static>(
        &self,
        f: impl FnOnce(&mut UserDataRegistry<T>),
    ) -> Result<()> {
        Class::define(self, TypeId::of::<T>(), registry_of(f).members)
    }

    /// A userdata with no value that has the static fields and the functions of `T`, such as `new`.
    pub fn create_proxy<T: UserData + 'static>(&self) -> Result<AnyUserData> {
        let proxy = Payload::owned(Some(UserDataProxy::<T>(PhantomData)));
        self.instantiate::<UserDataProxy<T>>(proxy, |registry| {
            registry.absorb(registry_of(T::register))
        })
    }

    /// A userdata of type `T` that has a value only while a scope [lends](crate::Scope::lend) it one.
    pub fn create_placeholder<T: UserData + 'static>(&self) -> Result<AnyUserData> {
        self.instantiate(Payload::placeholder::<T>(), T::register)
    }

    pub(crate) fn ensure_class<T: 'static>(
        &self,
        register: impl FnOnce(&mut UserDataRegistry<T>),
    ) -> Result<()> {
        let hold = self.link().hold();
        let is_known = hold.host().classes.borrow().contains_key(&TypeId::of::<T>());
        if is_known { Ok(()) } else { self.register_userdata_type(register) }
    }

    #[inline]
    pub(crate) fn instantiate<T: 'static>(
        &self,
        payload: Payload,
        register: impl FnOnce(&mut UserDataRegistry<T>),
    ) -> Result<AnyUserData> {
        self.link().enter(|stack| {
            self.ensure_class(register)?;
            Class::instantiate(stack, TypeId::of::<T>(), payload)
        })
    }
}

pub(super) fn registry_of<T: 'static>(
    register: impl FnOnce(&mut UserDataRegistry<T>),
) -> UserDataRegistry<T> {
    let mut registry = UserDataRegistry::new(TypeKey::of());
    register(&mut registry);
    registry
}

impl AnyUserData {
    /// A value of any type that becomes a userdata when it is given to a state.
    pub fn wrap<T: MaybeSend + MaybeSync + 'static>(data: T) -> impl IntoLua {
        Deferred(move |lua: &Lua| lua.create_any_userdata(data).map(Value::UserData))
    }

    /// Like [`wrap`](Self::wrap), and the userdata serializes as its value does.
    #[cfg(feature = "serde")]
    pub fn wrap_ser<T: serde::Serialize + MaybeSend + MaybeSync + 'static>(
        data: T,
    ) -> impl IntoLua {
        Deferred(move |lua: &Lua| lua.create_ser_any_userdata(data).map(Value::UserData))
    }
}

impl<T: UserData + MaybeSend + MaybeSync + 'static> IntoLua for T {
    #[inline]
    fn into_lua(self, lua: &Lua) -> Result<Value> {
        lua.create_userdata(self).map(Value::UserData)
    }
}
