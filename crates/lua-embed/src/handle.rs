//! What every owned handle is: a root, and a link to the state that the root is in.

use std::ffi::c_void;
use std::fmt;
use std::ptr::NonNull;

use lua_vm::Root;

use crate::WeakLua;
use crate::stack::{Raw, Stack};

/// Keeps a Lua value alive, but not its state.
pub struct Ref {
    link: WeakLua,
    /// [`Root::NONE`] in a clone that was made after the state ended. With an `Option` the handle
    /// would not travel in two registers.
    root: Root,
}

impl Ref {
    #[inline(always)]
    pub(crate) fn new<'x>(stack: &'x Stack<'_>, value: impl Into<Raw<'x>>) -> lua_vm::Result<Ref> {
        Ok(Ref { root: stack.new_root(value)?, link: stack.link().clone() })
    }

    /// Like `new`, for fast paths: a one-byte error in a result makes the handle move in pieces.
    #[inline(always)]
    pub(crate) fn try_new<'x>(stack: &'x Stack<'_>, value: impl Into<Raw<'x>>) -> Option<Ref> {
        let root = stack.new_root(value).ok()?;
        Some(Ref { root, link: stack.link().clone() })
    }

    #[inline(always)]
    pub(crate) fn link(&self) -> &WeakLua {
        &self.link
    }

    /// The value. The stack must be that of the handle's own state.
    #[inline(always)]
    pub(crate) fn get<'x>(&self, stack: &'x Stack<'_>) -> Raw<'x> {
        debug_assert!(self.link == *stack.link());
        stack.root(&self.root)
    }

    /// The value, if the stack is that of the handle's own state.
    #[inline(always)]
    pub(crate) fn get_in<'x>(&self, stack: &'x Stack<'_>) -> Option<Raw<'x>> {
        (self.link == *stack.link()).then(|| self.get(stack))
    }

    /// Where the bytes of a string are, and another handle to keep them there.
    #[inline(always)]
    pub(crate) fn clone_string(&self) -> Option<(NonNull<[u8]>, Ref)> {
        let (bytes, root) = self.link.with_heap(
            #[inline(always)]
            |heap| {
                let string = heap.root(&self.root).as_string()?;
                Some((string.as_bytes().into(), heap.new_root(string).ok()?))
            },
        )??;
        Some((bytes, Ref { root, link: self.link.clone() }))
    }

    /// Null once the state has ended.
    pub(crate) fn to_pointer(&self) -> *const c_void {
        let address = self.link.with_heap(|heap| heap.root(&self.root).address());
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
        let root = self.link.with_heap(|heap| heap.new_root(heap.root(&self.root)));
        Ref {
            root: root.map_or(Root::NONE, |root| root.expect("no memory for a handle")),
            link: self.link.clone(),
        }
    }
}

impl Drop for Ref {
    #[inline(always)]
    fn drop(&mut self) {
        let root = std::mem::replace(&mut self.root, Root::NONE);
        self.link.with_heap(|heap| heap.release(root));
    }
}

impl PartialEq for Ref {
    fn eq(&self, other: &Ref) -> bool {
        let is_same = |heap: &lua_vm::Heap<'_>| heap.root(&self.root) == heap.root(&other.root);
        self.link == other.link && self.link.with_heap(is_same).unwrap_or(std::ptr::eq(self, other))
    }
}

impl fmt::Debug for Ref {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Ref({:p})", self.to_pointer())
    }
}
