//! Turns source, binary chunks and files into prototypes.
//!
//! None of this needs a state, so a host can compile once and run the result in many.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use lua_bytecode::{Prototype, is_binary_chunk, short_source, undump};
use lua_lexer::{EncodingError, script_source};
use lua_vm::{Level, OutOfMemory};

use crate::outcome::describe;
use crate::system::standard::Standard;
use crate::system::{c_string, try_append};

/// The kinds of chunk to accept.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum ChunkMode {
    /// Only source.
    Text,
    /// Only what `string.dump` or `perilunec` wrote.
    Binary,
    /// Either.
    #[default]
    Any,
}

impl ChunkMode {
    /// As `load` takes it.
    fn letters(self) -> &'static [u8] {
        match self {
            ChunkMode::Text => b"t",
            ChunkMode::Binary => b"b",
            ChunkMode::Any => b"bt",
        }
    }
}

/// Why a chunk could not be loaded.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", String::from_utf8_lossy(self.message()))]
#[non_exhaustive]
pub enum LoadError {
    /// The source does not compile.
    Syntax(lua_compiler::Error),
    /// The chunk is of the wrong kind, damaged, or in an encoding that cannot be read.
    Refused(Vec<u8>),
    /// The file could not be opened or read.
    File(Vec<u8>),
    /// Memory ran out.
    OutOfMemory,
}

impl LoadError {
    /// The message that `load` or `loadfile` returns. It need not be UTF-8.
    pub fn message(&self) -> &[u8] {
        match self {
            LoadError::Syntax(error) => error.message(),
            LoadError::Refused(message) | LoadError::File(message) => message,
            LoadError::OutOfMemory => b"not enough memory",
        }
    }
}

impl From<OutOfMemory> for LoadError {
    fn from(_: OutOfMemory) -> LoadError {
        LoadError::OutOfMemory
    }
}

/// Compiles source, or reads and verifies a binary chunk, for [`Context::load`](lua_vm::Context::load).
///
/// `name` is as for Lua's `load`: `@file`, `=name`, or the source itself.
#[doc(alias = "luaL_loadbufferx")]
pub fn compile(
    chunk: &[u8],
    name: &[u8],
    mode: ChunkMode,
    level: Level,
) -> Result<Arc<Prototype>, LoadError> {
    compile_as(chunk, name, mode.letters(), level)
}

/// Like [`compile`], for a file as an editor saved it: see [`script_source`].
#[doc(alias = "luaL_loadfilex")]
pub fn compile_file(
    path: &Path,
    mode: ChunkMode,
    level: Level,
) -> Result<Arc<Prototype>, LoadError> {
    let (name, chunk) = read_script(Some(path))?;
    compile(&chunk, &name, mode, level)
}

/// [`compile`] with a mode that a script gave, which the message quotes.
pub(crate) fn compile_as(
    chunk: &[u8],
    name: &[u8],
    mode: &[u8],
    level: Level,
) -> Result<Arc<Prototype>, LoadError> {
    let is_binary = is_binary_chunk(chunk);
    let kind: &[u8] = if is_binary { b"binary" } else { b"text" };
    if !mode.contains(&kind[0]) {
        let message =
            concatenate(&[b"attempt to load a ", kind, b" chunk (mode is '", mode, b"')"])?;
        return Err(LoadError::Refused(message));
    }
    let prototype = if is_binary {
        undump(chunk, name, level).map_err(|error| match error.is_out_of_memory() {
            true => LoadError::OutOfMemory,
            false => LoadError::Refused(error.message().to_vec()),
        })
    } else {
        lua_compiler::compile(chunk, name, level).map_err(|error| match error.is_out_of_memory() {
            true => LoadError::OutOfMemory,
            false => LoadError::Syntax(error),
        })
    };
    prototype.map(Arc::new)
}

/// The chunk name and the decoded contents of a file, or of standard input.
pub fn read_script(path: Option<&Path>) -> Result<(Vec<u8>, Vec<u8>), LoadError> {
    let name = match path {
        Some(path) => concatenate(&[b"@", path.as_os_str().as_encoded_bytes()])?,
        None => b"=stdin".to_vec(),
    };
    let failure = |action: &[u8], error: io::Error| {
        let reason = describe(&error)?;
        concatenate(&[b"cannot ", action, &name[1..], b": ", reason.as_bytes()])
    };
    let failure =
        |action, error| failure(action, error).map_or_else(LoadError::from, LoadError::File);
    let contents = match path {
        Some(path) => {
            let mut file = File::open(path).map_err(|error| failure(b"open ", error))?;
            let mut contents = Vec::new();
            file.read_to_end(&mut contents).map(|_| contents)
        }
        None => Standard::Input.lock().read_up_to(usize::MAX).map(Cow::into_owned),
    };
    let contents = decode(contents.map_err(|error| failure(b"read ", error))?, &name)?;
    Ok((name, contents))
}

/// The chunk in a script file's `contents`, reusing their buffer where it can.
pub(crate) fn decode(mut contents: Vec<u8>, name: &[u8]) -> Result<Vec<u8>, LoadError> {
    let length = match script_source(&contents) {
        Ok(Cow::Owned(converted)) => return Ok(converted),
        Ok(Cow::Borrowed(tail)) => tail.len(),
        Err(EncodingError::OutOfMemory) => return Err(LoadError::OutOfMemory),
        Err(error) => {
            let message =
                [&short_source(c_string(name)), &b": "[..], error.to_string().as_bytes()].concat();
            return Err(LoadError::Refused(message));
        }
    };
    contents.drain(..contents.len() - length);
    Ok(contents)
}

fn concatenate(parts: &[&[u8]]) -> Result<Vec<u8>, OutOfMemory> {
    let mut text = Vec::new();
    parts.iter().try_for_each(|part| try_append(&mut text, part)).map_err(|_| OutOfMemory)?;
    Ok(text)
}
