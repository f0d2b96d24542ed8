//! Any source is refused, or compiles to code that verifies, survives a dump and runs safely.

#![no_main]

use std::io;
use std::sync::Arc;

use lua_bytecode::{Detail, dump, undump, verify, write_listing};
use lua_stdlib::Libraries;
use perilune_fuzz::{level_of, push_function, run};

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    let Ok(source) = lua_lexer::script_source(file) else { return };
    let level = level_of(file.len());
    let Ok(main) = lua_compiler::compile(&source, b"=fuzz", level) else { return };
    verify(&main).unwrap();
    write_listing(io::sink(), &main, Detail::Full).unwrap();
    let chunk = dump(&main, false).unwrap();
    assert_eq!(dump(&undump(&chunk, b"=fuzz", level).unwrap(), false).unwrap(), chunk);
    run(level, Libraries::all(), file.len() / 2, |cx| push_function(cx, &Arc::new(main)));
});
