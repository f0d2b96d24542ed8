//! The read-eval-print loop.
//!
//! Away from a terminal it is the reference's, down to echoing what it reads, as `readline` does. On a
//! terminal it edits lines, shows tables by their contents, and lets an expression span lines.

mod complete;
mod editor;
mod inspect;

use std::cell::RefCell;
use std::io::{self, IsTerminal};
use std::rc::Rc;
use std::sync::Arc;

use lua_bytecode::Prototype;
use lua_stdlib::{LoadError, raw};
use lua_vm::{Context, Field, Level, Result};

use self::editor::Editor;
use crate::run::push_global;
use crate::session::{Outcome, Session};
use crate::terminal::Palette;

const CHUNK_NAME: &[u8] = b"=stdin";

/// The state, which the loop runs code in and the editor reads between times.
type Shared<'c, 's> = RefCell<&'c mut Context<'s>>;
type Compiled = Result<Arc<Prototype>, LoadError>;

/// What asking for a line gave.
enum Input {
    Line(Vec<u8>),
    /// Ctrl-C, which drops the entry so far.
    Cancelled,
    End,
}

pub fn run(cx: &mut Context<'_>, session: &Rc<Session>) -> Result<()> {
    let state = RefCell::new(cx);
    let is_terminal = io::stdin().is_terminal() && io::stdout().is_terminal();
    let editor = is_terminal.then(|| Editor::new(&state, session.reads_environment())).flatten();
    let mut repl = Repl { state: &state, session, editor };
    session.is_interactive.set(true);
    let outcome = repl.run();
    session.is_interactive.set(false);
    session.supervisor.start_clock();
    outcome
}

struct Repl<'r, 'c, 's> {
    state: &'r Shared<'c, 's>,
    session: &'r Rc<Session>,
    editor: Option<Editor<'r, 'c, 's>>,
}

impl Repl<'_, '_, '_> {
    fn run(&mut self) -> Result<()> {
        while let Some((text, compiled)) = self.read_entry()? {
            if let Some(editor) = &mut self.editor {
                editor.remember(&text);
            }
            let cx = &mut **self.state.borrow_mut();
            cx.set_top(0)?;
            self.session.supervisor.start_clock();
            if self.session.push_compiled(cx, compiled, &text)? == Outcome::Done
                && self.session.call(cx, 0, None)? == Outcome::Done
            {
                self.print_results(cx)?;
            }
            // A timeout ends only the entry that ran into it.
            cx.clear_halt();
        }
        if self.editor.is_none() {
            raw::write_output(b"\n");
        }
        Ok(())
    }

    /// Reads lines until they are a whole chunk or a hopeless one. `None` at the end of the input.
    fn read_entry(&mut self) -> Result<Option<(Vec<u8>, Compiled)>> {
        let mut unfinished: Option<(Vec<u8>, Compiled)> = None;
        loop {
            let earlier = unfinished.as_ref().map(|(text, _)| [text, &b"\n"[..]].concat());
            let text = match (self.read_line(earlier.as_deref())?, &earlier) {
                (Input::End, _) => return Ok(unfinished),
                (Input::Cancelled, _) => {
                    unfinished = None;
                    continue;
                }
                (Input::Line(line), Some(earlier)) => [&earlier[..], &line].concat(),
                (Input::Line(line), None) => match line.strip_prefix(b"=") {
                    Some(expression) => [b"return ", expression].concat(),
                    None => line,
                },
            };
            let (compiled, wants_more) = self.compile(&text, earlier.is_none());
            if !wants_more {
                return Ok(Some((text, compiled)));
            }
            unfinished = Some((text, compiled));
        }
    }

    /// Compiles `text` as an expression if it is one, or else as statements, and says whether more
    /// lines could mend it.
    fn compile(&self, text: &[u8], is_first_line: bool) -> (Compiled, bool) {
        let is_incomplete = |compiled: &Compiled| matches!(compiled, Err(LoadError::Syntax(error)) if error.is_incomplete());
        let as_expression =
            |end: &[u8]| self.session.compile(&[b"return ", text, end].concat(), CHUNK_NAME);
        let is_edited = self.editor.is_some();
        if (is_first_line || is_edited)
            && let Ok(prototype) = as_expression(b";")
        {
            return (Ok(prototype), false);
        }
        let compiled = self.session.compile(text, CHUNK_NAME);
        let wants_more = is_incomplete(&compiled)
            || (is_edited && compiled.is_err() && is_incomplete(&as_expression(b"")));
        (compiled, wants_more)
    }

    /// `earlier` is the entry so far, if this line continues one.
    fn read_line(&mut self, earlier: Option<&[u8]>) -> Result<Input> {
        self.session.supervisor.start_clock();
        let prompt = prompt(&mut self.state.borrow_mut(), earlier.is_none())?;
        self.session.supervisor.stop_clock();
        if let Some(editor) = &mut self.editor {
            raw::flush_output();
            return Ok(editor.read_line(&prompt, earlier.unwrap_or_default()));
        }
        raw::write_output(&prompt);
        let Ok(Some(line)) = raw::read_input_line() else { return Ok(Input::End) };
        if !io::stdin().is_terminal() {
            raw::write_output(&[&line[..], b"\n"].concat());
        }
        Ok(Input::Line(line))
    }

    /// Passes all that is on the stack to the global `print`.
    fn print_results(&self, cx: &mut Context<'_>) -> Result<()> {
        let count = cx.top();
        if count == 0 {
            return Ok(());
        }
        if self.editor.is_some() {
            for position in 1..=count {
                let value = cx.arg(position);
                if value.as_table().is_some() && cx.metafield(value, Field::ToString).is_nil() {
                    // With no memory for the text, the table is printed in the usual way.
                    let text = cx.new_string(inspect::show(cx, value, Palette::from_environment()));
                    cx.set(position, text.map_or(value, Into::into));
                }
            }
        }
        push_global(cx, "print")?;
        cx.insert(1);
        if cx.protected_call(count, Some(0), None).is_err() {
            let reason = cx.to_text(cx.peek())?.map_or(&b"(null)"[..], |reason| reason.as_bytes());
            self.session.report(&[b"error calling 'print' (", reason, b")"].concat());
        }
        Ok(())
    }
}

fn prompt(cx: &mut Context<'_>, is_first_line: bool) -> Result<Vec<u8>> {
    let (name, default) = if is_first_line { ("_PROMPT", "> ") } else { ("_PROMPT2", ">> ") };
    cx.set_top(0)?;
    push_global(cx, name)?;
    if cx.level() >= Level::Lua54 && !cx.peek().is_nil() {
        cx.push_display(1)?;
    }
    Ok(cx.to_text(cx.peek())?.map_or(default.as_bytes(), |text| text.as_bytes()).to_vec())
}
