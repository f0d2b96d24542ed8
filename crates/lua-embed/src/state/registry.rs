//! Values that the host keeps in a state, by name or by key.

use std::ffi::c_int;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use lua_vm::Root;

use super::Signals;
use crate::stack::{Raw, Stack};
use crate::{Error, FromLua, IntoLua, Lua, Result, Table, Value};

/// Keeps a Lua value alive. Unlike a handle, it is always `Send` and `Sync`.
///
/// Dropping it does not touch the state, which lets go of the value the next time that the host
/// makes a key or a collection, or calls [`Lua::expire_registry_values`].
pub struct RegistryKey {
    /// Absent only while the key is being dropped.
    root: Option<Root>,
    id: usize,
    signals: Arc<Signals>,
}

impl RegistryKey {
    /// A number that tells this key from the others of its state.
    pub fn id(&self) -> c_int {
        self.id as c_int
    }

    fn root_in(&self, stack: &Stack<'_>) -> Result<&Root> {
        let is_ours = Arc::ptr_eq(&self.signals, &stack.host().signals);
        self.root.as_ref().filter(|_| is_ours).ok_or(Error::MismatchedRegistryKey)
    }

    pub(crate) fn get_in<'x>(&self, stack: &'x Stack<'_>) -> Option<Raw<'x>> {
        self.root_in(stack).ok().map(|root| stack.root(root))
    }
}

impl Stack<'_> {
    /// A key for the value at a position.
    pub(crate) fn register(&mut self, position: usize) -> Result<RegistryKey> {
        self.release_expired();
        let root = self.attempt(|stack| Ok(stack.new_root(stack.arg(position))?))?;
        Ok(RegistryKey {
            root: Some(root),
            id: self.host().new_id(),
            signals: self.host().signals.clone(),
        })
    }
}

impl Lua {
    pub(super) fn registry(&self) -> Result<Table> {
        self.link().visit(|stack| stack.fetch(stack.registry().into()).finish(stack))
    }

    /// Keeps a value under a name, where only the `debug` library lets scripts see it.
    pub fn set_named_registry_value(&self, key: &str, t: impl IntoLua) -> Result<()> {
        self.registry()?.raw_set(key, t)
    }

    /// The value that is kept under a name.
    pub fn named_registry_value<T: FromLua>(&self, key: &str) -> Result<T> {
        self.registry()?.raw_get(key)
    }

    /// Stops keeping a value under a name.
    pub fn unset_named_registry_value(&self, key: &str) -> Result<()> {
        self.set_named_registry_value(key, Value::Nil)
    }

    /// Keeps a value under a new key.
    pub fn create_registry_value(&self, t: impl IntoLua) -> Result<RegistryKey> {
        self.link().enter(|stack| stack.put(t).and_then(|()| stack.register(stack.top())))
    }

    /// The value of a key.
    #[inline]
    pub fn registry_value<T: FromLua>(&self, key: &RegistryKey) -> Result<T> {
        self.link().visit(|stack| stack.fetch(stack.root(key.root_in(stack)?)).finish(stack))
    }

    /// Lets go of the value of a key at once.
    pub fn remove_registry_value(&self, mut key: RegistryKey) -> Result<()> {
        self.link().visit(|stack| {
            key.root_in(stack)?;
            key.root.take().into_iter().for_each(|root| stack.release(root));
            Ok(())
        })
    }

    /// Gives a key another value.
    pub fn replace_registry_value(&self, key: &mut RegistryKey, t: impl IntoLua) -> Result<()> {
        self.link().enter(|stack| {
            let root = key.root_in(stack)?;
            stack.put(t).map(|()| stack.set_root(root, stack.peek()))
        })
    }

    /// Whether a key is of this state.
    pub fn owns_registry_value(&self, key: &RegistryKey) -> bool {
        Arc::ptr_eq(&key.signals, &self.link().hold().host().signals)
    }

    /// Lets go of the values of the keys that have been dropped.
    pub fn expire_registry_values(&self) {
        self.link().insist(|stack| {
            stack.release_expired();
            Ok(())
        });
    }
}

impl Drop for RegistryKey {
    fn drop(&mut self) {
        if let Some(root) = self.root.take() {
            self.signals.expire(root);
        }
    }
}

impl fmt::Debug for RegistryKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "RegistryKey({})", self.id)
    }
}

impl PartialEq for RegistryKey {
    fn eq(&self, other: &RegistryKey) -> bool {
        self.id == other.id && Arc::ptr_eq(&self.signals, &other.signals)
    }
}

impl Eq for RegistryKey {}

impl Hash for RegistryKey {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

impl IntoLua for RegistryKey {
    fn into_lua(self, lua: &Lua) -> Result<Value> {
        lua.registry_value(&self)
    }
}

impl IntoLua for &RegistryKey {
    fn into_lua(self, lua: &Lua) -> Result<Value> {
        lua.registry_value(self)
    }

    #[inline]
    fn lua_immediate<'x>(&self, stack: &'x Stack<'_>) -> Option<Raw<'x>> {
        self.get_in(stack)
    }
}

impl FromLua for RegistryKey {
    fn from_lua(value: Value, lua: &Lua) -> Result<RegistryKey> {
        lua.create_registry_value(value)
    }
}
