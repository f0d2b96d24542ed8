//! Converting any serializable type to and from Lua values.
//!
//! Lua has one empty table where JSON has `[]` and `{}`. Sequences made here carry the
//! [array metatable](LuaSerdeExt::array_metatable), which marks them as arrays even when empty. Any
//! other empty table is a map, unless the Rust type asks for a sequence or
//! [an option](de::Options::encode_empty_tables_as_array) says otherwise.

pub mod de;
pub mod ser;
mod value;
mod walk;

use ::serde::Serialize;
use ::serde::de::DeserializeOwned;

pub use de::{Deserializer, Options as DeserializeOptions};
pub use ser::{Options as SerializeOptions, Serializer};
pub use value::SerializableValue;

use crate::{Error, Lua, Result, Table, Value};

/// Options and newtypes make no table, but can nest without end. Beyond this many in a row, each
/// counts towards the recursion limit.
const MAX_WRAPPERS: usize = 4;

/// The serde methods of [`Lua`].
///
/// ```
/// use lua_embed::{Lua, LuaSerdeExt};
///
/// #[derive(serde::Deserialize, Debug, PartialEq)]
/// struct Server {
///     port: u16,
///     aliases: Vec<String>,
/// }
///
/// let lua = Lua::new();
/// let server: Server = lua.from_value(lua.load("{ port = 8000 + 80, aliases = {} }").eval()?)?;
/// assert_eq!(server, Server { port: 8080, aliases: vec![] });
/// # Ok::<(), lua_embed::Error>(())
/// ```
#[allow(clippy::wrong_self_convention)]
pub trait LuaSerdeExt: crate::Sealed {
    /// [`Value::NULL`], which stands for `None` and `()` where `nil` would leave a hole.
    fn null(&self) -> Value;

    /// The metatable that marks a table as an array, even when it is empty.
    fn array_metatable(&self) -> Table;

    /// Converts a Rust value to a Lua value.
    fn to_value<T: Serialize + ?Sized>(&self, t: &T) -> Result<Value>;

    /// Like [`to_value`](Self::to_value), with options.
    fn to_value_with<T: Serialize + ?Sized>(
        &self,
        t: &T,
        options: SerializeOptions,
    ) -> Result<Value>;

    /// Converts a Lua value to a Rust value.
    fn from_value<T: DeserializeOwned>(&self, value: Value) -> Result<T>;

    /// Like [`from_value`](Self::from_value), with options.
    fn from_value_with<T: DeserializeOwned>(
        &self,
        value: Value,
        options: DeserializeOptions,
    ) -> Result<T>;
}

impl crate::Sealed for Lua {}

impl LuaSerdeExt for Lua {
    fn null(&self) -> Value {
        Value::NULL
    }

    fn array_metatable(&self) -> Table {
        array_metatable(self).unwrap_or_else(|error| panic!("{error}"))
    }

    fn to_value<T: Serialize + ?Sized>(&self, t: &T) -> Result<Value> {
        t.serialize(Serializer::new(self))
    }

    fn to_value_with<T: Serialize + ?Sized>(
        &self,
        t: &T,
        options: SerializeOptions,
    ) -> Result<Value> {
        t.serialize(Serializer::new_with_options(self, options))
    }

    fn from_value<T: DeserializeOwned>(&self, value: Value) -> Result<T> {
        T::deserialize(Deserializer::new(value))
    }

    fn from_value_with<T: DeserializeOwned>(
        &self,
        value: Value,
        options: DeserializeOptions,
    ) -> Result<T> {
        T::deserialize(Deserializer::new_with_options(value, options))
    }
}

fn array_metatable(lua: &Lua) -> Result<Table> {
    lua.link().visit(|stack| {
        let metatable = stack.create(|stack| {
            let fill = |metatable: crate::stack::RawTable<'_>| {
                stack.set_name(metatable, "__metatable", false)
            };
            Ok(stack.own_table(&stack.host().array_metatable, fill)?.into())
        });
        metatable.map(Table)
    })
}

impl ::serde::ser::Error for Error {
    fn custom<T: std::fmt::Display>(message: T) -> Error {
        Error::SerializeError(message.to_string())
    }
}

impl ::serde::de::Error for Error {
    fn custom<T: std::fmt::Display>(message: T) -> Error {
        Error::DeserializeError(message.to_string())
    }
}

/// A method for each field, which sets it.
macro_rules! setters {
    ($($field:ident: $type:ty),*) => {$(
        /// Sets the field of this name.
        #[must_use]
        pub const fn $field(mut self, value: $type) -> Self {
            self.$field = value;
            self
        }
    )*};
}

use setters;
