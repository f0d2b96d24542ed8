//! The `package` library and `require`.
//!
//! A searcher that finds nothing returns a line for the final message. At 5.3 the searcher starts
//! that line with its own line break; at 5.4 `require` adds it.

mod path;
mod searchers;

use std::io;

use lua_vm::{Context, Level, Native, Result, Return, TValue, Table};

use self::path::{Kind, Search};
use crate::support::{BYTES_PER_UNIT, add_functions, error_from, registry_table, set};
use crate::system::c_string;

/// The registry's names for `package.loaded` and `package.preload`.
pub(crate) const LOADED: &str = "_LOADED";
const PRELOAD: &str = "_PRELOAD";

const NO_C_MODULES: &str = "C modules are not supported by Perilune";

/// A module that a host's [resolver](crate::Options::module_resolver) has found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Module {
    name: Vec<u8>,
    contents: Vec<u8>,
}

impl Module {
    /// `chunk_name` is what messages call it: `@file` or `=name`. `contents` are read as a script
    /// file's are, and may be a binary chunk outside a sandbox.
    pub fn new(chunk_name: impl Into<Vec<u8>>, contents: impl Into<Vec<u8>>) -> Module {
        Module { name: chunk_name.into(), contents: contents.into() }
    }
}

pub(crate) type Resolver = Box<dyn Fn(&str) -> io::Result<Option<Module>>>;

/// Where `require` looks after `package.preload`.
#[derive(Default)]
pub(crate) struct Sources {
    pub(crate) resolvers: Vec<Resolver>,
    pub(crate) searches_files: bool,
    pub(crate) reads_environment: bool,
}

static FILE_FUNCTIONS: [(&str, Native); 2] =
    [("loadlib", Native::pure(load_library)), ("searchpath", Native::pure(search_path))];
static REQUIRE: Native = Native::new(require);

pub(crate) fn open<'a, 's>(cx: &'a Context<'s>, sources: Sources) -> Result<Table<'a, 's>> {
    let package = cx.new_table_with_capacity(0, 8)?;
    set(cx, package, "config", cx.new_string("/\n;\n?\n!\n-\n")?)?;
    set(cx, package, "loaded", registry_table(cx, LOADED)?)?;
    set(cx, package, "preload", registry_table(cx, PRELOAD)?)?;
    for kind in [Kind::Lua, Kind::Native] {
        let path =
            sources.searches_files.then(|| kind.initial(cx.level(), sources.reads_environment));
        set(cx, package, kind.field(), cx.new_string(path.unwrap_or_default())?)?;
    }
    if sources.searches_files {
        add_functions(cx, package, &FILE_FUNCTIONS)?;
    }
    set(cx, package, "searchers", searchers::list(cx, package, sources)?)?;
    set(cx, cx.globals(), "require", cx.new_closure(&REQUIRE, &[package.into()])?)?;
    Ok(package)
}

/// The places in `require`'s stack window.
const NAME: usize = 1;
const LOADED_TABLE: usize = 2;
const LOADER: usize = 3;
const LOADER_DATA: usize = 4;

fn require(cx: &mut Context<'_>) -> Result<Return> {
    cx.check_string(NAME)?;
    cx.set_top(NAME)?;
    cx.push(registry_table(cx, LOADED)?)?;
    push_loaded(cx)?;
    if cx.peek().is_truthy() {
        return Ok(Return::top(1));
    }
    find_loader(cx)?;
    [LOADER, NAME, LOADER_DATA].into_iter().try_for_each(|position| cx.push(cx.arg(position)))?;
    cx.call(2, Some(1))?;
    if !cx.peek().is_nil() {
        store_loaded(cx)?;
    }
    push_loaded(cx)?;
    if cx.peek().is_nil() {
        cx.push(true)?;
        store_loaded(cx)?;
    }
    if cx.level() < Level::Lua54 {
        return Ok(Return::top(1));
    }
    cx.push(cx.arg(LOADER_DATA))?;
    Ok(Return::top(2))
}

/// Pushes `package.loaded[name]`.
fn push_loaded(cx: &mut Context<'_>) -> Result<()> {
    cx.push(cx.arg(LOADED_TABLE))?;
    cx.push(cx.arg(NAME))?;
    cx.index()
}

/// Sets `package.loaded[name]` to the top value, which stays.
fn store_loaded(cx: &mut Context<'_>) -> Result<()> {
    [cx.arg(LOADED_TABLE), cx.arg(NAME), cx.peek()]
        .into_iter()
        .try_for_each(|value| cx.push(value))?;
    cx.set_index()
}

/// Asks each searcher in turn, and leaves the loader and its data in their places.
fn find_loader(cx: &mut Context<'_>) -> Result<()> {
    const SEARCHERS: usize = LOADER_DATA + 1;
    cx.set_top(LOADER_DATA)?;
    cx.set(LOADER, cx.upvalue(0));
    cx.get_field(LOADER, "searchers")?;
    let separator: &[u8] = if cx.level() >= Level::Lua54 { b"\n\t" } else { b"" };
    let mut reasons = Vec::new();
    for index in 1i64.. {
        let searchers = cx.arg(SEARCHERS).as_table();
        let searcher =
            searchers.ok_or_else(|| cx.error("'package.searchers' must be a table"))?.get(index);
        if searcher.is_nil() {
            break;
        }
        cx.push(searcher)?;
        cx.push(cx.arg(NAME))?;
        cx.call(1, Some(2))?;
        let (data, answer) = (cx.pop(), cx.pop());
        if answer.as_function().is_some() {
            cx.set(LOADER, answer);
            cx.set(LOADER_DATA, data);
            return Ok(());
        }
        if let Some(reason) = cx.to_text(answer)? {
            let reason = reason.as_bytes();
            cx.charge(reason.len() / BYTES_PER_UNIT)?;
            if reasons.len() + reason.len() > cx.memory_limit().unwrap_or(usize::MAX) {
                return Err(lua_vm::OutOfMemory.into());
            }
            reasons.try_reserve(separator.len() + reason.len())?;
            reasons.extend_from_slice(separator);
            reasons.extend_from_slice(reason);
        }
    }
    Err(error_from(
        cx,
        &[b"module '", c_string(cx.check_bytes(NAME)?), b"' not found:", c_string(&reasons)],
    ))
}

fn load_library(cx: &mut Context<'_>) -> Result<Return> {
    cx.check_string(1)?;
    cx.check_string(2)?;
    cx.ret_all([TValue::NIL, cx.new_string(NO_C_MODULES)?.into(), cx.new_string("absent")?.into()])
}

fn search_path(cx: &mut Context<'_>) -> Result<Return> {
    let (name, path) = (c_string(cx.check_bytes(1)?), c_string(cx.check_bytes(2)?));
    let separator = c_string(cx.opt_bytes(3)?.unwrap_or(b"."));
    let name = path::replace(name, separator, c_string(cx.opt_bytes(4)?.unwrap_or(b"/")))?;
    match path::search(&name, path, cx.level())? {
        Search::Found(file) => cx.ret(cx.new_string(file)?),
        Search::Missing(tried) => cx.ret_all([TValue::NIL, cx.new_string(tried)?.into()]),
    }
}
