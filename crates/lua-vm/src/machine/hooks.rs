//! Debug hooks.
//!
//! While a thread has a hook, the driver runs it one instruction at a time, through handlers that
//! are never fused and that make every call and return in the general way. Code with no hook pays
//! nothing.

use super::Vm;
use crate::Result;
use crate::code::{self, Ip};
use lua_bytecode::OpCode;
use lua_object::raw::{FrameFlags, Gc, HookEvents, RawThread, RawValue, Slot};

impl Vm {
    #[inline(always)]
    pub fn has_hooks(self) -> bool {
        let hook = &self.thread().hook;
        !hook.events.is_empty() && !hook.suspended
    }

    pub(super) fn without_hooks<T>(self, action: impl FnOnce() -> T) -> T {
        struct Suspension(Vm, Gc<RawThread>, bool, u32);

        impl Drop for Suspension {
            fn drop(&mut self) {
                (self.1.hook.suspended, self.1.hook.last_pc) = (self.2, self.3);
                if self.0.has_hooks() {
                    self.0.interrupt();
                }
            }
        }

        let mut thread = self.thread();
        let _suspension = Suspension(self, thread, thread.hook.suspended, thread.hook.last_pc);
        thread.hook.suspended = true;
        action()
    }

    /// Runs `action` as if the top frame, a Lua one, had begun its next instruction.
    pub(super) fn at_next_instruction<T>(
        mut self,
        action: impl FnOnce(Vm) -> Result<T>,
    ) -> Result<T> {
        let (next, top) = (Ip::next_of(self.frame), self.index_of(self.top));
        self.frame.next = next.following().code();
        self.top = self.safe_top();
        let result = action(self)?;
        self.frame.next = next.code();
        self.top = self.slot(top);
        Ok(result)
    }

    fn call_hook(mut self, event: &str, line: Option<u32>) -> Result<()> {
        let top = self.index_of(self.top);
        self.top = self.safe_top();
        self.reserve(3)?;
        let event = self.retrying(|mut vm| Ok(vm.heap.new_string(event.as_bytes())?))?;
        let line = line.map_or(RawValue::NIL, |line| RawValue::integer(line.into()));
        self.push_unchecked([self.thread().hook.function, event.into(), line]);
        self.without_hooks(|| self.call(2, 0, FrameFlags::HOOK))?;
        self.top = self.slot(top);
        Ok(())
    }

    fn call_transfer_hook(mut self, event: &str, first: usize, count: usize) -> Result<()> {
        self.hook_transfer = (count > 0).then_some((self.depth(), first, count));
        let result = self.call_hook(event, None);
        self.hook_transfer = None;
        result
    }

    /// Reports the call of the top frame, which has `count` parameters or arguments.
    #[inline(never)]
    pub(super) fn hook_call(self, count: usize) -> Result<()> {
        if !self.thread().hook.events.contains(HookEvents::CALL) {
            return Ok(());
        }
        let is_tail = self.frame.returns.flags.contains(FrameFlags::TAIL_CALLED);
        let report =
            |vm: Vm| vm.call_transfer_hook(if is_tail { "tail call" } else { "call" }, 1, count);
        if self.frame.is_lua() { self.at_next_instruction(report) } else { report(self) }
    }

    /// Reports the return of the values from `first` up to the top.
    #[inline(never)]
    pub(super) fn hook_return(self, first: Slot) -> Result<()> {
        if self.thread().hook.events.contains(HookEvents::RETURN) {
            let position = first.plus(1).since(self.frame.base);
            self.call_transfer_hook("return", position, self.top.since(first))?;
        }
        if let Some((_, pc)) = code::position_of(self.frame.below()) {
            self.thread().hook.last_pc = pc as u32;
        }
        Ok(())
    }

    /// Reports the count and the line before the top frame's next instruction.
    pub(super) fn hook_instruction(self) -> Result<()> {
        let mut thread = self.thread();
        let proto = self.frame.closure().proto;
        let (pc, last_pc) = (Ip::next_of(self.frame).pc(proto), thread.hook.last_pc as usize);
        // The reference runs the jump after a test, or after an iterator, as part of it.
        let is_first_half = |opcode: OpCode| {
            opcode.is_test() || matches!(opcode, OpCode::TForCall | OpCode::TForCall4)
        };
        if pc == last_pc + 1 && is_first_half(proto.bytecode.code[last_pc].opcode()) {
            thread.hook.last_pc = pc as u32;
            return Ok(());
        }
        if thread.hook.events.contains(HookEvents::COUNT) {
            thread.hook.countdown = thread.hook.countdown.saturating_sub(1);
            if thread.hook.countdown == 0 {
                thread.hook.countdown = thread.hook.period;
                self.at_next_instruction(|vm| vm.call_hook("count", None))?;
            }
        }
        thread.hook.last_pc = pc as u32;
        let line = proto.bytecode.line_at(pc);
        let is_new = pc <= last_pc || line != proto.bytecode.line_at(last_pc);
        if is_new && thread.hook.events.contains(HookEvents::LINE) {
            self.at_next_instruction(|vm| vm.call_hook("line", line))?;
        }
        Ok(())
    }
}
