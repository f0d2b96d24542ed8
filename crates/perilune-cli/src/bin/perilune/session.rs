//! Loads and calls chunks for the command line and the REPL, and reports how they fail.

use std::cell::{Cell, RefCell};
use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use lua_bytecode::Prototype;
use lua_stdlib::{ChunkMode, LoadError, raw, traceback};
use lua_vm::{Context, Field, Result, Return};

use crate::arguments::Arguments;
use crate::explain::{self, Explanation, Sources};
use crate::signals::InterruptGuard;
use crate::supervisor::Supervisor;

/// How a step ended. A failure has already been reported.
#[derive(Clone, Copy, PartialEq, Eq)]
#[must_use]
pub enum Outcome {
    Done,
    Failed,
}

pub struct Session {
    pub program: Vec<u8>,
    pub line: Vec<OsString>,
    pub arguments: Arguments,
    pub supervisor: Rc<Supervisor>,
    /// In the REPL, messages do not start with the program's name.
    pub is_interactive: Cell<bool>,
    /// Whether a person is reading the errors.
    explains: bool,
    sources: RefCell<Sources>,
    /// What the message handler found out while the failing frames still existed.
    explanation: RefCell<Option<Explanation>>,
}

impl Session {
    pub fn new(program: Vec<u8>, line: Vec<OsString>, arguments: Arguments) -> Session {
        Session {
            supervisor: Rc::new(Supervisor::new(&arguments)),
            program,
            line,
            arguments,
            is_interactive: Cell::new(false),
            explains: io::stderr().is_terminal(),
            sources: RefCell::default(),
            explanation: RefCell::default(),
        }
    }

    pub fn reads_environment(&self) -> bool {
        !self.arguments.ignore_environment && !self.arguments.sandbox
    }

    pub fn compile(&self, source: &[u8], name: &[u8]) -> Result<Arc<Prototype>, LoadError> {
        let mode = if self.arguments.sandbox { ChunkMode::Text } else { ChunkMode::Any };
        lua_stdlib::compile(source, name, mode, self.arguments.level)
    }

    /// Pushes the main function of a file, or of standard input.
    pub fn push_file(&self, cx: &mut Context<'_>, path: Option<&Path>) -> Result<Outcome> {
        match raw::read_script(path) {
            Ok((name, source)) => self.push_source(cx, &source, &name),
            Err(error) => self.push_compiled(cx, Err(error), b""),
        }
    }

    pub fn push_source(&self, cx: &mut Context<'_>, source: &[u8], name: &[u8]) -> Result<Outcome> {
        self.push_compiled(cx, self.compile(source, name), source)
    }

    /// Pushes the function that `source` compiled to, or reports why it did not.
    pub fn push_compiled(
        &self,
        cx: &mut Context<'_>,
        compiled: Result<Arc<Prototype>, LoadError>,
        source: &[u8],
    ) -> Result<Outcome> {
        match compiled {
            Ok(prototype) => {
                if self.explains {
                    self.sources.borrow_mut().remember(&prototype, source);
                }
                raw::push_chunk(cx, &prototype, None).map(|()| Outcome::Done)
            }
            Err(error) => {
                if let (true, LoadError::Syntax(error)) = (self.explains, &error) {
                    self.explanation.replace(explain::syntax_error(error, source, cx.level()));
                }
                self.report(error.message());
                Ok(Outcome::Failed)
            }
        }
    }

    /// Calls the function below the top `arguments` values. Ctrl-C interrupts it.
    pub fn call(
        self: &Rc<Self>,
        cx: &mut Context<'_>,
        arguments: usize,
        results: Option<usize>,
    ) -> Result<Outcome> {
        let handler = cx.top() - arguments;
        cx.retry(|cx| {
            let session = Rc::clone(self);
            cx.push(cx.new_function(move |cx| session.describe_error(cx), &[])?)
        })?;
        cx.insert(handler);
        let guard = InterruptGuard::new();
        let outcome = cx.protected_call(arguments, results, Some(handler));
        drop(guard);
        cx.remove(handler);
        if outcome.is_err() {
            self.report_thrown(cx);
            return Ok(Outcome::Failed);
        }
        self.explanation.take();
        Ok(Outcome::Done)
    }

    /// The message handler. An object that describes itself gets no traceback.
    fn describe_error(&self, cx: &mut Context<'_>) -> Result<Return> {
        self.explanation.take();
        let describe = cx.metafield(cx.arg(1), Field::ToString);
        if !describe.is_nil() && cx.to_text(cx.arg(1))?.is_none() {
            cx.push(describe)?;
            cx.push(cx.arg(1))?;
            cx.call(1, Some(1))?;
            if cx.peek().as_string().is_some() {
                return Ok(Return::top(1));
            }
        }
        let unprintable = format!("(error object is a {} value)", cx.arg(1).type_of().name());
        let message = cx
            .to_text(cx.arg(1))?
            .map_or(unprintable.as_bytes(), |text| until_nul(text.as_bytes()));
        if self.explains {
            self.explanation.replace(explain::runtime_error(cx, message, &self.sources.borrow()));
        }
        let mut text = Vec::new();
        for part in [message, b"\n", &traceback(cx, cx.current_thread(), 1)] {
            text.try_reserve(part.len())?;
            text.extend_from_slice(part);
        }
        cx.push_string(&text)?;
        Ok(Return::top(1))
    }

    /// Pops an error value and reports it.
    pub fn report_thrown(&self, cx: &Context<'_>) {
        let message = cx.pop().as_string();
        self.report(message.map_or(&b"not enough memory"[..], |message| message.as_bytes()));
    }

    /// Writes `message` to standard error, with any explanation between it and its traceback.
    pub fn report(&self, message: &[u8]) {
        const TRACEBACK: &[u8] = b"\nstack traceback:\n";
        if !self.is_interactive.get() {
            raw::write_error(&[&self.program[..], b": "].concat());
        }
        let mut rest = until_nul(message);
        if let Some(explanation) = self.explanation.take() {
            let end = rest
                .windows(TRACEBACK.len())
                .rposition(|window| window == TRACEBACK)
                .unwrap_or(rest.len());
            raw::write_error(&rest[..end]);
            raw::write_error(format!("\n{}", explanation.render()).as_bytes());
            rest = &rest[end..];
        }
        raw::write_error(rest);
        raw::write_error(b"\n");
    }
}

/// The reference prints messages as C strings.
fn until_nul(text: &[u8]) -> &[u8] {
    text.split(|&byte| byte == 0).next().unwrap_or_default()
}
