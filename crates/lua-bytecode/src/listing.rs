//! Listings in the format of `luac5.3 -l`.
//!
//! Where the reference prints a function's address this prints a serial number, in the same
//! notation, so that a listing is the same on every run. Unverified code is listed as far as it
//! makes sense, with `?` for what is missing.

use std::io::{Result, Write};

use lua_number::NumberBuffer;

use crate::opcode::{Field, Layout};
use crate::source_name::until_nul;
use crate::{Constant, Instruction, OpCode, Operand, Prototype, is_binary_chunk};

/// How much a listing shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Detail {
    /// Each function's header and instructions, as `luac -l` does.
    Code,
    /// Also its constants, locals and upvalues, as `luac -l -l` does.
    Full,
}

/// Lists `prototype` and the functions inside it. It makes many small writes, so buffer `output`.
#[doc(alias = "luaU_print")]
pub fn write_listing(mut output: impl Write, prototype: &Prototype, detail: Detail) -> Result<()> {
    let mut waiting = vec![(prototype, 1)];
    let mut first_nested = 2;
    while let Some((function, serial)) = waiting.pop() {
        let mut listing = Listing { output: &mut output, function, serial, first_nested };
        listing.header()?;
        listing.code()?;
        if detail == Detail::Full {
            listing.tables()?;
        }
        let nested = function.prototypes.iter().enumerate();
        waiting.extend(nested.rev().map(|(index, nested)| (&**nested, first_nested + index)));
        first_nested += function.prototypes.len();
    }
    Ok(())
}

struct Listing<'a> {
    output: &'a mut dyn Write,
    function: &'a Prototype,
    serial: usize,
    /// The serial number of the first function nested in this one.
    first_nested: usize,
}

impl Listing<'_> {
    fn header(&mut self) -> Result<()> {
        let Prototype { first_line, last_line, parameter_count, .. } = *self.function;
        let source = match self.function.source_name() {
            [b'@' | b'=', name @ ..] => until_nul(name),
            name if is_binary_chunk(name) => b"(bstring)",
            _ => b"(string)",
        };
        write!(self.output, "\n{} <", if first_line == 0 { "main" } else { "function" })?;
        self.output.write_all(source)?;
        let size = counted(self.function.code.len(), "instruction");
        writeln!(self.output, ":{first_line},{last_line}> ({size} at {:#010x})", self.serial)?;
        writeln!(
            self.output,
            "{parameter_count}{} param{}, {}, {}, {}, {}, {}",
            if self.function.is_vararg { "+" } else { "" },
            if parameter_count == 1 { "" } else { "s" },
            counted(self.function.frame_size.into(), "slot"),
            counted(self.function.upvalues.len(), "upvalue"),
            counted(self.function.locals.len(), "local"),
            counted(self.function.constants.len(), "constant"),
            counted(self.function.prototypes.len(), "function"),
        )
    }

    fn code(&mut self) -> Result<()> {
        let mut instructions = self.function.code.iter().copied().enumerate();
        while let Some((pc, instruction)) = instructions.next() {
            match self.function.line_at(pc) {
                Some(line @ 1..) => write!(self.output, "\t{}\t[{line}]", pc + 1)?,
                _ => write!(self.output, "\t{}\t[-]", pc + 1)?,
            }
            write!(self.output, "\t{:9}\t", instruction.opcode().name())?;
            self.operands(instruction)?;
            if instruction.opcode() == OpCode::SetList && instruction.c() == 0 {
                // The reference shows the extra argument here, as a whole word.
                let word = instructions.next().map_or(0, |(_, extra)| extra.to_bits());
                write!(self.output, "\t; {}", word.cast_signed())?;
            } else {
                self.comment(instruction, pc)?;
            }
            writeln!(self.output)?;
        }
        Ok(())
    }

    /// A constant's index shows as a negative number, from -1 down.
    fn operands(&mut self, instruction: Instruction) -> Result<()> {
        let (a, negative) = (instruction.a(), |index: u32| -1 - i64::from(index));
        match (instruction.opcode().layout(), instruction.opcode()) {
            (Layout::Abc(_, b, c), _) => {
                write!(self.output, "{a}")?;
                for (field, operand) in [(b, instruction.rk_b()), (c, instruction.rk_c())] {
                    match operand {
                        _ if field == Field::Unused => {}
                        Operand::Register(value) => write!(self.output, " {value}")?,
                        Operand::Constant(index) => {
                            write!(self.output, " {}", negative(index.into()))?;
                        }
                    }
                }
                Ok(())
            }
            (_, OpCode::LoadK) => write!(self.output, "{a} {}", negative(instruction.bx())),
            (_, OpCode::LoadKx) => write!(self.output, "{a}"),
            (Layout::ABx(_), _) => write!(self.output, "{a} {}", instruction.bx()),
            (Layout::Jump(_), _) => write!(self.output, "{a} {}", instruction.sbx()),
            (Layout::Ax, _) => write!(self.output, "{}", negative(instruction.ax())),
        }
    }

    /// What the operands refer to.
    fn comment(&mut self, instruction: Instruction, pc: usize) -> Result<()> {
        let constant = |operand| match operand {
            Operand::Constant(index) => Some(Item::Constant(index.into())),
            Operand::Register(_) => None,
        };
        let (b, c) = (constant(instruction.rk_b()), constant(instruction.rk_c()));
        let only = |item| [Some(item), None, None];
        let items = match (instruction.opcode(), instruction.opcode().layout()) {
            (OpCode::LoadK, _) => only(Item::Constant(instruction.bx())),
            (OpCode::ExtraArg, _) => only(Item::Constant(instruction.ax())),
            (OpCode::GetUpval | OpCode::SetUpval, _) => only(Item::Upvalue(instruction.b())),
            (OpCode::GetTabUp, _) => [Some(Item::Upvalue(instruction.b())), c, None],
            (OpCode::SetTabUp, _) => [Some(Item::Upvalue(instruction.a())), b, c],
            (OpCode::GetTable | OpCode::Method, _) => [c, None, None],
            (_, Layout::Abc(_, Field::Either, Field::Either)) if b.or(c).is_some() => {
                [b.or(Some(Item::Register)), c.or(Some(Item::Register)), None]
            }
            (OpCode::SetList, _) => return write!(self.output, "\t; {}", instruction.c()),
            (OpCode::Closure, _) => {
                let serial = self.first_nested + instruction.bx() as usize;
                return write!(self.output, "\t; {serial:#010x}");
            }
            (_, Layout::Jump(_)) => {
                let target = instruction.jump_target(pc + 1).cast_signed();
                return write!(self.output, "\t; to {target}");
            }
            _ => return Ok(()),
        };
        for (index, item) in items.into_iter().flatten().enumerate() {
            self.output.write_all(if index == 0 { b"\t; " } else { b" " })?;
            self.item(item)?;
        }
        Ok(())
    }

    fn tables(&mut self) -> Result<()> {
        let Prototype { constants, locals, upvalues, .. } = self.function;
        self.heading("constants", constants.len())?;
        for (index, constant) in constants.iter().enumerate() {
            write!(self.output, "\t{}\t", index + 1)?;
            self.constant(constant)?;
            writeln!(self.output)?;
        }
        self.heading("locals", locals.len())?;
        for (index, local) in locals.iter().enumerate() {
            let [start, end] = [local.start_pc, local.end_pc].map(|pc| u64::from(pc) + 1);
            write!(self.output, "\t{index}\t")?;
            self.output.write_all(until_nul(&local.name))?;
            writeln!(self.output, "\t{start}\t{end}")?;
        }
        self.heading("upvalues", upvalues.len())?;
        for (index, upvalue) in upvalues.iter().enumerate() {
            write!(self.output, "\t{index}\t")?;
            self.item(Item::Upvalue(index as u32))?;
            writeln!(self.output, "\t{}\t{}", u8::from(upvalue.in_stack), upvalue.index)?;
        }
        Ok(())
    }

    fn heading(&mut self, table: &str, length: usize) -> Result<()> {
        writeln!(self.output, "{table} ({length}) for {:#010x}:", self.serial)
    }

    fn item(&mut self, item: Item) -> Result<()> {
        let text = match item {
            Item::Register => b"-",
            Item::Upvalue(index) => match self.function.upvalues.get(index as usize) {
                Some(upvalue) => until_nul(upvalue.name.as_deref().unwrap_or(b"-")),
                None => b"?",
            },
            Item::Constant(index) => match self.function.constants.get(index as usize) {
                Some(constant) => return self.constant(constant),
                None => b"?",
            },
        };
        self.output.write_all(text)
    }

    fn constant(&mut self, constant: &Constant) -> Result<()> {
        match constant {
            Constant::Nil => write!(self.output, "nil"),
            Constant::Boolean(value) => write!(self.output, "{value}"),
            Constant::Integer(value) => write!(self.output, "{value}"),
            Constant::Float(value) => self.output.write_all(NumberBuffer::new().float(*value)),
            Constant::String(text) => {
                write!(self.output, "\"")?;
                text.iter().try_for_each(|&byte| match byte {
                    b'"' | b'\\' => self.output.write_all(&[b'\\', byte]),
                    7..=13 => self.output.write_all(&[b'\\', b"abtnvfr"[usize::from(byte - 7)]]),
                    b' '..=b'~' => self.output.write_all(&[byte]),
                    _ => write!(self.output, "\\{byte:03}"),
                })?;
                write!(self.output, "\"")
            }
        }
    }
}

/// Something that a comment mentions.
#[derive(Clone, Copy)]
enum Item {
    Register,
    Constant(u32),
    Upvalue(u32),
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
