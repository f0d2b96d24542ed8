//! Starting and finishing functions.
//!
//! A function is built in buffers that the next function at the same depth reuses, and is copied
//! out at its exact size. So a small function costs one allocation for each table that it has.

use std::mem;
use std::sync::Arc;

use lua_bytecode::{Instruction, LocalVariable, OpCode, Prototype, UpvalueDescription};

use super::expression::Value;
use super::jumps::Link;
use super::{BlockKind, Expression, Generator, Jumps, Pc, Register, far_jumps};
use crate::error::{Fallible, Fault};
use crate::memory::{TryPush, take_exact, try_collect};
use crate::pool::{Literal, Symbol};

const MIN_FRAME_SIZE: u32 = 2;

#[derive(Clone, Copy)]
pub(super) struct Upvalue {
    pub name: Symbol,
    pub in_stack: bool,
    pub index: u8,
}

#[derive(Default)]
pub(super) struct Function {
    /// Its place among all the functions of the chunk, counting from 1.
    pub serial: u32,
    pub code: Vec<Instruction>,
    pub lines: Vec<u32>,
    pub constants: Vec<Literal>,
    pub upvalues: Vec<Upvalue>,
    pub locals: Vec<LocalVariable>,
    prototypes: Vec<Arc<Prototype>>,
    pub first_line: u32,
    parameter_count: u32,
    pub is_vararg: bool,
    pub frame_size: u32,

    /// The lowest register that no variable has.
    pub first_temporary: Register,
    /// The lowest register that nothing has.
    pub free: Register,
    /// For the variable in each register, its index in `locals`.
    pub open_locals: Vec<usize>,
    /// Where its own variables start among the generator's, and where those in scope end.
    pub first_variable: usize,
    pub in_scope: usize,
    pub first_label: usize,

    /// Every jump so far.
    pub links: Vec<Link>,
    /// Jumps to the next instruction, which at 5.3 wait until it is emitted.
    pub arriving: Jumps,
    /// The last destination of a jump. No instruction from there on may merge with an earlier one.
    pub last_target: Pc,
    /// Jumps that cannot reach their destinations yet.
    pub far_jumps: Vec<(Pc, Pc)>,
}

impl Function {
    /// A name means the same outer variable throughout a function, so it identifies the upvalue.
    #[inline]
    pub fn upvalue(&self, name: Symbol) -> Option<u8> {
        self.upvalues.iter().position(|upvalue| upvalue.name == name).map(|index| index as u8)
    }
}

impl Generator {
    pub fn open_main(&mut self) -> Fallible {
        self.start(0)?;
        self.function.is_vararg = true;
        let environment = Upvalue { name: Symbol::ENVIRONMENT, in_stack: true, index: 0 };
        self.function.upvalues.try_push(environment)
    }

    pub fn close_main(&mut self) -> Fallible<Prototype> {
        self.finish(0)
    }

    /// Starts a function inside the current one.
    pub fn open_function(&mut self, first_line: u32) -> Fallible {
        let limit = (Instruction::MAX_BX >> u32::from(self.is_54())) as usize;
        if self.function.prototypes.len() == limit {
            return Err(Fault::too_many("functions", limit));
        }
        if self.stack.len() == self.depth {
            self.stack.try_push(Function::default())?;
        }
        mem::swap(&mut self.function, &mut self.stack[self.depth]);
        self.depth += 1;
        self.start(first_line)
    }

    /// Makes parameters of the variables declared since the function started.
    pub fn finish_parameters(&mut self, is_vararg: bool) -> Fallible {
        let count = (self.variables.len() - self.function.first_variable) as u32;
        (self.function.parameter_count, self.function.is_vararg) = (count, is_vararg);
        self.activate(count)?;
        self.reserve(count).map(drop)
    }

    /// Finishes the current function and pushes a closure of it in the enclosing one.
    pub fn close_function(&mut self, last_line: u32) -> Fallible<Expression> {
        let prototype = self.finish(last_line)?;
        self.pool.meter.charge_function(&prototype)?;
        self.depth -= 1;
        mem::swap(&mut self.function, &mut self.stack[self.depth]);

        let index = self.function.prototypes.len() as u32;
        self.function.prototypes.try_push(Arc::new(prototype))?;
        let register = self.reserve(1)?;
        self.emit(Instruction::abx(OpCode::Closure, register.0, index))?;
        Ok(Value::Register(register).into())
    }

    /// The current function has reached the `limit` of `what`.
    #[cold]
    pub fn too_many_here(&self, what: &str, limit: usize) -> Box<Fault> {
        Fault::too_many_in(what, limit, self.function.first_line)
    }

    /// Resets what [`Self::finish`] leaves behind.
    fn start(&mut self, first_line: u32) -> Fallible {
        let count = self.function_count.checked_add(1);
        self.function_count =
            count.ok_or_else(|| Fault::too_many("functions", u32::MAX as usize))?;
        let function = &mut self.function;
        function.serial = self.function_count;
        function.first_line = first_line;
        function.frame_size = MIN_FRAME_SIZE;
        function.first_variable = self.variables.len();
        function.in_scope = self.variables.len();
        function.first_label = self.labels.extent().0;
        function.last_target = Pc::default();
        function.links.clear();
        self.open_block(BlockKind::Function)
    }

    fn finish(&mut self, last_line: u32) -> Fallible<Prototype> {
        self.return_nothing()?;
        self.close_block()?;
        if self.is_54() {
            self.shorten_chains();
        }
        let Generator { function, pool, .. } = self;
        if !function.far_jumps.is_empty() {
            far_jumps::relay(function)?;
        }
        let upvalues = function.upvalues.drain(..).map(|Upvalue { name, in_stack, index }| {
            UpvalueDescription { name: Some(pool.text(name).clone()), in_stack, index }
        });

        let mut prototype = Prototype::new(self.level);
        prototype.source = Some(self.source_name.clone());
        (prototype.first_line, prototype.last_line) = (function.first_line, last_line);
        prototype.parameter_count = function.parameter_count as u8;
        prototype.is_vararg = function.is_vararg;
        prototype.frame_size = function.frame_size as u8;
        prototype.upvalues = try_collect(upvalues)?;
        prototype.constants =
            try_collect(function.constants.drain(..).map(|it| pool.constant(it)))?;
        prototype.code = take_exact(&mut function.code)?;
        prototype.lines = take_exact(&mut function.lines)?;
        prototype.locals = take_exact(&mut function.locals)?;
        prototype.prototypes = take_exact(&mut function.prototypes)?;
        Ok(prototype)
    }
}
