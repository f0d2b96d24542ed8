//! The `string` library, and the metatable of strings.
//!
//! The engines (patterns, format directives, pack layouts) work on byte slices; the files beside
//! them connect them to the stack.

mod arithmetic;
mod basic;
mod format;
mod pack;
mod pattern;
mod search;
mod substitute;
#[cfg(test)]
mod tests;

use lua_vm::raw::Intrinsic;
use lua_vm::{Context, Level, Native, Result, Table};

use crate::support::{add_functions, new_library, set};

/// The longest result of `string.rep` and `string.packsize`.
const MAX_SIZE: usize = i32::MAX as usize;

static FUNCTIONS: [(&str, Native); 17] = [
    ("byte", Native::pure(basic::byte).intrinsic(Intrinsic::Byte)),
    ("char", Native::pure(basic::char).intrinsic(Intrinsic::Char)),
    ("dump", Native::pure(basic::dump)),
    ("find", Native::pure(search::find)),
    ("format", Native::new(format::format)),
    ("gmatch", Native::pure(search::gmatch)),
    ("gsub", Native::new(substitute::gsub)),
    ("len", Native::pure(basic::len).intrinsic(Intrinsic::Len)),
    ("lower", Native::pure(basic::lower)),
    ("match", Native::pure(search::match_once)),
    ("rep", Native::pure(basic::rep)),
    ("reverse", Native::pure(basic::reverse)),
    ("sub", Native::pure(basic::sub).intrinsic(Intrinsic::Sub)),
    ("upper", Native::pure(basic::upper)),
    ("pack", Native::pure(pack::pack)),
    ("packsize", Native::pure(pack::packsize)),
    ("unpack", Native::pure(pack::unpack)),
];

/// Makes the library, and gives strings their metatable.
pub(crate) fn open<'a, 's>(cx: &'a Context<'s>) -> Result<Table<'a, 's>> {
    let string = new_library(cx, &[&FUNCTIONS], 0)?;
    let metatable = cx.new_record(0, 1)?;
    set(cx, metatable, "__index", string)?;
    if cx.level() >= Level::Lua54 {
        add_functions(cx, metatable, &arithmetic::METAMETHODS)?;
    }
    cx.set_metatable(cx.new_string("")?.into(), Some(metatable))?;
    Ok(string)
}

/// A position that may count from the end, as one that counts from 1. Zero is before the start.
#[inline]
pub(crate) fn absolute(position: i64, length: usize) -> usize {
    let distance = usize::try_from(position.unsigned_abs()).unwrap_or(usize::MAX);
    if position >= 0 { distance } else { (length + 1).saturating_sub(distance) }
}

/// The offset at which a range that starts at `position` starts. It may be past the end.
#[inline]
fn start_offset(position: i64, length: usize) -> usize {
    absolute(position, length).saturating_sub(1)
}

/// A byte as error messages show it.
fn show_byte(level: Level, byte: u8) -> Vec<u8> {
    match (level, byte) {
        (Level::Lua53, ..b' ' | 0x7f..) => format!("<\\{byte}>").into(),
        _ => vec![byte],
    }
}
