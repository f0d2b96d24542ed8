//! What every owned handle is: a root, and a link to the state that the root is in.

use std::ffi::c_void;
use std::fmt;

use lua_vm::{Root, TValue};

use crate::WeakLua;
use crate::stack::{Raw, Stack};

/// Keeps a Lua value alive, but not its state.
pub struct Ref {
    link: WeakLua,
    /// Absent in a clone that was made after the state ended.
    root: Option<Root>,
}

impl Ref {
    #[inline(always)]
    pub(crate) fn new<'x>(stack: &'x Stack<'_>, value: impl Into<Raw<'x>>) -> lua_vm::Result<Ref> {
        Ok(Ref { root: Some(stack.new_root(value)?), link: stack.link().clone() })
    }

    #[inline(always)]
    pub(crate) fn link(&self) -> &WeakLua {
        &self.link
    }

    /// The value. The stack must be that of the handle's own state.
    #[inline(always)]
    pub(crate) fn get<'x>(&self, stack: &'x Stack<'_>) -> Raw<'x> {
        debug_assert!(self.link == *stack.link());
        self.root.as_ref().map_or(TValue::NIL, |root| stack.root(root))
    }

    /// The value, if the stack is that of the handle's own state.
    #[inline(always)]
    pub(crate) fn get_in<'x>(&self, stack: &'x Stack<'_>) -> Option<Raw<'x>> {
        (self.link == *stack.link()).then(|| self.get(stack))
    }

    /// Null once the state has ended.
    pub(crate) fn to_pointer(&self) -> *const c_void {
        let address = self.link.with_heap(|heap| heap.root(self.root.as_ref()?).address());
        std::ptr::without_provenance(address.flatten().unwrap_or(0))
    }
}

/// The part of a handle's value that its type guarantees.
#[inline(always)]
pub(crate) fn known<T>(part: Option<T>) -> T {
    part.unwrap_or_else(|| unreachable!("a handle keeps a value of its own type"))
}

impl Clone for Ref {
    #[inline]
    fn clone(&self) -> Ref {
        let root = self
            .root
            .as_ref()
            .and_then(|root| self.link.with_heap(|heap| heap.new_root(heap.root(root))));
        Ref {
            root: root.map(|root| root.expect("no memory for a handle")),
            link: self.link.clone(),
        }
    }
}

impl Drop for Ref {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(root) = self.root.take() {
            self.link.with_heap(|heap| heap.release(root));
        }
    }
}

impl PartialEq for Ref {
    fn eq(&self, other: &Ref) -> bool {
        let roots = self.root.as_ref().zip(other.root.as_ref()).filter(|_| self.link == other.link);
        roots.is_some_and(|(left, right)| {
            self.link.with_heap(|heap| heap.root(left) == heap.root(right)).unwrap_or(left == right)
        })
    }
}

impl fmt::Debug for Ref {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Ref({:p})", self.to_pointer())
    }
}
