//! From Rust values to Lua values.

use serde::ser::{self, Serialize};

use crate::{Error, IntoLua, Lua, Result, Table, Value};

/// The name under which `serde_json` passes a number of arbitrary precision.
const JSON_NUMBER: &str = "$serde_json::private::Number";

/// How Rust values are written.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    /// How deeply values may nest. The default is 128.
    pub recursion_limit: usize,
    /// Whether sequences get the [array metatable](crate::LuaSerdeExt::array_metatable), as by default.
    pub set_array_metatable: bool,
    /// Whether `None` is [`Value::NULL`], as by default, rather than `nil`.
    pub serialize_none_to_null: bool,
    /// Whether `()` and unit structs are [`Value::NULL`], as by default, rather than `nil`.
    pub serialize_unit_to_null: bool,
    /// Whether `serde_json`'s numbers of arbitrary precision become numbers rather than tables.
    pub detect_serde_json_arbitrary_precision: bool,
}

impl Options {
    /// The defaults.
    pub const fn new() -> Options {
        Options {
            recursion_limit: 128,
            set_array_metatable: true,
            serialize_none_to_null: true,
            serialize_unit_to_null: true,
            detect_serde_json_arbitrary_precision: false,
        }
    }

    super::setters!(
        recursion_limit: usize,
        set_array_metatable: bool,
        serialize_none_to_null: bool,
        serialize_unit_to_null: bool,
        detect_serde_json_arbitrary_precision: bool
    );
}

impl Default for Options {
    fn default() -> Options {
        Options::new()
    }
}

/// Writes any Rust value as a Lua value.
#[derive(Clone, Copy, Debug)]
pub struct Serializer<'a> {
    lua: &'a Lua,
    /// The recursion limit counts down.
    options: Options,
    /// How many options and newtypes lie between the nearest table and this value.
    wrappers: usize,
}

impl<'a> Serializer<'a> {
    /// A serializer with the default options.
    pub fn new(lua: &'a Lua) -> Serializer<'a> {
        Serializer::new_with_options(lua, Options::new())
    }

    /// A serializer with these options.
    pub fn new_with_options(lua: &'a Lua, options: Options) -> Serializer<'a> {
        Serializer { lua, options, wrappers: 0 }
    }

    fn deeper(mut self) -> Result<Serializer<'a>> {
        let limit = self.options.recursion_limit.checked_sub(1);
        self.options.recursion_limit =
            limit.ok_or_else(|| Error::SerializeError("recursion limit exceeded".into()))?;
        Ok(Serializer { wrappers: 0, ..self })
    }

    fn unwrapped(self) -> Result<Serializer<'a>> {
        match self.wrappers < super::MAX_WRAPPERS {
            true => Ok(Serializer { wrappers: self.wrappers + 1, ..self }),
            false => self.deeper().map(|inner| Serializer { wrappers: self.wrappers, ..inner }),
        }
    }

    fn map(self, variant: Option<&'static str>) -> Result<Compound<'a>> {
        let (inner, table) = (self.deeper()?, self.lua.create_table()?);
        Ok(Compound { inner, table, variant, length: 0, key: Value::Nil, is_number: false })
    }

    fn sequence(self, variant: Option<&'static str>) -> Result<Compound<'a>> {
        let compound = self.map(variant)?;
        if self.options.set_array_metatable {
            compound.table.set_metatable(Some(super::array_metatable(self.lua)?))?;
        }
        Ok(compound)
    }

    fn tagged(self, variant: &'static str, value: Value) -> Result<Value> {
        self.lua.create_table_from([(variant, value)]).map(Value::Table)
    }
}

macro_rules! scalars {
    ($($method:ident $type:ty),*) => {$(
        fn $method(self, value: $type) -> Result<Value> {
            value.into_lua(self.lua)
        }
    )*};
}

impl<'a> ser::Serializer for Serializer<'a> {
    type Ok = Value;
    type Error = Error;
    type SerializeSeq = Compound<'a>;
    type SerializeTuple = Compound<'a>;
    type SerializeTupleStruct = Compound<'a>;
    type SerializeTupleVariant = Compound<'a>;
    type SerializeMap = Compound<'a>;
    type SerializeStruct = Compound<'a>;
    type SerializeStructVariant = Compound<'a>;

    scalars!(
        serialize_bool bool, serialize_char char, serialize_str &str, serialize_f32 f32, serialize_f64 f64,
        serialize_i8 i8, serialize_i16 i16, serialize_i32 i32, serialize_i64 i64, serialize_i128 i128,
        serialize_u8 u8, serialize_u16 u16, serialize_u32 u32, serialize_u64 u64, serialize_u128 u128
    );

    fn serialize_bytes(self, value: &[u8]) -> Result<Value> {
        self.lua.create_string(value).map(Value::String)
    }

    fn serialize_none(self) -> Result<Value> {
        Ok(if self.options.serialize_none_to_null { Value::NULL } else { Value::Nil })
    }

    fn serialize_some<T: Serialize + ?Sized>(self, value: &T) -> Result<Value> {
        value.serialize(self.unwrapped()?)
    }

    fn serialize_unit(self) -> Result<Value> {
        Ok(if self.options.serialize_unit_to_null { Value::NULL } else { Value::Nil })
    }

    fn serialize_unit_struct(self, _: &'static str) -> Result<Value> {
        self.serialize_unit()
    }

    fn serialize_unit_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
    ) -> Result<Value> {
        self.serialize_str(variant)
    }

    fn serialize_newtype_struct<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        value: &T,
    ) -> Result<Value> {
        value.serialize(self.unwrapped()?)
    }

    fn serialize_newtype_variant<T: Serialize + ?Sized>(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        value: &T,
    ) -> Result<Value> {
        self.tagged(variant, value.serialize(self.deeper()?)?)
    }

    fn serialize_seq(self, _: Option<usize>) -> Result<Compound<'a>> {
        self.sequence(None)
    }

    fn serialize_tuple(self, _: usize) -> Result<Compound<'a>> {
        self.sequence(None)
    }

    fn serialize_tuple_struct(self, _: &'static str, _: usize) -> Result<Compound<'a>> {
        self.sequence(None)
    }

    fn serialize_tuple_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Compound<'a>> {
        self.sequence(Some(variant))
    }

    fn serialize_map(self, _: Option<usize>) -> Result<Compound<'a>> {
        self.map(None)
    }

    fn serialize_struct(self, name: &'static str, _: usize) -> Result<Compound<'a>> {
        let is_number = self.options.detect_serde_json_arbitrary_precision && name == JSON_NUMBER;
        Ok(Compound { is_number, ..self.map(None)? })
    }

    fn serialize_struct_variant(
        self,
        _: &'static str,
        _: u32,
        variant: &'static str,
        _: usize,
    ) -> Result<Compound<'a>> {
        self.map(Some(variant))
    }
}

/// A table that is being written.
#[doc(hidden)]
pub struct Compound<'a> {
    inner: Serializer<'a>,
    table: Table,
    variant: Option<&'static str>,
    length: i64,
    /// The key whose value comes next.
    key: Value,
    is_number: bool,
}

impl Compound<'_> {
    fn finish(self) -> Result<Value> {
        if self.is_number {
            let digits: Value = self.table.raw_get(JSON_NUMBER)?;
            return Ok(match digits.to_lua_number()? {
                Some(lua_vm::Number::Integer(integer)) => Value::Integer(integer),
                Some(lua_vm::Number::Float(float)) => Value::Number(float),
                None => digits,
            });
        }
        match self.variant {
            Some(variant) => self.inner.tagged(variant, Value::Table(self.table)),
            None => Ok(Value::Table(self.table)),
        }
    }
}

macro_rules! compounds {
    ($($trait:ident { $($methods:tt)* })*) => {$(
        impl ser::$trait for Compound<'_> {
            type Ok = Value;
            type Error = Error;

            $($methods)*

            fn end(self) -> Result<Value> {
                self.finish()
            }
        }
    )*};
}

macro_rules! element {
    ($method:ident) => {
        fn $method<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
            self.length += 1;
            self.table.raw_set(self.length, value.serialize(self.inner)?)
        }
    };
}

macro_rules! field {
    () => {
        fn serialize_field<T: Serialize + ?Sized>(
            &mut self,
            name: &'static str,
            value: &T,
        ) -> Result<()> {
            self.table.raw_set(name, value.serialize(self.inner)?)
        }
    };
}

compounds! {
    SerializeSeq { element!(serialize_element); }
    SerializeTuple { element!(serialize_element); }
    SerializeTupleStruct { element!(serialize_field); }
    SerializeTupleVariant { element!(serialize_field); }
    SerializeStruct { field!(); }
    SerializeStructVariant { field!(); }
    SerializeMap {
        fn serialize_key<T: Serialize + ?Sized>(&mut self, key: &T) -> Result<()> {
            self.key = key.serialize(self.inner)?;
            Ok(())
        }

        fn serialize_value<T: Serialize + ?Sized>(&mut self, value: &T) -> Result<()> {
            self.table.raw_set(std::mem::take(&mut self.key), value.serialize(self.inner)?)
        }
    }
}
