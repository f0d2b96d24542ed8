//! From Lua values to Rust values.

use serde::de::value::{MapAccessDeserializer, MapDeserializer, SeqDeserializer};
use serde::de::{self, Error as _, IntoDeserializer, Visitor};

use super::walk::{Walk, unsupported};
use crate::{BorrowedBytes, Error, LuaSerdeExt, Result, Table, Value};

/// How Lua values are read.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    /// How deeply tables may nest. The default is 128.
    pub recursion_limit: usize,
    /// Whether a function, a thread or the like is an error, as by default, rather than skipped.
    pub deny_unsupported_types: bool,
    /// Whether a table inside itself is an error, as by default, rather than skipped.
    pub deny_recursive_tables: bool,
    /// Whether keys are read in sorted order, rather than in the order in which they were added.
    pub sort_keys: bool,
    /// Whether an empty table is an array, where the Rust type leaves that open.
    pub encode_empty_tables_as_array: bool,
    /// Whether a table with both elements and other keys is a map, rather than an array of the elements.
    /// One whose keys are all positive integers is then an array, if at least half of it is filled.
    pub detect_mixed_tables: bool,
}

impl Options {
    /// The defaults.
    pub const fn new() -> Options {
        Options {
            recursion_limit: 128,
            deny_unsupported_types: true,
            deny_recursive_tables: true,
            sort_keys: false,
            encode_empty_tables_as_array: false,
            detect_mixed_tables: false,
        }
    }

    super::setters!(
        recursion_limit: usize,
        deny_unsupported_types: bool,
        deny_recursive_tables: bool,
        sort_keys: bool,
        encode_empty_tables_as_array: bool,
        detect_mixed_tables: bool
    );
}

impl Default for Options {
    fn default() -> Options {
        Options::new()
    }
}

/// Reads a Lua value as any Rust type.
#[derive(Debug, Default)]
pub struct Deserializer {
    value: Value,
    walk: Walk,
    /// How many options and newtypes this value has been read through.
    wrappers: usize,
}

impl Deserializer {
    /// A deserializer with the default options.
    pub fn new(value: Value) -> Deserializer {
        Deserializer::new_with_options(value, Options::new())
    }

    /// A deserializer with these options.
    pub fn new_with_options(value: Value, options: Options) -> Deserializer {
        Deserializer { value, walk: Walk::new(options), wrappers: 0 }
    }

    fn part(&self, value: Value) -> Deserializer {
        Deserializer { value, walk: self.walk.clone(), wrappers: 0 }
    }

    fn unwrapped(self) -> Result<Deserializer> {
        match self.wrappers < self.walk.options().recursion_limit.max(super::MAX_WRAPPERS) {
            true => Ok(Deserializer { wrappers: self.wrappers + 1, ..self }),
            false => Err(Error::custom("recursion limit exceeded")),
        }
    }

    /// A float with no fraction serves as an integer, as it does in Lua.
    fn visit_integer<'de, V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        match self.value.as_number().filter(|float| float.fract() == 0.0) {
            Some(float) if (i64::MIN as f64..0.0).contains(&float) => {
                visitor.visit_i64(float as i64)
            }
            Some(float) if (0.0..u64::MAX as f64).contains(&float) => {
                visitor.visit_u64(float as u64)
            }
            _ => de::Deserializer::deserialize_any(self, visitor),
        }
    }

    /// Replaces a serializable userdata with the plain Lua form of its value.
    fn resolve(self) -> Result<Deserializer> {
        match &self.value {
            Value::UserData(userdata) if userdata.is_serializable() => {
                Ok(self.part(userdata.0.link().visit(|stack| stack.lua().to_value(userdata))?))
            }
            _ => Ok(self),
        }
    }

    fn visit_elements<'de, V: Visitor<'de>>(&self, table: &Table, visitor: V) -> Result<V::Value> {
        let _inside = self.walk.enter(table)?;
        let elements = self.walk.elements(table)?.into_iter().map(|element| self.part(element));
        de::Deserializer::deserialize_any(SeqDeserializer::new(elements), visitor)
    }

    fn entries<'de>(
        &self,
        table: &Table,
    ) -> Result<
        MapDeserializer<'de, impl ExactSizeIterator<Item = (Deserializer, Deserializer)>, Error>,
    > {
        let entries = self.walk.entries(table)?.into_iter();
        Ok(MapDeserializer::new(entries.map(|(key, value)| (self.part(key), self.part(value)))))
    }

    fn visit_entries<'de, V: Visitor<'de>>(&self, table: &Table, visitor: V) -> Result<V::Value> {
        let _inside = self.walk.enter(table)?;
        de::Deserializer::deserialize_any(self.entries(table)?, visitor)
    }
}

impl IntoDeserializer<'_, Error> for Deserializer {
    type Deserializer = Deserializer;

    fn into_deserializer(self) -> Deserializer {
        self
    }
}

macro_rules! integers {
    ($($method:ident)*) => {$(
        fn $method<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
            self.visit_integer(visitor)
        }
    )*};
}

impl<'de> de::Deserializer<'de> for Deserializer {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let this = self.resolve()?;
        match &this.value {
            Value::Nil => visitor.visit_unit(),
            Value::Boolean(value) => visitor.visit_bool(*value),
            Value::Integer(value) => visitor.visit_i64(*value),
            Value::Number(value) => visitor.visit_f64(*value),
            Value::String(text) => {
                let bytes = BorrowedBytes::new(text)?;
                match str::from_utf8(&bytes) {
                    Ok(text) => visitor.visit_str(text),
                    Err(_) => visitor.visit_bytes(&bytes),
                }
            }
            Value::Table(table) if this.walk.is_array(table)? => {
                this.visit_elements(table, visitor)
            }
            Value::Table(table) => this.visit_entries(table, visitor),
            value if value.is_null() => visitor.visit_none(),
            value if this.walk.options().deny_unsupported_types => Err(unsupported(value)),
            _ => visitor.visit_unit(),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let this = self.resolve()?;
        if this.value.is_nil() || this.value.is_null() {
            visitor.visit_none()
        } else {
            visitor.visit_some(this.unwrapped()?)
        }
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let this = self.resolve()?;
        if this.value.is_null() { visitor.visit_unit() } else { this.deserialize_any(visitor) }
    }

    fn deserialize_unit_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        self.deserialize_unit(visitor)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value> {
        visitor.visit_newtype_struct(self.unwrapped()?)
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let this = self.resolve()?;
        match &this.value {
            Value::Table(table) => this.visit_elements(table, visitor),
            _ => this.deserialize_any(visitor),
        }
    }

    fn deserialize_tuple<V: Visitor<'de>>(self, _: usize, visitor: V) -> Result<V::Value> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_tuple_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: usize,
        visitor: V,
    ) -> Result<V::Value> {
        self.deserialize_seq(visitor)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        let this = self.resolve()?;
        match &this.value {
            Value::Table(table) => this.visit_entries(table, visitor),
            _ => this.deserialize_any(visitor),
        }
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value> {
        self.deserialize_map(visitor)
    }

    /// A variant with no fields is its name, and any other is a table from its name to its fields.
    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &'static str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value> {
        let this = self.resolve()?;
        match &this.value {
            Value::String(name) => {
                visitor.visit_enum(name.to_str()?.to_owned().into_deserializer())
            }
            Value::Table(table) => {
                let _inside = this.walk.enter(table)?;
                let entries = this.entries(table)?;
                if de::MapAccess::size_hint(&entries) != Some(1) {
                    return Err(Error::invalid_value(
                        de::Unexpected::Map,
                        &"map with a single key",
                    ));
                }
                visitor.visit_enum(MapAccessDeserializer::new(entries))
            }
            _ => this.deserialize_any(visitor),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value> {
        visitor.visit_unit()
    }

    integers! {
        deserialize_i8 deserialize_i16 deserialize_i32 deserialize_i64 deserialize_i128
        deserialize_u8 deserialize_u16 deserialize_u32 deserialize_u64 deserialize_u128
    }

    serde::forward_to_deserialize_any! {
        bool f32 f64 char str string bytes byte_buf identifier
    }
}
