//! The global functions.
//!
//! Most are intrinsics: the VM runs their common cases without a frame, and comes here for the rest.
//! Each is complete all the same, since a hook or an indirect call brings every case here.

mod collector;
mod load;
mod output;

use lua_number::integer::parse_in_base;
use lua_vm::raw::Intrinsic;
use lua_vm::{Context, Field, Level, Native, Result, Return, TValue, Table, Variant, builtin};

pub(crate) use load::load_file;
pub use load::push_chunk;
pub use output::report_warnings;

use crate::options::Reach;
use crate::support::{
    BYTES_PER_UNIT, add_functions, check_metatable, expected, join, opt_int, set,
};

static FUNCTIONS: [(&str, Native); 16] = [
    ("assert", Native::pure(assert).intrinsic(Intrinsic::Assert)),
    ("collectgarbage", Native::new(collector::collect_garbage)),
    ("error", Native::pure(error)),
    ("getmetatable", Native::new(get_metatable).intrinsic(Intrinsic::GetMetatable)),
    ("ipairs", Native::new(ipairs).intrinsic(Intrinsic::IPairs)),
    ("load", Native::new(load::load)),
    ("pairs", Native::new(pairs).intrinsic(Intrinsic::Pairs)),
    ("print", Native::new(output::print)),
    ("rawequal", Native::new(raw_equal).intrinsic(Intrinsic::RawEqual)),
    ("rawget", Native::new(raw_get).intrinsic(Intrinsic::RawGet)),
    ("rawlen", Native::new(raw_length).intrinsic(Intrinsic::RawLen)),
    ("rawset", Native::pure(raw_set).intrinsic(Intrinsic::RawSet)),
    ("select", Native::new(select).intrinsic(Intrinsic::Select)),
    ("setmetatable", Native::pure(set_metatable).intrinsic(Intrinsic::SetMetatable)),
    ("tonumber", Native::new(to_number).intrinsic(Intrinsic::ToNumber)),
    ("type", Native::pure(type_name).intrinsic(Intrinsic::Type)),
];
static FILE_FUNCTIONS: [(&str, Native); 2] =
    [("dofile", Native::new(load::do_file)), ("loadfile", Native::new(load::load_file_function))];
static TO_STRING: Native = Native::pure(to_string).intrinsic(Intrinsic::ToString);
static WARN: Native = Native::pure(output::warn);

pub(crate) fn open<'a, 's>(cx: &'a Context<'s>, reach: Reach) -> Result<Table<'a, 's>> {
    let globals = cx.globals();
    add_functions(cx, globals, &FUNCTIONS)?;
    let others = [
        ("next", &builtin::NEXT),
        ("pcall", &builtin::PCALL),
        ("tostring", &TO_STRING),
        ("xpcall", &builtin::XPCALL),
    ];
    others.into_iter().try_for_each(|(name, native)| set(cx, globals, name, cx.native(native)))?;
    if reach == Reach::System {
        add_functions(cx, globals, &FILE_FUNCTIONS)?;
    }
    if cx.level() >= Level::Lua54 {
        set(cx, globals, "warn", cx.native(&WARN))?;
        if reach == Reach::System {
            report_warnings(cx);
        }
    }
    set(cx, globals, "_VERSION", join(cx, &[b"Lua ", cx.level().name().as_bytes()])?)?;
    Ok(globals)
}

fn assert(cx: &mut Context<'_>) -> Result<Return> {
    if cx.check_any(1)?.is_truthy() {
        return Ok(Return::top(cx.top()));
    }
    match cx.get(2) {
        Some(message) => raise(cx, message, 1),
        None => Err(cx.error("assertion failed!")),
    }
}

fn error(cx: &mut Context<'_>) -> Result<Return> {
    raise(cx, cx.arg(1), opt_int(cx, 2, 1)?)
}

/// Throws `value`. A string gets the position of the function at `level` in front.
fn raise<'a, 's>(cx: &'a Context<'s>, value: TValue<'a, 's>, level: i32) -> Result<Return> {
    Err(match value.as_string() {
        Some(message) if level > 0 => {
            cx.charge(message.as_bytes().len() / BYTES_PER_UNIT)?;
            cx.throw(join(cx, &[&cx.location(level as usize), message.as_bytes()])?)
        }
        _ => cx.throw(value),
    })
}

fn get_metatable(cx: &mut Context<'_>) -> Result<Return> {
    let value = cx.check_any(1)?;
    let substitute = cx.metafield(value, Field::Metatable);
    if substitute.is_nil() { cx.ret(cx.metatable(value)) } else { cx.ret(substitute) }
}

fn set_metatable(cx: &mut Context<'_>) -> Result<Return> {
    let table = cx.check_table(1)?;
    let metatable = check_metatable(cx, 2)?;
    if !cx.metafield(table.into(), Field::Metatable).is_nil() {
        return Err(cx.error("cannot change a protected metatable"));
    }
    cx.set_metatable(table.into(), metatable)?;
    cx.ret(table)
}

fn pairs(cx: &mut Context<'_>) -> Result<Return> {
    let value = cx.check_any(1)?;
    let method = cx.metafield(value, Field::Pairs);
    if method.is_nil() {
        return cx.ret_all([cx.native(&builtin::NEXT).into(), value, TValue::NIL]);
    }
    cx.push(method)?;
    cx.push(value)?;
    if cx.level() >= Level::Lua54 {
        return cx.call_then(1, Some(3), |_| Ok(Return::top(3)));
    }
    cx.call(1, Some(3))?;
    Ok(Return::top(3))
}

fn ipairs(cx: &mut Context<'_>) -> Result<Return> {
    let value = cx.check_any(1)?;
    // The stock 5.3 build keeps 5.2's `__ipairs`.
    let method =
        if cx.level() < Level::Lua54 { cx.metafield(value, Field::IPairs) } else { TValue::NIL };
    if method.is_nil() {
        return cx.ret_all([cx.native(&builtin::IPAIRS_STEP).into(), value, 0.into()]);
    }
    cx.push(method)?;
    cx.push(value)?;
    cx.call(1, Some(3))?;
    Ok(Return::top(3))
}

/// Comparing a long string, as an operand or as a key, may read all of it.
fn charge_for_comparing(cx: &Context<'_>, value: TValue<'_, '_>) -> Result<()> {
    value.as_string().map_or(Ok(()), |text| cx.charge(text.as_bytes().len() / BYTES_PER_UNIT))
}

fn raw_equal(cx: &mut Context<'_>) -> Result<Return> {
    charge_for_comparing(cx, cx.arg(2))?;
    cx.ret(cx.check_any(1)? == cx.check_any(2)?)
}

fn raw_get(cx: &mut Context<'_>) -> Result<Return> {
    charge_for_comparing(cx, cx.arg(2))?;
    cx.ret(cx.check_table(1)?.get(cx.check_any(2)?))
}

fn raw_set(cx: &mut Context<'_>) -> Result<Return> {
    charge_for_comparing(cx, cx.arg(2))?;
    let table = cx.check_table(1)?;
    table.set(cx, cx.check_any(2)?, cx.check_any(3)?).map_err(|error| cx.store_error(error))?;
    cx.ret(table)
}

fn raw_length(cx: &mut Context<'_>) -> Result<Return> {
    match cx.arg(1).variant() {
        Variant::Table(table) => cx.ret(table.length()),
        Variant::String(string) => cx.ret(string.as_bytes().len() as i64),
        _ => Err(expected(cx, 1, "table or string")),
    }
}

fn select(cx: &mut Context<'_>) -> Result<Return> {
    let count = cx.top() as i64 - 1;
    if cx.arg(1).as_string().is_some_and(|text| text.as_bytes().starts_with(b"#")) {
        return cx.ret(count);
    }
    match cx.check_integer(1)? {
        index if index > 0 => Ok(Return::top((count - (index - 1)).max(0) as usize)),
        index if (-count..0).contains(&index) => Ok(Return::top(-index as usize)),
        _ => Err(cx.arg_error(1, "index out of range")),
    }
}

fn to_number(cx: &mut Context<'_>) -> Result<Return> {
    let text = cx.arg(1).as_string().map(|string| string.as_bytes());
    cx.charge(text.map_or(0, |text| text.len() / BYTES_PER_UNIT))?;
    let Some(base) = cx.opt_integer(2)? else { return cx.ret(cx.check_any(1)?.to_number()) };
    let text = text.ok_or_else(|| cx.type_error(1, "string"))?;
    if !(2..=36).contains(&base) {
        return Err(cx.arg_error(2, "base out of range"));
    }
    cx.ret(parse_in_base(text, base as u32))
}

fn to_string(cx: &mut Context<'_>) -> Result<Return> {
    cx.check_any(1)?;
    cx.push_display(1)?;
    Ok(Return::top(1))
}

fn type_name(cx: &mut Context<'_>) -> Result<Return> {
    cx.ret(cx.new_string(cx.check_any(1)?.type_of().name())?)
}
