//! Code that is about to be compiled.

use std::borrow::Cow;
use std::io;
use std::panic::Location;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use lua_stdlib::LoadError;
use lua_vm::Prototype;

use crate::stack::Stack;
use crate::{
    Deferred, Error, FromLuaMulti, Function, IntoLua, IntoLuaMulti, Lua, Result, Table, Value,
    WeakLua,
};

/// Something that [`Lua::load`] takes: source, a binary chunk, or the path of a file with either.
pub trait AsChunk {
    /// The chunk's name. By default it is the place where `load` was called.
    fn name(&self) -> Option<String> {
        None
    }

    /// The chunk's environment. By default it is the globals.
    fn environment(&self, lua: &Lua) -> Result<Option<Table>> {
        let _ = lua;
        Ok(None)
    }

    /// The chunk's kind. By default its first byte tells.
    fn mode(&self) -> Option<ChunkMode> {
        None
    }

    /// The chunk's contents.
    fn source<'a>(&self) -> io::Result<Cow<'a, [u8]>>
    where
        Self: 'a;
}

macro_rules! chunks {
    ($($type:ty => |$it:ident| $source:expr $(, $name:expr)?;)*) => {$(
        impl AsChunk for $type {
            $(fn name(&self) -> Option<String> {
                let $it = self;
                Some($name)
            })?

            fn source<'a>(&self) -> io::Result<Cow<'a, [u8]>>
            where
                Self: 'a,
            {
                let $it = self;
                Ok($source)
            }
        }
    )*};
}

chunks! {
    &str => |it| it.as_bytes().into();
    &String => |it| it.as_bytes().into();
    &[u8] => |it| (*it).into();
    &Vec<u8> => |it| (*it).into();
    String => |it| it.clone().into_bytes().into();
    Vec<u8> => |it| it.clone().into();
    &Path => |it| read_script(it)?.into(), format!("@{}", it.display());
    PathBuf => |it| read_script(it)?.into(), format!("@{}", it.display());
}

/// A file as an editor saved it: perhaps with a `#!` line or a byte-order mark, or as UTF-16.
fn read_script(path: &Path) -> io::Result<Vec<u8>> {
    let contents = std::fs::read(path)?;
    let source = lua_lexer::script_source(&contents);
    source.map(Cow::into_owned).map_err(|error| io::Error::new(io::ErrorKind::InvalidData, error))
}

impl<C: AsChunk + ?Sized> AsChunk for Box<C> {
    fn name(&self) -> Option<String> {
        (**self).name()
    }

    fn environment(&self, lua: &Lua) -> Result<Option<Table>> {
        (**self).environment(lua)
    }

    fn mode(&self) -> Option<ChunkMode> {
        (**self).mode()
    }

    fn source<'a>(&self) -> io::Result<Cow<'a, [u8]>>
    where
        Self: 'a,
    {
        (**self).source()
    }
}

/// The kind of a chunk.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ChunkMode {
    /// Source.
    Text,
    /// What [`Function::dump`] or `perilunec` wrote. It is verified, and a sandbox refuses it.
    Binary,
}

/// What [`Lua::load`] gives. Nothing is compiled until it is run or made into a function.
#[must_use = "a chunk does nothing until it is run or made into a function"]
pub struct Chunk<'a> {
    link: WeakLua,
    name: String,
    environment: Result<Option<Table>>,
    mode: Option<ChunkMode>,
    source: io::Result<Cow<'a, [u8]>>,
}

impl Lua {
    /// Prepares to compile a chunk.
    #[track_caller]
    pub fn load<'a>(&self, chunk: impl AsChunk + 'a) -> Chunk<'a> {
        self.load_at(chunk, Location::caller())
    }

    fn load_at<'a>(&self, chunk: impl AsChunk + 'a, caller: &Location<'_>) -> Chunk<'a> {
        Chunk {
            link: self.weak(),
            name: chunk.name().unwrap_or_else(|| format!("@{}:{}", caller.file(), caller.line())),
            environment: chunk.environment(self),
            mode: chunk.mode(),
            source: chunk.source(),
        }
    }
}

impl Chunk<'_> {
    /// The chunk's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Sets the name that messages use: `@` and a file's name, or `=` and any text.
    pub fn set_name(self, name: impl Into<String>) -> Self {
        Chunk { name: name.into(), ..self }
    }

    /// The chunk's environment, if it has been given one.
    pub fn environment(&self) -> Option<&Table> {
        self.environment.as_ref().ok()?.as_ref()
    }

    /// Sets the table in which the chunk finds its globals. It sees no others.
    pub fn set_environment(self, env: Table) -> Self {
        Chunk { environment: Ok(Some(env)), ..self }
    }

    /// The chunk's kind.
    pub fn mode(&self) -> ChunkMode {
        let is_binary =
            self.source.as_ref().is_ok_and(|source| lua_bytecode::is_binary_chunk(source));
        self.mode.unwrap_or(if is_binary { ChunkMode::Binary } else { ChunkMode::Text })
    }

    /// Refuses the chunk unless it is of this kind.
    pub fn set_mode(self, mode: ChunkMode) -> Self {
        Chunk { mode: Some(mode), ..self }
    }

    /// Runs the chunk.
    pub fn exec(self) -> Result<()> {
        self.call(())
    }

    /// Runs the chunk as an expression if it is one, and otherwise as statements.
    pub fn eval<R: FromLuaMulti>(self) -> Result<R> {
        self.finish(Reading::ExpressionFirst)?.call(())
    }

    /// Runs the chunk with arguments, which it sees as `...`.
    pub fn call<R: FromLuaMulti>(self, args: impl IntoLuaMulti) -> Result<R> {
        self.into_function()?.call(args)
    }

    /// Like [`exec`](Self::exec), for code that awaits.
    #[cfg(feature = "async")]
    pub async fn exec_async(self) -> Result<()> {
        self.call_async(()).await
    }

    /// Like [`eval`](Self::eval), for code that awaits.
    #[cfg(feature = "async")]
    pub async fn eval_async<R: FromLuaMulti>(self) -> Result<R> {
        let function = self.finish(Reading::ExpressionFirst)?;
        function.call_async(()).await
    }

    /// Like [`call`](Self::call), for code that awaits.
    #[cfg(feature = "async")]
    pub async fn call_async<R: FromLuaMulti>(self, args: impl IntoLuaMulti) -> Result<R> {
        let function = self.into_function()?;
        function.call_async(args).await
    }

    /// Compiles the chunk without running it.
    pub fn into_function(self) -> Result<Function> {
        self.finish(Reading::Statements)
    }

    /// A chunk that becomes a function when it is given to a state.
    #[track_caller]
    pub fn wrap(chunk: impl AsChunk) -> impl IntoLua {
        let caller = Location::caller();
        Deferred(move |lua: &Lua| lua.load_at(chunk, caller).into_function().map(Value::Function))
    }

    fn finish(self, reading: Reading) -> Result<Function> {
        let mode = self.mode();
        let (source, environment) = (self.source?, self.environment?);
        self.link.enter(|stack| {
            let expression = (reading == Reading::ExpressionFirst && mode == ChunkMode::Text)
                .then(|| compile(stack, &[b"return ", &source[..]].concat(), &self.name, mode));
            let prototype = match expression {
                Some(Ok(prototype)) => prototype,
                _ => compile(stack, &source, &self.name, mode)?,
            };
            stack.put(environment)?;
            let function = stack.create(|stack| {
                let environment = stack.peek().as_table().unwrap_or_else(|| stack.globals());
                Ok(stack.load(&prototype, environment.into())?.into())
            });
            function.map(Function)
        })
    }
}

#[derive(PartialEq)]
enum Reading {
    Statements,
    ExpressionFirst,
}

pub(crate) fn compile(
    stack: &Stack<'_>,
    source: &[u8],
    name: &str,
    mode: ChunkMode,
) -> Result<Arc<Prototype>> {
    let mode = match mode {
        ChunkMode::Binary if !stack.host().is_sandbox => lua_stdlib::ChunkMode::Binary,
        _ => lua_stdlib::ChunkMode::Text,
    };
    lua_stdlib::compile(source, name.as_bytes(), mode, stack.level()).map_err(|error| match error {
        LoadError::OutOfMemory => Error::out_of_memory(),
        _ => Error::SyntaxError {
            message: error.to_string(),
            incomplete_input: matches!(&error, LoadError::Syntax(error) if error.is_incomplete()),
        },
    })
}
