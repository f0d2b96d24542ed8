//! What this crate keeps beside each state.
//!
//! Lua values are kept as bare roots, which need no release and make no cycle with the state.

use std::any::TypeId;
use std::cell::{Cell, OnceCell, RefCell};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use lua_vm::Root;
use rustc_hash::FxHashMap;

use super::app_data::AppData;
use crate::debug::HookTriggers;
use crate::error::Rethrown;
use crate::sandbox::Budget;
use crate::userdata::Class;

#[derive(Default)]
pub(crate) struct Host {
    pub signals: Arc<Signals>,
    pub budget: Budget,
    pub is_sandbox: bool,
    pub allows_debug: bool,
    pub has_detailed_errors: Cell<bool>,
    pub rethrown: Cell<Option<Box<Rethrown>>>,
    pub app_data: AppData,
    pub classes: RefCell<FxHashMap<TypeId, Class>>,
    pub global_hook: RefCell<Option<(Root, HookTriggers)>>,
    pub error_metatable: OnceCell<Root>,
    pub destroyed_metatable: OnceCell<Root>,
    /// A table with weak values, from the key of each `Held` to the user values of its owner.
    pub keepers: OnceCell<Root>,
    /// The last number given to a `Held` or a `RegistryKey`.
    pub(super) last_id: Cell<usize>,
    #[cfg(feature = "serde")]
    pub array_metatable: OnceCell<Root>,
    #[cfg(feature = "async")]
    pub tasks: crate::function::Tasks,
}

impl Host {
    #[inline(always)]
    pub fn is_sealed(&self) -> bool {
        self.signals.is_sealed.load(Ordering::Relaxed)
    }

    pub fn new_id(&self) -> usize {
        self.last_id.update(|id| id.wrapping_add(1));
        self.last_id.get()
    }

    /// Drops what may hold handles, once the state has ended.
    pub fn clear(&self) {
        self.app_data.clear();
        #[cfg(feature = "async")]
        self.tasks.clear();
    }
}

/// The part that things which are always `Send` can reach, without the state's lock.
#[derive(Default)]
pub(crate) struct Signals {
    is_sealed: AtomicBool,
    is_interrupted: AtomicBool,
    has_expired: AtomicBool,
    /// The roots of registry keys that have been dropped.
    expired: Mutex<Vec<Root>>,
}

impl Signals {
    pub fn interrupt(&self) {
        self.is_interrupted.store(true, Ordering::Release);
    }

    pub fn is_interrupted(&self) -> bool {
        self.is_interrupted.load(Ordering::Acquire)
    }

    pub fn withdraw_interrupt(&self) {
        self.is_interrupted.store(false, Ordering::Release);
    }

    pub fn expire(&self, root: Root) {
        self.expired.lock().unwrap_or_else(PoisonError::into_inner).push(root);
        self.has_expired.store(true, Ordering::Release);
    }

    pub fn take_expired(&self) -> Vec<Root> {
        if !self.has_expired.load(Ordering::Acquire) {
            return Vec::new();
        }
        self.has_expired.store(false, Ordering::Release);
        std::mem::take(&mut self.expired.lock().unwrap_or_else(PoisonError::into_inner))
    }

    pub fn seal(&self) -> Seal<'_> {
        Seal(self, self.is_sealed.swap(true, Ordering::Relaxed))
    }
}

/// While this lives, an attempt to enter the state fails with [`Error::StateBusy`](crate::Error).
pub(crate) struct Seal<'a>(&'a Signals, bool);

impl Drop for Seal<'_> {
    fn drop(&mut self) {
        self.0.is_sealed.store(self.1, Ordering::Relaxed);
    }
}
