//! Turns the closures that a type declares into the bodies of native functions.

use std::cell::RefCell;
use std::sync::Arc;

use super::borrows::not_userdata;
use super::class::{Maker, Members};
use super::payload::{Loan, Payload, TypeKey};
use crate::convert::{Blame, short_type_name};
use crate::function::{Body, function_body, mutable, results};
#[cfg(feature = "async")]
use crate::function::{async_body, start_awaiting};
use crate::stack::Stack;
use crate::{
    AnyUserData, Error, FromLua, FromLuaMulti, IntoLua, IntoLuaMulti, Lua, MaybeSend, Result,
    UserDataFields, UserDataMethods, UserDataOwned, Value,
};
#[cfg(feature = "async")]
use crate::{UserDataRef, UserDataRefMut};

/// Takes the fields and methods of a type, through [`UserDataFields`] and [`UserDataMethods`].
pub struct UserDataRegistry<T> {
    key: TypeKey<T>,
    pub(super) members: Members,
}

impl<T> UserDataRegistry<T> {
    pub(crate) fn new(key: TypeKey<T>) -> UserDataRegistry<T> {
        UserDataRegistry {
            key,
            members: Members { type_name: short_type_name::<T>(), ..Members::default() },
        }
    }

    /// Takes over the members of another type. Its methods still ask for a value of that type.
    pub(super) fn absorb<U>(&mut self, other: UserDataRegistry<U>) {
        self.members.constants.extend(other.members.constants);
        self.members.getters.extend(other.members.getters);
        self.members.setters.extend(other.members.setters);
        self.members.meta.extend(other.members.meta);
    }

    #[cfg(feature = "userdata-wrappers")]
    pub(super) fn register_wrapped(&mut self)
    where
        T: super::wrappers::Wrapper,
    {
        self.absorb(super::create::registry_of(<T::Inner as crate::UserData>::register));
        self.members.unwrapper = Some(super::payload::Unwrapper::of::<T>());
    }

    /// A member's name, and that name as messages give it.
    fn names(&self, name: impl Into<String>) -> (String, String) {
        let name = name.into();
        let title = format!("{}.{name}", self.members.type_name);
        (name, title)
    }
}

fn maker(body: impl Body + 'static) -> Maker {
    Box::new(|lua| lua.link().enter(|stack| stack.create_callback(0, body)).map(Value::Function))
}

#[cold]
fn bad_self(title: &str, cause: Error) -> Error {
    Error::BadArgument {
        to: Some(title.into()),
        pos: 1,
        name: Some("self".into()),
        cause: Arc::new(cause),
    }
}

#[cold]
fn wrong_receiver<T>(stack: &Stack<'_>) -> Error {
    match stack.get(1) {
        None => Error::conversion("missing argument", "userdata", None),
        Some(value) if value.as_userdata().is_some() => Error::UserDataTypeMismatch,
        Some(value) => not_userdata::<T>(value.type_of().name()),
    }
}

#[inline(always)]
fn receiver<'x>(stack: &'x Stack<'_>) -> Option<&'x Payload> {
    stack.arg(1).as_userdata()?.payload()
}

#[inline(never)]
fn borrow_receiver<T, const MUTABLE: bool>(
    stack: &Stack<'_>,
    key: TypeKey<T>,
    title: &str,
) -> Result<Loan<T, MUTABLE>> {
    let payload = receiver(stack).ok_or_else(|| wrong_receiver::<T>(stack));
    payload.and_then(|payload| payload.borrow_briefly(key)).map_err(|cause| bad_self(title, cause))
}

/// The body of a method that takes `&T`, and that of one that takes `&mut T`.
///
/// The arguments are converted before `self` is borrowed, since one of them may be `self` too.
macro_rules! method_bodies {
    ($($name:ident, $is_mutable:literal $(, $mut:tt)?;)*) => {$(
        fn $name<T, A: FromLuaMulti, R: IntoLuaMulti>(
            key: TypeKey<T>,
            title: String,
            call: impl Fn(&Lua, &$($mut)? T, A) -> Result<R> + 'static,
        ) -> impl Body + 'static {
            let key = key.detach();
            as_body(#[inline(always)] move |stack| {
                let arguments = match A::from_lua_stack(stack, 2, Blame::Arguments(Some(&title))) {
                    Ok(arguments) => arguments,
                    Err(error) => return borrow_receiver::<T, false>(stack, key(), &title).and(Err(error)),
                };
                if let Some($($mut)? this) = receiver(stack).and_then(|it| it.borrow_directly::<T, $is_mutable>(key())) {
                    let values = call(stack.lua(), &$($mut)? this, arguments)?;
                    drop(this);
                    return results(stack, values);
                }
                std::hint::cold_path();
                let $($mut)? this = borrow_receiver::<T, $is_mutable>(stack, key(), &title)?;
                let values = call(stack.lua(), &$($mut)? this, arguments)?;
                drop(this);
                results(stack, values)
            })
        }
    )*};
}

method_bodies! {
    reading, false;
    changing, true, mut;
}

/// Gives a closure the signature of a body.
fn as_body<F: Fn(&mut Stack<'_>) -> Result<lua_vm::Return>>(body: F) -> F {
    body
}

/// `self` as a type that may outlive the call, and the other arguments.
fn receive<This: FromLua, A: FromLuaMulti>(
    stack: &mut Stack<'_>,
    title: &str,
) -> Result<(This, A)> {
    let arguments = A::from_lua_stack(stack, 2, Blame::Arguments(Some(title)));
    if stack.arg(1).as_userdata().is_none() {
        stack.read::<This>(1).map_err(|cause| bad_self(title, cause))?;
    }
    let arguments = arguments?;
    Ok((stack.read(1).map_err(|cause| bad_self(title, cause))?, arguments))
}

#[cfg(feature = "async")]
fn awaiting<This, A, MR, R>(title: String, method: impl Fn(Lua, This, A) -> MR + 'static) -> Maker
where
    This: FromLua,
    A: FromLuaMulti,
    MR: Future<Output = Result<R>> + MaybeSend + 'static,
    R: IntoLuaMulti,
{
    maker(move |stack: &mut Stack<'_>| {
        let (this, arguments) = receive(stack, &title)?;
        let future = method(stack.lua().clone(), this, arguments);
        start_awaiting(stack, future, |output| output)
    })
}

impl<T> UserDataFields<T> for UserDataRegistry<T> {
    fn add_field<V: IntoLua + 'static>(&mut self, name: impl Into<String>, value: V) {
        self.members.constants.push((name.into(), Box::new(|lua| value.into_lua(lua))));
    }

    fn add_field_method_get<M, R>(&mut self, name: impl Into<String>, method: M)
    where
        M: Fn(&Lua, &T) -> Result<R> + MaybeSend + 'static,
        R: IntoLua,
    {
        let (name, title) = self.names(name);
        let body = reading(self.key, title, move |lua, this, ()| method(lua, this));
        self.members.getters.push((name, Box::new(body)));
    }

    fn add_field_method_set<M, A>(&mut self, name: impl Into<String>, method: M)
    where
        M: FnMut(&Lua, &mut T, A) -> Result<()> + MaybeSend + 'static,
        A: FromLua,
    {
        let ((name, title), method) = (self.names(name), RefCell::new(method));
        let body = changing(self.key, title, move |lua, this, value| {
            mutable(&method, |method| method(lua, this, value))
        });
        self.members.setters.push((name, Box::new(body)));
    }

    fn add_field_function_get<F, R>(&mut self, name: impl Into<String>, function: F)
    where
        F: Fn(&Lua, AnyUserData) -> Result<R> + MaybeSend + 'static,
        R: IntoLua,
    {
        let (name, title) = self.names(name);
        let body = move |stack: &mut Stack<'_>| function_body(stack, Some(&title), &function);
        self.members.getters.push((name, Box::new(body)));
    }

    fn add_field_function_set<F, A>(&mut self, name: impl Into<String>, function: F)
    where
        F: FnMut(&Lua, AnyUserData, A) -> Result<()> + MaybeSend + 'static,
        A: FromLua,
    {
        let ((name, title), function) = (self.names(name), RefCell::new(function));
        let call = move |lua: &Lua, (this, value)| {
            mutable(&function, |function| function(lua, this, value))
        };
        let body = move |stack: &mut Stack<'_>| function_body(stack, Some(&title), &call);
        self.members.setters.push((name, Box::new(body)));
    }

    fn add_meta_field<V: IntoLua + 'static>(&mut self, name: impl Into<String>, value: V) {
        self.add_meta_field_with(name, |_| Ok(value));
    }

    fn add_meta_field_with<F, R>(&mut self, name: impl Into<String>, f: F)
    where
        F: FnOnce(&Lua) -> Result<R> + 'static,
        R: IntoLua,
    {
        self.members.meta.push((name.into(), Box::new(|lua| f(lua)?.into_lua(lua))));
    }
}

/// The kinds of member that go among the methods and in the metatable alike.
macro_rules! members {
    ($list:ident: $method:ident $method_mut:ident $function:ident $function_mut:ident
        $async_method:ident $async_method_mut:ident $async_function:ident) => {
        fn $method<M, A, R>(&mut self, name: impl Into<String>, method: M)
        where
            M: Fn(&Lua, &T, A) -> Result<R> + MaybeSend + 'static,
            A: FromLuaMulti,
            R: IntoLuaMulti,
        {
            let (name, title) = self.names(name);
            let body = reading(self.key, title, method);
            self.members.$list.push((name, maker(body)));
        }

        fn $method_mut<M, A, R>(&mut self, name: impl Into<String>, method: M)
        where
            M: FnMut(&Lua, &mut T, A) -> Result<R> + MaybeSend + 'static,
            A: FromLuaMulti,
            R: IntoLuaMulti,
        {
            let ((name, title), method) = (self.names(name), RefCell::new(method));
            let body = changing(self.key, title, move |lua, this, args| {
                mutable(&method, |method| method(lua, this, args))
            });
            self.members.$list.push((name, maker(body)));
        }

        fn $function<F, A, R>(&mut self, name: impl Into<String>, function: F)
        where
            F: Fn(&Lua, A) -> Result<R> + MaybeSend + 'static,
            A: FromLuaMulti,
            R: IntoLuaMulti,
        {
            let (name, title) = self.names(name);
            let body = move |stack: &mut Stack<'_>| function_body(stack, Some(&title), &function);
            self.members.$list.push((name, maker(body)));
        }

        fn $function_mut<F, A, R>(&mut self, name: impl Into<String>, function: F)
        where
            F: FnMut(&Lua, A) -> Result<R> + MaybeSend + 'static,
            A: FromLuaMulti,
            R: IntoLuaMulti,
        {
            let function = RefCell::new(function);
            self.$function(name, move |lua, args| {
                mutable(&function, |function| function(lua, args))
            });
        }

        #[cfg(feature = "async")]
        fn $async_method<M, A, MR, R>(&mut self, name: impl Into<String>, method: M)
        where
            T: 'static,
            M: Fn(Lua, UserDataRef<T>, A) -> MR + MaybeSend + 'static,
            A: FromLuaMulti,
            MR: Future<Output = Result<R>> + MaybeSend + 'static,
            R: IntoLuaMulti,
        {
            let (name, title) = self.names(name);
            self.members.$list.push((name, awaiting(title, method)));
        }

        #[cfg(feature = "async")]
        fn $async_method_mut<M, A, MR, R>(&mut self, name: impl Into<String>, method: M)
        where
            T: 'static,
            M: Fn(Lua, UserDataRefMut<T>, A) -> MR + MaybeSend + 'static,
            A: FromLuaMulti,
            MR: Future<Output = Result<R>> + MaybeSend + 'static,
            R: IntoLuaMulti,
        {
            let (name, title) = self.names(name);
            self.members.$list.push((name, awaiting(title, method)));
        }

        #[cfg(feature = "async")]
        fn $async_function<F, A, FR, R>(&mut self, name: impl Into<String>, function: F)
        where
            F: Fn(Lua, A) -> FR + MaybeSend + 'static,
            A: FromLuaMulti,
            FR: Future<Output = Result<R>> + MaybeSend + 'static,
            R: IntoLuaMulti,
        {
            let (name, title) = self.names(name);
            let body = move |stack: &mut Stack<'_>| async_body(stack, Some(&title), &function);
            self.members.$list.push((name, maker(body)));
        }
    };
}

impl<T> UserDataMethods<T> for UserDataRegistry<T> {
    members!(constants: add_method add_method_mut add_function add_function_mut
        add_async_method add_async_method_mut add_async_function);
    members!(meta: add_meta_method add_meta_method_mut add_meta_function add_meta_function_mut
        add_async_meta_method add_async_meta_method_mut add_async_meta_function);

    fn add_method_once<M, A, R>(&mut self, name: impl Into<String>, method: M)
    where
        T: 'static,
        M: Fn(&Lua, T, A) -> Result<R> + MaybeSend + 'static,
        A: FromLuaMulti,
        R: IntoLuaMulti,
    {
        let (name, title) = self.names(name);
        let body = move |stack: &mut Stack<'_>| {
            let (UserDataOwned(this), arguments) = receive(stack, &title)?;
            let values = method(stack.lua(), this, arguments)?;
            results(stack, values)
        };
        self.members.constants.push((name, maker(body)));
    }

    #[cfg(feature = "async")]
    fn add_async_method_once<M, A, MR, R>(&mut self, name: impl Into<String>, method: M)
    where
        T: 'static,
        M: Fn(Lua, T, A) -> MR + MaybeSend + 'static,
        A: FromLuaMulti,
        MR: Future<Output = Result<R>> + MaybeSend + 'static,
        R: IntoLuaMulti,
    {
        let (name, title) = self.names(name);
        let method = move |lua, UserDataOwned(this), arguments| method(lua, this, arguments);
        self.members.constants.push((name, awaiting(title, method)));
    }
}
