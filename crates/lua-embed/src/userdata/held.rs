//! Lua values that belong to a userdata.
//!
//! A handle is a root, so a userdata with a handle to something that leads back to it is never
//! collected. A [`Held`] is only a key: the value is among the userdata's own user values, where
//! the collector sees it. A table with weak values leads from the key to those.

use std::fmt;
use std::marker::PhantomData;

use lua_vm::TValue;

use super::existing_user_values;
use crate::stack::{Raw, RawTable, Stack};
use crate::table::store;
use crate::{AnyUserData, Error, FromLua, IntoLua, Lua, Result, Value, WeakLua};

/// A Lua value that is kept alive by a userdata, for that userdata's Rust value to store.
///
/// Unlike a handle it makes no leak when the value refers back to the userdata.
///
/// ```
/// use lua_embed::{Function, Held, Lua, UserData, UserDataMethods};
///
/// #[derive(Default)]
/// struct Button(Vec<Held<Function>>);
///
/// impl UserData for Button {
///     fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
///         methods.add_method_mut("on_click", |lua, this, f: Function| Ok(this.0.push(lua.hold(f)?)));
///         methods.add_method("click", |_, this, ()| this.0.iter().try_for_each(|f| f.get()?.call(())));
///     }
/// }
///
/// let lua = Lua::new();
/// let script = "local button = ...; button:on_click(function() clicked = tostring(button) end); button:click()";
/// lua.load(script).call::<()>(Button::default())?;
/// assert!(lua.globals().get::<String>("clicked")?.starts_with("Button"));
/// # Ok::<(), lua_embed::Error>(())
/// ```
pub struct Held<T = Value> {
    link: WeakLua,
    id: usize,
    contents: PhantomData<fn() -> T>,
}

impl AnyUserData {
    /// Has this userdata keep a value, until the result is dropped or the userdata is collected.
    pub fn hold<T: IntoLua>(&self, value: T) -> Result<Held<T>> {
        let keeper = self.user_values()?;
        self.0.link().enter(|stack| {
            stack.put(value)?;
            let held = Held {
                link: stack.link().clone(),
                id: stack.host().new_id(),
                contents: PhantomData,
            };
            stack.attempt(|stack| {
                store(stack, keepers(stack)?, held.key(), keeper.raw(stack).into())?;
                store(stack, keeper.raw(stack), held.key(), stack.peek())
            })?;
            Ok(held)
        })
    }
}

impl Lua {
    /// In a method, a metamethod or a field's setter: has `self` [hold](AnyUserData::hold) a value.
    pub fn hold<T: IntoLua>(&self, value: T) -> Result<Held<T>> {
        let receiver = self.link().visit(|stack| {
            match stack.arg(1).as_userdata().filter(|_| !stack.is_idle()) {
                Some(_) => stack.read::<AnyUserData>(1),
                None => Err(Error::runtime("`Lua::hold` is for the methods of a userdata")),
            }
        });
        receiver?.hold(value)
    }
}

fn keepers<'x>(stack: &'x Stack<'_>) -> lua_vm::Result<RawTable<'x>> {
    stack.own_table(&stack.host().keepers, |keepers| {
        stack.set_name(keepers, "__mode", stack.new_string("v")?)?;
        stack.set_metatable(keepers.into(), Some(keepers))
    })
}

impl<T> Held<T> {
    /// The value. It is [`Error::UserDataDestructed`] if the userdata has been collected.
    pub fn get(&self) -> Result<T>
    where
        T: FromLua,
    {
        self.link.visit(|stack| {
            let keeper = self.keeper(stack).ok_or(Error::UserDataDestructed)?;
            stack.fetch(keeper.get(self.key())).finish(stack)
        })
    }

    fn key<'x>(&self) -> Raw<'x> {
        TValue::light_userdata(self.id)
    }

    fn keeper<'x>(&self, stack: &'x Stack<'_>) -> Option<RawTable<'x>> {
        // An object that a finalizer has brought back has lost its weak entries, but its methods
        // can still find its values through `self`.
        let receiver = || {
            existing_user_values(stack.arg(1).as_userdata()?)
                .filter(|it| !it.get(self.key()).is_nil())
        };
        keepers(stack).ok()?.get(self.key()).as_table().or_else(receiver)
    }
}

impl<T> Drop for Held<T> {
    fn drop(&mut self) {
        // Removing a key needs no memory, and an ended state has nothing left to remove.
        let _ = self.link.visit(|stack| {
            for table in [self.keeper(stack), keepers(stack).ok()].into_iter().flatten() {
                let _ = table.set(stack, self.key(), TValue::NIL);
            }
            Ok(())
        });
    }
}

impl<T> fmt::Debug for Held<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Held({})", self.id)
    }
}
