//! Looking inside functions and at the frames of threads, and hooks.

use super::threads::raw_thread;
use super::{Context, known, unbind};
use crate::code::position_of;
use crate::{Function, Level, Prototype, TValue, Thread};
use lua_object::raw::{FrameFlags, FramePtr, Gc, Header, HookEvents, RawThread, RawValue, Slot};
use std::sync::Arc;

/// One call that is in progress on a thread.
#[doc(alias = "lua_Debug")]
#[derive(Clone, Copy)]
pub struct Activation<'a, 's> {
    cx: &'a Context<'s>,
    thread: Gc<RawThread>,
    depth: usize,
}

/// A function that is called as a thread runs, with the name of the event and the line or nil.
#[derive(Clone, Copy, Debug)]
pub struct Hook<'a, 's> {
    /// What is called.
    pub function: TValue<'a, 's>,
    /// Whether to report calls.
    pub call: bool,
    /// Whether to report returns.
    pub returns: bool,
    /// Whether to report each new line.
    pub line: bool,
    /// After how many instructions to report a count, or zero for never.
    pub count: u32,
}

impl<'a, 's> Activation<'a, 's> {
    fn frame(self) -> FramePtr {
        self.thread.frame_at(self.depth)
    }

    /// The function.
    pub fn function(self) -> Function<'a, 's> {
        known(self.cx.bind(self.frame().function_value()).as_function())
    }

    /// The index of the current instruction of a Lua function.
    pub fn pc(self) -> Option<usize> {
        position_of(self.frame()).map(|(_, pc)| pc)
    }

    /// The current line, if it is known.
    pub fn current_line(self) -> Option<u32> {
        position_of(self.frame()).and_then(|(bytecode, pc)| bytecode.line_at(pc))
    }

    /// Whether the function took the place of the one that called it.
    pub fn is_tail_call(self) -> bool {
        self.frame().returns.flags.contains(FrameFlags::TAIL_CALLED)
    }

    /// How the caller referred to the function: a word such as `"global"`, and the name.
    pub fn name(self) -> Option<(&'static str, Vec<u8>)> {
        let (frame, is_old) = (self.frame(), self.cx.level() == Level::Lua53);
        let has = |frame: FramePtr, flag| frame.returns.flags.contains(flag);
        // Lua 5.3 gives the finalizer's name to the function that it interrupted.
        let is_finalizer = match is_old {
            true => {
                self.depth < self.cx.top_depth(self.thread)
                    && has(frame.above(), FrameFlags::FINALIZER)
            }
            false => has(frame, FrameFlags::FINALIZER) && !self.is_tail_call(),
        };
        if is_finalizer {
            return Some(("metamethod", b"__gc".into()));
        }
        if self.is_tail_call() || (is_old && !frame.below().is_lua()) {
            return None;
        }
        if has(frame, FrameFlags::HOOK) {
            return Some(("hook", b"?".into()));
        }
        let (bytecode, pc) = position_of(frame.below())?;
        bytecode.describe_callee(pc).map(|name| (name.kind.as_str(), copy_name(name.name)))
    }

    /// During a call or return hook, the number of the first value that is being passed, as
    /// [`local`](Self::local) counts, and how many there are.
    pub fn transfer(self) -> (usize, usize) {
        let vm = self.cx.vm();
        match vm.hook_transfer {
            Some((depth, first, count)) if depth == self.depth && self.thread == vm.thread() => {
                (first, count)
            }
            _ => (0, 0),
        }
    }

    /// The slots that belong to the frame: up to its callee, or to the top.
    fn slot_count(self) -> usize {
        let frame = self.frame();
        let end = if self.depth < self.cx.top_depth(self.thread) {
            frame.above().arguments().minus(1).max(frame.above().destination())
        } else {
            self.thread.top
        };
        end.max(frame.base).since(frame.base)
    }

    /// A register of a Lua function, or a value on a native function's stack, counting from 0.
    pub fn register(self, index: usize) -> Option<TValue<'a, 's>> {
        (index < self.slot_count()).then(|| self.cx.bind(self.frame().base.plus(index).get()))
    }

    fn find_local(self, number: i64) -> Option<(Vec<u8>, Slot)> {
        let (frame, position) = (self.frame(), position_of(self.frame()));
        let is_old = self.cx.level() == Level::Lua53;
        let index = usize::try_from(number.unsigned_abs()).ok()?.checked_sub(1)?;
        if number < 0 {
            let count = position.filter(|(bytecode, _)| bytecode.is_vararg).map(|_| frame.extra)?;
            let name = if is_old { "(*vararg)" } else { "(vararg)" };
            return (index < count).then(|| (name.into(), frame.base.minus(count - index)));
        }
        let name = match position.and_then(|(bytecode, pc)| bytecode.local_name(index, pc)) {
            Some(name) => name,
            None if index >= self.slot_count() => return None,
            None if is_old => b"(*temporary)",
            None if position.is_some() => b"(temporary)",
            None => b"(C temporary)",
        };
        Some((copy_name(name), frame.base.plus(index)))
    }

    /// The name and value of a variable. Locals and temporaries count from 1, and extra arguments
    /// from -1 down.
    #[doc(alias = "lua_getlocal")]
    pub fn local(self, number: i64) -> Option<(Vec<u8>, TValue<'a, 's>)> {
        self.find_local(number).map(|(name, slot)| (name, self.cx.bind(slot.get())))
    }

    /// Sets a variable, numbered as for [`local`](Self::local), and gives its name.
    #[doc(alias = "lua_setlocal")]
    pub fn set_local(self, number: i64, value: TValue<'_, 's>) -> Option<Vec<u8>> {
        let (name, slot) = self.find_local(number)?;
        slot.set(unbind(value));
        self.cx.vm().heap.touch(self.thread.erase());
        Some(name)
    }
}

impl<'s> Context<'s> {
    fn top_depth(&self, thread: Gc<RawThread>) -> usize {
        self.vm().save();
        thread.depth_of(thread.frame)
    }

    /// How many calls are in progress on a thread.
    pub fn depth(&self, thread: Thread<'_, 's>) -> usize {
        self.top_depth(raw_thread(thread))
    }

    /// The call at a level of a thread. Level 0 is the innermost.
    #[doc(alias = "lua_getstack")]
    pub fn frame(&self, thread: Thread<'_, 's>, level: usize) -> Option<Activation<'_, 's>> {
        let depth = self.depth(thread).checked_sub(level).filter(|&depth| depth > 0)?;
        Some(Activation { cx: self, thread: raw_thread(thread), depth })
    }

    /// The bytecode of a Lua function.
    pub fn prototype(&self, function: Function<'_, 's>) -> Option<&Arc<Prototype>> {
        let proto = unbind(function).as_closure()?.proto;
        // SAFETY: the field never changes, and nothing collects during this borrow.
        Some(unsafe { &(*proto.as_ptr()).bytecode })
    }

    /// How many upvalues a function has.
    pub fn upvalue_count(&self, function: Function<'_, 's>) -> usize {
        let function = unbind(function);
        let of_lua = function.as_closure().map(|closure| closure.upvalue_count());
        of_lua.or_else(|| Some(function.as_native_closure()?.upvalue_count())).unwrap_or(0)
    }

    /// An upvalue of a function, counting from 0.
    #[doc(alias = "lua_getupvalue")]
    pub fn function_upvalue(
        &self,
        function: Function<'_, 's>,
        index: usize,
    ) -> Option<TValue<'_, 's>> {
        find_upvalue(unbind(function), index).map(|(_, slot)| self.bind(slot.get()))
    }

    /// Sets an upvalue of a function, and says whether it has that many.
    #[doc(alias = "lua_setupvalue")]
    pub fn set_function_upvalue(
        &self,
        function: Function<'_, 's>,
        index: usize,
        value: TValue<'_, 's>,
    ) -> bool {
        let Some((owner, slot)) = find_upvalue(unbind(function), index) else { return false };
        slot.set(unbind(value));
        self.vm().heap.barrier(owner, unbind(value));
        true
    }

    /// A number that is the same for two upvalues only if they are one variable.
    #[doc(alias = "lua_upvalueid")]
    pub fn upvalue_id(&self, function: Function<'_, 's>, index: usize) -> Option<usize> {
        let (owner, slot) = find_upvalue(unbind(function), index)?;
        Some(if function.is_lua() { owner.address() } else { slot.as_ptr() as usize })
    }

    /// Makes an upvalue of one Lua function be that of another, and says whether both exist.
    #[doc(alias = "lua_upvaluejoin")]
    pub fn join_upvalues(
        &self,
        function: Function<'_, 's>,
        index: usize,
        source: Function<'_, 's>,
        source_index: usize,
    ) -> bool {
        let having =
            |function, index| unbind(function).as_closure().filter(|it| index < it.upvalue_count());
        let Some((closure, source)) = having(function, index).zip(having(source, source_index))
        else {
            return false;
        };
        closure.set_upvalue(index, source.upvalue(source_index));
        self.vm().heap.touch(closure.erase());
        true
    }

    /// The name of a function in the modules that the registry's `_LOADED` lists, such as
    /// `string.rep`, or `print` for a global.
    pub fn global_name(&self, function: Function<'_, 's>) -> Option<Vec<u8>> {
        let modules = self.registry().get(self.new_string("_LOADED").ok()?).as_table()?;
        let function = self.bind(unbind(function));
        let name = modules.pairs().find_map(|(name, module)| {
            let name = name.as_string()?.as_bytes();
            if module == function {
                return Some(copy_name(name));
            }
            let mut fields = module.as_table()?.pairs().inspect(|_| self.vm().fuel -= 1);
            fields.find_map(|(field, value)| {
                let field = field.as_string().filter(|_| value == function)?;
                Some([copy_name(name), copy_name(field.as_bytes())].join(&b'.'))
            })
        })?;
        Some(name.strip_prefix(b"_G.").map_or_else(|| name.clone(), <[u8]>::to_vec))
    }

    /// The hook of a thread.
    pub fn hook(&self, thread: Thread<'_, 's>) -> Option<Hook<'_, 's>> {
        let hook = raw_thread(thread).hook;
        (!hook.events.is_empty()).then(|| Hook {
            function: self.bind(hook.function),
            call: hook.events.contains(HookEvents::CALL),
            returns: hook.events.contains(HookEvents::RETURN),
            line: hook.events.contains(HookEvents::LINE),
            count: hook.period,
        })
    }

    /// Sets the hook of one thread.
    pub fn set_hook(&self, thread: Thread<'_, 's>, hook: Option<Hook<'_, 's>>) {
        let (mut vm, mut thread) = (self.vm(), raw_thread(thread));
        let state = &mut thread.hook;
        (state.function, state.events, state.period) = (RawValue::NIL, HookEvents::empty(), 0);
        if let Some(hook) = hook {
            state.function = unbind(hook.function);
            state.events.set(HookEvents::CALL, hook.call);
            state.events.set(HookEvents::RETURN, hook.returns);
            state.events.set(HookEvents::LINE, hook.line);
            state.events.set(HookEvents::COUNT, hook.count > 0);
            (state.period, state.countdown) = (hook.count, hook.count);
        }
        vm.heap.touch(thread.erase());
        vm.interrupt();
    }
}

/// A script can make a name as long as it likes, so a copy keeps only so much.
fn copy_name(name: &[u8]) -> Vec<u8> {
    const MAX_LENGTH: usize = 1 << 16;
    name[..name.len().min(MAX_LENGTH)].to_vec()
}

/// An upvalue's slot, and the object whose barrier a store into it needs.
fn find_upvalue(function: RawValue, index: usize) -> Option<(Gc<Header>, Slot)> {
    match function.as_closure() {
        Some(closure) => {
            let upvalue = (index < closure.upvalue_count()).then(|| closure.upvalue(index))?;
            Some((upvalue.erase(), upvalue.place))
        }
        None => function.as_native_closure().and_then(|it| Some((it.erase(), it.upvalue(index)?))),
    }
}
