//! What an error report adds on a terminal: the source line, an underline, and hints.
//!
//! Everything is worked out after the failure, from the frames and the bytecode, so a script that does
//! not fail pays nothing. A hint is given only when it is sure; a wrong one costs more than none.

mod hints;
mod origin;
mod source;
mod syntax;

use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};
use lua_lexer::{TokenKind, tokens};
use lua_vm::{Activation, Context};

pub use self::source::{Sources, line_span};
pub use self::syntax::syntax_error;
use crate::terminal::Palette;

/// How many frames are searched for the one that a message is about.
const SEARCHED_LEVELS: usize = 20;

#[derive(Default)]
pub struct Explanation {
    excerpt: Option<Excerpt>,
    notes: Vec<String>,
    hints: Vec<String>,
}

/// One line of source.
struct Excerpt {
    number: usize,
    text: String,
    underline: Option<Range<usize>>,
}

impl Excerpt {
    /// Line `number` of `source`. `underline` is a span of `source`, and is cut to that line.
    fn new(source: &[u8], number: usize, underline: Option<Range<usize>>) -> Option<Excerpt> {
        let line = line_span(source, number)?;
        let text = String::from_utf8_lossy(&source[line.clone()]).into_owned();
        // Bytes that are not UTF-8 change their length, and a span may end within a character.
        let place = |offset: usize| {
            String::from_utf8_lossy(&source[line.start..offset.clamp(line.start, line.end)]).len()
        };
        let underline = underline.map(|span| {
            let start = text.floor_char_boundary(place(span.start));
            start..text.ceil_char_boundary(place(span.end).min(start + 3 * span.len())).max(start)
        });
        Some(Excerpt { number, text, underline })
    }
}

impl Explanation {
    pub fn render(&self) -> String {
        let snippet = self.excerpt.as_ref().map(|excerpt| {
            let underline =
                excerpt.underline.clone().map(|span| AnnotationKind::Primary.span(span));
            Snippet::source(&excerpt.text)
                .line_start(excerpt.number)
                .fold(false)
                .annotations(underline)
        });
        let group = Group::with_level(Level::ERROR)
            .elements(snippet)
            .elements(self.notes.iter().map(|note| Level::NOTE.message(note)))
            .elements(self.hints.iter().map(|hint| Level::HELP.message(hint)));
        let renderer = if Palette::from_environment().is_coloured {
            Renderer::styled()
        } else {
            Renderer::plain()
        };
        renderer.render(&[group])
    }
}

/// Explains `message` from within a message handler, where level 1 is the function that failed.
pub fn runtime_error(cx: &Context<'_>, message: &[u8], sources: &Sources) -> Option<Explanation> {
    if let Some(explanation) = syntax::quoted_syntax_error(message, cx.level()) {
        return Some(explanation);
    }
    let frames: Vec<_> =
        (1..=SEARCHED_LEVELS).map_while(|level| cx.frame(cx.current_thread(), level)).collect();
    let mut explanation =
        Explanation { excerpt: excerpt(cx, &frames, message, sources), ..Explanation::default() };
    hints::add(cx, &frames, message, &mut explanation);
    let is_empty = explanation.excerpt.is_none()
        && explanation.notes.is_empty()
        && explanation.hints.is_empty();
    (!is_empty).then_some(explanation)
}

/// The line that `message` starts by naming, or else the innermost one that is running.
fn excerpt<'a, 's>(
    cx: &'a Context<'s>,
    frames: &[Activation<'a, 's>],
    message: &[u8],
    sources: &Sources,
) -> Option<Excerpt> {
    let mut places = frames
        .iter()
        .filter_map(|frame| Some((cx.prototype(frame.function())?, frame.current_line()?)));
    let innermost = places.clone().next()?;
    let named = places.find(|(prototype, line)| {
        message
            .strip_prefix(&prototype.short_source()[..])
            .is_some_and(|rest| rest.starts_with(format!(":{line}:").as_bytes()))
    });
    let (prototype, line) = named.unwrap_or(innermost);
    let source = sources.find(prototype)?;
    Excerpt::new(&source, line as usize, find_culprit(&source, line, message, cx.level()))
}

/// Where the name that `message` blames is, if it is on the line just once in that role.
fn find_culprit(
    source: &[u8],
    line: u32,
    message: &[u8],
    level: lua_number::Level,
) -> Option<Range<usize>> {
    let message = str::from_utf8(message).ok()?;
    let (role, name) = match message.split_once("bad argument #") {
        Some((_, rest)) => ("", rest.split('\'').nth(1)?.rsplit('.').next()?),
        None => message.strip_suffix("')")?.rsplit_once(" (")?.1.split_once(" '")?,
    };
    let mut previous = TokenKind::Eof;
    let mut matches = tokens(source, level)
        .take_while(|token| token.line <= line)
        .filter(|token| !matches!(token.kind, TokenKind::Whitespace | TokenKind::Comment))
        .filter(|token| {
            let fits_role = match std::mem::replace(&mut previous, token.kind) {
                TokenKind::Dot => matches!(role, "" | "field"),
                TokenKind::Colon => matches!(role, "" | "method"),
                _ => matches!(role, "" | "global" | "local" | "upvalue"),
            };
            fits_role && token.line == line && source[token.span.clone()] == *name.as_bytes()
        });
    let first = matches.next()?;
    matches.next().is_none().then_some(first.span)
}
