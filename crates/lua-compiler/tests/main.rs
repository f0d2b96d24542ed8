//! Tests of the compiler, and of those parts of `lua-bytecode` that need compiled code.

mod constructors;
mod damage;
mod errors;
mod level_54;
mod limits;
mod names;
mod reference;

use lua_bytecode::{Detail, Prototype, verify, write_listing};
use lua_compiler::{Level, compile};

/// Every construct of 5.3, in the forms where code generation has a choice to make.
const CORNERS: &str = include_str!("corners.lua");

/// Compiles `source`, whose code must pass the verifier.
#[track_caller]
fn compiled(source: &str, level: Level) -> Prototype {
    let main = compile(source.as_bytes(), b"=stdin", level).unwrap_or_else(|it| panic!("{it}"));
    verify(&main).unwrap();
    main
}

/// The error's message, without the chunk's name.
#[track_caller]
fn message(source: &str, level: Level) -> String {
    let error = compile(source.as_bytes(), b"=", level).map(drop).unwrap_err();
    error.to_string().trim_start_matches(':').to_owned()
}

fn listing(main: &Prototype, detail: Detail) -> String {
    let mut text = Vec::new();
    write_listing(&mut text, main, detail).unwrap();
    String::from_utf8_lossy(&text).into_owned()
}

/// The main function's instructions as listed, without positions, lines or the final return.
#[track_caller]
fn code(source: &str, level: Level) -> Vec<String> {
    let main = compiled(source, level);
    let text = listing(&main, Detail::Code);
    let lines = text.lines().skip(3).take(main.code.len() - 1);
    lines.map(|line| line.split_whitespace().skip(2).collect::<Vec<_>>().join(" ")).collect()
}
