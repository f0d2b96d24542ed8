//! Blocks, variables, and what a name refers to.
//!
//! Each name points at the innermost variable that has it, and each variable at the one that it
//! hides, so resolving a name searches nothing.

use lua_bytecode::{LocalVariable, OpCode};

use super::expression::Value;
use super::functions::Upvalue;
use super::{Expression, Generator, Name, Register};
use crate::error::{Fallible, Fault};
use crate::memory::TryPush;
use crate::pool::{Literal, Symbol};

/// In scope at once, in one function. With the limit on nesting, all in scope fit a `u16`.
const MAX_VARIABLES: usize = 200;
/// In all of one function.
const MAX_DECLARATIONS: usize = i16::MAX as usize;
const MAX_UPVALUES: usize = 255;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Attribute {
    None,
    Const,
    Close,
}

pub(super) struct Variable {
    pub name: Symbol,
    attribute: Attribute,
    /// The value of a `<const>` variable that is known at compile time. It takes no register.
    value: Option<Literal>,
    register: Register,
    /// The variable of the same name that this one hides.
    hidden: Option<u16>,
    /// The depth of its function, and the index of its block.
    depth: usize,
    block: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum BlockKind {
    Plain,
    /// The block that `break` leaves.
    Loop,
    /// The outermost block of a function.
    Function,
}

/// How many variables are in scope at some point, and how many registers they take.
#[derive(Clone, Copy)]
pub(super) struct Scope {
    pub variables: usize,
    pub registers: Register,
}

#[derive(Clone, Copy)]
pub(super) struct Block {
    pub kind: BlockKind,
    /// What is in scope outside it.
    pub outside: Scope,
    pub first_label: usize,
    pub first_goto: usize,
    /// Whether one of its variables is captured or is to be closed.
    pub needs_close: bool,
    /// Whether a to-be-closed variable of this function is in scope.
    has_variable_to_close: bool,
}

impl Generator {
    pub fn open_block(&mut self, kind: BlockKind) -> Fallible {
        let (first_label, first_goto) = self.labels.extent();
        self.blocks.try_push(Block {
            kind,
            outside: self.scope(),
            first_label,
            first_goto,
            needs_close: false,
            has_variable_to_close: kind != BlockKind::Function && self.has_variable_to_close(),
        })
    }

    pub fn close_block(&mut self) -> Fallible {
        let block = *self.block();
        let level = block.outside.registers;
        let mut needs_close = block.needs_close && block.kind != BlockKind::Function;
        if needs_close && !self.is_54() {
            let jump = self.jump()?;
            self.close_on_jump(jump, level);
            self.land_here(jump)?;
        }
        self.end_scope(block.outside);
        if block.kind == BlockKind::Loop {
            needs_close |= self.land_breaks(&block)?;
        }
        if needs_close && self.is_54() {
            self.emit_close(level)?;
        }
        self.blocks.pop();
        self.leave_labels(&block)
    }

    /// The innermost block.
    pub(super) fn block(&self) -> &Block {
        &self.blocks[self.blocks.len() - 1]
    }

    pub(super) fn scope(&self) -> Scope {
        Scope { variables: self.function.in_scope, registers: self.function.first_temporary }
    }

    pub(super) fn has_variable_to_close(&self) -> bool {
        self.block().has_variable_to_close
    }

    /// The lowest register to close when control leaves the innermost block, if there is one.
    pub(super) fn level_to_close(&self) -> Option<Register> {
        self.block().needs_close.then_some(self.block().outside.registers)
    }

    pub(super) fn emit_close(&mut self, level: Register) -> Fallible {
        self.emit_abc(OpCode::Close, level.0, 0, 0).map(drop)
    }

    /// Adds a variable that is not yet in scope.
    pub fn declare(&mut self, name: Symbol) -> Fallible {
        if self.variables.len() - self.function.first_variable == MAX_VARIABLES {
            return Err(self.too_many_here("local variables", MAX_VARIABLES));
        }
        self.variables.try_push(Variable {
            name,
            attribute: Attribute::None,
            value: None,
            register: Register::default(),
            hidden: None,
            depth: self.depth,
            block: 0,
        })
    }

    /// Sets the attribute of the `nth` variable that is not yet in scope.
    pub fn set_attribute(&mut self, nth: u32, attribute: Attribute) {
        self.variables[self.function.in_scope + nth as usize].attribute = attribute;
    }

    /// Brings the next `count` declared variables into scope, in the next registers.
    pub fn activate(&mut self, count: u32) -> Fallible {
        let (start_pc, block) = (self.pc().0, self.blocks.len() - 1);
        for _ in 0..count {
            let function = &mut self.function;
            let variable = &mut self.variables[function.in_scope];
            variable.hidden = self.pool.variable(variable.name).replace(function.in_scope as u16);
            (variable.register, variable.block) = (function.first_temporary, block);
            function.in_scope += 1;
            if variable.value.is_some() {
                continue;
            }
            if function.locals.len() == MAX_DECLARATIONS {
                return Err(Fault::too_many("local variables", MAX_DECLARATIONS));
            }
            function.first_temporary.0 += 1;
            function.open_locals.try_push(function.locals.len())?;
            let name = self.pool.text(variable.name).clone();
            function.locals.try_push(LocalVariable { name, start_pc, end_pc: start_pc })?;
            if variable.attribute == Attribute::Close {
                self.blocks[block].needs_close = true;
                self.blocks[block].has_variable_to_close = true;
            }
        }
        Ok(())
    }

    /// Finishes a `local` statement whose `count` expressions are pushed, except the `last`.
    pub fn initialise_locals(&mut self, last: Option<&mut Expression>, count: u32) -> Fallible {
        let first = self.function.in_scope;
        let declared = (self.variables.len() - first) as u32;
        let known = last.as_deref().and_then(|last| self.known_value(last));
        match self.variables.last_mut() {
            Some(variable)
                if variable.attribute == Attribute::Const
                    && declared == count
                    && known.is_some() =>
            {
                variable.value = known;
            }
            _ => self.adjust_list(last, count, declared)?,
        }
        self.activate(declared)?;
        match self.variables[first..].iter().find(|it| it.attribute == Attribute::Close) {
            Some(variable) => self.emit_abc(OpCode::Tbc, variable.register.0, 0, 0).map(drop),
            None => Ok(()),
        }
    }

    /// Hides the newest variable from debuggers until now, when it first holds its function.
    pub fn finish_local_function(&mut self) {
        if let Some(&index) = self.function.open_locals.last() {
            self.function.locals[index].start_pc = self.pc().0;
        }
    }

    fn end_scope(&mut self, outside: Scope) {
        for variable in self.variables.drain(outside.variables..).rev() {
            *self.pool.variable(variable.name) = variable.hidden;
        }
        let end_pc = self.pc().0;
        let function = &mut self.function;
        for index in function.open_locals.drain(outside.registers.0 as usize..) {
            function.locals[index].end_pc = end_pc;
        }
        function.in_scope = outside.variables;
        (function.first_temporary, function.free) = (outside.registers, outside.registers);
    }

    /// What `name` refers to. A name that is no variable is a field of `_ENV`.
    pub fn resolve(&mut self, name: Symbol) -> Fallible<Expression> {
        let Some(index) = *self.pool.variable(name) else {
            if name == Symbol::ENVIRONMENT {
                // The main function's only upvalue.
                return self.capture(Upvalue { name, in_stack: false, index: 0 }, 0);
            }
            let mut environment = self.resolve(Symbol::ENVIRONMENT)?;
            self.before_key(&mut environment)?;
            return self.field(&mut environment, name).map(|()| environment);
        };
        let Variable { value, register, depth, block, .. } = self.variables[usize::from(index)];
        match value {
            Some(literal) => self.literal(literal),
            None if depth == self.depth => Ok(Value::Local(register).into()),
            None => {
                self.blocks[block].needs_close = true;
                self.capture(Upvalue { name, in_stack: true, index: register.0 as u8 }, depth)
            }
        }
    }

    /// Passes a variable of the function at `depth` down to the current one, through an upvalue of
    /// each function on the way. `source` says where the first of those would find it.
    fn capture(&mut self, mut source: Upvalue, depth: usize) -> Fallible<Expression> {
        if let Some(index) = self.function.upvalue(source.name) {
            return Ok(Value::Upvalue(index).into());
        }
        for function in self.stack[depth + 1..self.depth].iter_mut().chain([&mut self.function]) {
            let index = match function.upvalue(source.name) {
                Some(index) => index,
                None if function.upvalues.len() == MAX_UPVALUES => {
                    return Err(Fault::too_many_in("upvalues", MAX_UPVALUES, function.first_line));
                }
                None => {
                    function.upvalues.try_push(source)?;
                    (function.upvalues.len() - 1) as u8
                }
            };
            source = Upvalue { in_stack: false, index, ..source };
        }
        Ok(Value::Upvalue(source.index).into())
    }

    /// Fails if `name` is a `<const>` or `<close>` variable.
    pub fn check_assignable(&mut self, name: Name) -> Fallible {
        match *self.pool.variable(name.symbol) {
            Some(index) if self.variables[usize::from(index)].attribute != Attribute::None => {
                Err(self.misuse("attempt to assign to const variable '", name, "'"))
            }
            _ => Ok(()),
        }
    }
}
