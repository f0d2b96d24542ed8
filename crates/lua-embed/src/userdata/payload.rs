//! The Rust value of a userdata, with its type and lifetime erased and its borrows counted.
//!
//! The value lives in a counted slot of its own rather than in the Lua object. So a borrow needs to
//! keep neither the object nor the state alive, and storing one inside the state makes no cycle.

#![allow(unsafe_code)]

use std::any::TypeId;
use std::cell::{Cell, UnsafeCell};
use std::marker::PhantomData;
use std::mem::MaybeUninit;
use std::ops::{Deref, DerefMut};
use std::ptr::NonNull;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::sync::{Counted, Counter};
use crate::{Error, MaybeSend, MaybeSync, Result};

/// What [`Slot::users`] is when it is not a number of shared borrows.
const EXCLUSIVE: usize = usize::MAX - 1;
const VACANT: usize = usize::MAX;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Key {
    Type(TypeId),
    /// Stands for a type that has no `TypeId`, since it may not be `'static`.
    Unique(u64),
}

/// Proof that a payload with this key holds a `T`.
pub(crate) struct TypeKey<T>(Key, PhantomData<fn(T) -> T>);

impl<T> Clone for TypeKey<T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for TypeKey<T> {}

impl<T> TypeKey<T> {
    #[inline(always)]
    pub fn of() -> TypeKey<T>
    where
        T: 'static,
    {
        TypeKey(Key::Type(TypeId::of::<T>()), PhantomData)
    }

    pub fn unique() -> TypeKey<T> {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        TypeKey(Key::Unique(NEXT.fetch_add(1, Ordering::Relaxed)), PhantomData)
    }

    /// The key in a form that a `'static` closure can capture even if `T` is not.
    pub fn detach(self) -> impl Fn() -> TypeKey<T> + Copy + Send + 'static {
        let key = self.0;
        move || TypeKey(key, PhantomData)
    }
}

pub(crate) trait Erased {}

impl<T> Erased for T {}

struct Slot<V: ?Sized = dyn Erased> {
    users: Counter,
    drop_value: unsafe fn(*mut ()),
    /// A `MaybeUninit`, which is initialized unless the slot is vacant.
    value: UnsafeCell<V>,
}

impl Slot {
    /// # Safety
    /// The slot must be vacated before any lifetime in `T` ends.
    unsafe fn new<'a, T: 'a>(value: Option<T>) -> Counted<Slot> {
        let slot: Counted<Slot<dyn Erased + 'a>> = Counted::new(Slot {
            users: Counter::new(if value.is_some() { 0 } else { VACANT }),
            // SAFETY: it is called once, on the initialized value.
            drop_value: |value| unsafe { value.cast::<T>().drop_in_place() },
            value: UnsafeCell::new(value.map_or(MaybeUninit::uninit(), MaybeUninit::new)),
        });
        // SAFETY: only the lifetime changes, and a vacant slot does nothing with a `T`.
        unsafe { std::mem::transmute::<Counted<Slot<dyn Erased + 'a>>, Counted<Slot>>(slot) }
    }
}

impl<V: ?Sized> Slot<V> {
    /// Makes the slot vacant, after which the caller must move or drop the value.
    fn vacate(&self) -> Result<*mut ()> {
        match self.users.update(|users| (users == 0).then_some(VACANT)) {
            Ok(_) => Ok(self.value.get().cast()),
            Err(users) => Err(refusal(users, true)),
        }
    }

    fn destroy(&self) -> Result<()> {
        // SAFETY: the value was there and unborrowed, and now nothing else can reach it.
        self.vacate().map(|value| unsafe { (self.drop_value)(value) })
    }
}

impl<V: ?Sized> Drop for Slot<V> {
    fn drop(&mut self) {
        let _ = self.destroy();
    }
}

#[cold]
fn refusal(users: usize, is_exclusive: bool) -> Error {
    match users {
        VACANT => Error::UserDataDestructed,
        _ if is_exclusive => Error::UserDataBorrowMutError,
        _ => Error::UserDataBorrowError,
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Tenure {
    Owned,
    /// A scope will take it back.
    Scoped,
    ScopedReadOnly,
    /// One scope after another lends it a value.
    Placeholder,
}

#[cfg(feature = "serde")]
type AsSerialize = fn(NonNull<()>) -> NonNull<dyn erased_serde::Serialize>;

/// What a userdata holds.
pub(crate) struct Payload {
    key: Key,
    tenure: Tenure,
    /// In the slot, or else lent. It is valid unless the slot is vacant.
    value: Cell<NonNull<()>>,
    slot: Counted<Slot>,
    unwrapper: Option<&'static Unwrapper>,
    #[cfg(feature = "serde")]
    as_serialize: Option<AsSerialize>,
}

impl Payload {
    #[inline]
    fn new(key: Key, tenure: Tenure, slot: Counted<Slot>, lent: Option<NonNull<()>>) -> Payload {
        // SAFETY: it is the address of a field.
        let value =
            lent.unwrap_or_else(|| unsafe { NonNull::new_unchecked(slot.value.get().cast()) });
        Payload {
            key,
            tenure,
            value: value.into(),
            slot,
            unwrapper: None,
            #[cfg(feature = "serde")]
            as_serialize: None,
        }
    }

    /// With no value, it counts as destroyed until it is [filled](Self::filler).
    #[inline]
    pub fn owned<T: MaybeSend + MaybeSync + 'static>(value: Option<T>) -> Payload {
        // SAFETY: `T` is `'static`.
        Payload::new(TypeKey::<T>::of().0, Tenure::Owned, unsafe { Slot::new(value) }, None)
    }

    /// A payload with no value yet, and the way to give it one.
    pub fn filler<T: MaybeSend + MaybeSync + 'static>() -> (Payload, impl FnOnce(T)) {
        let payload = Payload::owned::<T>(None);
        let slot = payload.slot.clone();
        (payload, move |value: T| {
            // SAFETY: the slot is for a `T`, and nothing else touches it while it is vacant.
            unsafe { slot.value.get().cast::<T>().write(value) };
            let _ = slot.users.update(|_| Some(0));
        })
    }

    /// # Safety
    /// It must be [revoked](Self::revoker) before any lifetime in `T` ends, and until then the
    /// state's lock must be held.
    pub unsafe fn scoped<T>(key: TypeKey<T>, value: T) -> Payload {
        // SAFETY: the caller's.
        Payload::new(key.0, Tenure::Scoped, unsafe { Slot::new(Some(value)) }, None)
    }

    /// # Safety
    /// As for [`scoped`](Self::scoped), with the lifetime of the reference.
    pub unsafe fn lent<T: 'static>(value: &T) -> Payload {
        Payload::lent_as(Tenure::ScopedReadOnly, NonNull::from(value))
    }

    /// # Safety
    /// As for [`scoped`](Self::scoped), with the lifetime of the reference.
    pub unsafe fn lent_mutably<T: 'static>(value: &mut T) -> Payload {
        Payload::lent_as(Tenure::Scoped, NonNull::from(value))
    }

    fn lent_as<T: 'static>(tenure: Tenure, value: NonNull<T>) -> Payload {
        // SAFETY: `()` is `'static`.
        Payload::new(
            TypeKey::<T>::of().0,
            tenure,
            unsafe { Slot::new(Some(())) },
            Some(value.cast()),
        )
    }

    /// A payload that counts as destroyed, except while it is [occupied](Self::occupy).
    pub fn placeholder<T: 'static>() -> Payload {
        // SAFETY: `()` is `'static`.
        Payload::new(
            TypeKey::<T>::of().0,
            Tenure::Placeholder,
            unsafe { Slot::new::<()>(None) },
            None,
        )
    }

    /// # Safety
    /// As for [`scoped`](Self::scoped), with the lifetime of the reference.
    pub unsafe fn occupy<T: 'static>(&self, value: &mut T) -> Result<Revoker> {
        if self.tenure != Tenure::Placeholder || self.key != TypeKey::<T>::of().0 {
            return Err(Error::UserDataTypeMismatch);
        }
        let claimed = self.slot.users.update(|users| (users == VACANT).then_some(0));
        claimed.map_err(|_| Error::UserDataBorrowMutError)?;
        self.value.set(NonNull::from(value).cast());
        Ok(self.revoker())
    }

    pub fn revoker(&self) -> Revoker {
        Revoker(self.slot.clone())
    }

    /// Lets borrows go through the wrapper that this holds, if it is the one that `unwrapper` is for.
    #[inline]
    pub fn set_unwrapper(&mut self, unwrapper: Option<&'static Unwrapper>) {
        self.unwrapper = unwrapper.filter(|unwrapper| Key::Type(unwrapper.outer) == self.key);
    }

    /// The value's type, unless it is gone or has none.
    pub fn value_type(&self) -> Option<TypeId> {
        let Key::Type(type_id) = self.key else { return None };
        (self.slot.users.get() != VACANT).then_some(type_id)
    }

    #[inline(always)]
    fn try_claim(&self, is_exclusive: bool) -> Option<Claim> {
        let change = |users| match is_exclusive {
            true => (users == 0 && self.tenure != Tenure::ScopedReadOnly).then_some(EXCLUSIVE),
            false => (users < EXCLUSIVE - 1).then(|| users + 1),
        };
        self.slot.users.update(change).ok().map(|_| Claim(self.slot.clone()))
    }

    fn claim(&self, is_exclusive: bool) -> Result<Claim> {
        self.try_claim(is_exclusive).ok_or_else(|| refusal(self.slot.users.get(), is_exclusive))
    }

    /// The common case of [`borrow_briefly`](Self::borrow_briefly): no wrapper, and no error.
    #[inline(always)]
    pub fn borrow_directly<T, const MUTABLE: bool>(
        &self,
        key: TypeKey<T>,
    ) -> Option<Loan<T, MUTABLE, ()>> {
        let claim = if self.key == key.0 { self.try_claim(MUTABLE)? } else { return None };
        Some(Loan {
            value: self.value.get().cast(),
            _guard: (),
            _claim: claim,
            invariant: PhantomData,
        })
    }

    /// Borrows the value for no longer than the Rust call that asks.
    #[inline]
    pub fn borrow_briefly<T, const MUTABLE: bool>(
        &self,
        key: TypeKey<T>,
    ) -> Result<Loan<T, MUTABLE>> {
        if self.key == key.0 {
            let claim = self.claim(MUTABLE)?;
            return Ok(Loan {
                value: self.value.get().cast(),
                _guard: None,
                _claim: claim,
                invariant: PhantomData,
            });
        }
        self.borrow_through_wrapper(key)
    }

    #[inline(never)]
    fn borrow_through_wrapper<T, const MUTABLE: bool>(
        &self,
        key: TypeKey<T>,
    ) -> Result<Loan<T, MUTABLE>> {
        let unwrapper = self.unwrapper.filter(|unwrapper| Key::Type(unwrapper.inner) == key.0);
        let unwrapper = unwrapper.ok_or_else(|| self.mismatch())?;
        let claim = self.claim(false)?;
        // SAFETY: the value is that wrapper, and the claim keeps it for longer than the guard.
        let (value, guard) = unsafe { (unwrapper.open)(self.value.get(), MUTABLE) }
            .ok_or_else(|| refusal(0, MUTABLE))?;
        Ok(Loan { value: value.cast(), _guard: Some(guard), _claim: claim, invariant: PhantomData })
    }

    /// Borrows the value for as long as the caller likes, which rules out one that is scoped.
    #[inline]
    pub fn borrow<T: 'static, const MUTABLE: bool>(&self) -> Result<Loan<T, MUTABLE>> {
        // The guard of a lock must not go to another thread.
        let is_pinned = cfg!(feature = "send") && self.key != TypeKey::<T>::of().0;
        if self.tenure != Tenure::Owned || is_pinned {
            return Err(self.mismatch());
        }
        self.borrow_briefly(TypeKey::of())
    }

    pub fn take<T: 'static>(&self) -> Result<T> {
        if self.tenure != Tenure::Owned || self.key != TypeKey::<T>::of().0 {
            return Err(self.mismatch());
        }
        // SAFETY: the value is a `T`, was unborrowed, and now nothing else can reach it.
        self.slot.vacate().map(|value| unsafe { value.cast::<T>().read() })
    }

    /// What destroys an owned value. It is a second step, since that runs host code.
    pub fn destroyer(&self) -> Result<impl FnOnce() -> Result<()> + use<>> {
        let slot = (self.tenure == Tenure::Owned)
            .then(|| self.slot.clone())
            .ok_or_else(|| self.mismatch())?;
        Ok(move || slot.destroy())
    }

    #[cold]
    fn mismatch(&self) -> Error {
        match self.slot.users.get() {
            VACANT => Error::UserDataDestructed,
            _ => Error::UserDataTypeMismatch,
        }
    }

    #[cfg(feature = "serde")]
    pub fn serializable<T: serde::Serialize + MaybeSend + MaybeSync + 'static>(
        value: T,
    ) -> Payload {
        Payload { as_serialize: Some(|value| value.cast::<T>()), ..Payload::owned(Some(value)) }
    }

    #[cfg(feature = "serde")]
    pub fn borrow_serializable(&self) -> Option<Result<Loan<dyn erased_serde::Serialize, false>>> {
        let value = self.as_serialize?(self.value.get());
        Some(self.claim(false).map(|claim| Loan {
            value,
            _guard: None,
            _claim: claim,
            invariant: PhantomData,
        }))
    }
}

/// Takes back what a scope has lent.
pub(crate) struct Revoker(Counted<Slot>);

impl Revoker {
    pub fn revoke(self) {
        // Scoped values are only borrowed briefly, by calls inside the scope.
        if self.0.destroy().is_err() {
            unreachable!("a scoped value is borrowed after its scope");
        }
    }
}

/// One counted borrow.
struct Claim(Counted<Slot>);

impl Drop for Claim {
    #[inline(always)]
    fn drop(&mut self) {
        let _ = self.0.users.update(|users| Some(if users == EXCLUSIVE { 0 } else { users - 1 }));
    }
}

type WrapperGuard = Option<Box<dyn Erased>>;

/// A borrow of a userdata's value.
pub(crate) struct Loan<T: ?Sized, const MUTABLE: bool, Guard = WrapperGuard> {
    value: NonNull<T>,
    /// A wrapper's own borrow. It comes before the claim, so that it is dropped first.
    _guard: Guard,
    _claim: Claim,
    invariant: PhantomData<*mut T>,
}

// SAFETY: a loan that leaves its call is from `borrow`, so it is of an owned value, which is `Send`
// and `Sync`, and has no guard. The counts are atomic.
#[cfg(feature = "send")]
unsafe impl<T: Send + Sync, const MUTABLE: bool> Send for Loan<T, MUTABLE> {}
// SAFETY: as above.
#[cfg(feature = "send")]
unsafe impl<T: Send + Sync, const MUTABLE: bool> Sync for Loan<T, MUTABLE> {}

impl<T: ?Sized, const MUTABLE: bool, Guard> Deref for Loan<T, MUTABLE, Guard> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: the claim keeps the value there, and keeps out any other exclusive borrow.
        unsafe { self.value.as_ref() }
    }
}

impl<T, Guard> DerefMut for Loan<T, true, Guard> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut T {
        // SAFETY: the claim, or the wrapper's guard, is exclusive.
        unsafe { self.value.as_mut() }
    }
}

/// The address of a wrapper's contents, and the guard that keeps it valid.
type Opened = Option<(NonNull<()>, Box<dyn Erased>)>;

/// How to borrow the contents of a wrapper such as `Rc<RefCell<T>>`.
pub(crate) struct Unwrapper {
    outer: TypeId,
    inner: TypeId,
    open: unsafe fn(NonNull<()>, bool) -> Opened,
}

#[cfg(feature = "userdata-wrappers")]
impl Unwrapper {
    pub fn of<W: super::wrappers::Wrapper>() -> &'static Unwrapper {
        unsafe fn open<W: super::wrappers::Wrapper>(
            wrapper: NonNull<()>,
            is_exclusive: bool,
        ) -> Opened {
            // SAFETY: the caller gives a `W`, and keeps it for longer than the guard.
            let wrapper: &'static W = unsafe { wrapper.cast().as_ref() };
            // A guard points into the wrapper, so the address does not depend on where the guard is.
            if is_exclusive {
                let mut guard = wrapper.write()?;
                return Some((NonNull::from(&mut *guard).cast(), Box::new(guard)));
            }
            let guard = wrapper.read()?;
            Some((NonNull::from(&*guard).cast(), Box::new(guard)))
        }

        const {
            &Unwrapper {
                outer: TypeId::of::<W>(),
                inner: TypeId::of::<W::Inner>(),
                open: open::<W>,
            }
        }
    }
}
