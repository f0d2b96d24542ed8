//! Line editing, history and syntax colours.
//!
//! The editor reads one line at a time, so that `_PROMPT2` shows as it does in the reference. A whole
//! entry goes into the history as one item, and comes back as one editable block.

use std::borrow::Cow;
use std::env;
use std::path::PathBuf;

use lua_lexer::{Token, TokenKind, tokens};
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::Hinter;
use rustyline::history::FileHistory;
use rustyline::validate::Validator;
use rustyline::{ColorMode, CompletionType, Config};

use super::{Input, Shared, complete};
use crate::terminal::{Palette, Style};

const HISTORY_LENGTH: usize = 1000;

pub(super) struct Editor<'r, 'c, 's> {
    editor: rustyline::Editor<Assistant<'r, 'c, 's>, FileHistory>,
    history_file: Option<PathBuf>,
}

impl<'r, 'c, 's> Editor<'r, 'c, 's> {
    /// `None` if the terminal cannot be driven.
    pub(super) fn new(state: &'r Shared<'c, 's>, keeps_history: bool) -> Option<Self> {
        let palette = Palette::from_environment();
        let config = Config::builder()
            .completion_type(CompletionType::List)
            .color_mode(if palette.is_coloured { ColorMode::Enabled } else { ColorMode::Disabled })
            .max_history_size(HISTORY_LENGTH)
            .ok()?
            .build();
        let mut editor = rustyline::Editor::with_config(config).ok()?;
        editor.set_helper(Some(Assistant { state, palette, earlier: Vec::new() }));
        let history_file = history_file().filter(|_| keeps_history);
        if let Some(file) = &history_file {
            // There is none at first, and the REPL works without one.
            let _ = editor.load_history(file);
        }
        Some(Editor { editor, history_file })
    }

    /// `earlier` is the text that this line continues.
    pub(super) fn read_line(&mut self, prompt: &[u8], earlier: &[u8]) -> Input {
        if let Some(assistant) = self.editor.helper_mut() {
            assistant.earlier = earlier.to_vec();
        }
        match self.editor.readline(&*String::from_utf8_lossy(prompt)) {
            Ok(line) => Input::Line(line.into_bytes()),
            Err(ReadlineError::Interrupted) => Input::Cancelled,
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                lua_stdlib::raw::write_error(
                    b"\nthe terminal sent text that is not UTF-8; write such bytes as \\xNN\n",
                );
                Input::Cancelled
            }
            Err(_) => Input::End,
        }
    }

    /// Adds an entry to the history, and saves it before it runs, since it may call `os.exit`.
    pub(super) fn remember(&mut self, entry: &[u8]) {
        if let (Ok(true), Some(file)) =
            (self.editor.add_history_entry(String::from_utf8_lossy(entry)), &self.history_file)
        {
            let _ = self.editor.append_history(file);
        }
    }
}

fn history_file() -> Option<PathBuf> {
    match env::var_os("PERILUNE_HISTORY") {
        Some(name) => (!name.is_empty()).then(|| name.into()),
        None => Some(env::home_dir()?.join(".perilune_history")),
    }
}

/// What rustyline asks for colours and completions.
struct Assistant<'r, 'c, 's> {
    state: &'r Shared<'c, 's>,
    palette: Palette,
    /// The lines before this one, which may have opened a long string or a comment.
    earlier: Vec<u8>,
}

impl Highlighter for Assistant<'_, '_, '_> {
    fn highlight<'l>(&self, line: &'l str, _: usize) -> Cow<'l, str> {
        let source = [&self.earlier, line.as_bytes()].concat();
        let start = self.earlier.len();
        let mut coloured = String::new();
        for token in
            tokens(&source, self.state.borrow().level()).filter(|token| token.span.end > start)
        {
            let text =
                String::from_utf8_lossy(&source[token.span.start.max(start)..token.span.end]);
            match style(&token) {
                Some(style) => coloured += &self.palette.paint(style, &text),
                None => coloured += &text,
            }
        }
        coloured.into()
    }

    fn highlight_char(&self, _: &str, _: usize, kind: CmdKind) -> bool {
        kind != CmdKind::MoveCursor
    }
}

fn style(token: &Token) -> Option<Style> {
    match token.kind {
        TokenKind::Comment => Some(Style::Remark),
        TokenKind::String => Some(Style::String),
        TokenKind::Unknown => Some(Style::Mistake),
        TokenKind::Number if token.error.is_some() => Some(Style::Mistake),
        TokenKind::Number | TokenKind::Nil | TokenKind::True | TokenKind::False => {
            Some(Style::Constant)
        }
        kind => kind.is_keyword().then_some(Style::Keyword),
    }
}

impl Completer for Assistant<'_, '_, '_> {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        end: usize,
        _: &rustyline::Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        if line[..end].rsplit('\n').next().is_some_and(|last| last.trim().is_empty()) {
            return Ok((end, vec!["  ".to_owned()]));
        }
        let source = [&self.earlier, &line.as_bytes()[..end]].concat();
        let (typed, names) = complete::complete(&self.state.borrow(), &source).unwrap_or_default();
        Ok((end - typed, names))
    }
}

impl Hinter for Assistant<'_, '_, '_> {
    type Hint = String;
}

impl Validator for Assistant<'_, '_, '_> {}

impl rustyline::Helper for Assistant<'_, '_, '_> {}
