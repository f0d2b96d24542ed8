//! What a host can choose about the libraries, and the opening of them.
//!
//! A sandbox is made by leaving functions out rather than by checks inside them, so there is nothing
//! for a script to get round. The one exception is `load`, which stays but refuses binary chunks.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::io::{self, Write};

use lua_vm::{Context, Level, Result, Table};

use crate::package::{Module, Resolver, Sources};
use crate::support::{registry_table, set};
use crate::system::files::Handle;
use crate::system::standard::Standard;
use crate::{base, bit32, coroutine, debug, math, os, package, string, table, utf8};

bitflags::bitflags! {
    /// A set of standard libraries.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub struct Libraries: u32 {
        /// The global functions, such as `print` and `pairs`.
        const BASE = 1;
        /// `package` and `require`.
        const PACKAGE = 1 << 1;
        /// `coroutine`.
        const COROUTINE = 1 << 2;
        /// `table`.
        const TABLE = 1 << 3;
        /// `io`.
        const IO = 1 << 4;
        /// `os`.
        const OS = 1 << 5;
        /// `string`, and the methods of strings.
        const STRING = 1 << 6;
        /// `math`.
        const MATH = 1 << 7;
        /// `utf8`.
        const UTF8 = 1 << 8;
        /// `debug`.
        const DEBUG = 1 << 9;
        /// `bit32`, which only the 5.3 level has.
        const BIT32 = 1 << 10;
    }
}

/// Which libraries to open, and how they reach the world outside the state.
///
/// ```
/// use lua_stdlib::{Libraries, Module, Options};
/// use lua_vm::{Level, State};
///
/// let options = Options::new()
///     .libraries(Libraries::all() - Libraries::OS)
///     .output(std::io::stderr())
///     .module_resolver(|name| Ok((name == "answer").then(|| Module::new("=answer", "return 42"))));
/// State::new(Level::Lua54)?.enter(|cx| options.open(cx))?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use]
pub struct Options {
    libraries: Libraries,
    is_sandboxed: bool,
    output: Option<Box<dyn Write + Send>>,
    sources: Sources,
}

impl Options {
    /// Every library in full, as the reference's `luaL_openlibs` gives them.
    pub fn new() -> Options {
        let sources =
            Sources { resolvers: Vec::new(), searches_files: true, reads_environment: true };
        Options { libraries: Libraries::all(), is_sandboxed: false, output: None, sources }
    }

    /// Opens only these libraries.
    pub fn libraries(self, libraries: Libraries) -> Options {
        Options { libraries, ..self }
    }

    /// Leaves out whatever reaches files, processes or the environment, or breaks the language's rules.
    ///
    /// | library | in a sandbox |
    /// |---|---|
    /// | base | no `dofile` or `loadfile`; `load` takes only text; `warn` goes nowhere unless the host sets a handler |
    /// | `package` | `require` finds only what is preloaded and what a [resolver](Self::module_resolver) gives |
    /// | `io` | only `write`, `flush`, `type` and `stdout`, which can only be written and flushed |
    /// | `os` | only `clock`, `date`, `difftime` and `time` |
    /// | `debug` | absent |
    ///
    /// Limits on memory and time are set on the state itself.
    pub fn sandboxed(self, is_sandboxed: bool) -> Options {
        Options { is_sandboxed, ..self }
    }

    /// Sends `print`, and `io.stdout` with it, to `sink` rather than to [`std::io::stdout`].
    ///
    /// Writes are passed on as they come. The sink is flushed after each `print`, and when the state closes.
    pub fn output(self, sink: impl Write + Send + 'static) -> Options {
        Options { output: Some(Box::new(sink)), ..self }
    }

    /// Adds a way for `require` to find a module by name. Resolvers are asked in the order in which
    /// they were added, after `package.preload` and before any file.
    pub fn module_resolver(
        mut self,
        resolver: impl Fn(&str) -> io::Result<Option<Module>> + 'static,
    ) -> Options {
        self.sources.resolvers.push(Box::new(resolver) as Resolver);
        self
    }

    /// Whether `require` looks for files along `package.path`. It does by default, but never in a sandbox.
    pub fn search_files(mut self, searches_files: bool) -> Options {
        self.sources.searches_files = searches_files;
        self
    }

    /// Whether the search paths follow `LUA_PATH`, `LUA_CPATH` and the user's LuaRocks tree, as by default.
    pub fn read_environment(mut self, reads_environment: bool) -> Options {
        self.sources.reads_environment = reads_environment;
        self
    }

    /// Opens the libraries, as globals and in `package.loaded`.
    ///
    /// A later call can add more. They keep the state's [`output`](Self::output) unless it gives
    /// another, and once a state has been a sandbox, its `load` refuses binary chunks for good.
    #[doc(alias = "luaL_openlibs")]
    pub fn open(self, cx: &Context<'_>) -> Result<()> {
        let Options { mut libraries, is_sandboxed, output, mut sources } = self;
        let settings = Settings::of(cx);
        if let Some(sink) = output {
            settings.output.replace(Handle::redirected(sink));
        }
        if is_sandboxed {
            settings.accepts_binary.set(false);
            sources.searches_files = false;
            libraries -= Libraries::DEBUG;
        }
        if cx.level() >= Level::Lua54 {
            libraries -= Libraries::BIT32;
        }
        let reach = if is_sandboxed { Reach::Sandbox } else { Reach::System };
        let loaded = registry_table(cx, package::LOADED)?;
        for library in libraries {
            let (name, table): (&str, Table<'_, '_>) = match library {
                Libraries::BASE => ("_G", base::open(cx, reach)?),
                Libraries::PACKAGE => ("package", package::open(cx, std::mem::take(&mut sources))?),
                Libraries::COROUTINE => ("coroutine", coroutine::open(cx)?),
                Libraries::TABLE => ("table", table::open(cx)?),
                Libraries::IO => ("io", crate::io::open(cx, reach)?),
                Libraries::OS => ("os", os::open(cx, reach)?),
                Libraries::STRING => ("string", string::open(cx)?),
                Libraries::MATH => ("math", math::open(cx)?),
                Libraries::UTF8 => ("utf8", utf8::open(cx)?),
                Libraries::DEBUG => ("debug", debug::open(cx)?),
                Libraries::BIT32 => ("bit32", bit32::open(cx)?),
                _ => continue,
            };
            set(cx, loaded, name, table)?;
            set(cx, cx.globals(), name, table)?;
        }
        Ok(())
    }
}

impl Default for Options {
    fn default() -> Options {
        Options::new()
    }
}

impl fmt::Debug for Options {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Options")
            .field("libraries", &self.libraries)
            .field("sandboxed", &self.is_sandboxed)
            .finish_non_exhaustive()
    }
}

/// How much of a library to open.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reach {
    Sandbox,
    System,
}

/// The choices that a state's libraries go on consulting.
pub(crate) struct Settings {
    pub(crate) output: RefCell<Handle>,
    pub(crate) accepts_binary: Cell<bool>,
}

impl Settings {
    pub(crate) fn of<'a>(cx: &'a Context<'_>) -> &'a Settings {
        cx.data_or_insert_with(|| Settings {
            output: RefCell::new(Handle::Standard(Standard::Output)),
            accepts_binary: Cell::new(true),
        })
    }
}
