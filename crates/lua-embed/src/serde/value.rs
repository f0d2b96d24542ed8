//! Lua values in any serde format, with no Rust type in between.

use serde::ser::{Error as _, Serialize, Serializer};

use super::de::Options;
use super::walk::Walk;
use crate::{AnyUserData, Error, LuaString, Table, Value};

/// A value, with options for how it serializes. See [`Value::to_serializable`].
pub struct SerializableValue<'a> {
    value: &'a Value,
    options: Options,
}

macro_rules! options {
    ($($field:ident: $type:ty),*) => {$(
        #[doc = concat!("See [`Options::", stringify!($field), "`](field@Options::", stringify!($field), ").")]
        #[must_use]
        pub fn $field(self, value: $type) -> Self {
            SerializableValue { options: self.options.$field(value), ..self }
        }
    )*};
}

impl SerializableValue<'_> {
    options!(
        recursion_limit: usize,
        deny_unsupported_types: bool,
        deny_recursive_tables: bool,
        sort_keys: bool,
        encode_empty_tables_as_array: bool,
        detect_mixed_tables: bool
    );
}

impl Value {
    /// The value, ready to be given options for how it serializes.
    pub fn to_serializable(&self) -> SerializableValue<'_> {
        SerializableValue { value: self, options: Options::new() }
    }
}

struct Part<'a>(&'a Value, &'a Walk);

fn foreign<E: serde::ser::Error>(error: Error) -> E {
    match error {
        Error::DeserializeError(message) => E::custom(message),
        error => E::custom(error),
    }
}

impl Serialize for Part<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Part(value, walk) = *self;
        match value {
            Value::Nil => serializer.serialize_unit(),
            Value::Boolean(value) => serializer.serialize_bool(*value),
            Value::Integer(value) => serializer.serialize_i64(*value),
            Value::Number(value) => serializer.serialize_f64(*value),
            Value::String(value) => value.serialize(serializer),
            Value::Table(table) => {
                let _inside = walk.enter(table).map_err(foreign)?;
                if walk.is_array(table).map_err(foreign)? {
                    let elements = walk.elements(table).map_err(foreign)?;
                    return serializer
                        .collect_seq(elements.iter().map(|element| Part(element, walk)));
                }
                let entries = walk.entries(table).map_err(foreign)?;
                serializer.collect_map(
                    entries.iter().map(|(key, value)| (Part(key, walk), Part(value, walk))),
                )
            }
            Value::UserData(userdata)
                if walk.options().deny_unsupported_types || userdata.is_serializable() =>
            {
                userdata.serialize(serializer)
            }
            _ if value.is_null() => serializer.serialize_none(),
            _ if walk.options().deny_unsupported_types => {
                Err(S::Error::custom(format!("cannot serialize <{}>", value.type_name())))
            }
            _ => serializer.serialize_unit(),
        }
    }
}

impl Serialize for SerializableValue<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Part(self.value, &Walk::new(self.options)).serialize(serializer)
    }
}

impl Serialize for Value {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.to_serializable().serialize(serializer)
    }
}

impl Serialize for Table {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Value::Table(self.clone()).serialize(serializer)
    }
}

/// As text if it is UTF-8, and otherwise as bytes.
impl Serialize for LuaString {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let bytes = crate::BorrowedBytes::new(self).map_err(foreign)?;
        match str::from_utf8(&bytes) {
            Ok(text) => serializer.serialize_str(text),
            Err(_) => serializer.serialize_bytes(&bytes),
        }
    }
}

impl AnyUserData {
    pub(super) fn is_serializable(&self) -> bool {
        self.with_payload(|payload| Ok(payload.borrow_serializable().is_some())).unwrap_or(false)
    }
}

/// As its value, if it was made by [`Lua::create_ser_userdata`](crate::Lua::create_ser_userdata).
impl Serialize for AnyUserData {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.with_payload(|payload| payload.borrow_serializable().transpose()) {
            Ok(Some(value)) => erased_serde::serialize(&*value, serializer),
            Ok(None) | Err(Error::UserDataTypeMismatch) => {
                Err(S::Error::custom("cannot serialize <userdata>"))
            }
            Err(error) => Err(foreign(error)),
        }
    }
}
