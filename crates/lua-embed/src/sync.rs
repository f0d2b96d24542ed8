//! The few things that the `send` feature changes. Without it nothing is atomic or locked.

pub(crate) use implementation::{Counted, Counter, Lock, LockGuard};
pub use implementation::{MaybeSend, MaybeSync};

#[cfg(feature = "send")]
mod implementation {
    use std::sync::atomic::{AtomicUsize, Ordering};

    /// `Send` with the `send` feature, and no requirement without it.
    ///
    /// So nothing that is tied to one thread can get into a state:
    ///
    /// ```compile_fail,E0277
    /// let local = std::rc::Rc::new(1);
    /// lua_embed::Lua::new().create_function(move |_, ()| Ok(*local));
    /// ```
    ///
    /// ```compile_fail,E0277
    /// lua_embed::Lua::new().create_any_userdata(std::cell::Cell::new(1));
    /// ```
    pub trait MaybeSend: Send {}
    impl<T: Send> MaybeSend for T {}

    /// `Sync` with the `send` feature, and no requirement without it.
    pub trait MaybeSync: Sync {}
    impl<T: Sync> MaybeSync for T {}

    pub(crate) type Counted<T> = std::sync::Arc<T>;
    pub(crate) type Lock = parking_lot::ReentrantMutex<()>;
    pub(crate) type LockGuard<'a> = parking_lot::ReentrantMutexGuard<'a, ()>;

    pub(crate) struct Counter(AtomicUsize);

    impl Counter {
        pub(crate) fn new(count: usize) -> Counter {
            Counter(AtomicUsize::new(count))
        }

        pub(crate) fn get(&self) -> usize {
            self.0.load(Ordering::Acquire)
        }

        /// Replaces the count unless `change` refuses, and gives the old count either way.
        #[inline]
        pub(crate) fn update(
            &self,
            change: impl Fn(usize) -> Option<usize>,
        ) -> Result<usize, usize> {
            self.0.fetch_update(Ordering::AcqRel, Ordering::Acquire, change)
        }
    }
}

#[cfg(not(feature = "send"))]
mod implementation {
    use std::cell::Cell;

    /// `Send` with the `send` feature, and no requirement without it.
    ///
    /// Without the feature, neither a state nor a handle can leave its thread:
    ///
    /// ```compile_fail,E0277
    /// let lua = lua_embed::Lua::new();
    /// std::thread::spawn(move || drop(lua));
    /// ```
    ///
    /// ```compile_fail,E0277
    /// let globals = lua_embed::Lua::new().globals();
    /// std::thread::spawn(move || drop(globals));
    /// ```
    pub trait MaybeSend {}
    impl<T> MaybeSend for T {}

    /// `Sync` with the `send` feature, and no requirement without it.
    pub trait MaybeSync {}
    impl<T> MaybeSync for T {}

    pub(crate) type Counted<T> = std::rc::Rc<T>;
    pub(crate) type LockGuard<'a> = std::marker::PhantomData<&'a ()>;

    pub(crate) struct Lock;

    impl Lock {
        pub(crate) fn new((): ()) -> Lock {
            Lock
        }

        #[inline(always)]
        pub(crate) fn lock(&self) -> LockGuard<'_> {
            std::marker::PhantomData
        }
    }

    pub(crate) struct Counter(Cell<usize>);

    impl Counter {
        pub(crate) fn new(count: usize) -> Counter {
            Counter(Cell::new(count))
        }

        pub(crate) fn get(&self) -> usize {
            self.0.get()
        }

        /// Replaces the count unless `change` refuses, and gives the old count either way.
        #[inline(always)]
        pub(crate) fn update(
            &self,
            change: impl Fn(usize) -> Option<usize>,
        ) -> Result<usize, usize> {
            let old = self.0.get();
            change(old).map(|new| self.0.replace(new)).ok_or(old)
        }
    }
}
