//! Labels, `goto` and `break`.
//!
//! A forward jump waits until its label appears in a block that encloses it. Labels and waiting
//! jumps are found by name, so many of them cost no more each than a few.
//!
//! The levels differ in two ways. At 5.3 an inner block may reuse a label's name, so a `goto`
//! settles only on a label of its own block, and looks again each time that a block ends; at 5.4
//! any visible label will do. And at 5.3 the jump closes the upvalues that it leaves behind, while
//! at 5.4 a `Close` does, before a backward jump or after a label.

use std::ops::Range;

use super::scopes::{Block, Scope};
use super::{BlockKind, Generator, Jumps, Name, Pc};
use crate::error::{Fallible, Fault};
use crate::memory::{Map, TryPush, try_entry};
use crate::pool::Symbol;

/// Of visible labels, and of waiting jumps.
const LIMIT: usize = i16::MAX as usize;

#[derive(Default)]
pub(super) struct Labels {
    /// The labels of all open blocks.
    labels: Vec<Label>,
    /// The forward jumps of all open blocks; `None` once settled.
    gotos: Vec<Option<Goto>>,
    waiting_count: usize,
    names: Map<Symbol, Uses>,
}

#[derive(Default)]
struct Uses {
    /// The innermost label with the name.
    label: Option<usize>,
    /// The jumps that wait for it, in order.
    waiting: Vec<usize>,
}

#[derive(Clone, Copy)]
struct Label {
    name: Symbol,
    line: u32,
    pc: Pc,
    scope: Scope,
    /// The label of the same name in an enclosing block or function.
    hidden: Option<usize>,
}

#[derive(Clone, Copy)]
struct Goto {
    /// `None` for `break`.
    label: Option<Symbol>,
    /// Where the label's name, or the `break`, is in the source.
    start: usize,
    line: u32,
    jumps: Jumps,
    /// What is in scope at the jump and also in the innermost open block.
    scope: Scope,
    /// Whether it leaves a block with something to close.
    needs_close: bool,
}

impl Labels {
    /// Where the labels and the jumps of a block that opens now will start.
    pub fn extent(&self) -> (usize, usize) {
        (self.labels.len(), self.gotos.len())
    }

    /// The label called `name`, unless it comes before the `first`.
    fn find(&self, name: Symbol, first: usize) -> Option<Label> {
        let index = self.names.get(&name)?.label?;
        (index >= first).then(|| self.labels[index])
    }

    fn take_goto(&mut self, index: usize) -> Option<Goto> {
        let goto = self.gotos[index].take()?;
        self.waiting_count -= 1;
        Some(goto)
    }
}

impl Generator {
    /// Sends `jumps` out of the innermost loop. The `break` is at `start` in the source.
    pub fn break_loop(&mut self, jumps: Jumps, start: usize, line: u32) -> Fallible {
        self.wait(None, jumps, start, line)
    }

    /// Sends `jumps` to the label `name`; if there are none, emits a jump first.
    pub fn go_to(&mut self, name: Name, jumps: Option<Jumps>, line: u32) -> Fallible {
        let label = self.labels.find(name.symbol, self.first_visible_label());
        if let Some(label) = label
            && self.is_54()
            && self.function.first_temporary > label.scope.registers
        {
            self.emit_close(label.scope.registers)?;
        }
        let jumps = jumps.map_or_else(|| self.jump(), Ok)?;
        match label {
            Some(label) => self.jump_back(jumps, self.scope(), label),
            None => self.wait(Some(name.symbol), jumps, name.start, line),
        }
    }

    /// Fails if a label called `name` may not be defined here.
    pub fn check_new_label(&self, name: Name) -> Fallible {
        self.labels.find(name.symbol, self.first_visible_label()).map_or(Ok(()), |label| {
            Err(self.misuse("label '", name, &format!("' already defined on line {}", label.line)))
        })
    }

    /// Defines a label at the next instruction, and gives a handle for [`Self::receive_gotos`].
    pub fn define_label(&mut self, name: Symbol, line: u32) -> Fallible<usize> {
        let (pc, scope) = (self.mark_target(), self.scope());
        let Labels { labels, names, .. } = &mut self.labels;
        let index = labels.len();
        if index == LIMIT {
            return Err(Fault::too_many("labels/gotos", LIMIT));
        }
        let hidden = try_entry(names, name)?.label.replace(index);
        labels.try_push(Label { name, line, pc, scope, hidden }).map(|()| index)
    }

    /// Settles the jumps that wait for a label. One that `ends_block` is outside the scope of the
    /// block's variables, so that a jump may skip their declarations.
    pub fn receive_gotos(&mut self, handle: usize, ends_block: bool) -> Fallible {
        let block = *self.block();
        if ends_block {
            self.labels.labels[handle].scope = block.outside;
        }
        let label = self.labels.labels[handle];
        let mut waiting = std::mem::take(&mut self.uses(label.name)?.waiting);
        let outer_count = waiting.partition_point(|&index| index < block.first_goto);
        let mut needs_close = false;
        for index in waiting.drain(outer_count..) {
            let Some(goto) = self.labels.take_goto(index) else { continue };
            if goto.scope.variables < label.scope.variables {
                return Err(self.enters_scope(&goto, label.name));
            }
            needs_close |= goto.needs_close;
            self.land_at(goto.jumps, label.pc)?;
        }
        self.uses(label.name)?.waiting = waiting;
        if needs_close { self.emit_close(self.function.first_temporary) } else { Ok(()) }
    }

    /// Settles the `break`s of a loop that ends here, and says whether any leaves something open.
    pub(super) fn land_breaks(&mut self, block: &Block) -> Fallible<bool> {
        let mut needs_close = false;
        if self.is_54() {
            self.mark_target();
        }
        for index in block.first_goto..self.labels.gotos.len() {
            if self.labels.gotos[index].is_some_and(|goto| goto.label.is_none())
                && let Some(goto) = self.labels.take_goto(index)
            {
                needs_close |= goto.needs_close;
                self.land_here(goto.jumps)?;
            }
        }
        Ok(needs_close)
    }

    /// Forgets the labels of a block that has just ended, and hands its jumps to the next one out.
    #[inline]
    pub(super) fn leave_labels(&mut self, block: &Block) -> Fallible {
        if self.labels.extent() == (block.first_label, block.first_goto) {
            return Ok(());
        }
        while self.labels.labels.len() > block.first_label
            && let Some(label) = self.labels.labels.pop()
        {
            self.uses(label.name)?.label = label.hidden;
        }
        let mut end = block.first_goto;
        for index in block.first_goto..self.labels.gotos.len() {
            let Some(goto) = self.labels.gotos[index] else { continue };
            if block.kind == BlockKind::Function {
                return Err(self.has_no_label(&goto));
            }
            self.move_out(goto, index, block)?;
            if self.labels.gotos[index].is_some() {
                end = index + 1;
            }
        }
        self.labels.gotos.truncate(end);
        Ok(())
    }

    fn move_out(&mut self, mut goto: Goto, index: usize, block: &Block) -> Fallible {
        if block.needs_close && goto.scope.registers > block.outside.registers {
            if self.is_54() {
                goto.needs_close = true;
            } else {
                self.close_on_jump(goto.jumps, block.outside.registers);
            }
        }
        goto.scope = block.outside;
        self.labels.gotos[index] = Some(goto);
        let first = self.first_visible_label();
        if let Some(label) = goto.label.and_then(|name| self.labels.find(name, first)) {
            // Every jump to this name from the block settles now, so which entry goes is no matter.
            self.uses(label.name)?.waiting.pop();
            self.labels.take_goto(index);
            self.jump_back(goto.jumps, goto.scope, label)?;
        }
        Ok(())
    }

    fn jump_back(&mut self, jumps: Jumps, from: Scope, label: Label) -> Fallible {
        if !self.is_54() && from.registers > label.scope.registers {
            self.close_on_jump(jumps, label.scope.registers);
        }
        self.land_at(jumps, label.pc)
    }

    fn wait(&mut self, label: Option<Symbol>, jumps: Jumps, start: usize, line: u32) -> Fallible {
        if self.labels.waiting_count == LIMIT {
            return Err(Fault::too_many("labels/gotos", LIMIT));
        }
        self.labels.waiting_count += 1;
        if let Some(name) = label {
            let index = self.labels.gotos.len();
            self.uses(name)?.waiting.try_push(index)?;
        }
        let goto = Goto { label, start, line, jumps, scope: self.scope(), needs_close: false };
        self.labels.gotos.try_push(Some(goto))
    }

    fn uses(&mut self, name: Symbol) -> Fallible<&mut Uses> {
        try_entry(&mut self.labels.names, name)
    }

    fn first_visible_label(&self) -> usize {
        if self.is_54() { self.function.first_label } else { self.block().first_label }
    }

    #[cold]
    fn enters_scope(&self, goto: &Goto, label: Symbol) -> Box<Fault> {
        let middle = format!("> at line {} jumps into the scope of local '", goto.line);
        let label = self.pool.text(label);
        let local = self.pool.text(self.variables[goto.scope.variables].name);
        Fault::semantic(&[b"<goto ", label, middle.as_bytes(), local, b"'"], goto.span(label))
    }

    #[cold]
    fn has_no_label(&self, goto: &Goto) -> Box<Fault> {
        let Goto { label, start, line, .. } = *goto;
        let message = match label {
            Some(symbol) => {
                let after = format!("' for <goto> at line {line}");
                return self.misuse("no visible label '", Name { symbol, start }, &after);
            }
            None if self.is_54() => format!("break outside loop at line {line}"),
            None => format!("<break> at line {line} not inside a loop"),
        };
        Fault::semantic(&[message.as_bytes()], goto.span(b"break"))
    }
}

impl Goto {
    fn span(&self, text: &[u8]) -> Range<usize> {
        self.start..self.start + text.len()
    }
}
