//! Errors that cross between Rust and Lua.
//!
//! A Rust error travels through Lua as a userdata, so that it arrives with its type intact. A Lua
//! error is examined twice: its frames before they are unwound, and its value afterwards.

use std::sync::Arc;

use lua_vm::{Context, Native, Thread};

use super::{Error, Frame, ScriptError};
use crate::Result;
use crate::stack::{Stack, operation};
use crate::state::Host;

const MAX_FRAMES: usize = 100;

/// A script can pass one error through callbacks again and again. Beyond this many layers only the
/// innermost is kept, so that dropping or printing it cannot overflow the native stack.
const MAX_LAYERS: usize = 200;

/// The work that a traceback counts as. It searches the modules for the names of functions.
const TRACEBACK_WORK: usize = 500;

/// The payload of a Rust error's userdata.
pub(crate) struct Thrown(pub Error);

/// An error whose value a callback has thrown again, and the address of that callback.
pub(crate) struct Rethrown(Arc<ScriptError>, Option<usize>);

/// The text is a Lua string so that the memory limit counts something of the error's own size.
static ERROR_TEXT: Native =
    Native::new(|cx| cx.ret(cx.arg(1).as_userdata().and_then(|error| error.user_value(0))));

/// The calls that were in progress when a value was thrown.
#[derive(Default)]
pub(crate) struct Trace {
    text: String,
    frames: Vec<Frame>,
    /// The address of the function that threw.
    thrower: Option<usize>,
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

impl Trace {
    #[cold]
    #[inline(never)]
    pub fn capture<'s>(
        cx: &Context<'s>,
        thread: Thread<'_, 's>,
        host: &Host,
        kind: lua_vm::Error,
    ) -> Option<Box<Trace>> {
        if kind != lua_vm::Error::Runtime {
            return None;
        }
        let count = if host.has_detailed_errors.get() { MAX_FRAMES } else { 0 };
        let frames = (0..count).map_while(|level| cx.frame(thread, level)).map(|frame| Frame {
            name: frame.name().map(|(_, name)| text(&name[..name.len().min(256)])),
            chunk: cx.prototype(frame.function()).map(|prototype| text(&prototype.short_source())),
            line: frame.current_line(),
            is_tail_call: frame.is_tail_call(),
        });
        Some(Box::new(Trace {
            text: text(&lua_stdlib::traceback(cx, thread, 0)),
            frames: frames.collect(),
            thrower: innermost_function(cx, thread),
        }))
    }
}

fn innermost_function<'s>(cx: &Context<'s>, thread: Thread<'_, 's>) -> Option<usize> {
    lua_vm::TValue::from(cx.frame(thread, 0)?.function()).address()
}

impl Stack<'_> {
    /// The error of a step that ran outside any protected call.
    #[cold]
    #[inline(never)]
    pub(crate) fn describe(&self, kind: lua_vm::Error) -> Error {
        match kind {
            lua_vm::Error::Memory => Error::out_of_memory(),
            lua_vm::Error::Halted => self.host().budget.stop_error(),
            lua_vm::Error::Runtime => {
                match self.thrown().as_string().map(|message| text(message.as_bytes())) {
                    Some(message) if message.starts_with("error in __gc") => {
                        Error::GarbageCollectorError(message)
                    }
                    Some(message) if message.ends_with("stack overflow") => Error::StackError,
                    message => Error::RuntimeError(message.unwrap_or_else(|| kind.to_string())),
                }
            }
            _ => Error::runtime(kind),
        }
    }

    /// The error of a protected call, whose value is at the top.
    #[cold]
    #[inline(never)]
    pub(crate) fn caught(&mut self, kind: lua_vm::Error, trace: Option<Box<Trace>>) -> Error {
        if kind != lua_vm::Error::Runtime {
            return self.describe(kind);
        }
        self.examine(*trace.unwrap_or_default()).unwrap_or_else(|error| error)
    }

    fn examine(&mut self, trace: Trace) -> Result<Error> {
        let position = self.top();
        let from_rust =
            self.peek().as_userdata().and_then(|value| Some(value.payload::<Thrown>()?.0.clone()));
        if !self.host().has_detailed_errors.get() {
            return match from_rust {
                Some(error) => Ok(error),
                None => {
                    Ok(Error::RuntimeError(format!("{}\n{}", self.message_of_top()?, trace.text)))
                }
            };
        }
        if let Some(Rethrown(error, thrower)) = self.host().rethrown.take().map(|boxed| *boxed)
            && thrower == trace.thrower
            && error.value.get_in(self) == Some(self.peek())
        {
            return Ok(Error::Script(error));
        }
        let cause = from_rust.map(|error| match error {
            Error::CallbackError { cause, .. } => cause,
            error => Arc::new(error),
        });
        let message = match cause.as_deref() {
            Some(error @ Error::Script(_)) => return Ok(error.clone()),
            Some(error) => error.to_string(),
            None => self.message_of_top()?,
        };
        let place = trace.frames.iter().find(|frame| frame.chunk.is_some());
        Ok(Error::Script(Arc::new(ScriptError {
            message,
            chunk: place.and_then(|frame| frame.chunk.clone()),
            line: place.and_then(|frame| frame.line),
            value: self.register(position)?,
            frames: trace.frames,
            traceback: trace.text,
            cause,
        })))
    }

    /// What `tostring` makes of a thrown value, or its type if `__tostring` fails too.
    fn message_of_top(&mut self) -> Result<String> {
        let position = self.top();
        if self.peek().as_string().is_none() {
            self.put_with(|stack| Ok(stack.native(&operation::DISPLAY).into()))?;
            self.put_with(|stack| Ok(stack.arg(position)))?;
            match self.protected_call(1, Some(1), None) {
                Ok(()) => {}
                Err(kind @ lua_vm::Error::Halted) => return Err(self.describe(kind)),
                Err(_) => {
                    return Ok(format!(
                        "(error object is a {} value)",
                        self.arg(position).type_of().name()
                    ));
                }
            }
        }
        Ok(self.peek().as_string().map(|message| text(message.as_bytes())).unwrap_or_default())
    }

    /// Throws the error that the running callback has returned.
    #[cold]
    #[inline(never)]
    pub(crate) fn raise(&mut self, mut error: Error) -> lua_vm::Error {
        if let Err(kind) = self.charge(TRACEBACK_WORK) {
            return kind;
        }
        if let Error::Script(script) = &error
            && let Some(value) = script.value.get_in(self)
        {
            let thrower = innermost_function(self, self.current_thread());
            self.host().rethrown.set(Some(Box::new(Rethrown(script.clone(), thrower))));
            return self.throw(value);
        }
        if error.layers().nth(MAX_LAYERS).is_some() {
            error = error.innermost().clone();
        }
        let traceback = text(&lua_stdlib::traceback(self, self.current_thread(), 0));
        self.raise_as_it_is(Error::CallbackError { traceback, cause: Arc::new(error) })
    }

    #[cold]
    pub(crate) fn raise_as_it_is(&mut self, error: Error) -> lua_vm::Error {
        if self.is_halted() {
            return lua_vm::Error::Halted;
        }
        self.put_error(error).map_or(lua_vm::Error::Memory, |()| self.throw(self.pop()))
    }

    pub(crate) fn put_error(&mut self, error: Error) -> Result<()> {
        let message = error.to_string();
        self.put_with(|stack| {
            let metatable = stack.own_table(&stack.host().error_metatable, |metatable| {
                stack.set_name(metatable, "__tostring", stack.native(&ERROR_TEXT))?;
                stack.set_name(metatable, "__metatable", false)
            })?;
            let userdata = stack.new_userdata(Thrown(error.clone()), 1)?;
            userdata.set_user_value(stack, 0, stack.new_string(&message)?.into());
            stack.set_metatable(userdata.into(), Some(metatable))?;
            Ok(userdata.into())
        })
    }
}
