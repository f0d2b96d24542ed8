//! Writing binary chunks.

use std::collections::TryReserveError;
use std::sync::Arc;

use lua_number::Level;

use super::{
    CONVERSION_CHECK, FLOAT_CHECK, INTEGER_CHECK, LONG_LENGTH, MARKER, OFFICIAL_FORMAT, REVISION,
    SIGNATURE, tag, type_sizes, version_byte,
};
use crate::prototype::MAX_SHORT_STRING;
use crate::{Constant, Prototype};

type Written = Result<(), TryReserveError>;

/// Writes `prototype` as a binary chunk of its level; with `strip`, without names and lines.
///
/// # Errors
/// Only if memory runs out.
#[doc(alias = "luaU_dump")]
pub fn dump(prototype: &Prototype, strip: bool) -> Result<Vec<u8>, TryReserveError> {
    let mut writer = Writer { output: Vec::new(), level: prototype.level, strip };
    writer.header()?;
    writer.bytes(&[prototype.upvalues.len() as u8])?;

    // A function's debug tables come after the functions nested in it.
    writer.definition(prototype, None)?;
    let mut open = vec![(prototype, prototype.prototypes.iter())];
    while let Some((function, rest)) = open.last_mut() {
        if let Some(nested) = rest.next() {
            writer.definition(nested, function.source.as_ref())?;
            open.push((nested, nested.prototypes.iter()));
        } else {
            writer.debug_tables(function)?;
            open.pop();
        }
    }
    Ok(writer.output)
}

struct Writer {
    output: Vec<u8>,
    level: Level,
    strip: bool,
}

impl Writer {
    fn header(&mut self) -> Written {
        self.bytes(SIGNATURE)?;
        self.bytes(&[version_byte(self.level), OFFICIAL_FORMAT])?;
        self.bytes(CONVERSION_CHECK)?;
        type_sizes(self.level).iter().try_for_each(|&(_, size)| self.bytes(&[size]))?;
        self.bytes(&INTEGER_CHECK.to_le_bytes())?;
        self.bytes(&FLOAT_CHECK.to_le_bytes())?;
        if self.level >= Level::Lua54 {
            self.bytes(MARKER)?;
            self.bytes(&[REVISION])?;
        }
        Ok(())
    }

    /// Everything that precedes the nested functions.
    fn definition(&mut self, function: &Prototype, outer_source: Option<&Arc<[u8]>>) -> Written {
        let is_inherited = |source: &Arc<[u8]>| {
            outer_source.is_some_and(|outer| Arc::ptr_eq(outer, source) || outer == source)
        };
        let source = function.source.as_ref().filter(|it| !self.strip && !is_inherited(it));
        self.string(source)?;
        self.number(function.first_line)?;
        self.number(function.last_line)?;
        self.bytes(&[function.parameter_count, function.is_vararg.into(), function.frame_size])?;
        self.list(&function.code, |writer, it| writer.bytes(&it.to_bits().to_le_bytes()))?;
        self.list(&function.constants, Self::constant)?;
        self.list(&function.upvalues, |writer, it| writer.bytes(&[it.in_stack.into(), it.index]))?;
        self.number(function.prototypes.len() as u32)
    }

    fn debug_tables(&mut self, function: &Prototype) -> Written {
        if self.strip {
            return (0..3).try_for_each(|_| self.number(0));
        }
        self.list(&function.lines, |writer, &line| writer.number(line))?;
        self.list(&function.locals, |writer, local| {
            writer.string(Some(&local.name))?;
            writer.number(local.start_pc)?;
            writer.number(local.end_pc)
        })?;
        self.list(&function.upvalues, |writer, upvalue| writer.string(upvalue.name.as_ref()))
    }

    fn constant(&mut self, constant: &Constant) -> Written {
        match constant {
            Constant::Nil => self.bytes(&[tag::NIL]),
            Constant::Boolean(value) => self.bytes(&[tag::BOOLEAN, u8::from(*value)]),
            Constant::Integer(value) => {
                self.bytes(&[tag::INTEGER])?;
                self.bytes(&value.to_le_bytes())
            }
            Constant::Float(value) => {
                self.bytes(&[tag::FLOAT])?;
                self.bytes(&value.to_le_bytes())
            }
            Constant::String(text) => {
                let is_short = text.len() <= MAX_SHORT_STRING;
                self.bytes(&[if is_short { tag::SHORT_STRING } else { tag::LONG_STRING }])?;
                self.string(Some(text))
            }
        }
    }

    fn list<T>(&mut self, items: &[T], write: impl Fn(&mut Self, &T) -> Written) -> Written {
        self.number(items.len() as u32)?;
        items.iter().try_for_each(|item| write(self, item))
    }

    /// The length plus one, so that zero can mean no string, and then the bytes.
    fn string(&mut self, text: Option<&Arc<[u8]>>) -> Written {
        let size = text.map_or(0, |text| text.len() as u64 + 1);
        if self.level >= Level::Lua54 {
            self.variable_length(size)?;
        } else if size < LONG_LENGTH.into() {
            self.bytes(&[size as u8])?;
        } else {
            self.bytes(&[LONG_LENGTH])?;
            self.bytes(&size.to_le_bytes())?;
        }
        text.map_or(Ok(()), |text| self.bytes(text))
    }

    fn number(&mut self, value: u32) -> Written {
        if self.level >= Level::Lua54 {
            self.variable_length(value.into())
        } else {
            self.bytes(&value.to_le_bytes())
        }
    }

    /// Seven bits to a byte, lowest first, with the top bit set on all but the last.
    fn variable_length(&mut self, mut value: u64) -> Written {
        while value >= 0x80 {
            self.bytes(&[value as u8 | 0x80])?;
            value >>= 7;
        }
        self.bytes(&[value as u8])
    }

    #[inline]
    fn bytes(&mut self, bytes: &[u8]) -> Written {
        self.output.try_reserve(bytes.len())?;
        self.output.extend_from_slice(bytes);
        Ok(())
    }
}
