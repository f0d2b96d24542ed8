//! One Rust value of each type, for callbacks to share.
//!
//! The places form a list that only grows, so one can be borrowed while others are added. A host
//! has few types, and a walk over them is quicker than a hash.

use std::any::{Any, TypeId};
use std::cell::{BorrowError, BorrowMutError, OnceCell, Ref, RefCell, RefMut};
use std::fmt;
use std::ops::{Deref, DerefMut};

use super::Hold;
use crate::{Lua, MaybeSend};

#[derive(Default)]
pub(crate) struct AppData(OnceCell<Box<Place>>);

struct Place {
    type_id: TypeId,
    value: RefCell<Option<Box<dyn Any>>>,
    rest: AppData,
}

impl AppData {
    #[inline]
    fn place<T: 'static>(&self) -> &RefCell<Option<Box<dyn Any>>> {
        let (type_id, mut list) = (TypeId::of::<T>(), self);
        loop {
            let place = list.0.get_or_init(|| {
                Box::new(Place { type_id, value: None.into(), rest: AppData::default() })
            });
            if place.type_id == type_id {
                return &place.value;
            }
            list = &place.rest;
        }
    }

    pub fn clear(&self) {
        for place in std::iter::successors(self.0.get(), |place| place.rest.0.get()) {
            let value = place.value.try_borrow_mut().ok().and_then(|mut value| value.take());
            drop(value);
        }
    }
}

impl Lua {
    /// Sets the state's value of type `T`, and gives the last one.
    ///
    /// # Panics
    /// If the value of that type is borrowed.
    #[track_caller]
    pub fn set_app_data<T: MaybeSend + 'static>(&self, data: T) -> Option<T> {
        let Ok(old) = self.try_set_app_data(data) else {
            panic!("cannot replace app data while it is borrowed")
        };
        old
    }

    /// Like [`set_app_data`](Self::set_app_data), but gives `data` back rather than panic.
    pub fn try_set_app_data<T: MaybeSend + 'static>(&self, data: T) -> Result<Option<T>, T> {
        let hold = self.link().hold();
        let Ok(mut place) = hold.host().app_data.place::<T>().try_borrow_mut() else {
            return Err(data);
        };
        Ok(unbox(place.replace(Box::new(data))))
    }

    /// Borrows the state's value of type `T`.
    ///
    /// # Panics
    /// If it is borrowed mutably.
    #[track_caller]
    pub fn app_data_ref<T: 'static>(&self) -> Option<AppDataRef<'_, T>> {
        self.try_app_data_ref().expect("app data is already mutably borrowed")
    }

    /// Like [`app_data_ref`](Self::app_data_ref), with an error rather than a panic.
    pub fn try_app_data_ref<T: 'static>(&self) -> Result<Option<AppDataRef<'_, T>>, BorrowError> {
        let hold = self.link().hold();
        let place = hold.host().app_data.place::<T>().try_borrow()?;
        let value = Ref::filter_map(place, |value| value.as_ref()?.downcast_ref()).ok();
        Ok(value.map(|value| AppDataRef { value, _hold: hold }))
    }

    /// Borrows the state's value of type `T` mutably.
    ///
    /// # Panics
    /// If it is borrowed.
    #[track_caller]
    pub fn app_data_mut<T: 'static>(&self) -> Option<AppDataRefMut<'_, T>> {
        self.try_app_data_mut().expect("app data is already borrowed")
    }

    /// Like [`app_data_mut`](Self::app_data_mut), with an error rather than a panic.
    pub fn try_app_data_mut<T: 'static>(
        &self,
    ) -> Result<Option<AppDataRefMut<'_, T>>, BorrowMutError> {
        let hold = self.link().hold();
        let place = hold.host().app_data.place::<T>().try_borrow_mut()?;
        let value = RefMut::filter_map(place, |value| value.as_mut()?.downcast_mut()).ok();
        Ok(value.map(|value| AppDataRefMut { value, _hold: hold }))
    }

    /// Takes away the state's value of type `T`.
    ///
    /// # Panics
    /// If it is borrowed.
    #[track_caller]
    pub fn remove_app_data<T: 'static>(&self) -> Option<T> {
        let hold = self.link().hold();
        unbox(hold.host().app_data.place::<T>().take())
    }
}

fn unbox<T: 'static>(value: Option<Box<dyn Any>>) -> Option<T> {
    value?.downcast().ok().map(|value| *value)
}

macro_rules! guards {
    ($($(#[$doc:meta])* $type:ident($inner:ident);)*) => {$(
        $(#[$doc])*
        pub struct $type<'a, T: ?Sized + 'a> {
            value: $inner<'a, T>,
            _hold: Hold<'a>,
        }

        impl<T: ?Sized> Deref for $type<'_, T> {
            type Target = T;

            #[inline]
            fn deref(&self) -> &T {
                &self.value
            }
        }

        impl<T: ?Sized + fmt::Debug> fmt::Debug for $type<'_, T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                (**self).fmt(f)
            }
        }

        impl<T: ?Sized + fmt::Display> fmt::Display for $type<'_, T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                (**self).fmt(f)
            }
        }
    )*};
}

guards! {
    /// A borrow of a state's app data. With the `send` feature it holds the state's lock.
    AppDataRef(Ref);
    /// A mutable borrow of a state's app data. With the `send` feature it holds the state's lock.
    AppDataRefMut(RefMut);
}

impl<T: ?Sized> DerefMut for AppDataRefMut<'_, T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        &mut self.value
    }
}
