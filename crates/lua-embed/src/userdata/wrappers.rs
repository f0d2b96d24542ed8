//! Shared pointers to a userdata type, which have that type's fields and methods.
//!
//! A lock is only ever tried. If it is taken, the call fails rather than wait with the state locked.

use std::ops::{Deref, DerefMut};
use std::sync::Arc;
#[cfg(not(feature = "send"))]
use std::{cell::RefCell, rc::Rc};

use crate::{UserData, UserDataRegistry};

pub(crate) trait Wrapper: 'static {
    type Inner: UserData + 'static;

    fn read(&self) -> Option<impl Deref<Target = Self::Inner>>;
    fn write(&self) -> Option<impl DerefMut<Target = Self::Inner>>;
}

macro_rules! wrappers {
    ($($type:ty => |$it:ident| $read:expr, $write:expr;)*) => {$(
        impl<T: UserData + 'static> Wrapper for $type {
            type Inner = T;

            fn read(&self) -> Option<impl Deref<Target = T>> {
                let $it = self;
                $read
            }

            #[allow(unused_variables)]
            fn write(&self) -> Option<impl DerefMut<Target = T>> {
                let $it = self;
                $write
            }
        }

        impl<T: UserData + 'static> UserData for $type {
            fn register(registry: &mut UserDataRegistry<Self>) {
                registry.register_wrapped();
            }
        }
    )*};
}

#[cfg(not(feature = "send"))]
wrappers! {
    Rc<T> => |it| Some(&**it), None::<&mut T>;
    Rc<RefCell<T>> => |it| it.try_borrow().ok(), it.try_borrow_mut().ok();
}

wrappers! {
    Arc<T> => |it| Some(&**it), None::<&mut T>;
    Arc<std::sync::Mutex<T>> => |it| it.try_lock().ok(), it.try_lock().ok();
    Arc<std::sync::RwLock<T>> => |it| it.try_read().ok(), it.try_write().ok();
    Arc<parking_lot::Mutex<T>> => |it| it.try_lock(), it.try_lock();
    Arc<parking_lot::RwLock<T>> => |it| it.try_read(), it.try_write();
}
