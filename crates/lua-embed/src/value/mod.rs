//! Any Lua value, owned by Rust.

mod debug;

use std::cmp::Ordering;
use std::ffi::c_void;

use lua_vm::Variant;

pub(crate) use debug::write_pretty;

use crate::error::Thrown;
use crate::handle::Ref;
use crate::stack::{Raw, Stack, operation};
use crate::{AnyUserData, Error, Function, LuaString, Result, Table, Thread, WeakLua};

/// Lua's integers.
pub type Integer = i64;

/// Lua's floats.
pub type Number = f64;

/// An address that Lua only stores and compares.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LightUserData(pub *mut c_void);

impl LightUserData {
    pub(crate) fn from_address(address: usize) -> LightUserData {
        LightUserData(std::ptr::with_exposed_provenance_mut(address))
    }
}

/// Any Lua value. `==` is Lua's, without metamethods; `{:#?}` shows a table's contents.
#[derive(Clone, Default)]
pub enum Value {
    /// `nil`.
    #[default]
    Nil,
    /// `true` or `false`.
    Boolean(bool),
    /// A bare address.
    LightUserData(LightUserData),
    /// An integer.
    Integer(Integer),
    /// A float.
    Number(Number),
    /// A string of any bytes.
    String(LuaString),
    /// A table.
    Table(Table),
    /// A function, in Lua or in Rust.
    Function(Function),
    /// A coroutine.
    Thread(Thread),
    /// A Rust value, or a file of the `io` library.
    UserData(AnyUserData),
    /// An error that a callback returned and Lua code caught. Lua sees a userdata.
    Error(Box<Error>),
    /// A value of no other kind. There is none at the 5.3 and 5.4 levels.
    Other(#[doc(hidden)] Ref),
}

macro_rules! accessors {
    ($($variant:ident, $noun:literal: $is:ident, $get:ident -> $type:ty = |$it:ident| $part:expr;)*) => {$(
        #[doc = concat!("Whether this is ", $noun, ".")]
        #[inline]
        pub fn $is(&self) -> bool {
            matches!(self, Value::$variant(_))
        }

        #[doc = concat!("The contents, if this is ", $noun, ". Nothing is converted.")]
        #[inline]
        pub fn $get(&self) -> Option<$type> {
            if let Value::$variant($it) = self { Some($part) } else { None }
        }
    )*};
}

macro_rules! integer_accessors {
    ($($get:ident -> $type:ty),*) => {$(
        #[doc = concat!("The integer, if this is one that fits in `", stringify!($type), "`.")]
        #[inline]
        pub fn $get(&self) -> Option<$type> {
            <$type>::try_from(i128::from(self.as_integer()?)).ok()
        }
    )*};
}

impl Value {
    /// The null light userdata, which stands for "no value" where `nil` would leave a hole.
    pub const NULL: Value = Value::LightUserData(LightUserData(std::ptr::null_mut()));

    /// The name of the variant's type. Unlike Lua's `type`, it tells integers from floats.
    pub fn type_name(&self) -> &'static str {
        match self {
            Value::Nil => "nil",
            Value::Boolean(_) => "boolean",
            Value::LightUserData(_) => "lightuserdata",
            Value::Integer(_) => "integer",
            Value::Number(_) => "number",
            Value::String(_) => "string",
            Value::Table(_) => "table",
            Value::Function(_) => "function",
            Value::Thread(_) => "thread",
            Value::UserData(_) => "userdata",
            Value::Error(_) => "error",
            Value::Other(_) => "other",
        }
    }

    /// Lua's `==`, which may call `__eq`.
    pub fn equals(&self, other: &Value) -> Result<bool> {
        match (self, other) {
            (Value::Table(Table(handle)), Value::Table(_))
            | (Value::UserData(AnyUserData(handle)), Value::UserData(_)) => {
                handle.link().enter(|stack| stack.operate(&operation::EQUALS, (self, other)))
            }
            _ => Ok(self == other),
        }
    }

    /// An address that identifies an object, or null for a value that is not one.
    pub fn to_pointer(&self) -> *const c_void {
        match self {
            Value::LightUserData(pointer) => pointer.0,
            _ => self.handle().map_or(std::ptr::null(), Ref::to_pointer),
        }
    }

    /// The value as text, which may call `__tostring`. Numbers are written as Rust writes them.
    pub fn to_string(&self) -> Result<String> {
        Ok(match self {
            Value::Nil => "nil".into(),
            Value::Boolean(value) => value.to_string(),
            Value::LightUserData(_) if self.is_null() => "null".into(),
            Value::LightUserData(pointer) => format!("lightuserdata: {:p}", pointer.0),
            Value::Integer(value) => value.to_string(),
            Value::Number(value) => value.to_string(),
            Value::String(text) => text.to_str()?.to_owned(),
            Value::Error(error) => error.to_string(),
            Value::Table(Table(handle))
            | Value::Function(Function(handle))
            | Value::Thread(Thread(handle))
            | Value::UserData(AnyUserData(handle))
            | Value::Other(handle) => {
                handle.link().enter(|stack| stack.operate(&operation::DISPLAY, self))?
            }
        })
    }

    /// The state that the value belongs to, if it is a handle.
    pub fn weak_lua(&self) -> Option<&WeakLua> {
        self.handle().map(Ref::link)
    }

    /// Whether this is `nil`.
    #[inline]
    pub fn is_nil(&self) -> bool {
        matches!(self, Value::Nil)
    }

    /// Whether this is [`Value::NULL`].
    #[inline]
    pub fn is_null(&self) -> bool {
        self.as_light_userdata().is_some_and(|pointer| pointer.0.is_null())
    }

    accessors! {
        Boolean, "a boolean": is_boolean, as_boolean -> bool = |it| *it;
        LightUserData, "a light userdata": is_light_userdata, as_light_userdata -> LightUserData = |it| *it;
        Integer, "an integer": is_integer, as_integer -> Integer = |it| *it;
        Number, "a float": is_number, as_number -> Number = |it| *it;
        String, "a string": is_string, as_string -> &LuaString = |it| it;
        Table, "a table": is_table, as_table -> &Table = |it| it;
        Function, "a function": is_function, as_function -> &Function = |it| it;
        Thread, "a thread": is_thread, as_thread -> &Thread = |it| it;
        UserData, "a userdata": is_userdata, as_userdata -> &AnyUserData = |it| it;
        Error, "an error": is_error, as_error -> &Error = |it| it;
    }

    integer_accessors!(as_i32 -> i32, as_u32 -> u32, as_i64 -> i64, as_u64 -> u64, as_isize -> isize, as_usize -> usize);

    /// The float, rounded, if this is one.
    #[inline]
    pub fn as_f32(&self) -> Option<f32> {
        self.as_number().map(|number| number as f32)
    }

    /// The float, if this is one.
    #[inline]
    pub fn as_f64(&self) -> Option<f64> {
        self.as_number()
    }

    #[inline]
    pub(crate) fn handle(&self) -> Option<&Ref> {
        match self {
            Value::String(LuaString(handle))
            | Value::Table(Table(handle))
            | Value::Function(Function(handle))
            | Value::Thread(Thread(handle))
            | Value::UserData(AnyUserData(handle))
            | Value::Other(handle) => Some(handle),
            _ => None,
        }
    }

    /// Takes a value out of the machine.
    #[inline]
    pub(crate) fn lift(raw: Raw<'_>, stack: &Stack<'_>) -> lua_vm::Result<Value> {
        let handle = || Ref::new(stack, raw);
        Ok(match raw.variant() {
            Variant::Nil => Value::Nil,
            Variant::Boolean(value) => Value::Boolean(value),
            Variant::Integer(value) => Value::Integer(value),
            Variant::Float(value) => Value::Number(value),
            Variant::LightUserdata(address) => {
                Value::LightUserData(LightUserData::from_address(address))
            }
            Variant::String(_) => Value::String(LuaString(handle()?)),
            Variant::Table(_) => Value::Table(Table(handle()?)),
            Variant::Function(_) => Value::Function(Function(handle()?)),
            Variant::Thread(_) => Value::Thread(Thread(handle()?)),
            Variant::Userdata(userdata) => match userdata.payload::<Thrown>() {
                Some(error) => Value::Error(Box::new(error.0.clone())),
                None => Value::UserData(AnyUserData(handle()?)),
            },
        })
    }

    /// The number that this is, or that this string spells.
    pub(crate) fn to_lua_number(&self) -> Result<Option<lua_vm::Number>> {
        Ok(match self {
            Value::Integer(value) => Some(lua_vm::Number::Integer(*value)),
            Value::Number(value) => Some(lua_vm::Number::Float(*value)),
            Value::String(text) => text.with_bytes(lua_vm::Number::parse)?,
            _ => None,
        })
    }

    /// A total order for keys: booleans, numbers, strings, and then the rest by address.
    pub(crate) fn key_order(&self, other: &Value) -> Ordering {
        let rank = |value: &Value| match *value {
            Value::Boolean(value) => (0, f64::from(u8::from(value)), 0),
            Value::Integer(value) => (1, value as f64, value),
            Value::Number(value) => (1, value, 0),
            Value::String(_) => (2, 0.0, 0),
            _ => (3, 0.0, value.to_pointer().addr() as i64),
        };
        if let (Value::String(left), Value::String(right)) = (self, other) {
            return left.cmp(right);
        }
        let (left, right) = (rank(self), rank(other));
        left.0.cmp(&right.0).then(left.1.total_cmp(&right.1)).then(left.2.cmp(&right.2))
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Nil, Value::Nil) => true,
            (Value::Boolean(left), Value::Boolean(right)) => left == right,
            (Value::LightUserData(left), Value::LightUserData(right)) => left == right,
            (Value::Integer(left), Value::Integer(right)) => left == right,
            (Value::Number(left), Value::Number(right)) => left == right,
            (Value::Integer(integer), Value::Number(float))
            | (Value::Number(float), Value::Integer(integer)) => {
                lua_vm::Number::Float(*float).to_integer() == Some(*integer)
            }
            (Value::String(left), Value::String(right)) => left == right,
            _ => self.handle().is_some_and(|handle| Some(handle) == other.handle()),
        }
    }
}
