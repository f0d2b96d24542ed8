//! The functions in `package.searchers`.
//!
//! The two for C modules still search, so that a module which exists only in C is reported as
//! unsupported rather than as missing, and a missing one gets the reference's list of files.

use std::sync::Arc;

use lua_bytecode::Prototype;
use lua_vm::{Context, Error, Level, Native, Result, Return, Table};

use super::path::{self, Kind, Search};
use super::{NO_C_MODULES, PRELOAD, Resolver, Sources};
use crate::base::{load_file, push_chunk};
use crate::chunk::{LoadError, compile_as, decode};
use crate::options::Settings;
use crate::outcome::describe;
use crate::support::{error_from, join, registry_table};
use crate::system::c_string;

static PRELOADED: Native = Native::new(search_preloaded);
static FILES: [Native; 3] =
    [Native::new(search_lua), Native::new(search_native), Native::new(search_native_root)];

pub(super) fn list<'a, 's>(
    cx: &'a Context<'s>,
    package: Table<'a, 's>,
    sources: Sources,
) -> Result<Table<'a, 's>> {
    let list = cx.new_table_with_capacity(4, 0)?;
    let append =
        |searcher| list.set(cx, list.length() + 1, searcher).map_err(|error| cx.store_error(error));
    append(cx.new_closure(&PRELOADED, &[package.into()])?)?;
    for resolver in sources.resolvers {
        append(cx.new_function(move |cx| search_host(cx, &resolver), &[])?)?;
    }
    if sources.searches_files {
        FILES
            .iter()
            .try_for_each(|searcher| append(cx.new_closure(searcher, &[package.into()])?))?;
    }
    Ok(list)
}

/// Returns a line about where the module is not.
fn not_found(cx: &Context<'_>, before: &str, after: &str) -> Result<Return> {
    let start: &[u8] = if cx.level() >= Level::Lua54 { b"" } else { b"\n\t" };
    cx.ret(join(cx, &[start, before.as_bytes(), c_string(cx.check_bytes(1)?), after.as_bytes()])?)
}

fn search_preloaded(cx: &mut Context<'_>) -> Result<Return> {
    cx.check_string(1)?;
    cx.push(registry_table(cx, PRELOAD)?)?;
    cx.push(cx.arg(1))?;
    cx.index()?;
    if cx.peek().is_nil() {
        return not_found(cx, "no field package.preload['", "']");
    }
    if cx.level() < Level::Lua54 {
        return Ok(Return::top(1));
    }
    cx.push_string(b":preload:")?;
    Ok(Return::top(2))
}

fn search_host(cx: &mut Context<'_>, resolver: &Resolver) -> Result<Return> {
    let name = cx.check_bytes(1)?;
    let module = match str::from_utf8(name).map_or(Ok(None), resolver) {
        Ok(Some(module)) => module,
        Ok(None) => return not_found(cx, "no module '", "' in the host"),
        Err(error) => {
            let reason = describe(&error)?;
            return Err(error_from(
                cx,
                &[b"error loading module '", name, b"':\n\t", reason.as_bytes()],
            ));
        }
    };
    cx.charge(module.contents.len())?;
    let compiled = decode(module.contents, &module.name)
        .and_then(|chunk| compile_as(&chunk, &module.name, accepted_kinds(cx), cx.level()));
    let file = match &module.name[..] {
        [b'@' | b'=', file @ ..] | file => file,
    };
    found(cx, compiled, file)
}

fn search_lua(cx: &mut Context<'_>) -> Result<Return> {
    match search(cx, Kind::Lua, usize::MAX)? {
        Search::Found(file) => {
            let compiled = load_file(cx, Some(&file), accepted_kinds(cx))?;
            found(cx, compiled, &file)
        }
        Search::Missing(tried) => cx.ret(cx.new_string(tried)?),
    }
}

fn search_native(cx: &mut Context<'_>) -> Result<Return> {
    refuse_native(cx, usize::MAX)
}

/// Looks for `a.b.c` in a C library named `a`.
fn search_native_root(cx: &mut Context<'_>) -> Result<Return> {
    match memchr::memchr(b'.', c_string(cx.check_bytes(1)?)) {
        Some(dot) => refuse_native(cx, dot),
        None => Ok(Return::NONE),
    }
}

fn refuse_native(cx: &mut Context<'_>, length: usize) -> Result<Return> {
    match search(cx, Kind::Native, length)? {
        Search::Found(file) => Err(loading_error(cx, &file, NO_C_MODULES.as_bytes())),
        Search::Missing(tried) => cx.ret(cx.new_string(tried)?),
    }
}

/// Searches one of the paths for the first `length` bytes of the module's name.
fn search(cx: &mut Context<'_>, kind: Kind, length: usize) -> Result<Search> {
    cx.check_string(1)?;
    cx.push(cx.upvalue(0))?;
    cx.get_field(cx.top(), kind.field())?;
    let path = cx.to_text(cx.peek())?;
    let path =
        path.ok_or_else(|| cx.error(format!("'package.{}' must be a string", kind.field())))?;
    let name = c_string(cx.check_bytes(1)?);
    let name = path::replace(&name[..length.min(name.len())], b".", b"/")?;
    Ok(path::search(&name, c_string(path.as_bytes()), cx.level())?)
}

fn accepted_kinds(cx: &Context<'_>) -> &'static [u8] {
    if Settings::of(cx).accepts_binary.get() { b"bt" } else { b"t" }
}

/// Returns the module's main function and its file's name.
fn found(
    cx: &mut Context<'_>,
    compiled: Result<Arc<Prototype>, LoadError>,
    file: &[u8],
) -> Result<Return> {
    let prototype = compiled.map_err(|error| loading_error(cx, file, error.message()))?;
    push_chunk(cx, &prototype, None)?;
    cx.push_string(file)?;
    Ok(Return::top(2))
}

fn loading_error(cx: &Context<'_>, file: &[u8], reason: &[u8]) -> Error {
    let name = cx.arg(1).as_string().map_or(&[][..], |name| c_string(name.as_bytes()));
    error_from(cx, &[b"error loading module '", name, b"' from file '", file, b"':\n\t", reason])
}
