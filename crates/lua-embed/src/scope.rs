//! Lending callbacks and data that do not live for `'static`.
//!
//! Their lifetimes are erased, and the scope takes every one of them back before it ends, also when
//! a panic passes. None can be in use then: a use is a Rust call inside the scope's own, since no
//! yield or pause crosses Rust code and scoped data cannot be borrowed for longer than a call.

#![allow(unsafe_code)]

use std::cell::RefCell;
use std::marker::PhantomData;
use std::rc::Rc;

use crate::function::{Body, function_body, mutable};
use crate::stack::Stack;
use crate::userdata::{Class, Payload, Revoker, TypeKey};
use crate::{
    AnyUserData, Error, FromLuaMulti, Function, IntoLuaMulti, Lua, Result, UserData,
    UserDataRegistry,
};

/// Makes functions and userdata that stop working when [`Lua::scope`] returns.
pub struct Scope<'scope, 'env: 'scope> {
    lua: Lua,
    loans: RefCell<Vec<Lent>>,
    destructors: RefCell<Vec<Box<dyn FnOnce() + 'env>>>,
    /// Both lifetimes are invariant, as in `std::thread::Scope`.
    lifetimes: PhantomData<(&'scope mut &'scope (), &'env mut &'env ())>,
}

type SharedBody = Rc<RefCell<Option<Box<dyn Body>>>>;

enum Lent {
    Function(SharedBody),
    UserData(Revoker, Option<AnyUserData>),
}

impl Lua {
    /// Lets Lua use closures and data that borrow from the caller, until `f` returns.
    ///
    /// After that a function is [`Error::CallbackDestructed`] and a userdata is
    /// [`Error::UserDataDestructed`]. With the `send` feature the state stays locked meanwhile.
    ///
    /// ```
    /// # use lua_embed::Lua;
    /// # let lua = Lua::new();
    /// let mut seen = Vec::new();
    /// lua.scope(|scope| {
    ///     let note = scope.create_function_mut(|_, word: String| Ok(seen.push(word)))?;
    ///     lua.load("for word in ('to the moon'):gmatch('%a+') do (...)(word) end").call::<()>(note)
    /// })?;
    /// assert_eq!(seen, ["to", "the", "moon"]);
    /// # Ok::<(), lua_embed::Error>(())
    /// ```
    ///
    /// What is lent must outlive the scope:
    ///
    /// ```compile_fail,E0373
    /// # let lua = lua_embed::Lua::new();
    /// lua.scope(|scope| {
    ///     let local = String::new();
    ///     scope.create_function(|_, ()| Ok(local.len()))
    /// });
    /// ```
    pub fn scope<'env, R>(
        &self,
        f: impl for<'scope> FnOnce(&'scope Scope<'scope, 'env>) -> Result<R>,
    ) -> Result<R> {
        let _hold = self.link().hold();
        let (loans, destructors) = Default::default();
        let scope = Scope { lua: self.clone(), loans, destructors, lifetimes: PhantomData };
        let _ending = Ending(&scope);
        f(&scope)
    }
}

struct Ending<'a, 'scope, 'env>(&'a Scope<'scope, 'env>);

impl Drop for Ending<'_, '_, '_> {
    fn drop(&mut self) {
        // A destructor may lend more, or panic. In a panic, the spare `Ending` does the rest.
        loop {
            let spare = Ending(self.0);
            let has_more = self.0.end_one();
            std::mem::forget(spare);
            if !has_more {
                break;
            }
        }
    }
}

impl<'scope, 'env: 'scope> Scope<'scope, 'env> {
    /// Takes back one loan, or else runs one destructor, and says whether there was either.
    fn end_one(&self) -> bool {
        let lent = self.loans.borrow_mut().pop();
        match lent {
            Some(Lent::Function(body)) => drop(body.take()),
            Some(Lent::UserData(revoker, userdata)) => {
                userdata.inspect(|userdata| userdata.mark_destroyed());
                revoker.revoke();
            }
            None if self.destructors.borrow().is_empty() => return false,
            None => {
                let destructor = self.destructors.borrow_mut().remove(0);
                destructor();
            }
        }
        true
    }

    /// Like [`Lua::create_function`], for a closure that borrows.
    pub fn create_function<F, A, R>(&'scope self, func: F) -> Result<Function>
    where
        F: Fn(&Lua, A) -> Result<R> + 'scope,
        A: FromLuaMulti,
        R: IntoLuaMulti,
    {
        let body: Box<dyn Body + 'scope> =
            Box::new(move |stack: &mut Stack<'_>| function_body(stack, None, &func));
        // SAFETY: it is listed in `loans` at once, and so dropped before `'scope` ends.
        let body = unsafe { std::mem::transmute::<Box<dyn Body + 'scope>, Box<dyn Body>>(body) };
        let body: SharedBody = Rc::new(RefCell::new(Some(body)));
        self.loans.borrow_mut().push(Lent::Function(body.clone()));
        self.lua.link().enter(|stack| {
            stack.create_callback(0, move |stack: &mut Stack<'_>| match &*body.borrow() {
                Some(body) => body(stack),
                None => Err(Error::CallbackDestructed),
            })
        })
    }

    /// Like [`Lua::create_function_mut`], for a closure that borrows.
    pub fn create_function_mut<F, A, R>(&'scope self, func: F) -> Result<Function>
    where
        F: FnMut(&Lua, A) -> Result<R> + 'scope,
        A: FromLuaMulti,
        R: IntoLuaMulti,
    {
        let func = RefCell::new(func);
        self.create_function(move |lua, arguments| mutable(&func, |func| func(lua, arguments)))
    }

    /// Lends a value for reading. Methods that change it are [`Error::UserDataBorrowMutError`].
    pub fn create_userdata_ref<T: UserData + 'static>(
        &'scope self,
        data: &'env T,
    ) -> Result<AnyUserData> {
        self.lua.ensure_class(T::register)?;
        self.create_any_userdata_ref(data)
    }

    /// Lends a value for reading and changing.
    pub fn create_userdata_ref_mut<T: UserData + 'static>(
        &'scope self,
        data: &'env mut T,
    ) -> Result<AnyUserData> {
        self.lua.ensure_class(T::register)?;
        self.create_any_userdata_ref_mut(data)
    }

    /// Like [`create_userdata_ref`](Self::create_userdata_ref), for a type that is
    /// [registered](Lua::register_userdata_type) rather than [`UserData`].
    pub fn create_any_userdata_ref<T: 'static>(&'scope self, data: &'env T) -> Result<AnyUserData> {
        // SAFETY: `create_lent` has it revoked before `'env` ends.
        self.create_lent(unsafe { Payload::lent(data) }, |payload| {
            self.lua.instantiate::<T>(payload, |_| {})
        })
    }

    /// Like [`create_userdata_ref_mut`](Self::create_userdata_ref_mut), for a type that is
    /// [registered](Lua::register_userdata_type) rather than [`UserData`].
    pub fn create_any_userdata_ref_mut<T: 'static>(
        &'scope self,
        data: &'env mut T,
    ) -> Result<AnyUserData> {
        // SAFETY: `create_lent` has it revoked before `'env` ends.
        self.create_lent(unsafe { Payload::lent_mutably(data) }, |payload| {
            self.lua.instantiate::<T>(payload, |_| {})
        })
    }

    /// Lends a value through a [placeholder](Lua::create_placeholder), which must be empty.
    ///
    /// The userdata stays the same from one scope to the next. So a script can keep it in a
    /// variable, or be [paused](crate::Thread::resume_for) just as it is about to use it.
    pub fn lend<T: 'static>(
        &'scope self,
        placeholder: &AnyUserData,
        data: &'env mut T,
    ) -> Result<()> {
        if placeholder.0.link() != self.lua.link() {
            return Err(Error::MismatchedState);
        }
        // SAFETY: it is listed in `loans` at once, and so revoked before `'env` ends.
        let revoker = placeholder.with_payload(|payload| unsafe { payload.occupy(data) })?;
        self.loans.borrow_mut().push(Lent::UserData(revoker, None));
        Ok(())
    }

    /// A userdata of a value that borrows. It gets a metatable of its own, and only its own methods
    /// can reach the value.
    pub fn create_userdata<T: UserData + 'env>(&'scope self, data: T) -> Result<AnyUserData> {
        self.create_any_userdata(data, T::register)
    }

    /// Like [`create_userdata`](Self::create_userdata), with fields and methods from `register`.
    pub fn create_any_userdata<T: 'env>(
        &'scope self,
        data: T,
        register: impl FnOnce(&mut UserDataRegistry<T>),
    ) -> Result<AnyUserData> {
        let key = TypeKey::unique();
        let mut registry = UserDataRegistry::new(key);
        register(&mut registry);
        // SAFETY: `create_lent` has it revoked before `'env` ends.
        self.create_lent(unsafe { Payload::scoped(key, data) }, |payload| {
            Class::instantiate_once(&self.lua, registry, payload)
        })
    }

    /// Runs `destructor` when the scope ends, after everything that was lent has been taken back.
    pub fn add_destructor(&'scope self, destructor: impl FnOnce() + 'env) {
        self.destructors.borrow_mut().push(Box::new(destructor));
    }

    fn create_lent(
        &self,
        payload: Payload,
        make: impl FnOnce(Payload) -> Result<AnyUserData>,
    ) -> Result<AnyUserData> {
        let index = self.loans.borrow().len();
        self.loans.borrow_mut().push(Lent::UserData(payload.revoker(), None));
        let userdata = make(payload)?;
        if let Some(Lent::UserData(_, handle)) = self.loans.borrow_mut().get_mut(index) {
            *handle = Some(userdata.clone());
        }
        Ok(userdata)
    }
}
