use std::sync::Arc;

use lua_bytecode::{
    Constant, Instruction, Level, OpCode, Prototype, UpvalueDescription, dump, undump, verify,
};
use pretty_assertions::assert_eq;

/// What `luac5.3 -s` and `luac5.4 -s` write for an empty file.
const STOCK_53: &[u8] =
    b"\x1bLuaS\0\x19\x93\r\n\x1a\n\x04\x08\x04\x08\x08xV\0\0\0\0\0\0\0\0\0\0\0(w@\
    \x01\0\0\0\0\0\0\0\0\0\0\x01\x02\x01\0\0\0&\0\x80\0\0\0\0\0\x01\0\0\0\x01\0\
    \0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0";
const STOCK_54: &[u8] = b"\x1bLuaT\0\x19\x93\r\n\x1a\n\x04\x08\x08xV\0\0\0\0\0\0\0\0\0\0\0(w@\
    \x01\x80\x80\x80\0\x01\x02\x82Q\0\0\0F\0\x01\x01\x80\x81\x01\0\0\x80\x80\x80\x80\x80";

fn empty(level: Level) -> Prototype {
    let mut main = Prototype::new(level);
    main.is_vararg = true;
    main.code.push(Instruction::abc(OpCode::Return, 0, 1, 0));
    main.upvalues.push(UpvalueDescription { name: None, in_stack: true, index: 0 });
    main
}

fn refusal(chunk: &[u8], level: Level) -> String {
    undump(chunk, b"@f", level).unwrap_err().to_string()
}

#[test]
fn the_53_format_is_the_stock_one() {
    assert_eq!(dump(&empty(Level::Lua53), true).unwrap(), STOCK_53);
    assert_eq!(undump(STOCK_53, b"", Level::Lua53).unwrap(), empty(Level::Lua53));
}

#[test]
fn the_54_format_has_the_stock_header_and_then_a_marker() {
    let chunk = dump(&empty(Level::Lua54), true).unwrap();
    assert!(chunk.starts_with(&[&STOCK_54[..31], b"\0Perilune code\x01"].concat()));
}

#[test]
fn constants_survive_and_every_truncation_is_noticed() {
    for &level in Level::ALL {
        let mut main = empty(level);
        main.constants = vec![Constant::Nil, Constant::Boolean(true), Constant::Float(-0.5)];
        main.constants.push(Constant::Integer(i64::MIN));
        let strings = [0, 40, 41, 126, 127, 253, 254].map(|size| vec![0xff; size].into());
        main.constants.extend(strings.map(Constant::String));
        let chunk = dump(&main, false).unwrap();
        assert_eq!(undump(&chunk, b"", level).unwrap(), main);
        for length in 0..chunk.len() {
            assert!(refusal(&chunk[..length], level).contains("truncated"), "{length}");
        }
    }
}

#[test]
fn a_damaged_header_gets_the_message_of_the_reference() {
    let damaged = |level, index: usize| {
        let mut chunk = dump(&empty(level), true).unwrap();
        chunk[index] ^= 0x10;
        refusal(&chunk, level)
    };
    for (index, cause) in [
        (1, "not a"),
        (4, "version mismatch in"),
        (5, "format mismatch in"),
        (6, "corrupted"),
        (13, "size_t size mismatch in"),
        (17, "endianness mismatch in"),
        (25, "float format mismatch in"),
    ] {
        assert_eq!(damaged(Level::Lua53, index), format!("f: {cause} precompiled chunk"));
    }
    for (index, cause) in [
        (1, "not a binary chunk"),
        (4, "version mismatch"),
        (6, "corrupted chunk"),
        (13, "lua_Integer size mismatch"),
        (15, "integer format mismatch"),
        (45, "Perilune format 17, not 1; recompile the chunk"),
    ] {
        assert_eq!(damaged(Level::Lua54, index), format!("f: bad binary format ({cause})"));
    }
    let error = undump(b"\x1bLua", b"\x1bLua", Level::Lua53).unwrap_err();
    assert_eq!(error.message(), b"binary string: truncated precompiled chunk");
}

#[test]
fn a_foreign_chunk_is_named() {
    assert!(refusal(STOCK_54, Level::Lua54).contains("stock luac 5.4"));
    assert_eq!(
        refusal(STOCK_53, Level::Lua54),
        "f: bad binary format (version mismatch): it is for Lua 5.3, not 5.4"
    );
    assert_eq!(
        refusal(STOCK_54, Level::Lua53),
        "f: version mismatch in precompiled chunk: it is for Lua 5.4, not 5.3"
    );
}

#[test]
fn a_huge_count_allocates_nothing() {
    let mut chunk = STOCK_53.to_vec();
    chunk[46..50].copy_from_slice(&i32::MAX.to_le_bytes());
    assert_eq!(refusal(&chunk, Level::Lua53), "f: truncated precompiled chunk");
}

#[test]
fn loading_verifies() {
    let mut main = empty(Level::Lua53);
    main.code.insert(0, Instruction::abc(OpCode::Move, 2, 0, 0));
    assert_eq!(
        refusal(&dump(&main, true).unwrap(), Level::Lua53),
        "f: corrupted precompiled chunk (register out of range at instruction 1)"
    );
}

#[test]
fn nesting_is_bounded() {
    let nest = |depth| {
        (1..depth).fold(empty(Level::Lua54), |inner, _| {
            let mut outer = empty(Level::Lua54);
            outer.prototypes.push(Arc::new(inner));
            outer
        })
    };
    let check = move || {
        assert!(undump(&dump(&nest(220), false).unwrap(), b"", Level::Lua54).is_ok());
        assert!(refusal(&dump(&nest(221), false).unwrap(), Level::Lua54).contains("too deeply"));
        assert!(verify(&nest(221)).is_err());
    };
    std::thread::Builder::new().stack_size(512 << 10).spawn(check).unwrap().join().unwrap();
}
