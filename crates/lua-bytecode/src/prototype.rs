//! A compiled function as plain data, free of any heap or state.
//!
//! Strings are shared slices. The compiler makes one for each distinct string of a chunk, so a name
//! or a long literal costs its bytes once however many functions use it.

use std::sync::Arc;

use lua_number::Level;

use crate::{Instruction, short_source};

/// The reference interns strings up to this length. The 5.3 chunk format records the distinction.
pub const MAX_SHORT_STRING: usize = 40;

/// A compiled function. Pass it to [`verify`](crate::verify) before trusting any part of it.
#[derive(Clone, Debug, PartialEq)]
#[doc(alias = "Proto")]
#[non_exhaustive]
pub struct Prototype {
    /// The language level that gives the code its meaning.
    pub level: Level,
    /// The chunk's name, such as `@script.lua`; `None` once stripped.
    pub source: Option<Arc<[u8]>>,
    /// The line on which the definition starts; 0 for a main chunk.
    pub first_line: u32,
    /// The line on which the definition ends; 0 for a main chunk.
    pub last_line: u32,
    /// The number of named parameters.
    pub parameter_count: u8,
    /// Whether the function takes `...`.
    pub is_vararg: bool,
    /// The number of registers.
    #[doc(alias = "maxstacksize")]
    pub frame_size: u8,
    /// The instructions.
    pub code: Vec<Instruction>,
    /// The constants.
    pub constants: Vec<Constant>,
    /// Where a new closure finds each of its upvalues.
    pub upvalues: Vec<UpvalueDescription>,
    /// The functions defined directly inside this one.
    pub prototypes: Vec<Arc<Prototype>>,
    /// The line of each instruction; empty once stripped.
    pub lines: Vec<u32>,
    /// The local variables, in the order in which their scopes start; empty once stripped.
    pub locals: Vec<LocalVariable>,
}

/// A literal value.
#[derive(Clone, Debug, PartialEq)]
pub enum Constant {
    /// `nil`.
    Nil,
    /// `true` or `false`.
    Boolean(bool),
    /// An integer.
    Integer(i64),
    /// A float. A binary chunk may hold a NaN.
    Float(f64),
    /// A string of any bytes.
    String(Arc<[u8]>),
}

/// Where a closure captures a variable from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UpvalueDescription {
    /// The variable's name; `None` once stripped.
    pub name: Option<Arc<[u8]>>,
    /// Whether `index` is a register of the enclosing function, rather than one of its upvalues.
    pub in_stack: bool,
    /// The register or upvalue. It means nothing in a function that is loaded as a whole chunk.
    pub index: u8,
}

/// A local variable and the instructions over which it is in scope.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LocalVariable {
    /// The variable's name. The hidden variables of loops have names in parentheses.
    pub name: Arc<[u8]>,
    /// The first instruction in scope.
    pub start_pc: u32,
    /// The first instruction out of scope.
    pub end_pc: u32,
}

impl Prototype {
    /// A function with two registers and nothing else, not even a return.
    pub fn new(level: Level) -> Prototype {
        Prototype {
            level,
            source: None,
            first_line: 0,
            last_line: 0,
            parameter_count: 0,
            is_vararg: false,
            frame_size: 2,
            code: Vec::new(),
            constants: Vec::new(),
            upvalues: Vec::new(),
            prototypes: Vec::new(),
            lines: Vec::new(),
            locals: Vec::new(),
        }
    }

    /// The line of the instruction at `pc`; `None` in stripped code, where Lua reports -1.
    #[inline]
    pub fn line_at(&self, pc: usize) -> Option<u32> {
        self.lines.get(pc).copied()
    }

    /// The chunk's name as `debug.getinfo` gives it: `=?` once stripped.
    pub fn source_name(&self) -> &[u8] {
        self.source.as_deref().unwrap_or(b"=?")
    }

    /// The chunk's name as messages give it; see [`short_source`].
    pub fn short_source(&self) -> Vec<u8> {
        short_source(self.source_name())
    }

    /// An estimate of the bytes that this function occupies, without those nested in it.
    ///
    /// A shared string counts in proportion to the number of its owners, so the answer may change
    /// over time: keep it if the same figure is needed later.
    pub fn heap_size(&self) -> usize {
        const COUNTS: usize = 2 * size_of::<usize>();
        let constants = self.constants.iter().filter_map(|constant| match constant {
            Constant::String(text) => Some(text),
            _ => None,
        });
        let strings = constants
            .chain(self.locals.iter().map(|local| &local.name))
            .chain(self.upvalues.iter().filter_map(|upvalue| upvalue.name.as_ref()))
            .chain(&self.source);
        strings.map(|text| (COUNTS + text.len()) / Arc::strong_count(text)).sum::<usize>()
            + self.tables_size()
    }

    /// The part of [`heap_size`](Self::heap_size) that is not strings. It takes constant time.
    #[inline]
    pub(crate) fn tables_size(&self) -> usize {
        size_of::<Prototype>()
            + size_of_val(&*self.code)
            + size_of_val(&*self.constants)
            + size_of_val(&*self.upvalues)
            + size_of_val(&*self.prototypes)
            + size_of_val(&*self.lines)
            + size_of_val(&*self.locals)
    }
}
