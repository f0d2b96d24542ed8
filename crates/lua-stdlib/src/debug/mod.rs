//! The `debug` library.
//!
//! Nothing here can break memory safety: the VM checks at run time whatever these functions can change.

mod frames;
mod traceback;

use lua_vm::{
    Context, Error, Function, Hook, Level, Native, Result, Return, TValue, Table, Thread,
};

pub use self::traceback::traceback;
use crate::base::push_chunk;
use crate::chunk::{ChunkMode, compile};
use crate::support::{add_functions, check_metatable, new_library, opt_int, registry_table, set};
use crate::system::{c_string, standard};

/// The registry's name for the table of hooks that scripts have set, by thread.
const HOOKS: &str = "_HOOKKEY";

static FUNCTIONS: [(&str, Native); 16] = [
    ("debug", Native::new(interact)),
    ("gethook", Native::pure(get_hook)),
    ("getinfo", Native::pure(frames::get_info)),
    ("getlocal", Native::pure(frames::get_local)),
    ("getmetatable", Native::new(|cx| cx.ret(cx.metatable(cx.check_any(1)?)))),
    ("getregistry", Native::new(|cx| cx.ret(cx.registry()))),
    ("getupvalue", Native::pure(get_upvalue)),
    ("getuservalue", Native::new(get_user_value)),
    ("sethook", Native::pure(set_hook)),
    ("setlocal", Native::pure(frames::set_local)),
    ("setmetatable", Native::pure(set_metatable)),
    ("setupvalue", Native::pure(set_upvalue)),
    ("setuservalue", Native::new(set_user_value)),
    ("traceback", Native::pure(traceback::traceback_function)),
    ("upvalueid", Native::new(upvalue_id)),
    ("upvaluejoin", Native::new(join_upvalues)),
];
/// The limit is fixed, as it has been in the reference since 5.4.3.
static FUNCTIONS_54: [(&str, Native); 1] =
    [("setcstacklimit", Native::new(|cx| cx.check_integer(1).and_then(|_| cx.ret(200))))];

pub(crate) fn open<'a, 's>(cx: &'a Context<'s>) -> Result<Table<'a, 's>> {
    let library = new_library(cx, &[&FUNCTIONS], 1)?;
    if cx.level() >= Level::Lua54 {
        add_functions(cx, library, &FUNCTIONS_54)?;
    }
    Ok(library)
}

/// The thread that an optional first argument names, and the position of the next argument.
fn optional_thread<'a, 's>(cx: &'a Context<'s>) -> (Thread<'a, 's>, usize) {
    cx.arg(1).as_thread().map_or_else(|| (cx.current_thread(), 1), |thread| (thread, 2))
}

fn set_metatable(cx: &mut Context<'_>) -> Result<Return> {
    cx.set_metatable(cx.arg(1), check_metatable(cx, 2)?)?;
    cx.ret(cx.arg(1))
}

/// The index of the user value that an argument selects. At 5.3 there is only one.
fn user_value_index(cx: &Context<'_>, position: usize) -> Result<usize> {
    let number = if cx.level() >= Level::Lua54 { opt_int(cx, position, 1)? } else { 1 };
    Ok((number as usize).wrapping_sub(1))
}

fn get_user_value(cx: &mut Context<'_>) -> Result<Return> {
    let index = user_value_index(cx, 2)?;
    match cx.arg(1).as_userdata().and_then(|userdata| userdata.user_value(index)) {
        Some(value) if cx.level() >= Level::Lua54 => cx.ret_all([value, true.into()]),
        value => cx.ret(value),
    }
}

fn set_user_value(cx: &mut Context<'_>) -> Result<Return> {
    let index = user_value_index(cx, 3)?;
    let userdata = cx.arg(1).as_userdata().ok_or_else(|| cx.type_error(1, "userdata"))?;
    cx.ret(userdata.set_user_value(cx, index, cx.check_any(2)?).then_some(userdata))
}

/// The function at `position`, and the index of the upvalue that the next argument selects, if it has it.
fn check_upvalue<'a, 's>(
    cx: &'a Context<'s>,
    position: usize,
) -> Result<Option<(Function<'a, 's>, usize)>> {
    let index = (cx.check_integer(position + 1)? as i32 as usize).wrapping_sub(1);
    let function = cx.check_function(position)?;
    Ok((index < cx.upvalue_count(function)).then_some((function, index)))
}

fn upvalue_name<'a, 's>(
    cx: &'a Context<'s>,
    function: Function<'a, 's>,
    index: usize,
) -> Result<TValue<'a, 's>> {
    let stripped: &[u8] = if cx.level() >= Level::Lua54 { b"(no name)" } else { b"(*no name)" };
    let upvalue = cx.prototype(function).and_then(|prototype| prototype.upvalues.get(index));
    Ok(cx
        .new_string(upvalue.map_or(&[][..], |upvalue| upvalue.name.as_deref().unwrap_or(stripped)))?
        .into())
}

fn get_upvalue(cx: &mut Context<'_>) -> Result<Return> {
    let Some((function, index)) = check_upvalue(cx, 1)? else { return Ok(Return::NONE) };
    cx.ret_all([upvalue_name(cx, function, index)?, cx.function_upvalue(function, index).into()])
}

fn set_upvalue(cx: &mut Context<'_>) -> Result<Return> {
    let value = cx.check_any(3)?;
    let Some((function, index)) = check_upvalue(cx, 1)? else { return Ok(Return::NONE) };
    cx.set_function_upvalue(function, index, value);
    cx.ret(upvalue_name(cx, function, index)?)
}

fn upvalue_id(cx: &mut Context<'_>) -> Result<Return> {
    let id = check_upvalue(cx, 1)?.and_then(|(function, index)| cx.upvalue_id(function, index));
    if id.is_none() && cx.level() < Level::Lua54 {
        return Err(cx.arg_error(2, "invalid upvalue index"));
    }
    cx.ret(id.map(TValue::light_userdata))
}

fn join_upvalues(cx: &mut Context<'_>) -> Result<Return> {
    let check = |position| {
        check_upvalue(cx, position)?
            .ok_or_else(|| cx.arg_error(position + 1, "invalid upvalue index"))
    };
    let ((target, target_index), (source, source_index)) = (check(1)?, check(3)?);
    if !cx.join_upvalues(target, target_index, source, source_index) {
        return Err(cx.arg_error(if target.is_lua() { 3 } else { 1 }, "Lua function expected"));
    }
    Ok(Return::NONE)
}

fn set_hook(cx: &mut Context<'_>) -> Result<Return> {
    let (thread, first) = optional_thread(cx);
    let mut hook = None;
    if !cx.arg(first).is_nil() {
        let mask = c_string(cx.check_bytes(first + 1)?);
        let function = cx.check_function(first)?.into();
        let count = opt_int(cx, first + 2, 0)?.max(0) as u32;
        let [call, returns, line] = [b'c', b'r', b'l'].map(|letter| mask.contains(&letter));
        hook = (call || returns || line || count > 0).then_some(Hook {
            function,
            call,
            returns,
            line,
            count,
        });
    }
    script_hooks(cx)?.set(cx, thread, cx.arg(first)).map_err(|error| cx.store_error(error))?;
    cx.set_hook(thread, hook);
    Ok(Return::NONE)
}

/// The hooks that scripts have set. One that is not here is the host's, and is kept from them.
fn script_hooks<'a, 's>(cx: &'a Context<'s>) -> Result<Table<'a, 's>> {
    let hooks = registry_table(cx, HOOKS)?;
    if hooks.metatable().is_none() {
        set(cx, hooks, "__mode", cx.new_string("k")?)?;
        cx.set_metatable(hooks.into(), Some(hooks))?;
    }
    Ok(hooks)
}

fn get_hook(cx: &mut Context<'_>) -> Result<Return> {
    let (thread, _) = optional_thread(cx);
    let Some(hook) = cx.hook(thread) else {
        return match cx.level() >= Level::Lua54 {
            true => cx.ret(TValue::NIL),
            false => cx.ret_all([TValue::NIL, cx.new_string("")?.into(), 0.into()]),
        };
    };
    let is_scripts = script_hooks(cx)?.get(thread) == hook.function;
    let function = if is_scripts { hook.function } else { cx.new_string("external hook")?.into() };
    let events = [(hook.call, b'c'), (hook.returns, b'r'), (hook.line, b'l')];
    let mask: Vec<u8> =
        events.into_iter().filter_map(|(is_set, letter)| is_set.then_some(letter)).collect();
    cx.ret_all([function, cx.new_string(mask)?.into(), i64::from(hook.count).into()])
}

/// `debug.debug`: runs lines of standard input until `cont`.
fn interact(cx: &mut Context<'_>) -> Result<Return> {
    loop {
        standard::write_error(b"lua_debug> ");
        let Ok(Some(line)) = standard::read_input_line() else { return Ok(Return::NONE) };
        if line == b"cont" {
            return Ok(Return::NONE);
        }
        cx.set_top(0)?;
        match compile(&line, b"=(debug command)", ChunkMode::Any, cx.level()) {
            Ok(prototype) => {
                push_chunk(cx, &prototype, None)?;
                match cx.protected_call(0, Some(0), None) {
                    Ok(()) => continue,
                    Err(Error::Halted) => return Err(Error::Halted),
                    Err(_) => cx.push_display(1)?,
                }
            }
            Err(error) => cx.push_string(error.message())?,
        }
        standard::write_error(cx.check_bytes(cx.top())?);
        standard::write_error(b"\n");
    }
}
