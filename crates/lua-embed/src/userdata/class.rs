//! The metatable of a userdata type.
//!
//! A type with only methods has a plain table as `__index`, which the machine's call sites cache.
//! One with computed fields has a function, which runs the getter itself rather than make a second
//! call: a table leads from each name to the getter's place in a list.

use std::any::{Any, TypeId};

use lua_vm::{Event, Return, Root};

use super::payload::{Payload, Unwrapper};
use crate::function::{Body, call_and_return};
use crate::stack::{RawTable, Stack};
use crate::{AnyUserData, Error, Function, Lua, Result, Table, UserDataRegistry, Value};

/// Makes a member's value, once there is a state.
pub(super) type Maker = Box<dyn FnOnce(&Lua) -> Result<Value>>;

type Accessors = Vec<(String, Box<dyn Body>)>;

/// What has been registered for a type.
#[derive(Default)]
pub(super) struct Members {
    pub type_name: String,
    /// Methods, functions and static fields.
    pub constants: Vec<(String, Maker)>,
    pub getters: Accessors,
    pub setters: Accessors,
    pub meta: Vec<(String, Maker)>,
    pub unwrapper: Option<&'static Unwrapper>,
}

/// A type that a state knows.
pub(crate) struct Class {
    metatable: Root,
    unwrapper: Option<&'static Unwrapper>,
}

impl Class {
    pub(super) fn define(lua: &Lua, type_id: TypeId, members: Members) -> Result<()> {
        lua.link().enter(|stack| {
            let (classes, metatable) = (&stack.host().classes, lua.create_table()?);
            let root = stack.attempt(|stack| Ok(stack.new_root(metatable.raw(stack))?))?;
            // It is listed before it is filled, since a static field may be of this very type.
            let old = classes
                .borrow_mut()
                .insert(type_id, Class { metatable: root, unwrapper: members.unwrapper });
            let result = fill(lua, &metatable, members);
            let unused = match (&result, old) {
                (Ok(()), old) => old,
                (Err(_), Some(old)) => classes.borrow_mut().insert(type_id, old),
                (Err(_), None) => classes.borrow_mut().remove(&type_id),
            };
            unused.into_iter().for_each(|class| stack.release(class.metatable));
            result
        })
    }

    pub(super) fn instantiate(
        stack: &mut Stack<'_>,
        type_id: TypeId,
        mut payload: Payload,
    ) -> Result<AnyUserData> {
        let classes = &stack.host().classes;
        stack.put_with(|stack| {
            let classes = classes.borrow();
            let class = classes.get(&type_id);
            payload.set_unwrapper(class.and_then(|class| class.unwrapper));
            Ok(class.map(|class| stack.root(&class.metatable)).into())
        })?;
        create_with_top_metatable(stack, payload)
    }

    /// A userdata with a metatable of its own.
    pub(crate) fn instantiate_once<T>(
        lua: &Lua,
        registry: UserDataRegistry<T>,
        payload: Payload,
    ) -> Result<AnyUserData> {
        let metatable = lua.create_table()?;
        fill(lua, &metatable, registry.members)?;
        lua.link().enter(|stack| {
            stack.put(metatable).and_then(|()| create_with_top_metatable(stack, payload))
        })
    }
}

fn create_with_top_metatable(stack: &mut Stack<'_>, payload: Payload) -> Result<AnyUserData> {
    let mut payload: Option<Box<dyn Any>> = Some(Box::new(payload));
    let userdata =
        AnyUserData(stack.create(|stack| Ok(stack.new_boxed_userdata(&mut payload, 1)?.into()))?);
    stack.attempt(|stack| stack.set_metatable(userdata.0.get(stack), stack.peek().as_table()))?;
    Ok(userdata)
}

pub(super) fn check_meta_name(name: &str) -> Result<&str> {
    match name {
        "__gc" | "__metatable" => Err(Error::MetaMethodRestricted(name.into())),
        _ => Ok(name),
    }
}

fn fill(lua: &Lua, metatable: &Table, members: Members) -> Result<()> {
    metatable.raw_set("__name", members.type_name)?;
    metatable.raw_set("__metatable", false)?;
    for (name, make) in members.meta {
        metatable.raw_set(check_meta_name(&name)?, make(lua)?)?;
    }
    let fallback = |method: &str| match metatable.raw_get(method)? {
        value @ (Value::Nil | Value::Table(_) | Value::Function(_)) => Ok(value),
        other => Err(Error::MetaMethodTypeError {
            method: method.into(),
            type_name: other.type_name(),
            message: Some("expected nil, table or function".into()),
        }),
    };
    let (index, new_index) = (fallback("__index")?, fallback("__newindex")?);
    let constants = lua.create_table()?;
    for (name, make) in members.constants {
        constants.raw_set(name.as_str(), make(lua)?)?;
    }
    if members.getters.is_empty() && index.is_nil() {
        metatable.raw_set("__index", (!constants.is_empty()).then_some(constants))?;
    } else if !members.getters.is_empty() || !constants.is_empty() {
        let constants = (!constants.is_empty()).then_some(constants);
        metatable.raw_set("__index", dispatcher(lua, members.getters, index, constants, read)?)?;
    }
    if !members.setters.is_empty() {
        metatable
            .raw_set("__newindex", dispatcher(lua, members.setters, new_index, None, write)?)?;
    }
    Ok(())
}

/// The upvalues of a dispatcher.
const PLACES: usize = 0;
const FALLBACK: usize = 1;
const CONSTANTS: usize = 2;

/// The position of the key among its arguments.
const KEY: usize = 2;

fn dispatcher(
    lua: &Lua,
    accessors: Accessors,
    fallback: Value,
    constants: Option<Table>,
    otherwise: impl Body + 'static,
) -> Result<Function> {
    let (names, bodies): (Vec<_>, Vec<_>) = accessors.into_iter().unzip();
    let places = lua.create_table_from(names.iter().map(String::as_str).zip(0..))?;
    lua.link().enter(|stack| {
        crate::IntoLuaMulti::push_lua_values((places, fallback, constants), stack)?;
        stack.create_callback(
            3,
            #[inline(always)]
            move |stack: &mut Stack<'_>| {
                let place = stack
                    .upvalue(PLACES)
                    .as_table()
                    .and_then(|places| places.get(stack.arg(KEY)).as_integer());
                let Some(accessor) = place.and_then(|place| bodies.get(place as usize)) else {
                    return otherwise(stack);
                };
                stack.set(KEY, stack.arg(KEY + 1));
                accessor(stack)
            },
        )
    })
}

#[inline(always)]
fn read(stack: &mut Stack<'_>) -> Result<Return> {
    match stack.upvalue(CONSTANTS).as_table().map(|constants| constants.get(stack.arg(KEY))) {
        Some(value) if !value.is_nil() || stack.upvalue(FALLBACK).is_nil() => {
            stack.check(stack.ret(value))
        }
        _ => fall_back(stack, "get", &crate::stack::operation::INDEX),
    }
}

fn write(stack: &mut Stack<'_>) -> Result<Return> {
    fall_back(stack, "set", &crate::stack::operation::SET_INDEX)
}

/// Leaves an access to the metamethod that the host registered.
#[inline(never)]
fn fall_back(
    stack: &mut Stack<'_>,
    verb: &str,
    on_table: &'static lua_vm::Native,
) -> Result<Return> {
    let callee = match stack.upvalue(FALLBACK) {
        fallback if fallback.is_nil() => {
            let key = stack.read::<Value>(KEY)?;
            let key =
                key.as_string().map_or_else(|| key.to_string(), |key| Ok(key.to_string_lossy()))?;
            // The script's own mistake is a string, as the machine's complaints are.
            static THROW: lua_vm::Native = lua_vm::Native::new(|cx| Err(cx.throw(cx.peek())));
            stack.put(format!("attempt to {verb} an unknown field '{key}'"))?;
            stack.native(&THROW).into()
        }
        fallback if fallback.as_table().is_some() => {
            stack.set(1, fallback);
            stack.native(on_table).into()
        }
        function => function,
    };
    stack.check(stack.push(callee).and_then(|()| {
        stack.insert(1);
        call_and_return(stack)
    }))
}

pub(super) fn existing_destroyed_metatable<'x>(stack: &'x Stack<'_>) -> Option<RawTable<'x>> {
    stack.root(stack.host().destroyed_metatable.get()?).as_table()
}

/// The metatable of a userdata whose value is gone. It can still be compared and closed.
pub(super) fn destroyed_metatable<'x>(stack: &'x Stack<'_>) -> lua_vm::Result<RawTable<'x>> {
    stack.own_table(&stack.host().destroyed_metatable, |metatable| {
        let link = stack.link().clone();
        let refuse = stack
            .new_function(move |cx| Err(link.stack_of(cx).raise(Error::UserDataDestructed)), &[])?;
        let events = Event::ALL
            .iter()
            .filter(|event| !matches!(event, Event::Gc | Event::Mode | Event::Eq | Event::Close));
        for name in events.map(|event| event.name()).chain(["__tostring", "__pairs", "__ipairs"]) {
            stack.set_name(metatable, name, refuse)?;
        }
        static IGNORE: lua_vm::Native = lua_vm::Native::new(|_| Ok(Return::NONE));
        stack.set_name(metatable, "__close", stack.native(&IGNORE))?;
        stack.set_name(metatable, "__metatable", false)
    })
}
