use std::sync::Arc;

use lua_bytecode::{Constant, Instruction, Level, OpCode, Prototype, UpvalueDescription, verify};
use pretty_assertions::assert_eq;

/// A vararg function with 8 registers, a constant and an upvalue. Operands are raw fields.
fn assemble(level: Level, text: &str) -> Prototype {
    let mut function = Prototype::new(level);
    (function.frame_size, function.is_vararg) = (8, true);
    function.constants.push(Constant::Nil);
    function.upvalues.push(UpvalueDescription { name: None, in_stack: true, index: 0 });
    for line in text.split_terminator(';') {
        let mut words = line.split_whitespace();
        let name = words.next().unwrap();
        let opcode = *OpCode::ALL.iter().find(|opcode| opcode.name() == name).unwrap();
        function.code.push(match words.map(|it| it.parse().unwrap()).collect::<Vec<i32>>()[..] {
            [ax] => Instruction::extra_arg(ax as u32),
            [a, bx] if matches!(name, "LOADK" | "LOADKX" | "CLOSURE") => {
                Instruction::abx(opcode, a as u32, bx as u32)
            }
            [a, sbx] => Instruction::asbx(opcode, a as u32, sbx),
            [a, b, c] => Instruction::abc(opcode, a as u32, b as u32, c as u32),
            _ => panic!("bad operands in {line}"),
        });
    }
    function
}

fn outcome(function: &Prototype) -> String {
    verify(function).map_or_else(|error| error.to_string(), |()| "ok".to_owned())
}

/// Each pair is accepted and refused, in that order. A return is added to both.
fn check(level: Level, reason: &str, pairs: &[(&str, &str)]) {
    for (good, bad) in pairs {
        let [good, bad] = [good, bad].map(|text| assemble(level, &format!("{text}; RETURN 0 1 0")));
        assert_eq!(outcome(&good), "ok", "{:?}", good.code);
        assert_eq!(outcome(&bad).split(" at ").next(), Some(reason), "{:?}", bad.code);
    }
}

#[test]
fn registers_are_within_the_frame() {
    let both = [
        ("MOVE 7 7 0", "MOVE 8 0 0"),
        ("MOVE 0 0 0", "MOVE 0 256 0"),
        ("ADD 0 7 256", "ADD 0 0 8"),
        ("LOADNIL 4 3 0", "LOADNIL 4 4 0"),
        ("SELF 6 0 0", "SELF 7 0 0"),
        ("CONCAT 0 6 7", "CONCAT 0 6 8"),
        ("CALL 4 4 5", "CALL 4 5 1"),
        ("CALL 7 1 2", "CALL 7 1 3"),
        ("TAILCALL 4 4 0; RETURN 4 0 0", "TAILCALL 4 5 0; RETURN 4 0 0"),
        ("RETURN 4 5 0", "RETURN 4 6 0"),
        ("VARARG 4 5 0", "VARARG 4 6 0"),
        ("SETLIST 4 3 1", "SETLIST 4 4 1"),
        ("FORPREP 4 0; FORLOOP 4 -1", "FORPREP 5 0; FORLOOP 5 -1"),
    ];
    let old = [
        ("JMP 9 0", "JMP 10 0"),
        ("TFORCALL 2 0 1; TFORLOOP 4 -2", "TFORCALL 3 0 1; TFORLOOP 5 -2"),
        ("TFORCALL 0 0 5; TFORLOOP 2 -2", "TFORCALL 0 0 6; TFORLOOP 2 -2"),
    ];
    let new = [
        ("TBC 7 0 0", "TBC 8 0 0"),
        ("CLOSE 8 0 0", "CLOSE 9 0 0"),
        ("TFORCALL4 1 0 1; TFORLOOP4 1 -2", "TFORCALL4 2 0 1; TFORLOOP4 2 -2"),
    ];
    check(Level::Lua53, "register out of range", &[&both[..], &old].concat());
    check(Level::Lua54, "register out of range", &[&both[..], &new].concat());
}

#[test]
fn indices_are_within_their_tables() {
    let constants = [
        ("LOADK 0 0", "LOADK 0 1"),
        ("LOADKX 0 0; EXTRAARG 0", "LOADKX 0 0; EXTRAARG 1"),
        ("SETTABUP 0 256 256", "SETTABUP 0 257 0"),
    ];
    check(Level::Lua53, "constant out of range", &constants);
    let upvalues = [("GETUPVAL 0 0 0", "GETUPVAL 0 1 0"), ("SETTABUP 0 0 0", "SETTABUP 1 0 0")];
    check(Level::Lua53, "upvalue out of range", &upvalues);
    check(Level::Lua53, "function out of range", &[("MOVE 0 0 0", "CLOSURE 0 0")]);
}

#[test]
fn control_stays_on_whole_instructions() {
    let leaving =
        [("JMP 0 0", "JMP 0 1"), ("JMP 0 -1", "JMP 0 -2"), ("LOADBOOL 0 0 0", "LOADBOOL 0 0 1")];
    check(Level::Lua53, "control leaves the code", &leaving);
    let misplaced = [
        ("JMP 0 2; LOADKX 0 0; EXTRAARG 0", "JMP 0 1; LOADKX 0 0; EXTRAARG 0"),
        ("SETLIST 0 1 0; EXTRAARG 1", "SETLIST 0 1 1; EXTRAARG 1"),
    ];
    check(Level::Lua53, "misplaced extra argument", &misplaced);
    check(Level::Lua53, "missing extra argument", &[("SETLIST 0 1 1", "SETLIST 0 1 0")]);
    check(Level::Lua53, "test without a jump", &[("EQ 0 0 0; JMP 0 0", "EQ 0 0 0; MOVE 0 0 0")]);
    for text in ["", "MOVE 0 0 0", "TEST 0 0 0; JMP 0 -2"] {
        assert!(outcome(&assemble(Level::Lua53, text)).starts_with("control leaves the code"));
    }
}

#[test]
fn the_parts_of_a_loop_agree() {
    let pairs = [
        ("FORPREP 0 0; FORLOOP 0 -1", "FORPREP 0 0; FORLOOP 1 -1"),
        ("FORPREP 0 0; FORLOOP 0 -1", "FORPREP 0 0; FORLOOP 0 -2"),
        ("TFORPREP 0 0; TFORCALL4 0 0 1; TFORLOOP4 0 -2", "TFORPREP 0 0"),
        ("TFORCALL4 0 0 1; TFORLOOP4 0 -2", "TFORCALL4 0 0 1; TFORLOOP4 1 -2"),
    ];
    check(Level::Lua54, "malformed loop", &pairs);
}

#[test]
fn open_results_go_straight_to_their_consumer() {
    let unconsumed = [
        ("VARARG 1 0 0; CALL 0 0 1", "VARARG 1 0 0; CALL 1 0 1"),
        ("CALL 1 1 0; SETLIST 0 0 1", "CALL 1 1 0; SETLIST 0 1 1"),
        ("VARARG 1 0 0; RETURN 1 0 0", "VARARG 1 0 0; RETURN 2 0 0"),
        ("TAILCALL 1 1 0; RETURN 1 0 0", "TAILCALL 1 1 0; CALL 0 0 1"),
    ];
    check(Level::Lua54, "open results are not consumed", &unconsumed);
    let unproduced = [
        ("CALL 0 1 1", "CALL 0 0 1"),
        ("CALL 0 1 0; RETURN 0 0 0", "CALL 0 1 2; RETURN 0 0 0"),
        ("JMP 0 0; VARARG 0 0 0; RETURN 0 0 0", "JMP 0 1; VARARG 0 0 0; RETURN 0 0 0"),
    ];
    check(Level::Lua54, "no open results to consume", &unproduced);
}

#[test]
fn instructions_belong_to_the_level() {
    check(Level::Lua53, "instruction of another level", &[("JMP 1 0", "CLOSE 0 0 0")]);
    check(Level::Lua54, "instruction of another level", &[("CLOSE 0 0 0", "TFORLOOP 0 0")]);
    check(Level::Lua54, "jump that closes", &[("JMP 0 0", "JMP 1 0")]);
}

#[test]
fn a_function_agrees_with_itself_and_its_parent() {
    let nested = |change: fn(&mut Prototype)| {
        let mut inner = assemble(Level::Lua54, "VARARG 0 2 0; RETURN 0 1 0");
        change(&mut inner);
        let mut outer = assemble(Level::Lua54, "CLOSURE 0 0; RETURN 0 1 0");
        outer.prototypes.push(Arc::new(inner));
        outcome(&outer)
    };
    assert_eq!(nested(|it| it.upvalues[0].index = 7), "ok");
    assert_eq!(nested(|it| it.upvalues[0].index = 8), "captured variable out of range");
    assert_eq!(
        nested(|it| it.upvalues[0] = UpvalueDescription { name: None, in_stack: false, index: 1 }),
        "captured variable out of range"
    );
    assert_eq!(nested(|it| it.level = Level::Lua53), "nested function of another level");
    assert_eq!(nested(|it| it.parameter_count = 9), "more parameters than registers");
    assert_eq!(nested(|it| it.lines.push(1)), "lines do not match the code");
    assert_eq!(
        nested(|it| it.is_vararg = false),
        "'...' outside a vararg function at instruction 1"
    );
}
