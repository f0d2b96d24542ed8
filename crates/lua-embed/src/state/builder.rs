//! Making a state.

use std::fmt;
use std::io::{self, Write};
use std::sync::Arc;

use lua_stdlib::{Libraries, Options};
use lua_vm::State;

use super::{Host, Signals};
use crate::{Error, Level, Limits, Lua, MaybeSend, Module, Result, StdLib};

const DEFAULT_LEVEL: Level =
    if cfg!(all(feature = "lua53", not(feature = "lua54"))) { Level::Lua53 } else { Level::Lua54 };

impl Lua {
    /// A state with every library but `debug`.
    ///
    /// # Panics
    /// If there is no memory for it.
    pub fn new() -> Lua {
        Lua::new_with(StdLib::ALL_SAFE, LuaOptions::new()).unwrap_or_else(|error| panic!("{error}"))
    }

    /// A state with the base library and `libs`, which may not include `debug`.
    pub fn new_with(libs: StdLib, _options: LuaOptions) -> Result<Lua> {
        if libs.contains(StdLib::DEBUG) {
            return Err(Error::SafetyError(
                "The unsafe `debug` module can't be loaded using safe `new_with`".into(),
            ));
        }
        let mut builder = Lua::builder().libraries(libs).detailed_errors(false);
        builder.host.allows_debug = false;
        builder.build()
    }

    pub(super) fn unrestricted(libs: StdLib, _options: &LuaOptions) -> Lua {
        Lua::builder()
            .libraries(libs)
            .detailed_errors(false)
            .build()
            .unwrap_or_else(|error| panic!("{error}"))
    }

    /// A state for code that is not trusted. See [`LuaBuilder::sandbox`].
    pub fn sandboxed(limits: Limits) -> Result<Lua> {
        Lua::builder().sandbox(limits).build()
    }

    /// Starts to choose what a state is like.
    pub fn builder() -> LuaBuilder {
        let host = Host { allows_debug: true, has_detailed_errors: true.into(), ..Host::default() };
        LuaBuilder {
            level: DEFAULT_LEVEL,
            libraries: StdLib::ALL_SAFE,
            limits: None,
            options: Options::new(),
            host,
        }
    }
}

impl Default for Lua {
    fn default() -> Lua {
        Lua::new()
    }
}

/// The choices for a new state.
///
/// ```
/// use lua_embed::{CapturedOutput, Level, Lua, Module, StdLib};
///
/// let output = CapturedOutput::new(1 << 20);
/// let lua = Lua::builder()
///     .level(Level::Lua53)
///     .libraries(StdLib::PACKAGE | StdLib::STRING)
///     .output(output.clone())
///     .module_resolver(|name| Ok((name == "motto").then(|| Module::new("=motto", "return 'ad astra'"))))
///     .build()?;
/// lua.load("print(_VERSION, require('motto'):upper())").exec()?;
/// assert_eq!(output.take(), b"Lua 5.3\tAD ASTRA\n");
/// # Ok::<(), lua_embed::Error>(())
/// ```
#[must_use]
pub struct LuaBuilder {
    level: Level,
    libraries: StdLib,
    limits: Option<Limits>,
    options: Options,
    host: Host,
}

impl LuaBuilder {
    /// Sets the language level. The default is 5.4, or 5.3 if `lua53` is the only level feature.
    pub fn level(self, level: Level) -> LuaBuilder {
        LuaBuilder { level, ..self }
    }

    /// Sets the libraries besides the base one. The default is all but `debug`.
    pub fn libraries(self, libraries: StdLib) -> LuaBuilder {
        LuaBuilder { libraries, ..self }
    }

    /// Sends `print` and `io.write` to `sink`, which cannot use the state itself.
    pub fn output(self, sink: impl Write + Send + 'static) -> LuaBuilder {
        let sink = SealedSink { sink, signals: self.host.signals.clone() };
        LuaBuilder { options: self.options.output(sink), ..self }
    }

    /// Adds a way for `require` to find a module by name. Resolvers are asked in order, after
    /// `package.preload` and before any file. They cannot use the state itself.
    pub fn module_resolver<F>(self, resolver: F) -> LuaBuilder
    where
        F: Fn(&str) -> io::Result<Option<Module>> + MaybeSend + 'static,
    {
        let signals = self.host.signals.clone();
        let options = self.options.module_resolver(move |name| {
            let _seal = signals.seal();
            resolver(name)
        });
        LuaBuilder { options, ..self }
    }

    /// Whether `require` looks for files along `package.path`, as by default. A sandbox never does.
    pub fn search_files(self, enabled: bool) -> LuaBuilder {
        LuaBuilder { options: self.options.search_files(enabled), ..self }
    }

    /// Whether `package.path` follows `LUA_PATH` and the user's LuaRocks tree, as by default.
    pub fn read_environment(self, enabled: bool) -> LuaBuilder {
        LuaBuilder { options: self.options.read_environment(enabled), ..self }
    }

    /// Sets limits, and leaves the libraries as they are.
    pub fn limits(self, limits: Limits) -> LuaBuilder {
        LuaBuilder { limits: Some(limits), ..self }
    }

    /// Sets limits, and takes away files, processes, the environment, `debug` and binary chunks.
    ///
    /// Of `io` only `write`, `flush`, `type` and `stdout` remain, and of `os` only `clock`, `date`,
    /// `difftime` and `time`. `require` finds only what the host provides.
    pub fn sandbox(mut self, limits: Limits) -> LuaBuilder {
        (self.host.is_sandbox, self.host.allows_debug) = (true, false);
        LuaBuilder { limits: Some(limits), options: self.options.sandboxed(true), ..self }
    }

    /// See [`Lua::set_detailed_errors`]. Here they are on by default.
    pub fn detailed_errors(self, enabled: bool) -> LuaBuilder {
        self.host.has_detailed_errors.set(enabled);
        self
    }

    /// Makes the state.
    pub fn build(self) -> Result<Lua> {
        let mut state = State::new(self.level).map_err(|_| Error::out_of_memory())?;
        let options = self.options.libraries(self.libraries.to_libraries() | Libraries::BASE);
        state.enter(|cx| options.open(cx)).map_err(|_| Error::out_of_memory())?;
        let lua = Lua::from_state(state, self.host);
        if let Some(limits) = self.limits {
            lua.set_limits(limits);
        }
        Ok(lua)
    }
}

impl fmt::Debug for LuaBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LuaBuilder")
            .field("level", &self.level)
            .field("libraries", &self.libraries)
            .field("limits", &self.limits)
            .field("sandbox", &self.host.is_sandbox)
            .finish_non_exhaustive()
    }
}

/// The libraries write strings that nothing keeps alive, so the sink must not make them collect.
struct SealedSink<W> {
    sink: W,
    signals: Arc<Signals>,
}

impl<W: Write> Write for SealedSink<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let _seal = self.signals.seal();
        self.sink.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        let _seal = self.signals.seal();
        self.sink.flush()
    }
}

/// mlua's options for [`Lua::new_with`]. They are accepted, and neither has any effect.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LuaOptions {
    /// Whatever this says, `pcall` never catches a panic: it always reaches the host.
    pub catch_rust_panics: bool,
    /// Coroutines are not pooled.
    pub thread_pool_size: usize,
}

impl LuaOptions {
    /// The defaults.
    pub const fn new() -> LuaOptions {
        LuaOptions { catch_rust_panics: true, thread_pool_size: 0 }
    }

    /// Sets the field of this name.
    #[must_use]
    pub const fn catch_rust_panics(self, enabled: bool) -> LuaOptions {
        LuaOptions { catch_rust_panics: enabled, ..self }
    }

    /// Sets the field of this name.
    #[must_use]
    pub const fn thread_pool_size(self, size: usize) -> LuaOptions {
        LuaOptions { thread_pool_size: size, ..self }
    }
}

impl Default for LuaOptions {
    fn default() -> LuaOptions {
        LuaOptions::new()
    }
}
