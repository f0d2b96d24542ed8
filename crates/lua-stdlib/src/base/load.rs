//! `load`, `loadfile` and `dofile`.
//!
//! The compiler takes its source whole, so a reader function's pieces are gathered first. A reader
//! need not ever end, though: the reference stops calling it at the first syntax error, or at the end
//! of a binary chunk. So at a few growing sizes, what has come so far is tried as well.

use std::path::Path;
use std::sync::Arc;

use lua_bytecode::{Prototype, is_binary_chunk};
use lua_vm::{Context, Error, OutOfMemory, Result, Return, TValue};

use crate::chunk::{LoadError, compile_as, read_script};
use crate::options::Settings;
use crate::support::BYTES_PER_UNIT;
use crate::system::{c_string, platform};

/// How much a reader gives before the first trial, and by what factor the trials grow.
const FIRST_TRIAL: usize = 64 << 10;
const TRIAL_GROWTH: usize = 16;
/// About how many bytes are compiled in one unit of work.
const COMPILED_BYTES_PER_UNIT: usize = 2;

type Compiled = Result<Arc<Prototype>, LoadError>;

pub(super) fn load(cx: &mut Context<'_>) -> Result<Return> {
    let environment = (cx.top() >= 4).then_some(4);
    mode(cx, 3)?;
    cx.opt_bytes(2)?;
    let compiled = match cx.to_text(cx.arg(1))? {
        Some(chunk) => compile_argument(cx, chunk.as_bytes(), chunk.as_bytes())?,
        None => {
            cx.check_function(1)?;
            // The window is fixed, so that what is pushed later is not taken for an argument.
            cx.set_top(4)?;
            match compile_from_reader(cx) {
                Ok(compiled) => compiled,
                Err(Interruption::Reader) => return cx.ret_all([TValue::NIL, cx.peek()]),
                Err(Interruption::Passing(error)) => return Err(error),
            }
        }
    };
    finish(cx, compiled, environment)
}

fn compile_argument(cx: &Context<'_>, chunk: &[u8], default_name: &[u8]) -> Result<Compiled> {
    cx.charge(chunk.len() / COMPILED_BYTES_PER_UNIT)?;
    let name = c_string(cx.opt_bytes(2)?.unwrap_or(default_name));
    Ok(compile_as(chunk, name, mode(cx, 3)?, cx.level()))
}

/// The mode that an argument asks for, without binary chunks if the state is a sandbox.
fn mode<'a>(cx: &'a Context<'_>, position: usize) -> Result<&'a [u8]> {
    let mode = c_string(cx.opt_bytes(position)?.unwrap_or(b"bt"));
    Ok(match (Settings::of(cx).accepts_binary.get(), mode.contains(&b't')) {
        (true, _) => mode,
        (false, true) => b"t",
        (false, false) => b"",
    })
}

enum Interruption {
    /// The reader failed. `load` returns the error value, which is on top of the stack.
    Reader,
    Passing(Error),
}

impl From<Error> for Interruption {
    fn from(error: Error) -> Interruption {
        Interruption::Passing(error)
    }
}

fn compile_from_reader(cx: &mut Context<'_>) -> Result<Compiled, Interruption> {
    const NAME: &[u8] = b"=(load)";
    let mut chunk = Vec::new();
    let mut next_trial = FIRST_TRIAL;
    loop {
        cx.push(cx.arg(1))?;
        match cx.protected_call(0, Some(1), None) {
            Ok(()) => {}
            Err(Error::Halted) => return Err(Error::Halted.into()),
            Err(_) => return Err(Interruption::Reader),
        }
        let piece = match cx.pop() {
            piece if piece.is_nil() => &[],
            piece => match cx.to_text(piece)? {
                Some(piece) => piece.as_bytes(),
                None => {
                    let message =
                        [&cx.location(1), &b"reader function must return a string"[..]].concat();
                    cx.push_string(&message)?;
                    return Err(Interruption::Reader);
                }
            },
        };
        if piece.is_empty() {
            return Ok(compile_argument(cx, &chunk, NAME)?);
        }
        cx.charge(1 + piece.len() / BYTES_PER_UNIT)?;
        let is_within_limit =
            cx.memory_limit().is_none_or(|limit| chunk.len() + piece.len() <= limit);
        if !is_within_limit || chunk.try_reserve(piece.len()).is_err() {
            return Ok(Err(LoadError::OutOfMemory));
        }
        chunk.extend_from_slice(piece);
        if chunk.len() >= next_trial {
            next_trial = chunk.len().saturating_mul(TRIAL_GROWTH);
            if let Some(compiled) = try_prefix(cx, &chunk, NAME)? {
                return Ok(compiled);
            }
        }
    }
}

/// The outcome of loading any chunk that starts with `prefix`, if the rest cannot matter.
fn try_prefix(cx: &Context<'_>, prefix: &[u8], name: &[u8]) -> Result<Option<Compiled>> {
    if is_binary_chunk(prefix) {
        return Ok(compile_argument(cx, prefix, name)?.ok().map(Ok));
    }
    // The cut falls between words, and a stray character after it keeps the parser from taking it
    // for the end of the source. Any error that does not involve that character is then a real one.
    let cut = prefix.iter().rposition(u8::is_ascii_whitespace).unwrap_or(prefix.len());
    let mut source = Vec::new();
    source.try_reserve_exact(cut + 2)?;
    source.extend_from_slice(&prefix[..cut]);
    source.extend_from_slice(b"\n@");
    Ok(match compile_argument(cx, &source, name)? {
        Err(LoadError::Syntax(error)) if error.span().is_some_and(|span| span.end + 1 >= cut) => {
            None
        }
        Err(error) => Some(Err(error)),
        Ok(_) => None,
    })
}

/// Returns the function, or nil and a message. `environment` is the position of its `_ENV`.
fn finish(cx: &mut Context<'_>, compiled: Compiled, environment: Option<usize>) -> Result<Return> {
    let error = match compiled {
        Ok(prototype) => return push_chunk(cx, &prototype, environment).map(|()| Return::top(1)),
        Err(error) => error,
    };
    cx.push(TValue::NIL)?;
    cx.push_string(error.message())?;
    Ok(Return::top(2))
}

/// Pushes a function for `prototype`, with the globals or the value at `environment` as its `_ENV`.
pub fn push_chunk(
    cx: &mut Context<'_>,
    prototype: &Arc<Prototype>,
    environment: Option<usize>,
) -> Result<()> {
    cx.retry(|cx| {
        let environment = environment.map_or(cx.globals().into(), |position| cx.arg(position));
        cx.push(cx.load(prototype, environment)?)
    })
}

/// Compiles a file, or standard input.
pub(crate) fn load_file(cx: &Context<'_>, file: Option<&[u8]>, mode: &[u8]) -> Result<Compiled> {
    let path = file.map(platform::os_string);
    Ok(match read_script(path.as_deref().map(Path::new)) {
        Ok((name, chunk)) => {
            cx.charge(chunk.len() / COMPILED_BYTES_PER_UNIT)?;
            compile_as(&chunk, &name, mode, cx.level())
        }
        Err(error) => Err(error),
    })
}

pub(super) fn load_file_function(cx: &mut Context<'_>) -> Result<Return> {
    let compiled = load_file(cx, cx.opt_bytes(1)?, mode(cx, 2)?)?;
    finish(cx, compiled, (cx.top() >= 3).then_some(3))
}

pub(super) fn do_file(cx: &mut Context<'_>) -> Result<Return> {
    cx.set_top(1)?;
    match load_file(cx, cx.opt_bytes(1)?, mode(cx, 2)?)? {
        Ok(prototype) => push_chunk(cx, &prototype, None)?,
        Err(LoadError::OutOfMemory) => return Err(OutOfMemory.into()),
        Err(error) => return Err(cx.throw(cx.new_string(error.message())?)),
    }
    cx.call_then(0, None, |cx| Ok(Return::top(cx.top() - 1)))
}
