//! Values as `{:?}` and `{:#?}` show them.

use std::collections::HashSet;
use std::ffi::c_void;
use std::fmt::{self, Debug, Formatter};

use super::Value;
use crate::{AnyUserData, Function, MetaMethod, Result, Table};

/// Deeper tables are shown by address, which bounds the recursion.
const MAX_DEPTH: usize = 100;

impl Debug for Value {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if f.alternate() {
            return write_pretty(f, self);
        }
        match self {
            Value::Nil => f.write_str("Nil"),
            Value::Boolean(value) => write!(f, "Boolean({value})"),
            Value::Integer(value) => write!(f, "Integer({value})"),
            Value::Number(value) => write!(f, "Number({value})"),
            Value::String(value) => write!(f, "String({value:?})"),
            Value::Error(value) => write!(f, "Error({value:?})"),
            Value::Other(value) => write!(f, "Other({value:?})"),
            Value::LightUserData(value) => value.fmt(f),
            Value::Table(value) => value.fmt(f),
            Value::Function(value) => value.fmt(f),
            Value::Thread(value) => value.fmt(f),
            Value::UserData(value) => value.fmt(f),
        }
    }
}

/// Writes a value as Lua source would, with each table's contents the first time that it is met.
pub(crate) fn write_pretty(f: &mut Formatter<'_>, value: &Value) -> fmt::Result {
    Printer { f, seen: HashSet::new() }.value(value, 0)
}

struct Printer<'a, 'f> {
    f: &'a mut Formatter<'f>,
    seen: HashSet<*const c_void>,
}

impl Printer<'_, '_> {
    fn value(&mut self, value: &Value, depth: usize) -> fmt::Result {
        match value {
            Value::Table(table) if depth < MAX_DEPTH && self.seen.insert(table.to_pointer()) => {
                self.table(table, depth)
            }
            Value::String(text) => write!(self.f, "{text:?}"),
            Value::Table(_) | Value::Function(_) | Value::Thread(_) => {
                write!(self.f, "{}: {:p}", value.type_name(), value.to_pointer())
            }
            Value::UserData(userdata) if let Ok(text) = debug_string(userdata) => {
                self.f.write_str(&text)
            }
            _ => self.f.write_str(&value.to_string().unwrap_or_else(|_| value.type_name().into())),
        }
    }

    fn table(&mut self, table: &Table, depth: usize) -> fmt::Result {
        let mut pairs = match table.pairs().collect::<Result<Vec<(Value, Value)>>>() {
            Ok(pairs) if pairs.is_empty() => return self.f.write_str("{}"),
            Ok(pairs) => pairs,
            Err(error) => return write!(self.f, "<{error}>"),
        };
        pairs.sort_by(|left, right| left.0.key_order(&right.0));
        let is_sequence =
            pairs.iter().zip(1..).all(|((key, _), index)| key.as_integer() == Some(index));
        let indent = "  ".repeat(depth);
        self.f.write_str("{\n")?;
        for (key, value) in &pairs {
            write!(self.f, "{indent}  ")?;
            match key.as_string().map(|key| key.to_string_lossy()).filter(|key| is_name(key)) {
                Some(name) => write!(self.f, "{name} = ")?,
                None if is_sequence => {}
                None => {
                    self.f.write_str("[")?;
                    self.value(key, MAX_DEPTH)?;
                    self.f.write_str("] = ")?;
                }
            }
            self.value(value, depth + 1)?;
            self.f.write_str(",\n")?;
        }
        write!(self.f, "{indent}}}")
    }
}

fn debug_string(userdata: &AnyUserData) -> Result<String> {
    userdata.metatable()?.get::<Function>(MetaMethod::ToDebugString)?.call(userdata)
}

fn is_name(text: &str) -> bool {
    text.starts_with(|first: char| !first.is_ascii_digit())
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
}
