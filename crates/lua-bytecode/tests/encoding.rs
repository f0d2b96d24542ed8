use lua_bytecode::{
    Instruction, OpCode, Operand, decode_table_size, encode_table_size, short_source,
};
use pretty_assertions::assert_eq;
use proptest::prelude::*;

#[test]
fn words_are_those_of_lua_53() {
    assert_eq!(size_of::<Instruction>(), 4);
    assert_eq!(Instruction::abc(OpCode::Return, 0, 1, 0).to_bits(), 0x0080_0026);
    assert_eq!(Instruction::asbx(OpCode::Jmp, 0, 0).to_bits(), 0x7fff_c01e);
    assert_eq!(OpCode::ExtraArg as u8, 46);
    assert_eq!(Instruction::from_bits(OpCode::ALL.len() as u32), None);
    assert_eq!(Operand::decode(0x105), Operand::Constant(5));
}

#[test]
fn table_sizes_are_floating_point_bytes() {
    assert_eq!(
        [0, 8, 15, 16, 17, 31, 50, 1000].map(encode_table_size),
        [0, 8, 15, 16, 17, 24, 29, 64]
    );
    assert_eq!([17, 29, 64, 511].map(decode_table_size), [18, 52, 1024, u32::MAX]);
}

#[test]
fn names_are_shortened_as_the_reference_does() {
    let short = |name: String| String::from_utf8(short_source(name.as_bytes())).unwrap();
    let x = |count| "x".repeat(count);
    assert_eq!(short(format!("={}", x(70))), x(59));
    assert_eq!(short(format!("@{}", x(59))), x(59));
    assert_eq!(short(format!("@{}y", x(59))), format!("...{}y", x(55)));
    assert_eq!(short(x(44)), format!("[string \"{}\"]", x(44)));
    assert_eq!(short(x(45)), format!("[string \"{}...\"]", x(45)));
    assert_eq!(short("\nx".into()), "[string \"...\"]");
    assert_eq!(short("a\0b".into()), "[string \"a\"]");
}

proptest! {
    #[test]
    fn fields_do_not_overlap(a in 0..256u32, b in 0..512u32, c in 0..512u32, sbx in -131_071..=131_071) {
        let word = Instruction::abc(OpCode::Add, 255, 511, 511).with_a(a).with_b(b).with_c(c);
        prop_assert_eq!((word.opcode(), word.a(), word.b(), word.c()), (OpCode::Add, a, b, c));
        let jump = word.with_opcode(OpCode::Jmp).with_sbx(sbx);
        prop_assert_eq!((jump.opcode(), jump.a(), jump.sbx()), (OpCode::Jmp, a, sbx));
    }

    #[test]
    fn a_table_size_rounds_up_to_the_next_byte(size in 1..=u32::MAX, shift in 0..32u32) {
        let size = (size >> shift).max(1);
        let byte = encode_table_size(size);
        prop_assert!(decode_table_size(byte - 1) < size && size <= decode_table_size(byte));
    }
}
