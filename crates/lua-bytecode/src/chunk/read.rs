//! Reading binary chunks, which may be damaged or hostile.
//!
//! A count is believed only if the rest of the input could hold that many items, so memory use is
//! proportional to the input's length.

use std::sync::Arc;

use lua_number::Level;

use super::error::{Fault, UndumpError};
use super::{
    CONVERSION_CHECK, FLOAT_CHECK, INTEGER_CHECK, LONG_LENGTH, MARKER, OFFICIAL_FORMAT, REVISION,
    SIGNATURE, tag, type_sizes, version_byte,
};
use crate::meter::Meter;
use crate::verify::MAX_NESTING;
use crate::{Constant, Instruction, LocalVariable, Prototype, UpvalueDescription, verify};

/// Reads and [verifies](verify) a binary chunk of `level`. Bytes after its end are ignored.
///
/// `chunk_name` appears only in errors: a chunk carries its own name, unless it was stripped.
#[doc(alias = "luaU_undump")]
pub fn undump(chunk: &[u8], chunk_name: &[u8], level: Level) -> Result<Prototype, UndumpError> {
    Reader { rest: chunk, level, meter: Meter::default() }
        .chunk()
        .map_err(|fault| UndumpError::new(fault, chunk_name, level))
}

struct Reader<'a> {
    rest: &'a [u8],
    level: Level,
    meter: Meter,
}

impl<'a> Reader<'a> {
    fn chunk(&mut self) -> Result<Prototype, Fault> {
        self.header()?;
        Meter::check_start(self.rest.len())?;
        let upvalue_count = self.byte()?;
        let main = self.function(None, 1)?;
        if main.upvalues.len() != usize::from(upvalue_count) {
            return Err(Fault::Malformed("wrong number of upvalues"));
        }
        verify(&main).map_err(Fault::Unverified)?;
        Ok(main)
    }

    fn header(&mut self) -> Result<(), Fault> {
        self.expect(SIGNATURE, Fault::Signature)?;
        let version = self.byte()?;
        if version != version_byte(self.level) {
            return Err(Fault::Version(version));
        }
        self.expect(&[OFFICIAL_FORMAT], Fault::Format)?;
        self.expect(CONVERSION_CHECK, Fault::Corrupted)?;
        for &(name, size) in type_sizes(self.level) {
            self.expect(&[size], Fault::Size(name))?;
        }
        self.expect(&INTEGER_CHECK.to_le_bytes(), Fault::IntegerFormat)?;
        self.expect(&FLOAT_CHECK.to_le_bytes(), Fault::FloatFormat)?;
        if self.level >= Level::Lua54 {
            MARKER.iter().try_for_each(|&byte| self.expect(&[byte], Fault::Foreign))?;
            let revision = self.byte()?;
            if revision != REVISION {
                return Err(Fault::Revision(revision));
            }
        }
        Ok(())
    }

    /// Recursive, so the work is in other methods, whose frames are not live meanwhile.
    fn function(&mut self, source: Option<&Arc<[u8]>>, depth: usize) -> Result<Prototype, Fault> {
        if depth > MAX_NESTING {
            return Err(Fault::Malformed("functions nested too deeply"));
        }
        let mut function = Prototype::new(self.level);
        self.definition(&mut function, source)?;
        // Nothing is reserved ahead: each enclosing function could claim the same remaining bytes.
        for _ in 0..self.number()? {
            let nested = self.function(function.source.as_ref(), depth + 1)?;
            function.prototypes.try_reserve(1)?;
            self.meter.charge(size_of::<Prototype>())?;
            function.prototypes.push(Arc::new(nested));
        }
        self.debug_tables(&mut function)?;
        Ok(function)
    }

    fn definition(
        &mut self,
        function: &mut Prototype,
        outer_source: Option<&Arc<[u8]>>,
    ) -> Result<(), Fault> {
        function.source = self.string()?.or_else(|| outer_source.cloned());
        function.first_line = self.number()?;
        function.last_line = self.number()?;
        function.parameter_count = self.byte()?;
        function.is_vararg = self.byte()? != 0;
        function.frame_size = self.byte()?;
        function.code = self.list(4, |reader| {
            Instruction::from_bits(u32::from_le_bytes(reader.array()?))
                .ok_or(Fault::Malformed("unknown instruction"))
        })?;
        function.constants = self.list(1, Self::constant)?;
        function.upvalues = self.list(2, |reader| {
            let [in_stack, index] = reader.array()?;
            Ok(UpvalueDescription { name: None, in_stack: in_stack != 0, index })
        })?;
        Ok(())
    }

    fn debug_tables(&mut self, function: &mut Prototype) -> Result<(), Fault> {
        function.lines = self.list(1, Self::number)?;
        function.locals = self.list(3, |reader| {
            let name = reader.string()?.ok_or(Fault::Malformed("local variable without a name"))?;
            Ok(LocalVariable { name, start_pc: reader.number()?, end_pc: reader.number()? })
        })?;
        let count = self.number()? as usize;
        let named = function.upvalues.get_mut(..count);
        for upvalue in named.ok_or(Fault::Malformed("more names than upvalues"))? {
            upvalue.name = self.string()?;
        }
        Ok(())
    }

    fn constant(&mut self) -> Result<Constant, Fault> {
        Ok(match self.byte()? {
            tag::NIL => Constant::Nil,
            tag::BOOLEAN => Constant::Boolean(self.byte()? != 0),
            tag::INTEGER => Constant::Integer(i64::from_le_bytes(self.array()?)),
            tag::FLOAT => Constant::Float(f64::from_le_bytes(self.array()?)),
            tag::SHORT_STRING | tag::LONG_STRING => Constant::String(
                self.string()?.ok_or(Fault::Malformed("bad format for constant string"))?,
            ),
            _ => return Err(Fault::Malformed("unknown type of constant")),
        })
    }

    /// A count, and that many items of at least `least_size` bytes each.
    fn list<T>(
        &mut self,
        least_size: usize,
        read: impl Fn(&mut Self) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        let count = self.number()? as usize;
        if count > self.rest.len() / least_size {
            return Err(Fault::Truncated);
        }
        let mut items = Vec::new();
        items.try_reserve_exact(count)?;
        self.meter.charge(count * size_of::<T>())?;
        for _ in 0..count {
            items.push(read(self)?);
        }
        Ok(items)
    }

    fn string(&mut self) -> Result<Option<Arc<[u8]>>, Fault> {
        let size = if self.level >= Level::Lua54 {
            self.variable_length()?
        } else {
            match self.byte()? {
                LONG_LENGTH => u64::from_le_bytes(self.array()?),
                short => short.into(),
            }
        };
        let Some(length) = size.checked_sub(1) else { return Ok(None) };
        let text = self.take(usize::try_from(length).map_err(|_| Fault::Truncated)?)?;
        Ok(Some(self.meter.share(text)?))
    }

    /// A count, a line or a position: at most the largest C `int`.
    fn number(&mut self) -> Result<u32, Fault> {
        let value = if self.level >= Level::Lua54 {
            self.variable_length()?
        } else {
            u32::from_le_bytes(self.array()?).into()
        };
        i32::try_from(value).map(i32::cast_unsigned).map_err(|_| OVERFLOW)
    }

    fn variable_length(&mut self) -> Result<u64, Fault> {
        let mut value = 0;
        for shift in (0..63).step_by(7) {
            let byte = self.byte()?;
            value |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(value);
            }
        }
        Err(OVERFLOW)
    }

    fn expect(&mut self, expected: &[u8], otherwise: Fault) -> Result<(), Fault> {
        if self.take(expected.len())? == expected { Ok(()) } else { Err(otherwise) }
    }

    fn byte(&mut self) -> Result<u8, Fault> {
        self.array().map(|[byte]| byte)
    }

    fn array<const N: usize>(&mut self) -> Result<[u8; N], Fault> {
        let (array, rest) = self.rest.split_first_chunk().ok_or(Fault::Truncated)?;
        self.rest = rest;
        Ok(*array)
    }

    fn take(&mut self, length: usize) -> Result<&'a [u8], Fault> {
        self.rest.split_off(..length).ok_or(Fault::Truncated)
    }
}

const OVERFLOW: Fault = Fault::Malformed("integer overflow");
