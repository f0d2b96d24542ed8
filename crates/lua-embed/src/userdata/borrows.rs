//! A userdata's value as an argument of a callback: borrowed, borrowed mutably or taken.

use std::fmt;
use std::ops::{Deref, DerefMut};

use super::payload::{Loan, Payload};
use crate::convert::short_type_name;
use crate::stack::{Raw, Stack};
use crate::{AnyUserData, Error, FromLua, Lua, Result, Value};

/// A borrow of a userdata's value. It keeps the value alive, but neither the userdata nor the state.
pub struct UserDataRef<T: 'static>(pub(super) Loan<T, false>);

/// A mutable borrow of a userdata's value.
pub struct UserDataRefMut<T: 'static>(pub(super) Loan<T, true>);

/// A value that has been [taken](AnyUserData::take) out of its userdata.
pub struct UserDataOwned<T>(pub T);

#[cold]
pub(super) fn not_userdata<T>(from: &'static str) -> Error {
    Error::conversion(
        from,
        "userdata",
        Some(&format!("expected userdata of type '{}'", short_type_name::<T>())),
    )
}

fn userdata<T>(value: &Value) -> Result<&AnyUserData> {
    let found = if value.is_integer() { "number" } else { value.type_name() };
    value.as_userdata().ok_or_else(|| not_userdata::<T>(found))
}

macro_rules! borrows {
    ($($type:ident => $borrow:ident),*) => {$(
        impl<T: 'static> FromLua for $type<T> {
            fn from_lua(value: Value, _: &Lua) -> Result<Self> {
                userdata::<T>(&value)?.$borrow()
            }

            #[inline]
            fn from_lua_immediate(raw: Raw<'_>, _: &Stack<'_>) -> Option<Self> {
                raw.as_userdata()?.payload::<Payload>()?.borrow().ok().map($type)
            }
        }
    )*};
}

borrows!(UserDataRef => borrow, UserDataRefMut => borrow_mut);

impl<T: 'static> FromLua for UserDataOwned<T> {
    fn from_lua(value: Value, _: &Lua) -> Result<Self> {
        userdata::<T>(&value)?.take().map(UserDataOwned)
    }
}

macro_rules! like_contents {
    ($($type:ident),*) => {$(
        impl<T> Deref for $type<T> {
            type Target = T;

            #[inline]
            fn deref(&self) -> &T {
                &self.0
            }
        }

        impl<T: fmt::Debug> fmt::Debug for $type<T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                (**self).fmt(f)
            }
        }

        impl<T: fmt::Display> fmt::Display for $type<T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                (**self).fmt(f)
            }
        }
    )*};
}

like_contents!(UserDataRef, UserDataRefMut, UserDataOwned);

impl<T> DerefMut for UserDataRefMut<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

impl<T> DerefMut for UserDataOwned<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}
