//! Hooks, warnings, and looking at the calls in progress.
//!
//! A thread with a hook runs one instruction at a time. To bound a script, use
//! [`Limits`](crate::Limits), which cost almost nothing and which `pcall` cannot catch.

use std::borrow::Cow;
use std::ffi::c_int;
use std::ops::{BitOr, BitOrAssign};
use std::rc::Rc;

use lua_vm::{Hook, Return};

use crate::stack::{Raw, Stack};
use crate::{Function, Lua, LuaString, MaybeSend, Result, Thread};

/// The events that a hook is called for.
#[derive(Clone, Copy, Debug, Default)]
pub struct HookTriggers {
    /// Each call.
    pub on_calls: bool,
    /// Each return.
    pub on_returns: bool,
    /// Each new line.
    pub every_line: bool,
    /// Every so many instructions.
    pub every_nth_instruction: Option<u32>,
}

impl HookTriggers {
    /// Only calls.
    pub const ON_CALLS: HookTriggers = HookTriggers::new().on_calls();
    /// Only returns.
    pub const ON_RETURNS: HookTriggers = HookTriggers::new().on_returns();
    /// Only lines.
    pub const EVERY_LINE: HookTriggers = HookTriggers::new().every_line();

    /// No events.
    pub const fn new() -> HookTriggers {
        HookTriggers {
            on_calls: false,
            on_returns: false,
            every_line: false,
            every_nth_instruction: None,
        }
    }

    /// Adds calls.
    pub const fn on_calls(self) -> HookTriggers {
        HookTriggers { on_calls: true, ..self }
    }

    /// Adds returns.
    pub const fn on_returns(self) -> HookTriggers {
        HookTriggers { on_returns: true, ..self }
    }

    /// Adds lines.
    pub const fn every_line(self) -> HookTriggers {
        HookTriggers { every_line: true, ..self }
    }

    /// Adds a count of instructions.
    pub const fn every_nth_instruction(self, n: u32) -> HookTriggers {
        HookTriggers { every_nth_instruction: Some(n), ..self }
    }

    fn hook(self, function: Raw<'_>) -> Hook<'_, 'static> {
        let count = self.every_nth_instruction.unwrap_or(0);
        Hook {
            function,
            call: self.on_calls,
            returns: self.on_returns,
            line: self.every_line,
            count,
        }
    }
}

/// The events of both. If both have a count, it is the left one's.
impl BitOr for HookTriggers {
    type Output = HookTriggers;

    fn bitor(self, other: HookTriggers) -> HookTriggers {
        HookTriggers {
            on_calls: self.on_calls || other.on_calls,
            on_returns: self.on_returns || other.on_returns,
            every_line: self.every_line || other.every_line,
            every_nth_instruction: self.every_nth_instruction.or(other.every_nth_instruction),
        }
    }
}

impl BitOrAssign for HookTriggers {
    fn bitor_assign(&mut self, other: HookTriggers) {
        *self = *self | other;
    }
}

/// What a hook wants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum VmState {
    /// Go on.
    Continue,
    /// Pause after the next instruction, so that the host's [`Thread::resume`] returns with no
    /// values. It is ignored outside such a resume, and for calls and returns.
    Yield,
}

/// Why a hook was called.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DebugEvent {
    /// A function has been called.
    Call,
    /// A function is about to return.
    Ret,
    /// A function has taken the place of its caller.
    TailCall,
    /// A new line is about to run.
    Line,
    /// The count of instructions has been reached.
    Count,
    /// It is not a hook that is asking.
    Unknown(c_int),
}

/// How a function was referred to by its caller.
#[derive(Clone, Debug)]
pub struct DebugNames<'a> {
    /// The name.
    pub name: Option<Cow<'a, str>>,
    /// What it is the name of: `"global"`, `"local"`, `"method"`, `"field"` and so on.
    pub name_what: Option<&'static str>,
}

/// Where a function was defined. The fields are those of [`FunctionInfo`](crate::function::FunctionInfo).
#[derive(Clone, Debug)]
#[allow(missing_docs)]
pub struct DebugSource<'a> {
    pub source: Option<Cow<'a, str>>,
    pub short_src: Option<Cow<'a, str>>,
    pub line_defined: Option<usize>,
    pub last_line_defined: Option<usize>,
    pub what: &'static str,
}

/// The shape of a function. The fields are those of [`FunctionInfo`](crate::function::FunctionInfo).
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub struct DebugStack {
    pub num_upvalues: u8,
    pub num_params: u8,
    pub is_vararg: bool,
}

/// One call that is in progress.
pub struct Debug<'a> {
    lua: &'a Lua,
    thread: Thread,
    /// Counted from the outermost call, so that it stays right under calls that the host makes.
    depth: usize,
    event: DebugEvent,
}

impl<'a> Debug<'a> {
    fn at(lua: &'a Lua, level: usize, event: DebugEvent) -> Option<Debug<'a>> {
        let depth = lua.link().insist(|stack| Ok(stack.depth(stack.current_thread())));
        let depth = depth.checked_sub(level).filter(|&depth| depth > 0)?;
        Some(Debug { lua, thread: lua.current_thread(), depth, event })
    }

    fn frame<'x>(&self, stack: &'x Stack<'_>) -> Option<lua_vm::Activation<'x, 'static>> {
        let thread = self.thread.raw(stack);
        stack.frame(thread, stack.depth(thread).checked_sub(self.depth)?)
    }

    /// Why the hook was called.
    pub fn event(&self) -> DebugEvent {
        self.event
    }

    /// The function.
    pub fn function(&self) -> Function {
        self.lua.link().insist(|stack| {
            stack.fetch(self.frame(stack).map(|it| it.function()).into()).finish(stack)
        })
    }

    /// How the caller referred to the function.
    pub fn names(&self) -> DebugNames<'_> {
        let (name_what, name) =
            self.lua.link().insist(|stack| Ok(self.frame(stack).and_then(|it| it.name()))).unzip();
        DebugNames {
            name: name.map(|name| String::from_utf8_lossy(&name).into_owned().into()),
            name_what,
        }
    }

    /// Where the function was defined.
    pub fn source(&self) -> DebugSource<'_> {
        let info = self.function().info();
        DebugSource {
            source: info.source.map(Cow::Owned),
            short_src: info.short_src.map(Cow::Owned),
            line_defined: info.line_defined,
            last_line_defined: info.last_line_defined,
            what: info.what,
        }
    }

    /// The line that the function has reached, if that is known.
    pub fn current_line(&self) -> Option<usize> {
        self.lua
            .link()
            .insist(|stack| Ok(self.frame(stack).and_then(|it| Some(it.current_line()? as usize))))
    }

    /// Whether the function took the place of the one that called it.
    pub fn is_tail_call(&self) -> bool {
        self.lua.link().insist(|stack| Ok(self.frame(stack).is_some_and(|it| it.is_tail_call())))
    }

    /// The shape of the function.
    pub fn stack(&self) -> DebugStack {
        let info = self.function().info();
        DebugStack {
            num_upvalues: info.num_upvalues,
            num_params: info.num_params,
            is_vararg: info.is_vararg,
        }
    }
}

impl Stack<'_> {
    /// A hook function for the thread at the top, or for every thread if that is nil.
    ///
    /// A new coroutine inherits its maker's hook. The function notices when it is not wanted there,
    /// or has been replaced, and steps aside.
    fn create_hook<F>(&mut self, callback: F) -> Result<Function>
    where
        F: Fn(&Lua, &Debug<'_>) -> Result<VmState> + MaybeSend + 'static,
    {
        let link = self.link().clone();
        self.create_native(1, move |cx| {
            let stack = &mut link.stack_of(cx);
            let thread = stack.current_thread();
            let is_wanted = match stack.upvalue(0).as_thread() {
                Some(only) => only == thread,
                None => {
                    stack.global_hook().map(|it| it.function)
                        == stack.hook(thread).map(|it| it.function)
                }
            };
            if !is_wanted {
                stack.set_hook(thread, stack.global_hook());
                return Ok(Return::NONE);
            }
            let event = match stack.arg(1).as_string().map(|name| name.as_bytes()) {
                Some(b"call") => DebugEvent::Call,
                Some(b"return") => DebugEvent::Ret,
                Some(b"tail call") => DebugEvent::TailCall,
                Some(b"line") => DebugEvent::Line,
                _ => DebugEvent::Count,
            };
            let lua = stack.lua();
            match Debug::at(lua, 1, event).map(|debug| callback(lua, &debug)) {
                Some(Err(error)) => return Err(stack.raise_as_it_is(error)),
                Some(Ok(VmState::Yield))
                    if matches!(event, DebugEvent::Line | DebugEvent::Count) =>
                {
                    stack.pause_after_hook()?;
                }
                _ => {}
            }
            Ok(Return::NONE)
        })
    }

    fn global_hook(&self) -> Option<Hook<'_, 'static>> {
        self.host()
            .global_hook
            .borrow()
            .as_ref()
            .map(|(root, triggers)| triggers.hook(self.root(root)))
    }

    pub(crate) fn apply_global_hook(&self, thread: lua_vm::Thread<'_, 'static>) {
        if let Some(hook) = self.global_hook() {
            self.set_hook(thread, Some(hook));
        }
    }
}

impl Thread {
    /// Sets this thread's hook. An error from it is thrown in the code that was running.
    pub fn set_hook<F>(&self, triggers: HookTriggers, callback: F) -> Result<()>
    where
        F: Fn(&Lua, &Debug<'_>) -> Result<VmState> + MaybeSend + 'static,
    {
        self.0.link().enter(|stack| {
            stack.put(self)?;
            let function = stack.create_hook(callback)?;
            stack.set_hook(self.raw(stack), Some(triggers.hook(function.0.get(stack))));
            Ok(())
        })
    }

    /// Removes this thread's hook.
    pub fn remove_hook(&self) {
        self.0.link().insist(|stack| {
            stack.set_hook(self.raw(stack), None);
            Ok(())
        });
    }
}

impl Lua {
    /// Sets the hook of the [current thread](Self::current_thread) alone.
    pub fn set_hook<F>(&self, triggers: HookTriggers, callback: F) -> Result<()>
    where
        F: Fn(&Lua, &Debug<'_>) -> Result<VmState> + MaybeSend + 'static,
    {
        self.current_thread().set_hook(triggers, callback)
    }

    /// Sets the hook of the current thread, and of the coroutines that are made from now on.
    pub fn set_global_hook<F>(&self, triggers: HookTriggers, callback: F) -> Result<()>
    where
        F: Fn(&Lua, &Debug<'_>) -> Result<VmState> + MaybeSend + 'static,
    {
        self.link().enter(|stack| {
            stack.put(crate::Nil)?;
            let function = stack.create_hook(callback)?;
            let root = stack.attempt(|stack| Ok(stack.new_root(function.0.get(stack))?))?;
            self.remove_global_hook();
            stack.host().global_hook.replace(Some((root, triggers)));
            stack.apply_global_hook(stack.current_thread());
            Ok(())
        })
    }

    /// Removes the hook of the current thread.
    pub fn remove_hook(&self) {
        self.current_thread().remove_hook();
    }

    /// Removes the hook that [`set_global_hook`](Self::set_global_hook) set, from every thread.
    pub fn remove_global_hook(&self) {
        if let Some((root, _)) = self.link().hold().host().global_hook.take() {
            self.link().with_heap(|heap| heap.release(root));
        }
    }

    /// Looks at a call in progress. Level 0 is the running callback, and 1 is its caller.
    pub fn inspect_stack<R>(&self, level: usize, f: impl FnOnce(&Debug<'_>) -> R) -> Option<R> {
        let _hold = self.link().hold();
        Debug::at(self, level, DebugEvent::Unknown(-1)).map(|debug| f(&debug))
    }

    /// The text of `debug.traceback`, from a [level](Self::inspect_stack) outwards.
    pub fn traceback(&self, msg: Option<&str>, level: usize) -> Result<LuaString> {
        let calls = self
            .link()
            .visit(|stack| Ok(lua_stdlib::traceback(stack, stack.current_thread(), level)))?;
        self.create_string(
            [msg.map(|msg| format!("{msg}\n")).unwrap_or_default().into_bytes(), calls].concat(),
        )
    }

    /// Sends warnings to `callback`, in parts, with whether more is to come. Its errors are ignored.
    /// While it reports an error in a finalizer, it can use the state's app data but nothing else.
    pub fn set_warning_function<F>(&self, callback: F)
    where
        F: Fn(&Lua, &str, bool) -> Result<()> + MaybeSend + 'static,
    {
        let link = self.weak();
        let handler = move |message: &[u8], is_continued| {
            let message = String::from_utf8_lossy(message).into_owned();
            let _ = link.visit(|stack| {
                // The parts of `warn` are on the stack, but nothing keeps a finalizer's error alive.
                let _seal = stack.is_finalizing().then(|| stack.host().signals.seal());
                callback(stack.lua(), &message, is_continued)
            });
        };
        self.replace_warning_handler(Some(Rc::new(handler)));
    }

    /// Drops warnings from now on.
    pub fn remove_warning_function(&self) {
        self.replace_warning_handler(None);
    }

    fn replace_warning_handler(&self, handler: Option<lua_vm::WarningHandler>) {
        self.link().insist(|stack| {
            stack.set_warning_handler(handler);
            Ok(())
        });
    }

    /// Emits a warning, or part of one if `incomplete`.
    pub fn warning(&self, msg: impl AsRef<str>, incomplete: bool) {
        let message = msg.as_ref().as_bytes();
        self.link().insist(|stack| {
            stack.warn(message, incomplete);
            Ok(())
        });
    }
}
