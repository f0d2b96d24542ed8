//! Any binary chunk is refused or runs safely, even while the debug library meddles with it.
//!
//! An input that is source stands for its own chunk, so the conformance scripts serve as seeds. The
//! last line of the main function, which means nothing to it, chooses the meddling.

#![no_main]

use std::io;
use std::sync::{Arc, LazyLock};

use fastrand::Rng;
use lua_bytecode::{Detail, Prototype, dump, is_binary_chunk, undump, write_listing};
use lua_stdlib::Libraries;
use perilune_fuzz::{Script, level_of, mutate, push_function, run};

static MEDDLER: LazyLock<Script> = LazyLock::new(|| Script::new(include_str!("meddler.lua")));

fn read(input: &[u8]) -> Option<Prototype> {
    if is_binary_chunk(input) {
        (0..2).find_map(|choice| undump(input, b"=fuzz", level_of(choice)).ok())
    } else {
        lua_compiler::compile(input, b"=fuzz", level_of(input.len())).ok()
    }
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some(main) = read(input).map(Arc::new) else { return };
    if input.len().is_multiple_of(16) {
        write_listing(io::sink(), &main, Detail::Full).unwrap();
    }
    run(main.level, Libraries::all(), main.last_line as usize, |cx| {
        MEDDLER.push(cx)?;
        push_function(cx, &main)?;
        cx.push(i64::from(main.last_line))
    });
});

libfuzzer_sys::fuzz_mutator!(|buffer: &mut [u8], size: usize, room: usize, seed: u32| {
    let mut random = Rng::with_seed(seed.into());
    // One input in eight is for the reader and the verifier instead.
    if let Some(mut main) = read(&buffer[..size]).filter(|_| random.usize(..8) != 0) {
        mutate::damage(&mut main, &mut random);
        let chunk = dump(&main, false).unwrap();
        if chunk.len() <= room {
            buffer[..chunk.len()].copy_from_slice(&chunk);
            return chunk.len();
        }
    }
    libfuzzer_sys::fuzzer_mutate(buffer, size, room)
});
