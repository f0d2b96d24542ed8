//! Finds the source of a running function.
//!
//! A chunk's name proves nothing: every REPL entry is called `stdin`, a file may have been edited since
//! it was loaded, and `load` takes any name. So a text counts only if it compiles to the same code.

use std::borrow::Cow;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use lua_bytecode::Prototype;
use lua_stdlib::raw;

use crate::arguments::os_string;

/// The chunks that have no file to read again.
#[derive(Default)]
pub struct Sources {
    chunks: Vec<(Arc<Prototype>, Vec<u8>)>,
}

impl Sources {
    pub fn remember(&mut self, main: &Arc<Prototype>, source: &[u8]) {
        if !main.source_name().starts_with(b"@") && !lua_bytecode::is_binary_chunk(source) {
            self.chunks.push((Arc::clone(main), source.to_vec()));
        }
    }

    pub fn find<'a>(&'a self, function: &'a Prototype) -> Option<Cow<'a, [u8]>> {
        if let Some((_, source)) =
            self.chunks.iter().rev().find(|(main, _)| contains(main, function))
        {
            return Some(source.into());
        }
        let source: Cow<'_, [u8]> = match function.source_name() {
            [b'@', file @ ..] => read_again(file)?.into(),
            // By default `load` names a chunk by its own text.
            text => text.into(),
        };
        let main = lua_compiler::compile(&source, function.source_name(), function.level).ok()?;
        contains(&main, function).then_some(source)
    }
}

/// The source in `file`, unless that is a pipe or a device, which reading would disturb.
pub(super) fn read_again(file: &[u8]) -> Option<Vec<u8>> {
    let name = os_string(file);
    let path = Path::new(&name);
    path.is_file().then(|| raw::read_script(Some(path)).ok()).flatten().map(|(_, source)| source)
}

fn contains(outer: &Prototype, function: &Prototype) -> bool {
    let is_same = outer.lines == function.lines
        && outer.code == function.code
        && outer.constants == function.constants;
    is_same || outer.prototypes.iter().any(|inner| contains(inner, function))
}

/// The spans of the lines of `source`, without their ends, counted as the lexer counts them.
pub(super) fn lines(source: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let mut next = Some(0);
    std::iter::from_fn(move || {
        let start = next?;
        let length = source[start..].iter().position(|byte| matches!(byte, b'\n' | b'\r'));
        let end = length.map_or(source.len(), |length| start + length);
        next = length.map(|_| {
            end + if matches!(source[end..], [b'\r', b'\n', ..] | [b'\n', b'\r', ..]) {
                2
            } else {
                1
            }
        });
        Some(start..end)
    })
}

/// The span of line `number`, counting from 1.
pub fn line_span(source: &[u8], number: usize) -> Option<Range<usize>> {
    lines(source).nth(number.checked_sub(1)?)
}
