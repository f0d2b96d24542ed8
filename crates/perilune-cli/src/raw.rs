//! What only the two programs need, and must agree on. It may change in any release.

use std::ffi::OsStr;

use lua_number::Level;

/// The level that a program's name ends in, as in `lua5.3`, or else the default.
pub fn level_of_program(program: &OsStr) -> Level {
    let name = program.as_encoded_bytes();
    let name = name.strip_suffix(b".exe").unwrap_or(name);
    Level::ALL
        .iter()
        .copied()
        .find(|level| name.ends_with(level.name().as_bytes()))
        .unwrap_or_default()
}

/// The line that `-v` prints. It starts as the reference's does, since build tools read the level from it.
pub fn banner(level: Level) -> String {
    let release = if level >= Level::Lua54 { "5.4.8" } else { "5.3.6" };
    format!("Lua {release}  Perilune {}\n", env!("CARGO_PKG_VERSION"))
}
